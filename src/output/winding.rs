//! Which way an outline winds. Outlines can share a path only if none winds against another where they overlap.

use crate::geometry::{Point, Px};

/// An area that is this share of the whole comes only from rounding.
const NEGLIGIBLE: f64 = 1e-9;

#[derive(Clone, Copy)]
pub(crate) struct Winding {
    /// On the page, and on the whole.
    pub is_clockwise: bool,
    /// Whether it is known to wind that way round every point inside it: all of it can be seen from its mean point.
    pub is_one_way: bool,
}

impl Winding {
    pub fn of(outline: &[Point<Px>]) -> Self {
        let mean = outline.iter().fold(Point::default(), |sum, &point| sum + point) * (1.0 / outline.len() as f64);
        let areas = edges(outline).map(|[from, to]| (from - mean).cross(to - mean));
        let (with, against) =
            areas.fold((0.0, 0.0), |(with, against): (f64, f64), area| (with + area.max(0.0), against - area.min(0.0)));
        Self { is_clockwise: with >= against, is_one_way: with.min(against) <= NEGLIGIBLE * with.max(against) }
    }
}

/// The ends of each edge of an outline, with the one that closes it.
pub(crate) fn edges(outline: &[Point<Px>]) -> impl Iterator<Item = [Point<Px>; 2]> {
    outline.iter().zip(outline.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}
