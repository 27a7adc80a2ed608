//! Strokes with rounded corners, and circles: as arcs, as cubic curves and as short lines.

use std::f64::consts::TAU;

use crate::geometry::{Point, Px};

/// How far the chords of a drawn arc may stray from it, in px: about 0.01 mm.
pub(super) const FLATNESS: f64 = 0.04;
/// The most lines that stand for a whole circle.
const FINEST: f64 = 4096.0;
/// And the fewest, below which a dot would not look round.
const COARSEST: u32 = 8;
/// A corner whose sine is smaller needs no arc, or has no room for one.
const LEAST_TURN: f64 = 1e-6;
/// Lines whose directions differ by less, in radians, are parallel: rounding turns a short line by nearly as much.
pub(crate) const PARALLEL: f64 = 1e-7;
/// In radians, a little over a right angle: one cubic curve follows such an arc within 0.03% of its radius.
const WIDEST_CUBIC: f64 = 1.6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum PathElement {
    Start(Point<Px>),
    Line(Point<Px>),
    /// It starts where the piece before it ends.
    Arc(Arc),
}

/// Less than half a circle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Arc {
    pub from: Point<Px>,
    pub to: Point<Px>,
    pub radius: f64,
    /// The unit direction at `from`.
    heading: Point<Px>,
    /// In radians, from the x axis towards the y axis.
    pub turn: f64,
}

/// The pieces of a stroke whose corners are rounded. A closed one ends where it starts.
pub(super) fn rounded(points: &[Point<Px>], closed: bool, radius: f64) -> Vec<PathElement> {
    let mut points = points.to_vec();
    points.dedup();
    if closed && points.len() > 1 && points.first() == points.last() {
        points.pop();
    }
    if closed && points.len() > 3 && runs_straight(points[points.len() - 1], points[0], points[1]) {
        points.remove(0);
    }
    let count = points.len();
    let Some(&first) = points.first() else { return Vec::new() };
    let arc_at = |index: usize| {
        // An edge that ends the stroke has no other arc to leave room for.
        let shares = [index == 1, index + 2 == count].map(|is_end| if is_end && !closed { 1.0 } else { 0.5 });
        arc([points[index - 1], points[index % count], points[(index + 1) % count]], shares, radius)
    };
    let start = if closed { arc_at(count).map_or(first, |arc| arc.to) } else { first };
    let mut pieces = vec![PathElement::Start(start)];
    for index in 1..count + usize::from(closed) {
        match (closed || index + 1 < count).then(|| arc_at(index)).flatten() {
            Some(arc) => pieces.extend([PathElement::Line(arc.from), PathElement::Arc(arc)]),
            None => pieces.push(PathElement::Line(points[index % count])),
        }
    }
    pieces
}

/// It takes at most these shares of its two edges. There is none where the line goes straight on or straight back.
fn arc([before, corner, after]: [Point<Px>; 3], shares: [f64; 2], radius: f64) -> Option<Arc> {
    let (entering, leaving) = (corner - before, after - corner);
    let (entering_length, leaving_length) = (entering.length(), leaving.length());
    let (heading, onward) = (entering * (1.0 / entering_length), leaving * (1.0 / leaving_length));
    let (sin, cos) = (heading.cross(onward), heading.dot(onward));
    (sin.abs() > LEAST_TURN && radius > 0.0).then(|| {
        let half_tangent = (1.0 - cos) / sin.abs();
        let cut = (radius * half_tangent).min(entering_length * shares[0]).min(leaving_length * shares[1]);
        let (from, to) = (corner - heading * cut, corner + onward * cut);
        Arc { from, to, radius: cut / half_tangent, heading, turn: libm::atan2(sin, cos) }
    })
}

impl Arc {
    /// The point and the unit direction, a fraction of the way along.
    fn at(&self, fraction: f64) -> (Point<Px>, Point<Px>) {
        let inward = Point::new(-self.heading.y, self.heading.x) * self.turn.signum();
        let (sin, cos) = libm::sincos(self.turn.abs() * fraction);
        (self.from + (self.heading * sin + inward * (1.0 - cos)) * self.radius, self.heading * cos + inward * sin)
    }

