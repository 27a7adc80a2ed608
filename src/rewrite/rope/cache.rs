//! Flat forms of a rope's short nodes.

use rustc_hash::FxHashMap;

use super::NodeId;
use crate::rewrite::chunk::CHUNK;

/// Each is made once while there is room to keep it.
pub(in crate::rewrite) struct FlatCache<T> {
    kept: FxHashMap<NodeId, T>,
    modules: u64,
    /// The latest that there was no room to keep.
    passing: T,
}

impl<T: Default> FlatCache<T> {
    /// A few megabytes, which is room for the nodes that repeat most.
    const MOST_MODULES: u64 = 256 * CHUNK as u64;

    pub fn new() -> Self {
        Self { kept: FxHashMap::default(), modules: 0, passing: T::default() }
    }

    pub fn get(&mut self, node: NodeId, length: u64, fill: impl FnOnce(&mut T)) -> &T {
        let make = || {
            let mut flat = T::default();
            fill(&mut flat);
            flat
        };
        if self.kept.contains_key(&node) || self.modules < Self::MOST_MODULES {
            return self.kept.entry(node).or_insert_with(|| {
                self.modules += length;
                make()
            });
        }
        self.passing = make();
        &self.passing
    }
}
