//! Painting line figures: marks get their ink, are put in order, and are joined into strokes.

mod checks;
mod colors;
mod ink;
mod mark;
mod order;
mod request;
mod small;
mod strokes;
mod width;

pub(crate) use self::request::most_held_marks;

use self::colors::Colors;
use self::ink::Inker;
use self::mark::{Line, Mark};
use self::order::DrawOrder;
use self::request::{Ordering, UNSEEN};
use self::small::SmallShapes;
use self::strokes::Strokes;
use super::Medium;
use super::layout::Layout;
use crate::diagnostic::Result;
use crate::fitting::Fit;
use crate::geometry::Point;
use crate::job::Job;
use crate::marks::{DetailRequest, Lines, Survey, warn_if_empty};
use crate::output::canvas::Canvas;
use crate::page::{ColorBy, Focus, Page};
use crate::view::Extent;

/// A vertex is dropped if it is nearer than this share of the detail to the one before.
const LEAST_STEP: f64 = 0.25;

/// A line figure that has been surveyed.
pub(super) struct Plan<'a> {
    lines: Box<dyn Lines + 'a>,
    survey: Survey,
    /// The point that `focus` names along the path.
    pub along: Option<Point>,
}

impl<'a> Plan<'a> {
    pub fn new(lines: Box<dyn Lines + 'a>, page: &Page, job: &Job) -> Result<Self> {
        let camera = &page.framing.camera;
        let survey = lines.survey(camera, job)?;
        warn_if_empty(&*lines, &survey, job);
        let along = match page.framing.focus {
            Some(Focus::Along(fraction)) => lines.point_along(fraction, &survey, job)?,
            _ => None,
        };
        Ok(Self { lines, survey, along: along.map(|point| camera.see(point).flat()) })
    }

    /// With room for the width of the lines.
    pub fn extent(&self, page: &Page, job: &Job) -> Result<Extent> {
        width::inked_extent(&self.survey, self.along, page, job)
    }

    /// The page's line width, in px.
    pub fn line_width(&self, layout: &Layout, page: &Page, medium: Medium, job: &Job) -> f64 {
        width::line_width(&self.survey, layout, page, medium, job)
    }

    /// Warns of what would make the picture a surprise.
    pub fn check(&self, layout: &Layout, page: &Page, medium: Medium, job: &Job) {
        self.line_width(layout, page, medium, job);
        checks::before_drawing(&self.survey, layout, page, medium, job);
    }

    fn request(&self, width: f64, layout: &Layout, page: &Page, medium: Medium, job: &Job) -> DetailRequest {
        request::detail_request(&self.survey, self.lines.has_branches(), width, layout, page, medium, job)
    }

    pub fn holds_marks(&self, page: &Page, medium: Medium) -> bool {
        Ordering::of(&self.survey, page, medium).holds(&self.survey)
    }

    pub fn fit(&self, layout: &Layout, page: &Page, medium: Medium, job: &Job) -> Result<Fit> {
        let width = self.line_width(layout, page, medium, job);
        self.lines.fit(&self.request(width, layout, page, medium, job), job)
    }

    pub fn draw(&self, layout: &Layout, page: &Page, medium: Medium, canvas: &mut dyn Canvas, job: &Job) -> Result<()> {
        let Self { lines, survey, .. } = self;
        if survey.extent.is_empty() {
            return Ok(());
        }
        let width = self.line_width(layout, page, medium, job);
        let request = self.request(width, layout, page, medium, job);
        let level = lines.choose_detail(&request, job)?;
        let shown = if page.color_by == Some(ColorBy::Depth) { lines.deepest_shown(&request, job)? } else { None };
        let colors = Colors::new(page, survey, &**lines, shown);

        let least_radius = if request.detail > 0.0 { UNSEEN / medium.density } else { 0.0 };
        let corners = page.corners.map(|radius| width::in_px(radius, layout)).filter(|&radius| radius > least_radius);
        let mut strokes =
            Strokes::new(canvas, layout, corners, LEAST_STEP * request.detail / medium.density, medium.is_plot);
        strokes.loops = survey.area.is_some();
        let small = SmallShapes::new(survey, level.detail, layout, page, medium);
        let order = DrawOrder::new(strokes, Ordering::of(survey, page, medium), small, job);
        let mut inker = Inker::new(order, colors, self, width, layout, page, medium);
        lines.sketch(&request, level, &mut inker, job)?;
        let has_filled = inker.finish()?;
        checks::after_drawing(survey, &request, level, has_filled, page, medium, job);
        Ok(())
    }
}
