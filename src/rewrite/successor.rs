//! A rule's right side, laid out to be written quickly.

use super::kind_info::KindInfo;
use super::{Kind, Template};
use crate::expr::Expr;

/// Successors are padded to this many modules and keys, so that short ones are copied at a fixed size.
pub(super) const PADDED_KINDS: usize = 16;
pub(super) const PADDED_KEYS: usize = 6;

pub(super) struct Successor<'g> {
    /// The first `length` are the modules, and the rest is padding.
    pub kinds: Vec<Kind>,
    pub length: usize,
    /// One for each value of the modules.
    pub values: Vec<ValueSource<'g>>,
    /// The positions in `values` again, padded, if those are only a few keys.
    pub keys: Option<[u64; PADDED_KEYS]>,
}

pub(super) enum ValueSource<'g> {
    Parameter(&'g Expr),
    /// The key of the child at this position.
    Key(u64),
}

impl<'g> Successor<'g> {
    pub fn new(modules: &'g [Template], infos: &[KindInfo]) -> Self {
        let mut values = Vec::new();
        for (position, module) in modules.iter().enumerate() {
            values.extend(module.arguments.iter().map(ValueSource::Parameter));
            values.extend(infos[module.kind.index()].has_key.then_some(ValueSource::Key(position as u64)));
        }
        let position =
            |value: &ValueSource| if let ValueSource::Key(position) = value { Some(*position) } else { None };
        let positions: Option<Vec<u64>> = values.iter().map(position).collect();
        let keys = positions
            .filter(|positions| (1..=PADDED_KEYS).contains(&positions.len()))
            .map(|positions| std::array::from_fn(|index| positions.get(index).copied().unwrap_or(0)));
        let mut kinds: Vec<_> = modules.iter().map(|module| module.kind).collect();
        kinds.resize(modules.len().max(PADDED_KINDS), Kind::default());
        Self { kinds, length: modules.len(), values, keys }
    }
}
