//! A word as shared nodes. "This module after k more steps" is built once, however often it occurs.

use std::ops::Range;

use dashu_int::UBig;
use dashu_int::ops::BitTest;
use rustc_hash::FxHashMap;

use super::chunk::{CHUNK, Cursor};
use super::rewriter::Rewriter;
use super::{Chunk, Kind, System};
use crate::diagnostic::Result;
use crate::job::Job;
use crate::limits::Limit;

pub(crate) type NodeId = u32;

/// Single modules come first, then groups. A group's children all come before it, and the last group is the word.
/// No child is empty and no inner group has only one, so a walk costs no more than the modules that it meets.
pub(crate) struct Rope {
    modules: ModuleSet,
    groups: Vec<Range<u32>>,
    children: Vec<NodeId>,
    lengths: Vec<UBig>,
}

/// Distinct modules, numbered as they are met.
#[derive(Default)]
struct ModuleSet {
    chunk: Chunk,
    value_starts: Vec<u32>,
    numbers: FxHashMap<Vec<u64>, u32>,
    probe: Vec<u64>,
}

impl ModuleSet {
    fn number(&mut self, kind: Kind, values: &[f64]) -> u32 {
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

    fn get(&self, number: usize) -> (Kind, &[f64]) {
        let end = self.value_starts.get(number + 1).map_or(self.chunk.values.len(), |&end| end as usize);
        (self.chunk.kinds[number], &self.chunk.values[self.value_starts[number] as usize..end])
    }
}

/// A child while the rope is built from the top: a finished module, or a group that is numbered later than its parent.
#[derive(Clone, Copy)]
enum Draft {
    Module(u32),
    Group(u32),
}

/// A generation with more distinct modules than this must show that sharing pays.
const UNSHARED: usize = 4096;

impl Rope {
    /// `None` if there are too many distinct modules. An `impatient` build also gives up when few are shared.
    pub(super) fn grow(system: &System, generations: u32, impatient: bool, job: &Job) -> Result<Option<Self>> {
        let mut rewriter = Rewriter::new(system, job);
        let mut modules = ModuleSet::default();
        let (mut ends, mut drafts) = (Vec::new(), Vec::new());
        // The distinct modules of a generation, and how often each occurs. The axiom stands in for the first.
        let (mut level, mut counts) = (ModuleSet::default(), vec![1.0]);
        let (mut one, mut successor) = (Chunk::default(), rewriter.axiom()?);
        for generation in 0..=generations {
            let (mut next, mut next_counts) = (ModuleSet::default(), Vec::new());
            let first_of_next = (ends.len() + counts.len()) as u32;
            for (number, &count) in counts.iter().enumerate() {
                if generation > 0 {
                    let (kind, values) = level.get(number);
                    one.clear();
                    one.push(kind, values);
                    successor.clear();
                    rewriter.step(&one, &mut Cursor::default(), None, generation, usize::MAX, &mut successor)?;
                }
                if is_too_large(drafts.len() + successor.len(), &[&modules, &next], job) {
                    return Ok(None);
                }
                for (kind, values) in successor.modules(system) {
                    drafts.push(if generation == generations || !system.is_live(kind) {
                        Draft::Module(modules.number(kind, values))
                    } else {
                        let number = next.number(kind, values);
                        next_counts.resize(next.chunk.len(), 0.0);
                        next_counts[number as usize] += count;
                        Draft::Group(first_of_next + number)
                    });
                }
                ends.push(drafts.len());
            }
            job.advance(0)?;
            if impatient
                && next_counts.len() > UNSHARED
                && next_counts.iter().sum::<f64>() < 4.0 * next_counts.len() as f64
            {
                return Ok(None);
            }
            (level, counts) = (next, next_counts);
        }

        let mut rope = Builder::new(modules);
        let mut ids = vec![None; ends.len()];
        for group in (0..ends.len()).rev() {
            let start = if group == 0 { 0 } else { ends[group - 1] };
            let children = drafts[start..ends[group]].iter().filter_map(|draft| match *draft {
                Draft::Module(number) => Some(number),
                Draft::Group(number) => ids[number as usize],
            });
            ids[group] = rope.group(children, group == 0, job)?;
        }
        Ok(Some(rope.rope))
    }

    /// The same word with its `interpret` rules applied. `None` if that is too large to keep.
    pub(super) fn interpreted(&self, system: &System, generation: u32, job: &Job) -> Result<Option<Self>> {
        let mut rewriter = Rewriter::new(system, job);
        let mut modules = ModuleSet::default();
        let (mut ends, mut numbers, mut drawn) = (vec![0], Vec::new(), Chunk::default());
        for (kind, values) in self.modules.chunk.modules(system) {
            drawn.clear();
            rewriter.interpret(kind, values, generation, &mut drawn)?;
            if is_too_large(numbers.len() + drawn.len(), &[&modules], job) {
                return Ok(None);
            }
            numbers.extend(drawn.modules(system).map(|(kind, values)| modules.number(kind, values)));
            ends.push(numbers.len());
        }
        let mut rope = Builder::new(modules);
        let mut ids = Vec::with_capacity(self.node_count());
        for range in ends.windows(2) {
            ids.push(rope.group(numbers[range[0]..range[1]].iter().copied(), false, job)?);
        }
        for node in ids.len() as NodeId..=self.root() {
            let children = self.children(node).iter().filter_map(|&child| ids[child as usize]);
            let id = rope.group(children, node == self.root(), job)?;
            ids.push(id);
        }
        Ok(Some(rope.rope))
    }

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

fn is_too_large(children: usize, sets: &[&ModuleSet], job: &Job) -> bool {
    // A module's values are held twice, and the other half of the memory is for what is made from the rope.
    let bytes: u64 = sets.iter().map(|set| 4 * set.chunk.bytes()).sum();
    children as u64 > job.limits.get(Limit::Nodes) || bytes > job.limits.get(Limit::Memory).min(1 << 34)
}

/// Adds groups from the bottom up.
struct Builder {
    rope: Rope,
    length_bytes: u64,
}

impl Builder {
    fn new(mut modules: ModuleSet) -> Self {
        modules.numbers = FxHashMap::default();
        let lengths = vec![UBig::ONE; modules.chunk.len()];
        Self { rope: Rope { modules, groups: Vec::new(), children: Vec::new(), lengths }, length_bytes: 0 }
    }

    /// The node for these children together, or `None` if there are none.
    fn group(&mut self, children: impl Iterator<Item = NodeId>, is_root: bool, job: &Job) -> Result<Option<NodeId>> {
        let rope = &mut self.rope;
        let start = rope.children.len();
        rope.children.extend(children);
        if !is_root && rope.children.len() <= start + 1 {
            return Ok(rope.children.drain(start..).next());
        }
        let mut length = UBig::ZERO;
        rope.children[start..].iter().for_each(|&child| length += &rope.lengths[child as usize]);
        // Drawing keeps a second count for each node.
        self.length_bytes += length.bit_len() as u64 / 4;
        if self.length_bytes > job.limits.get(Limit::Memory) {
            return Err(job.limits.passed(Limit::Memory).help("ask for fewer generations"));
        }
        rope.groups.push(start as u32..rope.children.len() as u32);
        rope.lengths.push(length);
        Ok(Some(rope.root()))
    }
}

/// Flat forms of short nodes, each made once while there is room to keep it.
pub(super) struct FlatCache<T> {
    kept: FxHashMap<NodeId, T>,
    modules: u64,
    passing: T,
}

impl<T: Default> FlatCache<T> {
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
