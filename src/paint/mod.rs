//! Puts marks on a page.

pub(crate) mod axes;
pub(crate) mod field;
mod layout;
mod lines;
pub(crate) mod points;

#[cfg(feature = "serve")]
pub(crate) use layout::DEFAULT_SIDE;
pub(crate) use layout::Layout;

use self::layout::Subject;
use crate::diagnostic::Result;
use crate::geometry::Bounds;
use crate::job::Job;
use crate::marks::{Drawing, Field, Points};
use crate::output::canvas::Canvas;
use crate::page::Page;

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
        let fit = |extent: Bounds, is_boundless| {
            Layout::new(page, Subject { extent, unit: 0, along: None, overhang: 0.0, is_boundless }, job)
        };
        let (layout, content) = match drawing {
            Drawing::Lines(lines) => {
                let (layout, plan) = lines::Plan::new(lines, page, medium, job)?;
                (layout, Content::Lines(Box::new(plan)))
            }
            Drawing::Points(points) => (fit(points::frame(points, job)?, false)?, Content::Points(points)),
            Drawing::Field(field) => (fit(field.home(), true)?, Content::Field(field)),
        };
        Ok(Self { layout, page, medium, content })
    }

    /// The layout does not depend on the density, so it can be chosen once the page's size is known.
    #[cfg(feature = "serve")]
    pub fn with_density(self, density: f64) -> Self {
        Self { medium: Medium { density, ..self.medium }, ..self }
    }

    pub fn draw(&self, canvas: &mut dyn Canvas, job: &Job) -> Result<()> {
        let Self { layout, page, medium, .. } = self;
        let (grid, place) = layout.grid(medium.density);
        match &self.content {
            Content::Lines(plan) => plan.draw(layout, page, *medium, canvas, job)?,
            Content::Points(points) => points::draw(*points, &grid, place, page, canvas, job)?,
            Content::Field(field) => field::draw(*field, &grid, place, page, canvas, job)?,
        }
        if page.axes {
            let view = layout::in_figure_units(layout.view(), layout.unit, page)?;
            axes::draw(canvas, layout.frame, view, page.plain_ink(), layout.longer_side())?;
        }
        Ok(())
    }
}
