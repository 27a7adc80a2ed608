//! Coordinates as whole numbers, and numbers as text, for the vector formats.

use super::canvas::Paper;
use crate::geometry::{Point, Px};

/// Readers keep coordinates in 32-bit floats, which add up whole numbers of ten times this size exactly.
const FEWEST_STEPS: f64 = 3e5;
/// The longest length that is written, which must fit an `i32`.
pub(super) const MOST_STEPS: f64 = 1e9;
/// The size of a step must fit a reader's 32-bit float too.
const LARGEST_EXPONENT: f64 = 30.0;

/// A position in whole steps of a [`Lattice`].
pub(super) type LatticePoint = [i32; 2];

/// The positions that a vector file can hold.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lattice {
    pub steps_per_px: f64,
}

impl Lattice {
    /// A power of ten that gives the longer side at least [`FEWEST_STEPS`].
    pub fn of(paper: &Paper) -> Self {
        let longer = paper.width.max(paper.height);
        let exponent = libm::ceil(libm::log10(FEWEST_STEPS / longer)).clamp(-LARGEST_EXPONENT, LARGEST_EXPONENT);
        Self { steps_per_px: libm::pow(10.0, exponent) }
    }

    #[inline]
    pub fn node(self, point: Point<Px>) -> LatticePoint {
        [nearest(point.x * self.steps_per_px), nearest(point.y * self.steps_per_px)]
    }

    /// A width or radius, which never rounds to nothing.
    pub fn length(self, px: f64) -> i32 {
        nearest((px * self.steps_per_px).min(MOST_STEPS)).max(1)
    }
}

/// Rounds a number that fits. Adding 1.5 × 2^52 leaves the whole part in the low bits, at a fraction of the
/// cost of `round`, which is a library call on baseline x86-64.
#[inline]
pub(super) fn nearest(number: f64) -> i32 {
    (number + 6_755_399_441_055_744.0).to_bits() as i32
}

/// A number to seven significant digits, with no exponent and no needless zeros.
pub(super) fn decimal(number: f64) -> String {
    let rounded: f64 = format!("{number:.6e}").parse().unwrap_or(number);
    (rounded + 0.0).to_string()
}

/// A level of 0 to 255 as a fraction, to so many parts in one.
pub(super) fn fraction(level: u8, parts: f64) -> f64 {
    (f64::from(level) * parts / f64::from(u8::MAX)).round() / parts
}

/// For 0 to 999: the digits in the low bytes, and their count in the top one.
const SHORT: [u32; 1000] = {
    let mut table = [0; 1000];
    let mut number = 0;
    while number < 1000 {
        let count = 1 + (number > 9) as u32 + (number > 99) as u32;
        let padded = u32::from_le_bytes([(number / 100) as u8, (number / 10 % 10) as u8, (number % 10) as u8, 0]);
        table[number] = ((padded | 0x30_30_30) >> (8 * (3 - count))) | (count << 24);
        number += 1;
    }
    table
};

/// Appends a number after a space, unless it has a minus sign or is `first` after a command.
#[inline(always)]
pub(super) fn push_number(text: &mut Vec<u8>, number: i32, first: bool) {
    let lead = if number < 0 { b'-' } else { b' ' };
    let skipped = u32::from(first & (number >= 0));
    if let Some(&entry) = SHORT.get(number.unsigned_abs() as usize) {
        // A copy of fixed size, cut back afterwards, has no branch on the length.
        let length = text.len() + ((entry >> 24) + 1 - skipped) as usize;
        text.extend_from_slice(&(((entry << 8) | u32::from(lead)) >> (8 * skipped)).to_le_bytes());
        text.truncate(length);
    } else {
        if skipped == 0 {
            text.push(lead);
        }
        text.extend_from_slice(itoa::Buffer::new().format(number.unsigned_abs()).as_bytes());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_print_as_the_standard_library_prints_them() {
        for number in (-1100..1100).chain([i32::MIN, i32::MAX]) {
            let mut text = Vec::new();
            push_number(&mut text, number, true);
            push_number(&mut text, number, false);
            let space = if number < 0 { "" } else { " " };
            assert_eq!(String::from_utf8(text).unwrap(), format!("{number}{space}{number}"));
        }
    }

    #[test]
    fn decimals_are_short() {
        assert_eq!([209.999_999_999_9, -0.0, 0.001, 1.0 / 3.0].map(decimal), ["210", "0", "0.001", "0.3333333"]);
    }
}
