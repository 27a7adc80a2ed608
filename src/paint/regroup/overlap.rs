//! Which mark is on top at each sample of a grid. Shapes that only touch share no sample, and no line is missed.

use std::ops::Range;

use super::{HeldMarks, Primitive};
use crate::diagnostic::Result;
use crate::geometry::{Bounds, Point, Px};
use crate::output::raster::{SMALLEST_RADIUS, capsule, polygon};
use crate::output::winding::edges;

/// Along the longer side of what is held: a sample for each pixel of a usual page.
const SAMPLES: f64 = 1024.0;
/// Where many large marks pile up, the grid is coarser, so that their boxes hold at most this many samples in all.
const MOST_VISITS: f64 = 5e8;

pub(super) struct TopMarks<'a> {
    held: &'a HeldMarks,
    origin: Point<Px>,
    /// Samples to the px.
    scale: f64,
    /// Columns and rows.
    size: [i64; 2],
    /// At each sample, the first turn after that of the mark on top.
    turns: Vec<u32>,
}

impl<'a> TopMarks<'a> {
    pub fn new(held: &'a HeldMarks) -> Self {
        let bounds = Bounds::of(held.points.iter().copied());
        let boxes = held.marks.iter().enumerate().map(|(index, mark)| {
            Bounds::of(held.points(index).iter().copied()).padded(reach(mark.primitive).min(bounds.longer_side()))
        });
        let area: f64 = boxes.map(|bounds| bounds.width() * bounds.height()).sum();
        let scale = (SAMPLES / bounds.longer_side()).min((MOST_VISITS / area).sqrt());
        let size = [bounds.width(), bounds.height()].map(|side| (side * scale) as i64 + 1);
        Self { held, origin: bounds.min, scale, size, turns: vec![0; (size[0] * size[1]) as usize] }
    }

    /// The first turn at which a mark would lie over all that it overlaps so far.
    pub fn earliest_turn(&self, index: usize) -> Result<usize> {
        let mut earliest = 0;
        self.scan(index, |samples| earliest = self.turns[samples].iter().copied().fold(earliest, u32::max))?;
        Ok(earliest as usize)
    }

    /// Notes that a mark is drawn at a turn, which is no earlier than that.
    pub fn cover(&mut self, index: usize, turn: usize) -> Result<()> {
        let mut turns = std::mem::take(&mut self.turns);
        self.scan(index, |samples| turns[samples].fill(turn as u32 + 1))?;
        self.turns = turns;
        Ok(())
    }

    /// Visits each run of the samples that a mark covers.
    fn scan(&self, index: usize, mut visit: impl FnMut(Range<usize>)) -> Result<()> {
        let [columns, rows] = self.size;
        let mut run = |row: i64, left: i64, right: i64| {
            let [left, right] =
                [left, right.max(left)].map(|column| (row * columns + column.clamp(0, columns)) as usize);
            visit(left..right);
        };
        let points: Vec<_> = self.held.points(index).iter().map(|&point| (point - self.origin) * self.scale).collect();
        let primitive = self.held.marks[index].primitive;
        if matches!(primitive, Primitive::Fill | Primitive::Taper) {
            return polygon(&points, 1.0, rows, |row, left, right| {
                run(row, left, right);
                Ok(())
            });
        }
        let radius = (reach(primitive) * self.scale).max(SMALLEST_RADIUS);
        let is_open = points.len() > 1 && matches!(primitive, Primitive::Stroke { closed: false, .. });
        for [from, to] in edges(&points).take(points.len() - usize::from(is_open)) {
            capsule(from, to, radius, 0..rows, &mut run);
        }
        Ok(())
    }
}

/// How far ink may lie from the lines between a mark's points, in px.
fn reach(primitive: Primitive) -> f64 {
    match primitive {
        Primitive::Stroke { width, corners, .. } => width / 2.0 + corners.unwrap_or(0.0),
        Primitive::Disc { radius } => radius,
        Primitive::Fill | Primitive::Taper => 0.0,
    }
}
