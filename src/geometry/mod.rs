//! Points, boxes and transforms. Angles are degrees, anticlockwise.

mod bounds;
mod camera;
mod frame;
mod point;
mod space;
pub(crate) mod tolerance;
mod transform;
mod vector;
mod wide;

pub(crate) use bounds::Bounds;
pub(crate) use camera::Camera;
pub(crate) use frame::{Axis, Frame};
pub(crate) use point::Point;
pub(crate) use space::{Local, Plane, Px, Space, World};
pub(crate) use transform::Transform;
pub(crate) use vector::Vec3;
pub(crate) use wide::{Wide, WideVec};

/// The sine and cosine of an angle, exact at multiples of 90 degrees and where either is a half.
///
/// Angles that mirror each other get the same magnitudes, so that lattice figures close exactly.
pub(crate) fn sin_cos_degrees(degrees: f64) -> (f64, f64) {
    let size = degrees.abs() % 360.0;
    let quarter = (size / 90.0) as u8;
    let rest = size - 90.0 * f64::from(quarter);
    let (sin, cos) = if rest <= 45.0 {
        first_octant(rest)
    } else {
        let (cos, sin) = first_octant(90.0 - rest);
        (sin, cos)
    };
    // Subtracting from zero, unlike negating, never makes -0.
    let (sin, cos) = match quarter {
        0 => (sin, cos),
        1 => (cos, 0.0 - sin),
        2 => (0.0 - sin, 0.0 - cos),
        _ => (0.0 - cos, sin),
    };
    (if degrees < 0.0 { 0.0 - sin } else { sin }, cos)
}

fn first_octant(degrees: f64) -> (f64, f64) {
    use std::f64::consts::FRAC_1_SQRT_2;
    if degrees == 30.0 {
        (0.5, 0.75_f64.sqrt())
    } else if degrees == 45.0 {
        (FRAC_1_SQRT_2, FRAC_1_SQRT_2)
    } else {
        libm::sincos(degrees.to_radians())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn right_angles_and_halves_are_exact() {
        assert_eq!(sin_cos_degrees(90.0), (1.0, 0.0));
        assert_eq!(sin_cos_degrees(-180.0), (0.0, -1.0));
        assert_eq!(sin_cos_degrees(630.0), (-1.0, 0.0));
        assert_eq!(sin_cos_degrees(240.0).1, -0.5);
    }

    #[test]
    fn other_angles_agree_with_radians() {
        for step in -200..200 {
            let degrees = f64::from(step) * 3.7;
            let (sin, cos) = sin_cos_degrees(degrees);
            let (true_sin, true_cos) = libm::sincos(degrees.to_radians());
            assert!((sin - true_sin).abs() < 1e-14 && (cos - true_cos).abs() < 1e-14);
        }
    }
}
