//! Painting line figures: marks get their ink, are put in order, and are joined into strokes.

mod ink;
mod order;
mod strokes;

use self::ink::Inker;
use self::order::Order;
use self::strokes::Strokes;
use super::Medium;
use super::layout::Layout;
use crate::color::Color;
use crate::diagnostic::{Code, Result};
use crate::geometry::{Point, Px, Wide};
use crate::job::Job;
use crate::limits::{Limit, grouped};
use crate::marks::{Lines, Survey, Wanted, warn_if_empty};
use crate::output::canvas::{Canvas, Pen};
use crate::page::{ColorBy, Distance, Focus, Page};
use crate::view::Extent;

/// Vector formats hold every segment of a figure up to this size.
const EXACT_PIECES: f64 = 5e6;
/// In pixels: parts that fit in a circle this wide are drawn from their summaries.
const DETAIL: f64 = 0.7;
/// How many marks a pruned picture may have for each of its pixels.
const MARKS_PER_PIXEL: f64 = 5.0;
/// The same for a raster in which long runs of marks share their ink.
const CHEAP_MARKS_PER_PIXEL: f64 = 24.0;
/// In pixels: a width or a radius below this cannot be seen.
const UNSEEN: f64 = 0.15;
/// With room for the polygon that may come with it, and for a picture that overruns its budget.
const BYTES_PER_HELD_MARK: f64 = 600.0;

/// A mark on the page. Its depth grows towards the viewer.
enum Mark {
    Line(Line),
    Fill { outline: Vec<Point<Px>>, color: Color, depth: f64 },
    Disc { center: Point<Px>, radius: f64, color: Color, depth: f64 },
}

#[derive(Clone, Copy)]
struct Line {
    from: Point<Px>,
    to: Point<Px>,
    pen: Pen,
    depth: f64,
    /// Whether it starts a stroke, and whether it ends where its stroke started.
    starts: bool,
    closes: bool,
    /// Whether the corner before it must stay sharp, because other branches will start there.
    forks: bool,
}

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
        let survey = &self.survey;
        let mut extent = Extent { unit: survey.unit, ..Extent::of(survey.extent) };
        match page.width {
            Some(Distance::Figure(width)) => {
                extent.bounds = extent.bounds.padded(Wide::from(width * survey.widest / 2.0).in_units(survey.unit));
            }
            Some(Distance::Page(width)) => extent.overhang = width.px() * survey.widest / 2.0,
            None => {
                let mut fitted = Layout::new(page, extent, self.along, &job.nested())?;
                // The width at the fitted scale, so that zooming does not move the figure.
                fitted.view.scale /= page.framing.zoom.unwrap_or(1.0);
                extent.overhang =
                    (legible_width(survey, &fitted) * survey.widest / 2.0).min(fitted.view.frame.height() / 4.0);
            }
        }
        Ok(extent)
    }

    /// The page's line width, in px.
    pub fn line_width(&self, layout: &Layout, page: &Page, medium: Medium, job: &Job) -> f64 {
        let legible = legible_width(&self.survey, layout);
        let width = page.width.map_or(legible, |width| in_px(width, layout));
        // A width in steps dwindles with them, generation by generation.
        let has_dwindled = width.max(self.survey.mean_step() * layout.view.scale) * medium.density < UNSEEN;
        if has_dwindled && page.scale.is_none() && matches!(page.width, Some(Distance::Figure(units)) if units > 0.0) {
            job.tell(
                Code::WidenedLines.note(
                    "at this generation the `width` in figure units is too thin to see, so lines are drawn wider",
                ),
            );
            return legible;
        }
        width
    }

    /// Warns of what would make the picture a surprise.
    pub fn check(&self, layout: &Layout, page: &Page, medium: Medium, job: &Job) {
        self.line_width(layout, page, medium, job);
        if !self.survey.extent.is_empty() {
            warn_about_view(&self.survey, layout, page, medium, job);
            warn_if_invisible(&self.survey, page, job);
        }
    }

    pub fn draw(&self, layout: &Layout, page: &Page, medium: Medium, canvas: &mut dyn Canvas, job: &Job) -> Result<()> {
        let (Self { lines, survey, .. }, width) = (self, &self.line_width(layout, page, medium, job));
        if survey.extent.is_empty() {
            return Ok(());
        }
        let may_prune = medium.is_raster || survey.pieces.to_f64() > EXACT_PIECES;
        let detail = medium.detail.unwrap_or(if may_prune { DETAIL } else { 0.0 });
        let fill = page.fill.filter(|fill| !fill.is_none());
        let is_one_ink = page.color_by.is_none() && !survey.tinted && fill.is_none();
        let is_uniform = is_one_ink && !survey.has_shapes && !survey.varies_width && ink::plain(page).a == 255;
        let changes_ink = survey.tinted || page.color_by == Some(ColorBy::Depth);
        let pixels = (layout.paper.width * layout.paper.height * medium.density * medium.density).max(1e6);
        let budget = pixels * if medium.is_raster && !changes_ink { CHEAP_MARKS_PER_PIXEL } else { MARKS_PER_PIXEL };
        // Marks of one colour need no order, and others may have to be held until their turn.
        let is_ordered = !is_one_ink && !medium.is_plot;
        let holds = fill.is_some() || (is_ordered && (survey.solid || survey.has_shapes));
        let budget =
            if holds { budget.min(job.limits.get(Limit::Memory) as f64 / BYTES_PER_HELD_MARK) } else { budget };
        let least_radius = if detail > 0.0 { UNSEEN / medium.density } else { 0.0 };
        let corners = page.corners.map(|radius| in_px(radius, layout)).filter(|&radius| radius > least_radius);
        let wanted = Wanted {
            camera: layout.view.camera,
            window: layout.view.window().padded((width * survey.widest + 1.0) / layout.view.scale),
            pixel: 1.0 / (layout.view.scale * medium.density),
            detail,
            budget: (medium.detail.is_none() && may_prune).then_some(budget as u64),
            width: width * medium.density,
            is_uniform,
            filled: fill.is_some(),
            is_delicate: survey.tinted || survey.varies_width || survey.has_shapes || width * medium.density < 0.6,
            shows_depth: page.color_by == Some(ColorBy::Depth) || (corners.is_some() && lines.has_branches()),
            shows_along: page.color_by == Some(ColorBy::Path),
        };

        let mut strokes = Strokes::new(canvas, layout, corners, detail / medium.density / 4.0, medium.is_plot);
        strokes.loops = survey.area.is_some();
        let order = Order::new(strokes, fill, is_ordered && survey.solid, is_ordered, job);
        let mut inker = Inker::new(order, layout, page, survey, *width, &**lines, medium);
        let left_out = lines.sketch(&wanted, &mut inker, job)?;
        let has_filled = inker.finish()?;

        let is_whole = page.framing.span.is_none() && page.framing.zoom.is_none();
        if fill.is_some() && !has_filled && !survey.has_shapes && is_whole {
            job.tell(
                Code::NothingToFill
                    .warning("`fill` has nothing to fill: no stroke ends where it began, and there is no polygon"),
            );
        }
        let is_noted = !medium.is_raster && medium.detail.is_none();
        if left_out > 1.0_f64.max(detail) || (left_out > 0.0 && is_noted) {
            let size = if survey.has_shapes {
                "too many parts to hold".into()
            } else {
                format!("{} segments", grouped(&survey.segments))
            };
            let note =
                Code::Simplified.note(format!("the figure has {size}, so parts under {left_out:.1} px are simplified"));
            job.tell(note);
        }
        Ok(())
    }
}

