//! The maps of an iterated function system.

use crate::diagnostic::{Code, Span};
use crate::expr::Expr;
use crate::geometry::Transform;
use crate::geometry::tolerance::SAME_POINT;
use crate::job::Job;

#[derive(Clone, Debug)]
pub(crate) struct Map {
    pub form: Form,
    /// Whether a `shape` system runs this copy backwards.
    pub reversed: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Form {
    /// Also every formula that is affine and draws nothing.
    Affine(Transform),
    /// Slot 0 is the point.
    Formula(Expr),
}

impl Map {
    pub(super) fn affine(&self) -> Option<Transform> {
        if let Form::Affine(transform) = self.form { Some(transform) } else { None }
    }
}

/// The dimension of the fixed set of similarities of the plane.
pub(super) fn dimension(maps: &[Map]) -> Option<f64> {
    let is_flat = |map: &Transform| map.z == crate::geometry::Vec3::ZERO && map.x.z == 0.0 && map.y.z == 0.0;
    let ratios: Option<Vec<f64>> = maps.iter().map(|map| map.affine().filter(is_flat)?.similarity_ratio()).collect();
    super::moran::similarity_dimension(&ratios?)
}

pub(super) fn warn_unless_contracting(maps: &[Map], job: &Job) {
    if let Some(map) =
        maps.iter().find(|map| map.affine().is_some_and(|map| map.area_factor().abs() > 1.0 + SAME_POINT))
    {
        let warning = Code::NotContracting
            .warning("this map does not contract, so the copies run away instead of settling on a figure");
        job.tell(warning.label(map.span, "it enlarges areas"));
    }
}
