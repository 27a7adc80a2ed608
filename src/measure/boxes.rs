//! Box counting: how the number of boxes that a figure touches grows as the boxes shrink.
//!
//! One grid's count depends on how its lines happen to fall, so each count is the mean for four grids, a quarter
//! of a box apart. They wrap round at the edges, so that shifting one adds no boxes to a figure that fills it.

use crate::geometry::tolerance::SAME_POINT;
use crate::geometry::{Bounds, Point};

/// At level k the figure's longer side is 2^k boxes. Quarters of the finest boxes take 8 MB.
const FINEST_LEVEL: u32 = 11;
/// Coarser grids say more of a figure's outline than of its detail.
const COARSEST_LEVEL: u32 = 4;
const MOST_ROWS: u32 = 7;
const FEWEST_ROWS: u32 = 3;
/// With fewer points than this to a box, many boxes that the figure touches are still empty.
const POINTS_PER_BOX: u64 = 30;

#[derive(Clone, Debug, Default)]
pub(crate) struct BoxCount {
    /// The side of a box and how many were touched, from coarse to fine. The slope is fitted to all of them.
    pub rows: Vec<(f64, u64)>,
    pub dimension: Option<f64>,
}

pub(crate) struct Counter {
    bounds: Bounds,
    /// The quarters of the finest boxes.
    cells: Bitmap,
    points: u64,
}

impl Counter {
    /// Below `finest_useful`, the length of a typical segment, any figure is only lines. It is 0 for points.
    pub fn new(bounds: Bounds, finest_useful: f64) -> Self {
        let level = match libm::log2(bounds.longer_side() / finest_useful) - 0.5 {
            // Too few segments to show a pattern are measured as the lines that they are.
            level if level >= 3.0 => (level as u32).min(FINEST_LEVEL),
            _ => FINEST_LEVEL,
        };
        Self { bounds, cells: Bitmap::new(level + 2), points: 0 }
    }

    pub fn add_point(&mut self, point: Point) {
        let at = self.in_cells(point);
        self.cells.touch(at.x as u32, at.y as u32);
        self.points += 1;
    }

    pub fn add_segment(&mut self, a: Point, b: Point) {
        let (a, b) = (self.in_cells(a), self.in_cells(b));
        let (left, right) = if a.x <= b.x { (a, b) } else { (b, a) };
        let mut enters = left.y;
        for column in left.x as u32..=right.x as u32 {
            let edge = f64::from(column + 1);
            let leaves =
                if edge > right.x { right.y } else { left.lerp(right, (edge - left.x) / (right.x - left.x)).y };
            for row in enters.min(leaves) as u32..=enters.max(leaves) as u32 {
                self.cells.touch(column, row);
            }
            enters = leaves;
        }
    }

    /// Drawn a little inwards, so that the far edges, and lattice lines blurred by rounding, fall in one cell.
    fn in_cells(&self, point: Point) -> Point {
        let cells = f64::from(1_u32 << self.cells.level);
        let scaled = |offset: f64| (offset / self.bounds.longer_side()).clamp(0.0, 1.0) * cells * (1.0 - SAME_POINT);
        Point::new(scaled(point.x - self.bounds.min.x), scaled(point.y - self.bounds.min.y))
    }

    pub fn finish(self) -> BoxCount {
        let side = self.bounds.longer_side();
        if !(side > 0.0 && side.is_finite()) {
            return BoxCount::default();
        }
        let (mut cells, mut counts) = (self.cells, Vec::new());
        while cells.level >= 2 {
            counts.insert(0, ((0..4).map(|shift| cells.coarser(2, shift).count()).sum::<u64>() + 2) / 4);
            cells = cells.coarser(1, 0);
        }
        let is_filled = |count: &u64| *count > 0 && (self.points == 0 || count * POINTS_PER_BOX <= self.points);
        let levels = counts.iter().copied().take_while(is_filled).count() as u32;
        if levels <= FEWEST_ROWS {
            return BoxCount::default();
        }
        let first = levels.saturating_sub(MOST_ROWS).max(COARSEST_LEVEL).min(levels - FEWEST_ROWS);
        let row = |level: u32| (side / f64::from(1_u32 << level), counts[level as usize]);
        let rows: Vec<_> = (first..levels).map(row).collect();
        BoxCount { dimension: Some(slope(&rows)), rows }
    }
}

/// A square of cells, 2^level to a side.
struct Bitmap {
    level: u32,
    words: Vec<u64>,
}

impl Bitmap {
    fn new(level: u32) -> Self {
        Self { level, words: vec![0; (1_usize << (2 * level)).div_ceil(64)] }
    }

    fn touch(&mut self, column: u32, row: u32) {
        let last = (1 << self.level) - 1;
        let index = (row & last) << self.level | column & last;
        self.words[index as usize / 64] |= 1 << (index % 64);
    }

    fn count(&self) -> u64 {
        self.words.iter().map(|word| u64::from(word.count_ones())).sum()
    }

