//! Exact bounds without a walk: how far a node reaches in a direction, by branch and bound.
//!
//! Copies of a node that face the same way reach equally far from their origins, so only the foremost is followed.
//! That keeps a flat side, where countless copies tie, as cheap as a sharp tip.

use std::collections::BTreeMap;

use super::{Leaf, NodeId, Tree};
use crate::diagnostic::{Fault, Result};
use crate::geometry::{Bounds, Camera, Vec3};
use crate::job::Job;

/// How far bounds may fall short, as a fraction of the node's radius.
#[derive(Clone, Copy)]
pub(super) struct Tolerance {
    pub slack: f64,
    /// The slack grows each time this many nodes are opened, so that a figure with a smooth outline ends too.
    pub patience: u64,
}

impl Tolerance {
    /// Lost in rounding.
    pub const EXACT: Self = Self { slack: 1e-15, patience: 20_000 };
    /// Enough to fit a picture.
    pub const CLOSE: Self = Self { slack: 1e-6, ..Self::EXACT };
    pub const ROUGH: Self = Self { slack: 0.02, patience: 1000 };
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reach {
    Segments,
    /// Polygons and dots too.
    All,
}

impl Tree {
    /// In the node's unit. Also gives the most that a side may fall short by.
    pub(super) fn bounds(
        &self,
        node: NodeId,
        camera: &Camera,
        what: Reach,
        tolerance: Tolerance,
        job: &Job,
    ) -> Result<(Bounds, f64)> {
        let mut shortfall = 0.0_f64;
        let mut reach = |direction: Vec3| {
            let (reach, slack) = self.reach(node, direction, what, tolerance, job)?;
            shortfall = shortfall.max(slack);
            Ok::<_, Fault>(reach)
        };
        let [right, up, _] = camera.axes();
        let bounds = Bounds::new(0.0 - reach(right * -1.0)?, 0.0 - reach(up * -1.0)?, reach(right)?, reach(up)?);
        Ok((bounds, shortfall))
    }

    fn reach(
        &self,
        start: NodeId,
        direction: Vec3,
        what: Reach,
        tolerance: Tolerance,
        job: &Job,
    ) -> Result<(f64, f64)> {
        let (radius, mut slack) = (self.node(start).radius, tolerance.slack);
        let mut best = f64::NEG_INFINITY;
        // By node, so that all copies of one are known before it is opened.
        let mut pending = BTreeMap::from([((start, false, [0; 4]), (direction, 0.0))]);
        let mut opened = 0_u64;
        while let Some(((id, in_polygon, _), (direction, offset))) = pending.pop_last() {
            let node = self.node(id);
            if id != start
                && offset + direction.dot(node.center) + direction.length() * node.radius <= best + slack * radius
            {
                continue;
            }
            opened += 1;
            if opened.is_multiple_of(tolerance.patience) {
                job.advance(0)?;
                // A long thin chain of nodes gets more time, as it ends by itself.
                let is_thin = pending.len() as u64 <= tolerance.patience / 50 && opened < 50 * tolerance.patience;
                slack *= if is_thin { 1.0 } else { 10.0 };
                if slack > 1.0 {
                    break;
                }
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
        Ok((best, slack * radius))
    }
}

/// The same for directions that differ only by rounding, most of the time. A miss costs only time.
fn rounded(direction: Vec3) -> [i64; 4] {
    const STEPS: f64 = (1_u64 << 42) as f64;
    let length = direction.length();
    let [x, y, z] = [direction.x, direction.y, direction.z].map(|part| (part / length * STEPS).round() as i64);
    [x, y, z, ((length.to_bits() + (1 << 9)) >> 10) as i64]
}
