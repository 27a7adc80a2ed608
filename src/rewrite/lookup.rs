//! A whole step as one table, for small alphabets where a module and its two nearest neighbours settle its successor.

use super::context::Neighbours;
use super::table::Choice;
use super::{Chunk, Kind, System};

/// The longest successor that a table holds.
const LONGEST: usize = 8;
/// How many modules are looked up before any is written, so that the look-ups overlap.
const BATCH: usize = 128;

pub(super) struct Lookup<'a> {
    system: &'a System<'a>,
    /// The number of kinds, and one more for having no neighbour.
    side: usize,
    /// By module, left neighbour and right neighbour: the successor, padded, and its length.
    successors: Vec<([Kind; LONGEST], u16)>,
}

impl<'a> Lookup<'a> {
    /// `None` if the rules do not suit, or if the table would cost more to make than `modules` do to rewrite.
    pub fn new(system: &'a System<'a>, modules: u64) -> Option<Self> {
        let (alphabet, table) = (&system.grammar.alphabet, &system.grow);
        let side = alphabet.iter().len() + 1;
        let is_bare = alphabet.iter().all(|(kind, _)| system.stride(kind) == 0);
        let pays = (side as u64).pow(3) < modules.min(1 << 14) || cfg!(test);
        if !(pays && is_bare && !system.swallows() && system.grammar.decompose.is_empty()) {
            return None;
        }
        let mut successors = Vec::new();
        for ((kind, _), pair) in alphabet.iter().flat_map(|module| (0..side * side).map(move |pair| (module, pair))) {
            let production = match &table.choices[kind.index()] {
                Choice::None => None,
                Choice::Always(production) => Some(*production),
                Choice::Tabulated { winners, .. } => winners[pair].map(usize::from),
                Choice::Weighted { .. } | Choice::Tested(_) => return None,
            };
            successors.push(match production.map(|production| &table.productions[production].successor) {
                None => ([kind; LONGEST], 1),
                Some(word) if word.length <= LONGEST => (*word.kinds.first_chunk()?, word.length as u16),
                Some(_) => return None,
            });
        }
        Some(Self { system, side, successors })
    }

    /// Rewrites a chunk that starts at position `seen` among the neighbours.
    pub fn step(&self, input: &Chunk, mut seen: usize, neighbours: &Neighbours, out: &mut Vec<Kind>) {
        let mut found = [([Kind::default(); LONGEST], 0); BATCH];
        for kinds in input.kinds.chunks(BATCH) {
            let mut end = out.len();
            for (&kind, found) in kinds.iter().zip(&mut found) {
                let after = seen + usize::from(self.system.shape(kind).seen);
                let [left, right] = neighbours.nearest(seen, after).map(|kind| kind.map_or(self.side - 1, Kind::index));
                let (successor, length) = self.successors[(kind.index() * self.side + left) * self.side + right];
                *found = (successor, end);
                (seen, end) = (after, end + usize::from(length));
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
