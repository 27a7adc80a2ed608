//! The distinct modules of a rope.

use rustc_hash::FxHashMap;

use crate::rewrite::{Chunk, Kind};

/// Distinct modules, numbered as they are met.
#[derive(Default)]
pub(super) struct ModuleSet {
    pub chunk: Chunk,
    value_starts: Vec<u32>,
    numbers: FxHashMap<Vec<u64>, u32>,
    probe: Vec<u64>,
}

impl ModuleSet {
    pub fn number(&mut self, kind: Kind, values: &[f64]) -> u32 {
        self.probe.clear();
        self.probe.push(kind.index() as u64);
        // Round numbers have only high bits, which the hash would not spread.
        self.probe.extend(values.iter().map(|value| value.to_bits() ^ (value.to_bits() >> 32)));
        if let Some(&number) = self.numbers.get(&self.probe) {
            return number;
        }
        let number = self.chunk.len() as u32;
        self.numbers.insert(self.probe.clone(), number);
        self.value_starts.push(self.chunk.values.len() as u32);
        self.chunk.push(kind, values);
        number
    }

    /// Frees what only [`Self::number`] needs.
    pub fn stop_numbering(&mut self) {
        self.numbers = FxHashMap::default();
    }

    pub fn get(&self, number: usize) -> (Kind, &[f64]) {
        let end = self.value_starts.get(number + 1).map_or(self.chunk.values.len(), |&end| end as usize);
        (self.chunk.kinds[number], &self.chunk.values[self.value_starts[number] as usize..end])
    }
}
