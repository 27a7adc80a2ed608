//! Exact bounds without a walk: how far a node reaches in a direction, by branch and bound.
//!
//! Copies of a node that face the same way reach equally far from their origins, so only the foremost is followed.
//! That keeps a flat side, where countless copies tie, as cheap as a sharp tip.

use std::collections::BTreeMap;

use super::{Leaf, NodeId, Tree};
use crate::diagnostic::Result;
use crate::geometry::{Bounds, Vec3};
use crate::job::Job;

/// A tolerance, as a fraction of the node's radius, that is lost in rounding.
pub(super) const EXACT: f64 = 1e-15;
/// After this many nodes the tolerance grows, so that a figure with a smooth outline ends too.
const PATIENCE: u64 = 50_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reach {
    Segments,
    /// Polygons and dots too.
    All,
}

impl Tree {
    /// In the node's unit. It may fall short by `tolerance` times the node's radius.
    pub(super) fn bounds(&self, node: NodeId, what: Reach, tolerance: f64, job: &Job) -> Result<Bounds> {
        let reach = |direction: Vec3| self.reach(node, direction, what, tolerance, job);
        Ok(Bounds::new(0.0 - reach(Vec3::X * -1.0)?, 0.0 - reach(Vec3::Y * -1.0)?, reach(Vec3::X)?, reach(Vec3::Y)?))
    }

    fn reach(&self, start: NodeId, direction: Vec3, what: Reach, tolerance: f64, job: &Job) -> Result<f64> {
        let mut slack = tolerance * self.node(start).radius;
        let mut best = f64::NEG_INFINITY;
        // By node, so that all copies of one are known before it is opened.
        let mut pending = BTreeMap::from([((start, false, [0; 4]), (direction, 0.0))]);
        let mut opened = 0_u64;
        while let Some(((id, in_polygon, _), (direction, offset))) = pending.pop_last() {
            let node = self.node(id);
            if id != start && offset + direction.dot(node.center) + direction.length() * node.radius <= best + slack {
                continue;
            }
            opened += 1;
            if opened.is_multiple_of(PATIENCE) && pending.len() > 1000 {
                slack *= 10.0;
                job.advance(0)?;
            }
            for part in self.parts(node) {
                let child = self.node(part.node);
                let offset = offset + direction.dot(part.place.origin);
                let direction = part.place.pull_back(direction);
                let (middle, spread) = (offset + direction.dot(child.center), direction.length() * child.radius);
                if let Some(path) = &child.path {
                    let known = [path.first, path.last, path.far].map(|point| offset + direction.dot(point));
                    best = known.into_iter().fold(best, f64::max);
                }
                let in_polygon = what == Reach::All && (in_polygon || part.in_polygon);
                let has_shapes = what == Reach::All && child.shapes.style.is_some();
                match Leaf::of(part.node) {
                    Some(Leaf::Dot) if has_shapes => best = best.max(middle + spread),
                    Some(Leaf::Vertex | Leaf::FirstVertex) if in_polygon => best = best.max(middle),
                    Some(_) => {}
                    None if child.is_line() || !(child.path.is_some() || has_shapes || in_polygon) => {}
                    None => {
                        if has_shapes && child.shapes.area > 0.0 {
                            best = best.max(middle - spread);
                        }
                        let key = (part.node, in_polygon, rounded(direction));
                        let foremost = pending.entry(key).or_insert((direction, offset));
                        foremost.1 = foremost.1.max(offset);
                    }
                }
            }
        }
        Ok(best)
    }
}

/// The same for directions that differ only by rounding, most of the time. A miss costs only time.
fn rounded(direction: Vec3) -> [i64; 4] {
    const STEPS: f64 = (1_u64 << 42) as f64;
    let length = direction.length();
    let [x, y, z] = [direction.x, direction.y, direction.z].map(|part| (part / length * STEPS).round() as i64);
    [x, y, z, ((length.to_bits() + (1 << 9)) >> 10) as i64]
}
