//! An upright box.

use super::{Plane, Point, Space};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds<S = Plane> {
    pub min: Point<S>,
    pub max: Point<S>,
}

impl<S: Space> Default for Bounds<S> {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl<S: Space> Bounds<S> {
    /// The box that holds nothing; including a point makes it that point.
    pub const EMPTY: Self =
        Self { min: Point::new(f64::INFINITY, f64::INFINITY), max: Point::new(f64::NEG_INFINITY, f64::NEG_INFINITY) };

    pub const fn new(min_x: f64, min_y: f64, max_x: f64, max_y: f64) -> Self {
        Self { min: Point::new(min_x, min_y), max: Point::new(max_x, max_y) }
    }

    pub fn around(center: Point<S>, width: f64, height: f64) -> Self {
        let half = Point::new(width, height) * 0.5;
        Self { min: center - half, max: center + half }
    }

    pub fn of(points: impl IntoIterator<Item = Point<S>>) -> Self {
        let mut bounds = Self::EMPTY;
        points.into_iter().for_each(|point| bounds.include(point));
        bounds
    }

    pub fn include(&mut self, point: Point<S>) {
        *self = self.union(Self { min: point, max: point });
    }

    pub fn union(self, other: Self) -> Self {
        Self::new(
            self.min.x.min(other.min.x),
            self.min.y.min(other.min.y),
            self.max.x.max(other.max.x),
            self.max.y.max(other.max.y),
        )
    }

    pub fn padded(self, by: f64) -> Self {
        Self::new(self.min.x - by, self.min.y - by, self.max.x + by, self.max.y + by)
    }

    pub fn is_empty(self) -> bool {
        self.min.x > self.max.x
    }

    pub fn is_finite(self) -> bool {
        (self.max - self.min).is_finite()
    }

    pub fn contains(self, point: Point<S>) -> bool {
        (point.x >= self.min.x) & (point.x <= self.max.x) & (point.y >= self.min.y) & (point.y <= self.max.y)
    }

    pub fn meets(self, other: Self) -> bool {
        self.min.x <= other.max.x && other.min.x <= self.max.x && self.min.y <= other.max.y && other.min.y <= self.max.y
    }

    pub fn width(self) -> f64 {
        self.max.x - self.min.x
    }

    pub fn height(self) -> f64 {
        self.max.y - self.min.y
    }

    pub fn longer_side(self) -> f64 {
        self.width().max(self.height())
    }

    pub fn center(self) -> Point<S> {
        self.min.lerp(self.max, 0.5)
    }

    /// The part of a segment that lies in the box. Ends that are inside stay exactly as they are.
    pub fn clip(self, from: Point<S>, to: Point<S>) -> Option<(Point<S>, Point<S>)> {
        let step = to - from;
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        for (start, step, low, high) in
            [(from.x, step.x, self.min.x, self.max.x), (from.y, step.y, self.min.y, self.max.y)]
        {
            if step != 0.0 {
                let (a, b) = ((low - start) / step, (high - start) / step);
                enter = enter.max(a.min(b));
                leave = leave.min(a.max(b));
            } else if start < low || start > high {
                return None;
            }
        }
        let end = |original: Point<S>, fraction: f64| {
            if self.contains(original) { original } else { self.clamp(from.lerp(to, fraction)) }
        };
        (enter <= leave && step.is_finite()).then(|| (end(from, enter), end(to, leave)))
    }

    /// The part of a polygon that lies in the box, with the same winding number at every point there.
    pub fn clip_polygon(self, outline: &[Point<S>]) -> Vec<Point<S>> {
        let outline = keep_side(outline, |p| p.x - self.min.x);
        let outline = keep_side(&outline, |p| self.max.x - p.x);
        let outline = keep_side(&outline, |p| p.y - self.min.y);
        keep_side(&outline, |p| self.max.y - p.y).into_iter().map(|p| self.clamp(p)).collect()
    }

    fn clamp(self, point: Point<S>) -> Point<S> {
        Point::new(point.x.max(self.min.x).min(self.max.x), point.y.max(self.min.y).min(self.max.y))
    }
}

/// One pass of Sutherland and Hodgman's clipping: keeps where `depth` is not negative.
fn keep_side<S: Space>(outline: &[Point<S>], depth: impl Fn(Point<S>) -> f64) -> Vec<Point<S>> {
    let mut kept = Vec::new();
    let Some(mut previous) = outline.last().copied() else { return kept };
    for &point in outline {
        let (before, now) = (depth(previous), depth(point));
        if (before >= 0.0) != (now >= 0.0) {
            kept.push(previous.lerp(point, before / (before - now)));
        }
        if now >= 0.0 {
            kept.push(point);
        }
        previous = point;
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    const UNIT: Bounds = Bounds::new(0.0, 0.0, 1.0, 1.0);

    #[test]
    fn a_segment_is_cut_at_the_edge() {
        let cut = UNIT.clip(Point::new(-1.0, 0.5), Point::new(0.5, 0.5));
        assert_eq!(cut, Some((Point::new(0.0, 0.5), Point::new(0.5, 0.5))));
        assert_eq!(UNIT.clip(Point::new(-1.0, 0.5), Point::new(0.5, 3.0)), None);
    }

    #[test]
    fn a_polygon_round_the_box_becomes_the_box() {
        let large = [Point::new(-9.0, -9.0), Point::new(9.0, -9.0), Point::new(0.0, 9.0)];
        assert_eq!(Bounds::of(UNIT.clip_polygon(&large)), UNIT);
    }
}