fn warn_if_invisible(survey: &Survey, page: &Page, job: &Job) {
    let is_unseen = |color: Color| color.is_none() || color == page.background();
    if page.color_by.is_none() && !survey.tinted && is_unseen(ink::plain(page)) && page.fill.is_none_or(is_unseen) {
        let warning =
            Code::InvisibleInk.warning("nothing shows, as the lines have no colour or that of the background");
        job.tell(warning.help("change `stroke` or `background`"));
    }
}

fn warn_about_view(survey: &Survey, layout: &Layout, page: &Page, medium: Medium, job: &Job) {
    let (view, extent) = (layout.view.window(), survey.extent);
    if view.min.x > extent.max.x || view.max.x < extent.min.x || view.min.y > extent.max.y || view.max.y < extent.min.y
    {
        let warning = Code::OutsideView
            .warning("nothing is drawn in this view, as the figure lies outside it")
            .at(page.places.view);
        job.tell(warning.help("`focus` names a point within the figure's bounds"));
    }
    let size = [extent.min, extent.max].map(Point::length).into_iter().fold(0.0, f64::max);
    if size * f64::EPSILON * layout.view.scale * medium.density > 0.05 {
        let warning = Code::ZoomPrecision
            .warning("precision runs out at this zoom: 64-bit floats cannot place lines within a pixel");
        job.tell(warning.at(page.places.view).help("zoom in less"));
    }
}

fn in_px(distance: Distance, layout: &Layout) -> f64 {
    match distance {
        Distance::Page(length) => length.px(),
        Distance::Figure(units) => layout.view.px(units),
    }
}

/// A width in px that is bold for a few segments, fine for many, and never so thin that lines fade.
fn legible_width(survey: &Survey, layout: &Layout) -> f64 {
    let page_scale = layout.longer_side() / 1000.0;
    let (finest, boldest) = (page_scale.sqrt().max(0.7), (4.0 * page_scale).max(1.5));
    if survey.length.is_zero() {
        return boldest;
    }
    let step = survey.mean_step() * layout.view.scale;
    // The width at which the ink would cover a square round the figure.
    let side = Wide::new(survey.extent.longer_side(), survey.unit);
    let covering = (side * side / survey.length).in_units(survey.unit) * layout.view.scale;
    let width = (0.22 * step).min(0.25 * covering).clamp(finest, boldest.max(finest));
    // A curve that fills its square stays grey, and readable when enlarged, for as long as its turns can be told apart.
    if survey.is_one_stroke && (0.4..4.0).contains(&step) { width.min((0.45 * covering).max(0.2)) } else { width }
}
