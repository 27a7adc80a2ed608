//! Small nodes as flat lists of points, made once and then only moved into place.

use std::rc::Rc;

use dashu_int::UBig;
use rustc_hash::FxHashMap;

use super::traverse::{Copy, Verdict};
use super::{NodeId, Tree};
use crate::diagnostic::Result;
use crate::geometry::Vec3;
use crate::job::Job;

/// A node is tried if it has this few segments, or is this few times as large as what is drawn from a summary.
const FEW_SEGMENTS: u16 = 256;
const FEW_DETAILS: f64 = 12.0;
const MOST_STEPS: u64 = 1000;
/// So many stamps take some tens of megabytes at most.
const MOST_STAMPS: usize = 2000;

/// In the node's own frame. Every point inside a stroke is a corner.
pub(super) struct Stamp {
    pub strokes: Vec<Vec<Vec3>>,
    /// Whether it starts and ends where the node's path does.
    pub keeps_ends: bool,
}

#[derive(Default)]
pub(super) struct Stamps(FxHashMap<(NodeId, u64), Option<Rc<Stamp>>>);

impl Stamps {
    /// The stamp for a copy whose parts of radius `smallest` are drawn from their summaries.
    #[inline]
    pub fn get(&mut self, tree: &Tree, copy: &Copy, smallest: f64, job: &Job) -> Result<Option<Rc<Stamp>>> {
        let node = copy.node;
        let is_small =
            |segments: &UBig| copy.radius() < FEW_DETAILS * smallest || *segments <= UBig::from(FEW_SEGMENTS);
        let is_plain = !node.tinted && !node.varies_width && node.shapes.style.is_none();
        if !(is_plain && node.path.as_ref().is_some_and(|path| is_small(&path.segments))) {
            return Ok(None);
        }
        // Sizes within a sixteenth share the stamp of the most detailed.
        let size = (smallest / copy.stretch).to_bits() >> 48;
        if let Some(known) = self.0.get(&(copy.id, size)) {
            return Ok(known.clone());
        }
        if self.0.len() >= MOST_STAMPS {
            return Ok(None);
        }
        let stamp = flatten(tree, copy.id, f64::from_bits(size << 48), job)?.map(Rc::new);
        Ok(self.0.entry((copy.id, size)).or_insert(stamp).clone())
    }
}

fn flatten(tree: &Tree, id: NodeId, smallest: f64, job: &Job) -> Result<Option<Stamp>> {
    let mut stamp = Stamp { strokes: Vec::new(), keeps_ends: true };
    let (mut joined, mut is_at_end) = (false, false);
    let steps = tree.traverse(id, MOST_STEPS, job, |copy| {
        joined = copy.joined.unwrap_or(joined);
        let Some(path) = &copy.node.path else { return Ok(Verdict::Pass) };
        if !path.is_straight && copy.radius() >= smallest {
            return Ok(Verdict::Open);
        }
        if copy.part.is_negligible(copy.node, copy.stretch, smallest) {
            return Ok(Verdict::Pass);
        }
        let [from, to] = path.chord(copy.reversed).map(|end| copy.place.point(end));
        match stamp.strokes.last_mut().filter(|_| joined && is_at_end && path.is_one_stroke) {
            Some(stroke) => {
                let [.., before, last] = stroke[..] else { return Ok(Verdict::Pass) };
                if (last - before).goes_on_as(to - last) {
                    stroke.pop();
                }
                stroke.push(to);
            }
            None => stamp.strokes.push(vec![from, to]),
        }
        is_at_end = path.is_one_stroke;
        stamp.keeps_ends &= is_at_end;
        Ok(Verdict::Pass)
    })?;
    Ok(steps.map(|_| stamp))
}
