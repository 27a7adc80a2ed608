//! The direction that a figure is seen from. The projection is parallel.

use super::{Plane, Transform, Vec3, World, sin_cos_degrees};

/// The default looks from the front, and leaves every coordinate exactly as it is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Camera {
    /// Round the y axis, towards +x.
    pub azimuth: f64,
    pub elevation: f64,
    rotation: Option<Transform<World, Plane>>,
}

impl Camera {
    pub fn new(azimuth: f64, elevation: f64) -> Self {
        let (sin_a, cos_a) = sin_cos_degrees(azimuth);
        let (sin_e, cos_e) = sin_cos_degrees(elevation);
        let rotation = Transform::new(
            Vec3::new(cos_a, -sin_e * sin_a, cos_e * sin_a),
            Vec3::new(0.0, cos_e, sin_e),
            Vec3::new(-sin_a, -sin_e * cos_a, cos_e * cos_a),
        );
        Self { azimuth, elevation, rotation: Some(rotation).filter(|rotation| *rotation != Transform::IDENTITY) }
    }

    pub fn is_frontal(&self) -> bool {
        self.rotation.is_none()
    }

    #[inline]
    pub fn see(&self, point: Vec3) -> Vec3<Plane> {
        match &self.rotation {
            Some(rotation) => rotation.point(point),
            None => Vec3::new(point.x, point.y, point.z),
        }
    }

    /// The directions in the world that are right, up and towards the viewer.
    pub fn axes(&self) -> [Vec3; 3] {
        [Vec3::X, Vec3::Y, Vec3::Z].map(|axis| self.rotation.unwrap_or(Transform::IDENTITY).pull_back(axis))
    }
}
