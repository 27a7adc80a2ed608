//! Small nodes as flat lists of points, made once and then only moved into place.

use std::rc::Rc;

use dashu_int::UBig;
use rustc_hash::FxHashMap;

use super::Tree;
use super::cost::size_class;
use super::node::NodeId;
use super::traverse::{Instance, Visit};
use crate::diagnostic::Result;
use crate::geometry::{Frame, Local, Vec3};
use crate::job::Job;

/// A node is tried if it has this few segments, or is this few times as large as what is drawn from a summary.
const FEW_SEGMENTS: u16 = 256;
const FEW_DETAILS: f64 = 12.0;
/// A node with more parts than this is not worth keeping whole.
const MOST_STEPS: u64 = 1000;
/// So many stamps take some tens of megabytes at most.
const MOST_STAMPS: usize = 2000;

pub(super) struct StampStroke {
    /// Every point between the ends is a corner.
    pub points: Vec<Vec3<Local>>,
    /// The turtle's, at the start.
    pub frame: Option<Frame<Local>>,
}

pub(super) struct Stamp {
    pub strokes: Vec<StampStroke>,
    /// Whether it starts and ends where the node's path does.
    pub keeps_ends: bool,
}

#[derive(Default)]
pub(super) struct Stamps(FxHashMap<(NodeId, u64), Option<Rc<Stamp>>>);

impl Stamps {
    /// The stamp for an instance whose parts of radius `smallest` are drawn from their summaries.
    #[inline]
    pub fn get(&mut self, tree: &Tree, instance: &Instance, smallest: f64, job: &Job) -> Result<Option<Rc<Stamp>>> {
        let node = instance.node;
        let is_small =
            |segments: &UBig| instance.radius() < FEW_DETAILS * smallest || *segments <= UBig::from(FEW_SEGMENTS);
        let is_plain = !node.styles.is_tinted && !node.styles.varies_width && !node.shapes.any();
        if !(is_plain && node.path.as_ref().is_some_and(|path| is_small(&path.segments))) {
            return Ok(None);
        }
        // The sizes of one class share the stamp of the most detailed.
        let size = size_class(smallest / instance.stretch);
        if let Some(known) = self.0.get(&(instance.id, size)) {
            return Ok(known.clone());
        }
        if self.0.len() >= MOST_STAMPS {
            return Ok(None);
        }
        let stamp = flatten(tree, instance.id, f64::from_bits(size), job)?.map(Rc::new);
        Ok(self.0.entry((instance.id, size)).or_insert(stamp).clone())
    }
}

fn flatten(tree: &Tree, id: NodeId, smallest: f64, job: &Job) -> Result<Option<Stamp>> {
    let mut stamp = Stamp { strokes: Vec::new(), keeps_ends: true };
    let (mut joined, mut is_at_end) = (false, false);
    let steps = tree.traverse(id, MOST_STEPS, job, |instance: &Instance<Local>| {
        joined = instance.joined.unwrap_or(joined);
        let Some(path) = &instance.node.path else { return Ok(Visit::Skip) };
        if !path.is_straight && instance.radius() >= smallest {
            return Ok(Visit::Descend);
        }
        if instance.part.is_negligible(instance.node, instance.stretch, smallest) {
            return Ok(Visit::Skip);
        }
        let [from, to] = path.chord(instance.reversed).map(|end| instance.place.point(end));
        match stamp.strokes.last_mut().filter(|_| joined && is_at_end && path.is_one_stroke) {
            Some(StampStroke { points: stroke, .. }) => {
                let [.., before, last] = stroke[..] else { return Ok(Visit::Skip) };
                if (last - before).goes_on_as(to - last) {
                    stroke.pop();
                }
                stroke.push(to);
            }
            None => stamp.strokes.push(StampStroke { points: vec![from, to], frame: instance.placed(path.frame) }),
        }
        is_at_end = path.is_one_stroke;
        stamp.keeps_ends &= is_at_end;
        Ok(Visit::Skip)
    })?;
    Ok(steps.map(|_| stamp))
}
