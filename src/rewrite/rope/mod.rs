//! A word as shared nodes. "This module after k more steps" is built once, however often it occurs.

mod build;
mod cache;
mod modules;

use std::ops::Range;

use dashu_int::UBig;

pub(super) use self::cache::FlatCache;
use self::modules::ModuleSet;
use super::chunk::CHUNK;
use super::{Chunk, Kind};
use crate::diagnostic::Result;

pub(crate) type NodeId = u32;

/// Single modules come first, then groups. A group's children all come before it, and the last group is the word.
/// No child is empty and no inner group has only one, so a walk costs no more than the modules that it meets.
pub(crate) struct Rope {
    modules: ModuleSet,
    groups: Vec<Range<u32>>,
    children: Vec<NodeId>,
    lengths: Vec<UBig>,
}

impl Rope {
    pub fn node_count(&self) -> usize {
        self.lengths.len()
    }

    pub fn root(&self) -> NodeId {
        self.node_count() as NodeId - 1
    }

    /// The module that a node is, unless it is a group.
    #[inline]
    pub fn module(&self, node: NodeId) -> Option<(Kind, &[f64])> {
        ((node as usize) < self.modules.chunk.len()).then(|| self.modules.get(node as usize))
    }

    #[inline]
    pub fn children(&self, node: NodeId) -> &[NodeId] {
        match (node as usize).checked_sub(self.modules.chunk.len()) {
            Some(group) => &self.children[self.groups[group].start as usize..self.groups[group].end as usize],
            None => &[],
        }
    }

    pub fn len(&self) -> &UBig {
        &self.lengths[self.root() as usize]
    }

    /// The modules of a node, if it is no longer than a chunk.
    fn short_length(&self, node: NodeId) -> Option<u64> {
        u64::try_from(&self.lengths[node as usize]).ok().filter(|&length| length <= CHUNK as u64)
    }

    /// Covers `count` modules from `start` with nodes that are no longer than a chunk, and gives them in order
    /// for as long as `each` returns true.
    pub(super) fn pieces(
        &self,
        start: &UBig,
        mut count: u64,
        each: &mut dyn FnMut(NodeId, u64) -> Result<bool>,
    ) -> Result<()> {
        let mut skip = start.clone();
        let mut path = vec![self.children(self.root()).iter()];
        while count > 0
            && let Some(siblings) = path.last_mut()
        {
            let Some(&node) = siblings.next() else {
                path.pop();
                continue;
            };
            if !skip.is_zero() && skip >= self.lengths[node as usize] {
                skip -= &self.lengths[node as usize];
            } else if let Some(length) = self.short_length(node).filter(|&length| skip.is_zero() && length <= count) {
                count = if each(node, length)? { count - length } else { 0 };
            } else {
                path.push(self.children(node).iter());
            }
        }
        Ok(())
    }

    /// The modules of a short node.
    pub(super) fn flatten(&self, node: NodeId) -> Chunk {
        let (mut pending, mut out) = (vec![node], Chunk::default());
        while let Some(node) = pending.pop() {
            match self.module(node) {
                Some((kind, values)) => out.push(kind, values),
                None => pending.extend(self.children(node).iter().rev()),
            }
        }
        out
    }
}
