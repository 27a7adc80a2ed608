//! Which way the turtle faces: an angle for flat figures, a frame for those in space.

use super::Setup;
use crate::geometry::{Vec3, sin_cos_degrees};

/// An amount of `None` is the script's angle.
pub(super) trait Compass {
    type Facing: Copy;

    fn start(&self) -> Self::Facing;
    fn heading(&mut self, facing: &Self::Facing) -> Vec3;
    fn turn(&self, facing: &mut Self::Facing, sign: f64, degrees: Option<f64>);
    fn mirror(&self, facing: &mut Self::Facing);
    fn is_mirrored(&self, facing: &Self::Facing) -> bool;

    fn pitch(&self, _facing: &mut Self::Facing, _sign: f64, _degrees: Option<f64>) {}
    fn roll(&self, _facing: &mut Self::Facing, _sign: f64, _degrees: Option<f64>) {}
    fn level(&self, _facing: &mut Self::Facing) {}
    /// Applies tropism, after a drawn step.
    fn bend(&self, _facing: &mut Self::Facing) {}
}

pub(super) struct Flat {
    angle: f64,
    start: f64,
    /// Recent headings and their directions, as most figures use only a few.
    known: Box<[(i64, f64, Vec3); 256]>,
}

/// Turns by the script's angle are counted, so that they cancel exactly and never drift.
#[derive(Clone, Copy)]
pub(super) struct Bearing {
    turns: i64,
    degrees: f64,
    /// 1, or -1 when mirrored.
    sense: f64,
}

impl Flat {
    pub fn new(setup: &Setup) -> Self {
        Self { angle: setup.angle, start: setup.heading, known: Box::new([(0, f64::NAN, Vec3::ZERO); 256]) }
    }
}

impl Compass for Flat {
    type Facing = Bearing;

    fn start(&self) -> Bearing {
        Bearing { turns: 0, degrees: self.start, sense: 1.0 }
    }

    #[inline]
    fn heading(&mut self, &Bearing { turns, degrees, .. }: &Bearing) -> Vec3 {
        let slot = (degrees.to_bits().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as u8;
        let known = &mut self.known[usize::from(slot.wrapping_add(turns as u8))];
        if known.0 != turns || known.1 != degrees {
            let (sin, cos) = sin_cos_degrees(degrees + turns as f64 * (self.angle % 360.0));
            *known = (turns, degrees, Vec3::new(cos, sin, 0.0));
        }
        known.2
    }

    #[inline]
    fn turn(&self, facing: &mut Bearing, sign: f64, degrees: Option<f64>) {
        match degrees {
            None => facing.turns += (sign * facing.sense) as i64,
            Some(degrees) => {
                facing.degrees += sign * facing.sense * degrees;
                if facing.degrees.abs() > 360.0 {
                    facing.degrees %= 360.0;
                }
            }
        }
    }

    fn mirror(&self, facing: &mut Bearing) {
        facing.sense = -facing.sense;
    }

    fn is_mirrored(&self, facing: &Bearing) -> bool {
        facing.sense < 0.0
    }
}

pub(super) struct Solid {
    angle: (f64, f64),
    start: f64,
    tropism: Option<(Vec3, f64)>,
}

/// Mirroring reverses `left`, which makes the frame left-handed.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub heading: Vec3,
    pub left: Vec3,
    pub up: Vec3,
}

impl Frame {
    /// Heading along x, with y to the left.
    pub const AXES: Self = Self { heading: Vec3::X, left: Vec3::Y, up: Vec3::Z };
}

impl Solid {
    pub fn new(setup: &Setup) -> Self {
        Self { angle: sin_cos_degrees(setup.angle), start: setup.heading, tropism: setup.tropism }
    }

    /// Turns `from` towards `to`, and `to` on with it.
    #[inline]
    fn rotate(&self, from: &mut Vec3, to: &mut Vec3, sign: f64, degrees: Option<f64>) {
        let (sin, cos) = degrees.map_or(self.angle, sin_cos_degrees);
        (*from, *to) = (*from * cos + *to * (sign * sin), *to * cos - *from * (sign * sin));
    }
}

impl Compass for Solid {
    type Facing = Frame;

    fn start(&self) -> Frame {
        let mut frame = Frame::AXES;
        self.turn(&mut frame, 1.0, Some(self.start));
        frame
    }

    fn heading(&mut self, frame: &Frame) -> Vec3 {
        frame.heading
    }

    fn turn(&self, frame: &mut Frame, sign: f64, degrees: Option<f64>) {
        self.rotate(&mut frame.heading, &mut frame.left, sign, degrees);
    }

    fn pitch(&self, frame: &mut Frame, sign: f64, degrees: Option<f64>) {
        self.rotate(&mut frame.up, &mut frame.heading, sign, degrees);
    }

    fn roll(&self, frame: &mut Frame, sign: f64, degrees: Option<f64>) {
        self.rotate(&mut frame.left, &mut frame.up, sign, degrees);
    }

    fn mirror(&self, frame: &mut Frame) {
        frame.left = frame.left * -1.0;
    }

    fn is_mirrored(&self, frame: &Frame) -> bool {
        frame.heading.cross(frame.left).dot(frame.up) < 0.0
    }

    fn level(&self, frame: &mut Frame) {
        let across = Vec3::Y.cross(frame.heading);
        // Every roll of a vertical heading is level, and rounding must not choose one.
        if let Some(left) = across.normalized().filter(|_| across.length() > 1e-9) {
            let sense = if self.is_mirrored(frame) { -1.0 } else { 1.0 };
            (frame.left, frame.up) = (left * sense, frame.heading.cross(left));
        }
    }

    fn bend(&self, frame: &mut Frame) {
        let Some((pull, susceptibility)) = self.tropism else { return };
        let torque = frame.heading.cross(pull);
        let Some(axis) = torque.normalized() else { return };
        let (sin, cos) = libm::sincos(susceptibility * torque.length());
        for vector in [&mut frame.heading, &mut frame.left, &mut frame.up] {
            *vector = *vector * cos + axis.cross(*vector) * sin + axis * (axis.dot(*vector) * (1.0 - cos));
        }
    }
}
