//! Keeping shapes visible, and in their own colour, when they are too small or too thin to fill.
//!
//! A fill's ink is its area, and a fractal's area tends to nothing. Exact pictures and plots are left as they are.

use crate::color::Color;
use crate::geometry::{Bounds, Point, Px, Wide};
use crate::marks::Survey;
use crate::output::canvas::Pen;
use crate::page::Page;
use crate::paint::{Layout, Medium};

/// A shape less than this many lines across is more outline than fill.
const SWAMPED: f64 = 12.0;
/// In pixels: a smaller shape seldom covers a whole one, so its fill is pale.
const PALE_SIZE: f64 = 2.0;
/// In luma: a fill this close to the background needs its outline to be seen at all.
const LEAST_CONTRAST: u32 = 64;
/// In pixels, the width that a long thin polygon is given: enough to see, and fine enough to keep the gaps.
const HAIRLINE: f64 = 0.5;

#[derive(Clone, Copy, Default)]
pub(super) struct SmallShapes {
    /// In px, the smallest thing that the picture shows. At 0, nothing is changed.
    pixel: f64,
    /// The ink of lines, if the script did not choose it and `fill` can do without it.
    default_ink: Option<Color>,
    /// Whether the figure is flat and has no lines, so that a thin polygon is no leaf seen edge on, but a line itself.
    shows_slivers: bool,
    /// Whether polygons and dots are most of the figure, and all of them are under a pixel.
    is_dust: bool,
}

impl SmallShapes {
    pub fn new(survey: &Survey, detail: f64, layout: &Layout, page: &Page, medium: Medium) -> Self {
        if medium.is_plot || medium.detail == Some(0.0) {
            return Self::default();
        }
        let pixel = detail.max(1.0) / medium.density;
        let stands_out = page.fill.is_some_and(|fill| fill.luma().abs_diff(page.background().luma()) > LEAST_CONTRAST);
        let default_ink = (stands_out && page.stroke.is_none() && page.palette.is_none()).then(|| page.plain_ink());
        let is_made_of_shapes =
            survey.shapes.any() && survey.shapes.count.log2() >= Wide::from(&survey.segments).log2();
        let is_dust = is_made_of_shapes && survey.shapes.largest_area.sqrt() * layout.view.scale < pixel;
        Self { pixel, default_ink, shows_slivers: survey.segments.is_zero() && !survey.is_3d, is_dust }
    }

    /// The pen for a closed stroke of this size, if its own would hide the fill, or would leave nothing to see.
    pub fn outline_pen(&self, size: f64, own: Pen, fill: Color) -> Option<Pen> {
        if own.color.is_none() || own.width == 0.0 {
            (size < PALE_SIZE * self.pixel).then_some(Pen { color: fill, width: self.pixel })
        } else {
            (Some(own.color) == self.default_ink && size < SWAMPED * own.width).then_some(Pen { color: fill, ..own })
        }
    }

    pub fn dot_radius(&self, own: f64) -> f64 {
        if self.is_dust { own.max(self.pixel / 2.0) } else { own }
    }

    /// The outline, or a box round it that can be seen. Among larger shapes a tiny one stays faint, and so keeps its tone.
    pub fn polygon(&self, outline: Vec<Point<Px>>) -> Vec<Point<Px>> {
        if !(self.shows_slivers || self.is_dust) || outline.len() < 3 {
            return outline;
        }
        let farthest = |from: Point<Px>| {
            let by_distance = |a: &Point<Px>, b: &Point<Px>| (*a - from).length().total_cmp(&(*b - from).length());
            outline.iter().copied().max_by(by_distance).unwrap_or(from)
        };
        let end = farthest(outline[0]);
        let span = farthest(end) - end;
        let along = if span.length().is_normal() { span * (1.0 / span.length()) } else { Point::new(1.0, 0.0) };
        let across = Point::new(-along.y, along.x);
        let own: Bounds =
            Bounds::of(outline.iter().map(|&point| Point::new(along.dot(point - end), across.dot(point - end))));
        let least = if self.is_dust { self.pixel } else { HAIRLINE * self.pixel };
        if own.height() >= least || (own.width() < self.pixel && !self.is_dust) {
            return outline;
        }
        let Bounds { min, max } = Bounds::around(own.center(), own.width().max(least), least);
        [(min.x, min.y), (max.x, min.y), (max.x, max.y), (min.x, max.y)]
            .map(|(x, y)| end + along * x + across * y)
            .into()
    }
}
