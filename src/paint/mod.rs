//! Puts marks on a page.

pub(crate) mod axes;
pub(crate) mod field;
mod layout;
mod lines;
pub(crate) mod points;

#[cfg(feature = "serve")]
pub(crate) use layout::DEFAULT_SIDE;
pub(crate) use layout::Layout;

use crate::diagnostic::Result;
use crate::job::Job;
use crate::marks::{Drawing, Field, Points};
use crate::output::canvas::Canvas;
use crate::page::Page;
use crate::view::Extent;

/// What a picture is for, as far as painting needs to know.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Medium {
    pub is_raster: bool,
    /// Whether a pen draws it, in one width.
    pub is_plot: bool,
    /// Pixels for each px of the paper.
    pub density: f64,
    /// In pixels, the size below which parts need not be expanded: 0 for none, and `None` to choose.
    pub detail: Option<f64>,
}

/// A figure that is measured and laid out, ready to be drawn on any canvas.
pub(crate) struct Scene<'a> {
    pub layout: Layout,
    /// Whether the figure has no marks.
    pub is_empty: bool,
    page: &'a Page,
    medium: Medium,
    content: Content<'a>,
}

enum Content<'a> {
    Lines(Box<lines::Plan<'a>>),
    Points(&'a dyn Points),
    Field(&'a dyn Field),
}

impl<'a> Scene<'a> {
    pub fn new(drawing: Drawing<'a>, page: &'a Page, medium: Medium, job: &Job) -> Result<Self> {
        Self::fitting(None, drawing, page, medium, job)
    }

    /// Leaves room for `shared` in place of the figure's own extent, so that several pictures can have one view.
    pub fn fitting(
        shared: Option<Extent>,
        drawing: Drawing<'a>,
        page: &'a Page,
        medium: Medium,
        job: &Job,
    ) -> Result<Self> {
        let (own, content) = match drawing {
            Drawing::Lines(lines) => {
                let plan = lines::Plan::new(lines, page, job)?;
                (plan.extent(page, job)?, Content::Lines(Box::new(plan)))
            }
            Drawing::Points(points) => (Extent::of(points::frame(points, job)?), Content::Points(points)),
            Drawing::Field(field) => (Extent { is_boundless: true, ..Extent::of(field.home()) }, Content::Field(field)),
        };
        let along = if let Content::Lines(plan) = &content { plan.along } else { None };
        let layout = Layout::new(page, shared.map_or(own, |shared| shared.in_unit(own.unit)), along, job)?;
        if let Content::Lines(plan) = &content {
            plan.check(&layout, page, medium, job);
        }
        Ok(Self { layout, is_empty: own.bounds.is_empty(), page, medium, content })
    }

    /// The layout does not depend on the density, so it can be chosen once the page's size is known.
    #[cfg(feature = "serve")]
    pub fn with_density(self, density: f64) -> Self {
        Self { medium: Medium { density, ..self.medium }, ..self }
    }

    pub fn draw(&self, canvas: &mut dyn Canvas, job: &Job) -> Result<()> {
        let Self { layout, page, medium, .. } = self;
        let (grid, place) = layout.view.grid(medium.density);
        match &self.content {
            Content::Lines(plan) => plan.draw(layout, page, *medium, canvas, job)?,
            Content::Points(points) => points::draw(*points, &grid, place, page, canvas, job)?,
            Content::Field(field) => field::draw(*field, &grid, place, page, canvas, job)?,
        }
        if page.axes {
            let view = layout::in_figure_units(layout.view.window(), layout.view.unit, page)?;
            axes::draw(canvas, layout.view.frame, view, page.plain_ink(), layout.longer_side())?;
        }
        Ok(())
    }
}
