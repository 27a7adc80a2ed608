//! Sums over all the copies of nodes, found by counting copies of the same size and shape together.

use std::collections::BTreeMap;

use super::traverse::{Copy, Verdict};
use super::{NodeId, Tree};
use crate::diagnostic::Result;
use crate::geometry::{Bounds, Camera, Transform, Vec3, Wide};
use crate::job::Job;

/// A count gives up after this many steps.
const MOST_STEPS: u64 = 2_000_000;

impl Tree {
    /// About how many marks there are in `window`, if nodes of radius `smallest` are drawn from their summaries.
    pub(super) fn count_marks(&self, camera: &Camera, window: Bounds, smallest: f64, job: &Job) -> Result<f64> {
        let (mut copies, figure_unit) = (BTreeMap::new(), self.figure_unit());
        let add = |copies: &mut BTreeMap<_, _>, id: NodeId, place: Transform, stretch: f64, count: f64| {
            let shape = if self.similar { [0; 3] } else { shape_key(&place, stretch, 8.0) };
            copies.entry((id, stretch.to_bits() >> 48, shape)).or_insert((place, stretch, 0.0)).2 += count;
        };
        // Copies are visited one by one only while they are large enough for their position to matter.
        let is_seeded = [0.1, 1.0].into_iter().try_fold(false, |is_seeded, fraction| {
            if is_seeded {
                return Ok(true);
            }
            copies.clear();
            self.traverse(self.root_id(), MOST_STEPS / 10, job, |copy: &Copy| {
                if copy.is_outside(camera, window, figure_unit) {
                    return Ok(Verdict::Pass);
                }
                if !copy.node.is_line() && copy.radius() > smallest.max(fraction * window.longer_side()) {
                    return Ok(Verdict::Open);
                }
                add(&mut copies, copy.id, copy.place, copy.stretch, 1.0);
                Ok(Verdict::Pass)
            })
            .map(|steps| steps.is_some())
        })?;
        if !is_seeded {
            return Ok(f64::INFINITY);
        }
        let (mut marks, mut steps) = (0.0, 0);
        while let Some(((id, ..), (place, stretch, count))) = copies.pop_last() {
            let node = self.node(id);
            if node.parts.is_empty() || node.is_line() || (node.radius * stretch < smallest && node.is_whole()) {
                marks += count;
                continue;
            }
            for part in self.parts(node) {
                let placed = place.after(&part.place);
                let stretch = self.stretch(stretch, part, &placed);
                if !part.is_negligible(self.node(part.node), stretch, smallest) {
                    add(&mut copies, part.node, placed, stretch, count);
                }
            }
            steps += self.parts(node).len() as u64;
            if steps > 2 * MOST_STEPS {
                return Ok(f64::INFINITY);
            }
        }
        Ok(marks)
    }

    pub fn is_similar(&self) -> bool {
        self.similar
    }

    /// The exact length under maps that stretch unevenly, if they stretch in few enough different ways.
    pub fn uneven_length(&self, job: &Job) -> Result<Option<Wide>> {
        let root = self.root_id();
        let mut copies =
            BTreeMap::from([((root, [0; 3]), (Transform::IDENTITY, Wide::new(1.0, self.node(root).unit)))]);
        let (mut length, mut steps) = (Wide::ZERO, 0);
        while let Some(((id, _), (place, weight))) = copies.pop_last() {
            for part in self.parts(self.node(id)) {
                let placed = place.after(&part.place);
                let stretch = placed.stretch_range().1;
                if self.node(part.node).parts.is_empty() {
                    length = length + weight * placed.vector(Vec3::X).length();
                } else if stretch.is_normal() {
                    let key = (part.node, shape_key(&placed, stretch, 1e12));
                    let same = copies.entry(key).or_insert((placed.magnified(1.0 / stretch), Wide::ZERO));
                    same.1 = same.1 + weight * stretch;
                }
                steps += 1;
            }
            if steps > MOST_STEPS {
                return Ok(None);
            }
            job.advance(0)?;
        }
        Ok(Some(length))
    }
}

/// What a map does to lengths, apart from its size, rounded to `steps` steps.
fn shape_key(place: &Transform, stretch: f64, steps: f64) -> [i64; 3] {
    let (x, y) = (place.x * (1.0 / stretch), place.y * (1.0 / stretch));
    [x.dot(x), x.dot(y), y.dot(y)].map(|product| (product * steps).round() as i64)
}
