//! A whole step as one table, for small alphabets where a module and its two nearest neighbours settle its successor.

use super::choice::{NeighbourPairs, Selection};
use super::context::Neighbours;
use super::{Chunk, Kind, System};
use crate::chance::Dice;

/// The longest successor that a table holds.
const LONGEST: usize = 8;
/// A larger table would not stay in the processor's cache.
const MOST_ENTRIES: u64 = 1 << 14;
/// How many modules are looked up before any is written, so that the look-ups overlap.
const BATCH: usize = 128;

pub(super) struct NeighbourTable<'a> {
    system: &'a System<'a>,
    pairs: NeighbourPairs,
    /// By kind, and then by pair of neighbours: the successor, padded, and its length.
    successors: Vec<([Kind; LONGEST], u16)>,
}

impl<'a> NeighbourTable<'a> {
    /// `None` if the rules do not suit, or if the table would cost more to make than `modules` do to rewrite.
    pub fn new(system: &'a System<'a>, modules: u64) -> Option<Self> {
        let (kinds, rules) = (|| system.grammar.alphabet.iter().map(|(kind, _)| kind), &system.grow);
        let pairs = NeighbourPairs::new(kinds().len());
        let entries = kinds().len() as u64 * pairs.count() as u64;
        let pays = entries < modules.min(MOST_ENTRIES) || cfg!(test);
        let has_values = kinds().any(|kind| system.stride(kind) > 0);
        if !pays || has_values || system.consumes_following() || !system.grammar.decompose.is_empty() {
            return None;
        }
        let neighbours = || kinds().map(Some).chain([None]);
        let mut successors = vec![([Kind::default(); LONGEST], 0); entries as usize];
        for (kind, row) in kinds().zip(successors.chunks_mut(pairs.count())) {
            for pair in neighbours().flat_map(|left| neighbours().map(move |right| [left, right])) {
                // With no keys, nothing is left to chance.
                row[pairs.index(pair)] = match rules.choices[kind.index()].preselect(&mut Dice::default(), || pair) {
                    Selection::Nothing => ([kind; LONGEST], 1),
                    Selection::Production(production) => {
                        let successor = &rules.productions[production as usize].successor;
                        let padded = successor.kinds.first_chunk().filter(|_| successor.length <= LONGEST)?;
                        (*padded, successor.length as u16)
                    }
                    Selection::Untested => return None,
                };
            }
        }
        Some(Self { system, pairs, successors })
    }

    /// Rewrites a chunk that starts at position `considered` among the neighbours.
    pub fn step(&self, input: &Chunk, mut considered: usize, neighbours: &Neighbours, out: &mut Vec<Kind>) {
        let mut found = [([Kind::default(); LONGEST], 0); BATCH];
        for kinds in input.kinds.chunks(BATCH) {
            let mut end = out.len();
            for (&kind, found) in kinds.iter().zip(&mut found) {
                let after = considered + usize::from(self.system.info(kind).is_considered);
                let pair = self.pairs.index(neighbours.nearest(considered, after));
                let (successor, length) = self.successors[kind.index() * self.pairs.count() + pair];
                *found = (successor, end);
                (considered, end) = (after, end + usize::from(length));
            }
            // Each successor overwrites the padding of the one before.
            out.resize(end + LONGEST, Kind::default());
            found[..kinds.len()]
                .iter()
                .for_each(|(successor, start)| out[*start..][..LONGEST].copy_from_slice(successor));
            out.truncate(end);
        }
    }
}
