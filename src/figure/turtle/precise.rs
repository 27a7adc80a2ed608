//! Net moves in as many bits as they need.
//!
//! In some systems a node's move is a small difference of large ones: in Sierpinski's triangle, three moves forward
//! and one back. Rounding errors then grow faster than the figure, and after a hundred generations nothing is left.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use rustc_hash::FxHashMap;

use super::angle::{Angle, FULL_TURN};
use crate::diagnostic::Result;
use crate::geometry::{Vec3, Wide, WideVec};
use crate::job::Job;

/// About a second of multiplying, in products of machine words.
const MOST_WORK: f64 = 2e9;
/// A step that is squared at each generation passes any exponent. Sizes stay within 2 to this power, either way.
pub(super) const LARGEST_EXPONENT: i64 = 1 << 40;

/// How a node of a flat figure moves the turtle.
pub(super) enum Move {
    /// Straight ahead.
    Steps(f64),
    Sum(Vec<Term>),
}

/// The move of an earlier node, mirrored, then turned and scaled.
#[derive(Clone, Copy)]
pub(super) struct Term {
    pub node: u32,
    pub angle: Angle,
    pub mirrored: bool,
    pub scale: Wide,
}

/// `(x + iy) * 2^exponent`.
#[derive(Clone, Default)]
struct Exact {
    x: IBig,
    y: IBig,
    exponent: i64,
}

impl Exact {
    fn real(value: Wide) -> Self {
        let exponent = if value.is_zero() { 0 } else { value.exponent() - 53 };
        Self { x: IBig::from(value.in_units(exponent) as i64), y: IBig::ZERO, exponent }
    }

    fn bit_len(&self) -> usize {
        (&self.x).unsigned_abs().bit_len().max((&self.y).unsigned_abs().bit_len())
    }

    fn with_exponent(self, exponent: i64) -> Self {
        let distance = self.exponent.abs_diff(exponent) as usize;
        let shift = |part: IBig| if exponent < self.exponent { part << distance } else { part >> distance };
        Self { x: shift(self.x), y: shift(self.y), exponent }
    }

    fn times(&self, other: &Self) -> Self {
        let (x, y) = (&self.x * &other.x - &self.y * &other.y, &self.x * &other.y + &self.y * &other.x);
        Self { x, y, exponent: self.exponent + other.exponent }
    }

    fn sum(terms: Vec<Self>, bits: usize) -> Self {
        let terms: Vec<_> = terms.into_iter().filter(|term| term.bit_len() > 0).collect();
        let top = terms.iter().map(|term| term.exponent + term.bit_len() as i64).max().unwrap_or(0);
        if top < -LARGEST_EXPONENT {
            return Self::default();
        }
        let mut sum = Self { exponent: top - bits as i64, ..Self::default() };
        for term in terms {
            let term = term.with_exponent(sum.exponent);
            (sum.x, sum.y) = (sum.x + term.x, sum.y + term.y);
        }
        sum
    }

    fn rounded(&self) -> WideVec {
        let short = self.clone().with_exponent(self.exponent + self.bit_len() as i64 - 64);
        WideVec::new(Vec3::new(short.x.to_f64().value(), short.y.to_f64().value(), 0.0), short.exponent)
    }
}

/// Every node's move, worked out to `bits` and then rounded. `None` if that would take too long.
pub(super) fn moves(formulas: &[Move], bits: usize, job: &Job) -> Result<Option<Vec<WideVec>>> {
    let mut directions = FxHashMap::default();
    let mut products = 0;
    for formula in formulas {
        if let Move::Sum(terms) = formula {
            products += 4 * terms.len();
            directions.extend(terms.iter().map(|term| (term.angle, Exact::default())));
        }
    }
    let words = (bits / 64 + 8) as f64;
    if (products + directions.len() * bits / 4) as f64 * words * words > MOST_WORK {
        return Ok(None);
    }
    let pi = 16 * arctan_of_reciprocal(5, bits) - 4 * arctan_of_reciprocal(239, bits);
    for (angle, direction) in &mut directions {
        *direction = direction_of(2 * &pi * IBig::from(angle.0) / IBig::from(FULL_TURN), bits);
    }
    let mut moves: Vec<Exact> = Vec::with_capacity(formulas.len());
    for formula in formulas {
        job.advance(0)?;
        let place = |term: &Term| {
            let mut own = moves[term.node as usize].times(&Exact::real(term.scale));
            if term.mirrored {
                own.y = -own.y;
            }
            own.times(&directions[&term.angle])
        };
        let exact = match formula {
            Move::Steps(steps) => Exact::real(Wide::from(*steps)),
            Move::Sum(terms) => Exact::sum(terms.iter().map(place).collect(), bits),
        };
        moves.push(exact);
    }
    Ok(Some(moves.iter().map(Exact::rounded).collect()))
}

/// By Gregory's series, with `bits` after the point.
fn arctan_of_reciprocal(denominator: u32, bits: usize) -> IBig {
    let (mut power, mut sum) = ((IBig::ONE << bits) / denominator, IBig::ZERO);
    let mut odd = 1_u32;
    while !power.is_zero() {
        sum += &power / odd;
        power = -power / (denominator * denominator);
        odd += 2;
    }
    sum
}

/// The cosine and sine by Taylor's series. The radians, like the results, have `bits` after the point.
fn direction_of(radians: IBig, bits: usize) -> Exact {
    let mut direction = Exact { exponent: -(bits as i64), ..Exact::default() };
    let (mut term, mut power) = (IBig::ONE << bits, 0_u32);
    while !term.is_zero() {
        let part = if power % 2 == 0 { &mut direction.x } else { &mut direction.y };
        *part += if power % 4 < 2 { term.clone() } else { -&term };
        power += 1;
        term = ((term * &radians) >> bits) / power;
    }
    direction
}
