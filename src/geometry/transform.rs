//! Affine maps from one space to another.

use std::marker::PhantomData;

use super::tolerance::SAME_RATIO;
use super::{Point, Space, Vec3, World};

/// An affine map, given by where the three unit vectors and the origin go.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Transform<From = World, To = From> {
    pub x: Vec3<To>,
    pub y: Vec3<To>,
    pub z: Vec3<To>,
    pub origin: Vec3<To>,
    from: PhantomData<From>,
}

impl<From: Space, To: Space> Transform<From, To> {
    pub const IDENTITY: Self = Self::new(Vec3::X, Vec3::Y, Vec3::Z);

    /// A map that leaves the origin where it is.
    pub const fn new(x: Vec3<To>, y: Vec3<To>, z: Vec3<To>) -> Self {
        Self { x, y, z, origin: Vec3::ZERO, from: PhantomData }
    }

    /// The map of the plane x' = ax + by + e, y' = cx + dy + f.
    pub fn planar([a, b, c, d, e, f]: [f64; 6]) -> Self {
        Self::new(Vec3::new(a, c, 0.0), Vec3::new(b, d, 0.0), Vec3::ZERO).moved_to(Vec3::new(e, f, 0.0))
    }

    /// The same linear part, with the origin going to another place.
    pub fn moved_to(self, origin: Vec3<To>) -> Self {
        Self { origin, ..self }
    }

    #[inline]
    pub fn vector(&self, v: Vec3<From>) -> Vec3<To> {
        self.x * v.x + self.y * v.y + self.z * v.z
    }

    #[inline]
    pub fn point(&self, p: Vec3<From>) -> Vec3<To> {
        self.vector(p) + self.origin
    }

    /// The transpose applied to `v`: the direction before the map that measures what `v` measures after it.
    pub fn pull_back(&self, v: Vec3<To>) -> Vec3<From> {
        Vec3::new(self.x.dot(v), self.y.dot(v), self.z.dot(v))
    }

    /// The map that applies `inner` first and then this one.
    #[inline]
    pub fn after<Inner: Space>(&self, inner: &Transform<Inner, From>) -> Transform<Inner, To> {
        Transform::new(self.vector(inner.x), self.vector(inner.y), self.vector(inner.z))
            .moved_to(self.point(inner.origin))
    }

    /// The same map with its linear part multiplied; the origin stays.
    pub fn magnified(&self, factor: f64) -> Self {
        Self { x: self.x * factor, y: self.y * factor, z: self.z * factor, ..*self }
    }

    /// The image of a vector area.
    pub fn area(&self, area: Vec3<From>) -> Vec3<To> {
        let Self { x, y, z, .. } = *self;
        y.cross(z) * area.x + z.cross(x) * area.y + x.cross(y) * area.z
    }

    /// The signed factor on areas of the plane.
    pub fn area_factor(&self) -> f64 {
        self.x.flat().cross(self.y.flat())
    }

    /// The least and the greatest factor on lengths in the plane.
    pub fn stretch_range(&self) -> (f64, f64) {
        let rotating = Point::<To>::new(self.x.x + self.y.y, self.x.y - self.y.x).length() / 2.0;
        let mirroring = Point::<To>::new(self.x.x - self.y.y, self.x.y + self.y.x).length() / 2.0;
        ((rotating - mirroring).abs(), rotating + mirroring)
    }

    /// The one factor on all lengths in the plane, if the map is a similarity.
    pub fn similarity_ratio(&self) -> Option<f64> {
        let (least, most) = self.stretch_range();
        (most - least <= SAME_RATIO * most).then_some(most)
    }
}
