//! Angles that add exactly.
//!
//! A node's net turn is the sum of its parts' turns, so a rounding error would be multiplied at every generation.

use crate::geometry::sin_cos_degrees;

/// Divisible by every likely denominator, so that 360/7 or 25.7 degrees is a whole number of these.
const PER_DEGREE: u128 = (1 << 36) * 9 * 78_125 * 49 * 11 * 13 * 17 * 19 * 23 * 29 * 31 * 37 * 41 * 43 * 47;
pub(super) const FULL_TURN: u128 = 360 * PER_DEGREE;

/// A fraction of [`FULL_TURN`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Angle(pub u128);

impl Angle {
    pub fn from_degrees(degrees: f64) -> Self {
        let size = degrees.abs() % 360.0;
        let exact = simple_fraction(size, 4.0 * f64::EPSILON * degrees.abs().min(3600.0));
        let units = match exact {
            Some((numerator, denominator)) => numerator * (PER_DEGREE / denominator),
            None => size as u128 * PER_DEGREE + (size.fract() * PER_DEGREE as f64) as u128,
        };
        Self(units % FULL_TURN).reversed_if(degrees < 0.0)
    }

    pub fn plus(self, other: Self) -> Self {
        let sum = self.0 + other.0;
        Self(if sum >= FULL_TURN { sum - FULL_TURN } else { sum })
    }

    pub fn reversed_if(self, reverse: bool) -> Self {
        if reverse && self.0 > 0 { Self(FULL_TURN - self.0) } else { self }
    }

    pub fn sin_cos(self) -> (f64, f64) {
        // Measuring from the nearer side keeps small clockwise angles accurate.
        let is_clockwise = self.0 > FULL_TURN / 2;
        let units = self.reversed_if(is_clockwise).0;
        let degrees = (units / PER_DEGREE) as f64 + (units % PER_DEGREE) as f64 / PER_DEGREE as f64;
        sin_cos_degrees(if is_clockwise { -degrees } else { degrees })
    }
}

/// The fraction that `value` is a rounding of, if its denominator is small and suits [`PER_DEGREE`].
fn simple_fraction(value: f64, tolerance: f64) -> Option<(u128, u128)> {
    // Convergents of the continued fraction.
    let (mut before, mut latest) = ((0.0, 1.0), (1.0, 0.0));
    let mut rest = value;
    loop {
        let whole = rest.floor();
        (before, latest) = (latest, (whole * latest.0 + before.0, whole * latest.1 + before.1));
        let (numerator, denominator) = latest;
        if denominator.is_nan() || denominator > 1e6 {
            return None;
        }
        if (numerator / denominator - value).abs() <= tolerance {
            return PER_DEGREE.is_multiple_of(denominator as u128).then_some((numerator as u128, denominator as u128));
        }
        rest = 1.0 / (rest - whole);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_turns_come_to_nothing() {
        for sides in 1..=50 {
            let turn = Angle::from_degrees(360.0 / f64::from(sides));
            assert_eq!((0..sides).fold(Angle(0), |sum, _| sum.plus(turn)), Angle(0), "{sides} sides");
        }
        assert_eq!(Angle::from_degrees(25.7).plus(Angle::from_degrees(0.1)), Angle::from_degrees(25.8));
    }

    #[test]
    fn other_angles_keep_their_value() {
        for degrees in [std::f64::consts::PI, -137.507_764, 1e-9, 0.0] {
            let (sin, cos) = Angle::from_degrees(degrees).sin_cos();
            assert!(
                (sin - sin_cos_degrees(degrees).0).abs() < 1e-15 && (cos - sin_cos_degrees(degrees).1).abs() < 1e-15
            );
        }
    }
}
