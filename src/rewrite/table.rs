//! Rules sorted by the module that they rewrite, with each choice worked out as far as it can be beforehand.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::system::Shape;
use super::{Kind, Role, Rule, Template};
use crate::chance::running_totals;
use crate::expr::{Expr, Node};

/// Successors are padded to this many modules and keys, so that short ones are copied at a fixed size.
pub(super) const PADDED_KINDS: usize = 16;
pub(super) const PADDED_KEYS: usize = 6;
/// With more kinds than this, a table of all pairs of neighbours would be too large.
const MOST_TABULATED: usize = 64;

pub(super) struct Table<'g> {
    pub productions: Vec<Production<'g>>,
    /// By the kind of the predecessor's first module.
    pub choices: Vec<Choice>,
}

pub(super) enum Choice {
    None,
    /// No context or guard: this production always wins.
    Always(usize),
    /// No context or guard, and constant weights, given as running totals.
    Weighted {
        productions: Vec<usize>,
        totals: Vec<f64>,
    },
    /// Only the kinds of the two nearest neighbours matter. The winner is in the row of the left one and the column
    /// of the right one; the last row and column are for having none.
    Tabulated {
        winners: Vec<Option<u16>>,
        side: usize,
    },
    /// The rules with a context, and then those without.
    Tested([Group; 2]),
}

#[derive(Default)]
pub(super) struct Group {
    pub productions: Vec<usize>,
    pub weighted: bool,
}

pub(super) struct Production<'g> {
    pub rule: &'g Rule,
    pub successor: Successor<'g>,
    /// This and the other rules with its left side and no guard or weight, if there are others. All are drawn equally.
    pub twins: Arc<[usize]>,
}

pub(super) struct Successor<'g> {
    /// The first `length` are the modules, and the rest is padding.
    pub kinds: Vec<Kind>,
    pub length: usize,
    /// One for each value of the modules.
    pub fills: Vec<Fill<'g>>,
    /// The positions in `fills` again, padded, if those are only a few keys.
    pub keys: Option<[u64; PADDED_KEYS]>,
}

pub(super) enum Fill<'g> {
    Parameter(&'g Expr),
    /// The key of the child at this position.
    Key(u64),
}

impl<'g> Successor<'g> {
    pub fn new(modules: &'g [Template], shapes: &[Shape]) -> Self {
        let mut fills = Vec::new();
        for (position, module) in modules.iter().enumerate() {
            fills.extend(module.arguments.iter().map(Fill::Parameter));
            fills.extend(shapes[module.kind.index()].keyed.then_some(Fill::Key(position as u64)));
        }
        let position = |fill: &Fill| if let Fill::Key(position) = fill { Some(*position) } else { None };
        let positions: Option<Vec<u64>> = fills.iter().map(position).collect();
        let keys = positions
            .filter(|positions| (1..=PADDED_KEYS).contains(&positions.len()))
            .map(|positions| std::array::from_fn(|index| positions.get(index).copied().unwrap_or(0)));
        let mut kinds: Vec<_> = modules.iter().map(|module| module.kind).collect();
        kinds.resize(modules.len().max(PADDED_KINDS), Kind::default());
        Self { kinds, length: modules.len(), fills, keys }
    }
}

impl<'g> Table<'g> {
    pub fn new(rules: &'g [Rule], shapes: &[Shape]) -> Self {
        let production = |(rule, twins): (&'g Rule, _)| Production {
            rule,
            successor: Successor::new(&rule.successor, shapes),
            twins,
        };
        let productions: Vec<_> = rules.iter().zip(twins_of(rules)).map(production).collect();
        let mut by_kind = vec![Vec::new(); shapes.len()];
        for (index, rule) in rules.iter().enumerate() {
            by_kind[rule.predecessor[0].index()].push(index);
        }
        let choices = by_kind.into_iter().map(|indices| Choice::new(indices, &productions, shapes)).collect();
        Self { productions, choices }
    }

    #[inline]
    pub fn has_rules(&self, kind: Kind) -> bool {
        !matches!(self.choices[kind.index()], Choice::None)
    }
}

impl Choice {
    fn new(indices: Vec<usize>, productions: &[Production], shapes: &[Shape]) -> Self {
        let rule = |index: &usize| productions[*index].rule;
        let weights: Option<Vec<f64>> = indices.iter().map(|index| unconditional_weight(rule(index))).collect();
        match (&indices[..], weights) {
            ([], _) => Self::None,
            ([only], Some(_)) if rule(only).weight.is_none() => Self::Always(*only),
            (_, Some(weights)) => Self::Weighted { productions: indices, totals: running_totals(weights) },
            (_, None) if is_tabulable(&indices, productions, shapes) => {
                Self::tabulated(indices, productions, shapes.len() + 1)
            }
            (_, None) => Self::Tested([true, false].map(|has_context| {
                let productions: Vec<_> =
                    indices.iter().copied().filter(|index| rule(index).has_context() == has_context).collect();
                Group { weighted: productions.iter().any(|index| rule(index).weight.is_some()), productions }
            })),
        }
    }

    fn tabulated(mut indices: Vec<usize>, productions: &[Production], side: usize) -> Self {
        indices.sort_by_key(|&index| !productions[index].rule.has_context());
        let mut winners = vec![None; side * side];
        let allowed = |context: &[Kind]| context.first().map_or(0..side, |kind| kind.index()..kind.index() + 1);
        for index in indices {
            let rule = productions[index].rule;
            for left in allowed(&rule.left) {
                allowed(&rule.right).for_each(|right| _ = winners[left * side + right].get_or_insert(index as u16));
            }
        }
        Self::Tabulated { winners, side }
    }
}

fn is_tabulable(indices: &[usize], productions: &[Production], shapes: &[Shape]) -> bool {
    let is_bare =
        |kind: &Kind| shapes[kind.index()].arity == 0 && !matches!(shapes[kind.index()].role, Role::Open | Role::Close);
    let is_simple = |&index: &usize| {
        let Production { rule, twins, .. } = &productions[index];
        (rule.guard.is_none() && rule.weight.is_none() && twins.is_empty() && index <= u16::MAX.into())
            && rule.left_side().iter().all(|modules| modules.len() <= 1)
            && rule.left.iter().chain(&rule.right).all(is_bare)
    };
    shapes.len() <= MOST_TABULATED && indices.iter().all(is_simple)
}

/// The weight of a rule that matches every module of its kind, always with that weight.
fn unconditional_weight(rule: &Rule) -> Option<f64> {
    if rule.has_context() || rule.guard.is_some() || rule.predecessor.len() > 1 {
        return None;
    }
    match rule.weight.as_ref().map(|weight| &weight.node) {
        None => Some(1.0),
        Some(Node::Constant(value)) => value.real().ok().filter(|&weight| weight > 0.0 && weight < 1e300),
        Some(_) => None,
    }
}

pub(super) fn twins_of(rules: &[Rule]) -> Vec<Arc<[usize]>> {
    let mut groups: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    for (index, rule) in rules.iter().enumerate().filter(|(_, rule)| rule.guard.is_none() && rule.weight.is_none()) {
        groups.entry(rule.left_side()).or_default().push(index);
    }
    let mut twins = vec![Arc::default(); rules.len()];
    for group in groups.into_values().filter(|group| group.len() > 1).map(Arc::<[usize]>::from) {
        group.iter().for_each(|&index| twins[index] = Arc::clone(&group));
    }
    twins
}
