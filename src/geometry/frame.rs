//! A turtle's three axes, as in Prusinkiewicz and Lindenmayer, *The Algorithmic Beauty of Plants*, section 1.5.

use super::{Space, Vec3, World};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Axis {
    Heading,
    Left,
    Up,
}

/// Mirroring reverses `left`, which makes the frame left-handed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Frame<S = World> {
    pub heading: Vec3<S>,
    pub left: Vec3<S>,
    pub up: Vec3<S>,
}

impl<S: Space> Frame<S> {
    /// Heading along x, with y to the left.
    pub const AXES: Self = Self { heading: Vec3::X, left: Vec3::Y, up: Vec3::Z };

    /// A positive angle turns left about `up`, pitches down about `left`, and rolls `left` upwards about `heading`.
    #[inline]
    pub fn rotate(&mut self, axis: Axis, (sin, cos): (f64, f64)) {
        let (from, to) = match axis {
            Axis::Up => (&mut self.heading, &mut self.left),
            Axis::Left => (&mut self.up, &mut self.heading),
            Axis::Heading => (&mut self.left, &mut self.up),
        };
        (*from, *to) = (*from * cos + *to * sin, *to * cos - *from * sin);
    }

    #[inline]
    pub fn map<To>(self, image: impl Fn(Vec3<S>) -> Vec3<To>) -> Frame<To> {
        Frame { heading: image(self.heading), left: image(self.left), up: image(self.up) }
    }
}
