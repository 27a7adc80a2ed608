//! A short, flat run of modules.

use super::{Kind, System};
use crate::diagnostic::Result;

/// The modules in a chunk, give or take a successor. Tests use tiny chunks, so that short words have many seams.
pub(super) const CHUNK: usize = if cfg!(test) { 4 } else { 4096 };
/// Most runs of modules that a step only copies are no longer than this, and have no more values.
pub(super) const SHORT_RUN: usize = 4;

/// Takes the chunks of a word in order, and says whether it wants more.
pub(super) type Visitor<'a> = &'a mut dyn FnMut(&Chunk) -> Result<bool>;

#[derive(Clone, Debug, Default)]
pub(crate) struct Chunk {
    pub kinds: Vec<Kind>,
    /// For each module in turn, its parameters and then, if it has one, the bits of its key. A finished word
    /// with no parameters may leave out all keys.
    pub values: Vec<f64>,
}

impl Chunk {
    #[inline]
    pub fn len(&self) -> usize {
        self.kinds.len()
    }

    pub fn is_empty(&self) -> bool {
        self.kinds.is_empty()
    }

    pub fn bytes(&self) -> u64 {
        (size_of_val(&self.kinds[..]) + size_of_val(&self.values[..])) as u64
    }

    #[inline]
    pub fn push(&mut self, kind: Kind, values: &[f64]) {
        self.kinds.push(kind);
        // A loop beats a call to `memcpy` for the few values that a module has.
        for &value in values {
            self.values.push(value);
        }
    }

    pub fn append(&mut self, other: &Self) {
        self.kinds.extend_from_slice(&other.kinds);
        self.values.extend_from_slice(&other.values);
    }

    /// Appends the modules of `other` from one place up to another.
    #[inline(always)]
    pub(super) fn copy(&mut self, other: &Self, from: Cursor, to: Cursor) {
        extend_short::<_, { 2 * SHORT_RUN }>(&mut self.kinds, &other.kinds[from.module..], to.module - from.module);
        if to.value > from.value {
            extend_short::<_, SHORT_RUN>(&mut self.values, &other.values[from.value..], to.value - from.value);
        }
    }

    pub fn clear(&mut self) {
        self.kinds.clear();
        self.values.clear();
    }

    /// Each module's kind and values.
    #[inline]
    pub fn modules<'a>(&'a self, system: &'a System) -> impl Iterator<Item = (Kind, &'a [f64])> {
        let mut rest = &self.values[..];
        self.kinds.iter().map(move |&kind| {
            let values;
            (values, rest) = rest.split_at(system.stride(kind).min(rest.len()));
            (kind, values)
        })
    }
}

/// Appends the first `count` items. Copying `N` and cutting back has no call, and no branch on the count to mispredict.
#[inline(always)]
pub(super) fn extend_short<T: Copy, const N: usize>(list: &mut Vec<T>, items: &[T], count: usize) {
    match items.first_chunk::<N>() {
        Some(padded) if count <= N => {
            let length = list.len() + count;
            list.extend_from_slice(padded);
            list.truncate(length);
        }
        _ => list.extend_from_slice(&items[..count]),
    }
}

/// A place in a chunk.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cursor {
    pub module: usize,
    pub value: usize,
    /// How many modules of the whole word that context matching sees lie before it.
    pub considered: usize,
}
