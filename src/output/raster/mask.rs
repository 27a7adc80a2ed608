//! Where one ink lies: a bit for each of 8 by 8 samples in a pixel.
//!
//! Setting bits gives the true union of marks, so lines that overlap or touch show no seams and no dark joints.
//! Coordinates here count samples, and a sample stands at its centre.

use super::blocks::{Blocks, SIDE};
use crate::geometry::{Point, Px};

/// Samples along the side of a pixel.
pub(super) const SAMPLES: usize = 8;
/// The coverage of a pixel that is all ink.
pub(super) const FULL: u8 = 64;

/// A word for each row of samples, with the leftmost in the lowest bit.
pub(super) type Bits = [u64; 64];

pub(super) struct Mask {
    pub blocks: Blocks<Bits>,
    pub width: i64,
    pub height: i64,
}

/// How many samples are set in each pixel of one row of a block.
#[inline]
pub(super) fn coverage(bits: &Bits, row: usize) -> [u8; SIDE] {
    const BYTES: u64 = u64::MAX / 255;
    let count_in_bytes = |word: u64| {
        let pairs = word - ((word >> 1) & (0x55 * BYTES));
        let nibbles = (pairs & (0x33 * BYTES)) + ((pairs >> 2) & (0x33 * BYTES));
        (nibbles + (nibbles >> 4)) & (0x0f * BYTES)
    };
    bits[row * SAMPLES..][..SAMPLES].iter().map(|&word| count_in_bytes(word)).sum::<u64>().to_le_bytes()
}

/// The first sample whose centre is past a coordinate.
#[inline]
pub(super) fn first_after(coordinate: f64) -> i64 {
    // Truncating a number that was made positive rounds down, without a library call.
    const LIFT: i64 = 1 << 36;
    ((coordinate + (0.5 + LIFT as f64)) as i64).max(0) - LIFT
}

impl Mask {
    pub fn new(size: [u32; 2]) -> Self {
        let [width, height] = size.map(|pixels| i64::from(pixels) * SAMPLES as i64);
        Self { blocks: Blocks::new(size), width, height }
    }

    /// Sets the samples of a row on the page from `left` up to `right`.
    #[inline]
    pub fn span(&mut self, row: i64, left: i64, right: i64) {
        let (left, right) = (left.max(0), right.min(self.width));
        if left >= right {
            return;
        }
        let (row, left, last) = (row as usize, left as usize, right as usize - 1);
        let start = row / 64 * self.blocks.across;
        let mut word = u64::MAX << (left % 64);
        for column in left / 64..last / 64 {
            self.blocks.at(start + column, || [0; 64])[row % 64] |= word;
            word = u64::MAX;
        }
        self.blocks.at(start + last / 64, || [0; 64])[row % 64] |= word & (u64::MAX >> (63 - last % 64));
    }

    /// Sets a pattern of at most 64 rows and `width` columns, which may hang over the edge of the page.
    #[inline]
    pub fn stamp(&mut self, left: i64, top: i64, rows: &[u64], width: i64) {
        if (left < 0) | (top < 0) | (left + width > self.width) | (top + rows.len() as i64 > self.height) {
            return self.stamp_at_edge(left, top, rows);
        }
        let (left, top) = (left as usize, top as usize);
        let (place, shift, first) = (top / 64 * self.blocks.across + left / 64, left % 64, top % 64);
        let (upper, lower) = rows.split_at(rows.len().min(64 - first));
        let wraps = shift + width as usize > 64;
        self.merge(place, first, upper, shift, wraps);
        if !lower.is_empty() {
            self.merge(place + self.blocks.across, 0, lower, shift, wraps);
        }
    }

    #[inline(always)]
    fn merge(&mut self, place: usize, first: usize, rows: &[u64], shift: usize, wraps: bool) {
        let words = &mut self.blocks.at(place, || [0; 64])[first..];
        words.iter_mut().zip(rows).for_each(|(word, row)| *word |= row << shift);
        if wraps {
            let words = &mut self.blocks.at(place + 1, || [0; 64])[first..];
            words.iter_mut().zip(rows).for_each(|(word, row)| *word |= row >> (64 - shift));
        }
    }

    /// Each row of a stamp is one run of samples.
    #[cold]
    fn stamp_at_edge(&mut self, left: i64, top: i64, rows: &[u64]) {
        for (row, bits) in (top..self.height).zip(rows).filter(|&(row, _)| row >= 0) {
            self.span(row, left + i64::from(bits.trailing_zeros()), left + 64 - i64::from(bits.leading_zeros()));
        }
    }

    /// Sets the samples within `radius` of a segment.
    pub fn capsule(&mut self, from: Point<Px>, to: Point<Px>, radius: f64) {
        capsule(from, to, radius, 0..self.height, |row, left, right| self.span(row, left, right));
    }
}

/// Gives the row, first sample and end of each run of samples within `radius` of a segment.
pub(crate) fn capsule(
    from: Point<Px>,
    to: Point<Px>,
    radius: f64,
    rows: std::ops::Range<i64>,
    mut each: impl FnMut(i64, i64, i64),
) {
    let (top, bottom) = if from.y <= to.y { (from, to) } else { (to, from) };
    let step = bottom - top;
    let length = step.length();
    // From the segment to its right side. The left side is as far the other way.
    let side = if length > 0.0 { Point::new(step.y, -step.x) * (radius / length) } else { Point::new(radius, 0.0) };
    let slope = if step.y > 0.0 { step.x / step.y } else { 0.0 };
    let edge = |y: f64, sign: f64| {
        let round =
            |center: Point<Px>| center.x + sign * (radius * radius - (y - center.y) * (y - center.y)).max(0.0).sqrt();
        let start = top + side * sign;
        if y <= start.y {
            round(top)
        } else if y >= start.y + step.y {
            round(bottom)
        } else {
            start.x + (y - start.y) * slope
        }
    };
    for row in first_after(top.y - radius).max(rows.start)..first_after(bottom.y + radius).min(rows.end) {
        let y = row as f64 + 0.5;
        each(row, first_after(edge(y, -1.0)), first_after(edge(y, 1.0)));
    }
}