    /// The same figure, moved `shift` cells along the diagonal, in cells that are `levels` coarser.
    fn coarser(&self, levels: u32, shift: u32) -> Self {
        let mut coarser = Self::new(self.level - levels);
        for (first, mut word) in (0_u32..).step_by(64).zip(self.words.iter().copied()) {
            while word != 0 {
                let index = first + word.trailing_zeros();
                let (column, row) = (index & ((1 << self.level) - 1), index >> self.level);
                coarser.touch((column + shift) >> levels, (row + shift) >> levels);
                word &= word - 1;
            }
        }
        coarser
    }
}

/// The least-squares slope of log count against log 1/size, where each size is half the one before.
fn slope(rows: &[(f64, u64)]) -> f64 {
    let offsets = || (0..rows.len()).map(|index| index as f64 - (rows.len() - 1) as f64 / 2.0);
    let rise = |count: u64| libm::log2(count as f64 / rows[0].1 as f64);
    let covariance: f64 = offsets().zip(rows).map(|(offset, &(_, count))| offset * rise(count)).sum();
    covariance / offsets().map(|offset| offset * offset).sum::<f64>() + 0.0
}

#[cfg(test)]
mod tests {
    use num_complex::Complex64;

    use super::*;
    use crate::chance::Key;

    /// The unit segment after each edge has been replaced by `edges`, again and again.
    fn curve(edges: &[[(f64, f64); 2]], iterations: u32) -> Vec<[Point; 2]> {
        let mut segments = vec![[Complex64::ZERO, Complex64::ONE]];
        for _ in 0..iterations {
            let copy = |[a, b]: [Complex64; 2]| {
                edges.iter().map(move |ends| ends.map(|(x, y)| a + (b - a) * Complex64::new(x, y)))
            };
            segments = segments.into_iter().flat_map(copy).collect();
        }
        segments.into_iter().map(|ends| ends.map(Point::from)).collect()
    }

    fn path(points: &[(f64, f64)]) -> Vec<[(f64, f64); 2]> {
        points.windows(2).map(|pair| [pair[0], pair[1]]).collect()
    }

    fn measured(segments: &[[Point; 2]]) -> BoxCount {
        let bounds = Bounds::of(segments.iter().flatten().copied());
        let mut counter = Counter::new(bounds, (segments[0][1] - segments[0][0]).length());
        segments.iter().for_each(|&[a, b]| counter.add_segment(a, b));
        counter.finish()
    }

    #[track_caller]
    fn assert_near(count: BoxCount, copies: f64, scale: f64) {
        let dimension = libm::log(copies) / libm::log(scale);
        assert!((count.dimension.unwrap() - dimension).abs() < 0.03, "{count:?} is not near {dimension}");
    }

    #[test]
    fn curves_have_their_known_dimensions() {
        let (third, height) = (1.0 / 3.0, 0.75_f64.sqrt());
        let koch = path(&[(0.0, 0.0), (third, 0.0), (0.5, height / 3.0), (2.0 * third, 0.0), (1.0, 0.0)]);
        for iterations in 6..=9 {
            assert_near(measured(&curve(&koch, iterations)), 4.0, 3.0);
        }
        let cantor = [[(0.0, 0.0), (third, 0.0)], [(2.0 * third, 0.0), (1.0, 0.0)]];
        assert_near(measured(&curve(&cantor, 10)), 2.0, 3.0);
        let top = [(0.25, height / 2.0), (0.75, height / 2.0)];
        assert_near(measured(&curve(&[[(0.0, 0.0), (0.5, 0.0)], [(0.5, 0.0), (1.0, 0.0)], top], 10)), 3.0, 2.0);
    }

    #[test]
    fn a_line_has_dimension_one_in_any_direction() {
        for steps in [1, 1024] {
            for degrees in [0.0, 10.0, 30.0, 45.0, 90.0, 133.0] {
                let (sin, cos) = crate::geometry::sin_cos_degrees(degrees);
                let at = |step: u32| Point::new(cos, sin) * f64::from(step);
                assert_near(measured(&(0..steps).map(|step| [at(step), at(step + 1)]).collect::<Vec<_>>()), 2.0, 2.0);
            }
        }
    }

    #[test]
    fn a_full_lattice_has_dimension_two() {
        let step = |index: u32| [0, 1].map(|end| Point::new(f64::from(index % 63 + end), f64::from(index / 63)));
        let count = measured(&(0..63 * 64).map(step).collect::<Vec<_>>());
        assert_eq!(count.rows, [(7.875, 64), (3.9375, 256), (1.96875, 1024)]);
        assert_eq!(count.dimension, Some(2.0));
    }

    #[test]
    fn points_are_counted_only_in_cells_that_they_fill() {
        let corners = [Point::new(0.0, 0.0), Point::new(1.0, 0.2), Point::new(0.4, 0.9)];
        let mut counter = Counter::new(Bounds::of(corners), 0.0);
        let (mut dice, mut point) = (Key(1).dice(0), corners[0]);
        for _ in 0..1_000_000 {
            point = point.lerp(corners[dice.choose(&[1.0, 2.0, 3.0])], 0.5);
            counter.add_point(point);
        }
        assert_near(counter.finish(), 3.0, 2.0);
    }

    #[test]
    fn nothing_and_one_point_have_no_dimension() {
        assert_eq!(Counter::new(Bounds::EMPTY, 0.0).finish().dimension, None);
        assert_eq!(measured(&[[Point::new(1.0, 1.0); 2]]).dimension, None);
    }
}
