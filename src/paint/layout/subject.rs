//! The part of the picture plane that a page is to show.

use crate::geometry::{Bounds, Point, Wide};
use crate::page::{Focus, Page};
use crate::view::Extent;

/// What stands for the bounds of a figure that draws nothing.
const NOTHING: Bounds = Bounds::new(-1.0, -1.0, 1.0, 1.0);
/// The view that `span` names has the figure's shape, but is at most this many times as long one way as the other.
const SPAN_ELONGATION: f64 = 2.0;

/// Lengths are in the unit of the extent.
pub(super) struct Subject {
    pub extent: Extent,
    pub center: Point,
    /// The width and height to be shown, before the zoom.
    pub size: Point,
    pub zoom: f64,
    /// The px in a unit, if the script gives a `scale`.
    pub true_scale: Option<f64>,
    /// Whether the size is that of the whole figure.
    pub is_whole: bool,
}

impl Subject {
    pub fn new(page: &Page, extent: Extent, along: Option<Point>) -> Self {
        let bounds = if extent.bounds.is_empty() { NOTHING } else { extent.bounds };
        let in_units = |length: f64| Wide::from(length).in_units(extent.unit);
        let center = match page.framing.focus {
            None => bounds.center(),
            Some(Focus::Center(at)) => Point::new(in_units(at.x), in_units(at.y)),
            Some(Focus::InBounds(at)) => bounds.min + Point::new(at.x * bounds.width(), at.y * bounds.height()),
            Some(Focus::Along(_)) => along.unwrap_or(bounds.center()),
        };
        let whole = if bounds.longer_side() > 0.0 { bounds.max - bounds.min } else { Point::new(1.0, 1.0) };
        let shape = Point::new(1.0, (whole.y / whole.x).clamp(1.0 / SPAN_ELONGATION, SPAN_ELONGATION));
        Self {
            extent,
            center,
            size: page.framing.span.map_or(whole, |span| shape * in_units(span)),
            zoom: page.framing.zoom.unwrap_or(1.0),
            true_scale: page.scale.map(|length| Wide::new(length.px(), extent.unit).to_f64()),
            is_whole: !extent.is_boundless && page.framing.span.is_none(),
        }
    }

    /// What is shown after the zoom, before it grows to the shape of the page.
    pub fn window(&self) -> Bounds {
        Bounds::around(self.center, self.size.x / self.zoom, self.size.y / self.zoom)
    }
}
