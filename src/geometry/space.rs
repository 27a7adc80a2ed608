//! Vectors and affine maps in space. Flat figures use them with z = 0.

use std::ops::{Add, Mul, Sub};

use super::Point;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Vec3 {
    pub x: f64,
    pub y: f64,
    pub z: f64,
}

impl Vec3 {
    pub const ZERO: Self = Self::new(0.0, 0.0, 0.0);
    pub const X: Self = Self::new(1.0, 0.0, 0.0);
    pub const Y: Self = Self::new(0.0, 1.0, 0.0);
    pub const Z: Self = Self::new(0.0, 0.0, 1.0);

    pub const fn new(x: f64, y: f64, z: f64) -> Self {
        Self { x, y, z }
    }

    /// As seen along the z axis.
    pub fn flat(self) -> Point {
        Point::new(self.x, self.y)
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    pub fn cross(self, other: Self) -> Self {
        Self::new(
            self.y * other.z - self.z * other.y,
            self.z * other.x - self.x * other.z,
            self.x * other.y - self.y * other.x,
        )
    }

    pub fn length(self) -> f64 {
        let square = self.dot(self);
        if square.is_normal() { square.sqrt() } else { libm::hypot(self.flat().length(), self.z) }
    }

    /// Whether another step points the same way as this one, to within rounding.
    pub fn goes_on_as(self, next: Self) -> bool {
        self.cross(next).length() <= 1e-14 * self.dot(next)
    }

    /// The same direction with length 1, if there is a direction.
    pub fn normalized(self) -> Option<Self> {
        let length = self.length();
        length.is_normal().then(|| Self::new(self.x / length, self.y / length, self.z / length))
    }

    pub fn is_finite(self) -> bool {
        self.flat().is_finite() && self.z.is_finite()
    }
}

impl From<Point> for Vec3 {
    fn from(point: Point) -> Self {
        Self::new(point.x, point.y, 0.0)
    }
}

impl Add for Vec3 {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y, self.z + other.z)
    }
}

impl Sub for Vec3 {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y, self.z - other.z)
    }
}

impl Mul<f64> for Vec3 {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor, self.z * factor)
    }
}

/// An affine map, given by where the three unit vectors and the origin go.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Transform {
    pub x: Vec3,
    pub y: Vec3,
    pub z: Vec3,
    pub origin: Vec3,
}

impl Transform {
    pub const IDENTITY: Self = Self { x: Vec3::X, y: Vec3::Y, z: Vec3::Z, origin: Vec3::ZERO };

    /// The map of the plane x' = ax + by + e, y' = cx + dy + f.
    pub fn planar([a, b, c, d, e, f]: [f64; 6]) -> Self {
        Self { x: Vec3::new(a, c, 0.0), y: Vec3::new(b, d, 0.0), z: Vec3::ZERO, origin: Vec3::new(e, f, 0.0) }
    }

    /// Turns space so that a viewer at this azimuth (round the y axis, towards +x) and elevation is on the z axis.
    pub fn camera(azimuth: f64, elevation: f64) -> Self {
        let (sin_a, cos_a) = super::sin_cos_degrees(azimuth);
        let (sin_e, cos_e) = super::sin_cos_degrees(elevation);
        Self {
            x: Vec3::new(cos_a, -sin_e * sin_a, cos_e * sin_a),
            y: Vec3::new(0.0, cos_e, sin_e),
            z: Vec3::new(-sin_a, -sin_e * cos_a, cos_e * cos_a),
            origin: Vec3::ZERO,
        }
    }

    #[inline]
    pub fn vector(&self, v: Vec3) -> Vec3 {
        self.x * v.x + self.y * v.y + self.z * v.z
    }

    #[inline]
    pub fn point(&self, p: Vec3) -> Vec3 {
        self.vector(p) + self.origin
    }

    /// The transpose applied to `v`: the direction before the map that measures what `v` measures after it.
    pub fn pull_back(&self, v: Vec3) -> Vec3 {
        Vec3::new(self.x.dot(v), self.y.dot(v), self.z.dot(v))
    }

    /// The map that applies `inner` first and then this one.
    #[inline]
    pub fn after(&self, inner: &Self) -> Self {
        Self {
            x: self.vector(inner.x),
            y: self.vector(inner.y),
            z: self.vector(inner.z),
            origin: self.point(inner.origin),
        }
    }

    /// The same map with its linear part multiplied; the origin stays.
    pub fn magnified(&self, factor: f64) -> Self {
        Self { x: self.x * factor, y: self.y * factor, z: self.z * factor, origin: self.origin }
    }

    /// The signed factor on areas of the plane.
    pub fn area_factor(&self) -> f64 {
        self.x.flat().cross(self.y.flat())
    }

    /// The least and the greatest factor on lengths in the plane.
    pub fn stretch_range(&self) -> (f64, f64) {
        let rotating = Point::new(self.x.x + self.y.y, self.x.y - self.y.x).length() / 2.0;
        let mirroring = Point::new(self.x.x - self.y.y, self.x.y + self.y.x).length() / 2.0;
        ((rotating - mirroring).abs(), rotating + mirroring)
    }

    /// The one factor on all lengths in the plane, if the map is a similarity.
    pub fn similarity_ratio(&self) -> Option<f64> {
        let (least, most) = self.stretch_range();
        (most - least <= 1e-12 * most).then_some(most)
    }
}