    /// The two controls and the end of each cubic curve.
    pub fn cubics(&self) -> impl Iterator<Item = [Point<Px>; 3]> {
        let count = if self.turn.abs() > WIDEST_CUBIC { 2 } else { 1 };
        let reach = self.radius * libm::tan(self.turn.abs() / f64::from(4 * count)) * 4.0 / 3.0;
        (0..count).map(move |index| {
            let [(from, leaving), (to, arriving)] =
                [index, index + 1].map(|end| self.at(f64::from(end) / f64::from(count)));
            [from + leaving * reach, to - arriving * reach, to]
        })
    }
}

/// How many chords keep within `tolerance` of an arc.
fn chords(radius: f64, turn: f64, tolerance: f64) -> u32 {
    (turn.abs() / (8.0 * tolerance / radius).sqrt().max(TAU / FINEST)).ceil() as u32
}

/// A line that keeps within `tolerance` of the pieces.
pub(super) fn flattened(pieces: &[PathElement], tolerance: f64) -> Vec<Point<Px>> {
    let mut points = Vec::with_capacity(pieces.len());
    for piece in pieces {
        match piece {
            PathElement::Start(point) | PathElement::Line(point) => points.push(*point),
            PathElement::Arc(arc) => {
                let count = chords(arc.radius, arc.turn, tolerance);
                points.extend((1..count).map(|index| arc.at(f64::from(index) / f64::from(count)).0));
                points.push(arc.to);
            }
        }
    }
    points
}

/// A polygon with rounded corners, which lies exactly under a rounded stroke of the same points.
pub(crate) fn rounded_outline(outline: &[Point<Px>], radius: f64) -> Vec<Point<Px>> {
    let mut corners = outline.to_vec();
    corners.dedup();
    let count = corners.len();
    let turns = |&index: &usize| {
        !runs_straight(corners[(index + count - 1) % count], corners[index], corners[(index + 1) % count])
    };
    let corners: Vec<Point<Px>> = (0..count).filter(turns).map(|index| corners[index]).collect();
    flattened(&rounded(&corners, true, radius), FLATNESS)
}

pub(super) fn runs_straight(before: Point<Px>, point: Point<Px>, after: Point<Px>) -> bool {
    let (entering, leaving) = (point - before, after - point);
    entering.cross(leaving).abs() < PARALLEL * entering.dot(leaving)
}

/// A polygon that keeps within `tolerance` of a circle.
pub(super) fn circle(center: Point<Px>, radius: f64, tolerance: f64) -> Vec<Point<Px>> {
    let count = chords(radius, TAU, tolerance).max(COARSEST);
    let corner = |index| {
        let (sin, cos) = libm::sincos(TAU * f64::from(index) / f64::from(count));
        center + Point::new(cos, sin) * radius
    };
    (0..count).map(corner).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const SQUARE: [Point<Px>; 4] =
        [Point::new(0.0, 0.0), Point::new(2.0, 0.0), Point::new(2.0, 2.0), Point::new(0.0, 2.0)];

    #[test]
    fn a_square_with_too_large_a_radius_is_its_inscribed_circle() {
        let points = flattened(&rounded(&SQUARE, true, 5.0), 1e-3);
        assert!(points.len() > 40 && points.first() == points.last());
        assert!(points.iter().all(|&point| ((point - Point::new(1.0, 1.0)).length() - 1.0).abs() < 1e-12));
    }

    #[test]
    fn an_open_stroke_keeps_its_ends_and_loses_its_corners() {
        let points = flattened(&rounded(&SQUARE, false, 0.5), 1e-6);
        let length: f64 = points.windows(2).map(|pair| (pair[1] - pair[0]).length()).sum();
        assert_eq!((points[0], points[points.len() - 1]), (SQUARE[0], SQUARE[3]));
        assert!((length - (4.0 + TAU / 4.0)).abs() < 1e-5);
    }

    #[test]
    fn a_line_that_turns_straight_back_keeps_its_tip() {
        let there_and_back = [SQUARE[0], SQUARE[1], SQUARE[0]];
        assert_eq!(flattened(&rounded(&there_and_back, false, 0.5), 1e-3), there_and_back);
    }
}
