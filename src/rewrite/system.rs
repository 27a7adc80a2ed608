//! A grammar arranged for rewriting: for each kind of module, the rules that may apply.

use rustc_hash::FxHashMap;

use super::{Grammar, Kind, Role, Rule, Template};
use crate::chance::running_totals;
use crate::expr::{Expr, Node};

pub(crate) struct System<'g> {
    pub grammar: &'g Grammar,
    shapes: Vec<Shape>,
    pub(super) axiom: Successor<'g>,
    pub(super) grow: Table<'g>,
    pub(super) decompose: Table<'g>,
    pub(super) interpret: Table<'g>,
}

/// What the inner loops need to know of a kind.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub arity: u32,
    /// Whether it carries a key. Only modules that can lead to a draw do, so that the others can be shared.
    pub keyed: bool,
    /// Whether context matching sees it.
    pub seen: bool,
    pub role: Role,
}

impl Shape {
    #[inline]
    pub fn stride(self) -> usize {
        self.arity as usize + usize::from(self.keyed)
    }
}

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
    /// Later rules with the same left side, where none has a guard or a weight. All are drawn equally.
    pub twins: Vec<usize>,
}

pub(super) struct Successor<'g> {
    pub kinds: Vec<Kind>,
    /// One for each value of the modules.
    pub fills: Vec<Fill<'g>>,
}

pub(super) enum Fill<'g> {
    Parameter(&'g Expr),
    /// The key of the child at this position.
    Key(u64),
}

impl<'g> System<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let keyed = kinds_that_lead_to_draws(grammar);
        let shape = |(kind, symbol): (Kind, &super::alphabet::Symbol)| Shape {
            arity: symbol.arity as u32,
            keyed: keyed[kind.index()],
            seen: true,
            role: symbol.role,
        };
        let mut shapes: Vec<_> = grammar.alphabet.iter().map(shape).collect();
        for kind in &grammar.ignored {
            shapes[kind.index()].seen = false;
        }
        Self {
            grammar,
            shapes,
            axiom: Successor::new(&grammar.axiom, &keyed),
            grow: Table::new(&grammar.rules, &keyed),
            decompose: Table::new(&grammar.decompose, &keyed),
            interpret: Table::new(&grammar.interpret, &keyed),
        }
    }

    #[inline]
    pub(super) fn shape(&self, kind: Kind) -> Shape {
        self.shapes[kind.index()]
    }

    /// How many values a module of this kind has in a chunk.
    #[inline]
    pub fn stride(&self, kind: Kind) -> usize {
        self.shape(kind).stride()
    }

    /// The parameters among a module's values.
    #[inline]
    pub fn parameters<'v>(&self, kind: Kind, values: &'v [f64]) -> &'v [f64] {
        &values[..self.shape(kind).arity as usize]
    }

    pub fn has_role(&self, role: Role) -> bool {
        self.shapes.iter().any(|shape| shape.role == role)
    }

    pub(super) fn has_context(&self) -> bool {
        self.grammar.rules.iter().any(Rule::has_context)
    }

    /// Whether rewriting one module can swallow those after it.
    pub(super) fn swallows(&self) -> bool {
        self.has_role(Role::Cut) || self.grammar.rules.iter().any(|rule| rule.predecessor.len() > 1)
    }

    /// Whether a module's future depends on other modules, so that each generation must be held whole.
    pub(super) fn needs_whole_generations(&self) -> bool {
        self.has_context() || self.swallows() || self.has_role(Role::Query)
    }

    pub(super) fn uses_chance(&self) -> bool {
        self.shapes.iter().any(|shape| shape.keyed)
    }

    /// Whether every module's successor is fixed by its symbol alone.
    pub fn is_plain(&self) -> bool {
        let Grammar { rules, decompose, interpret, .. } = self.grammar;
        let is_fixed = |rule: &Rule| rule.guard.is_none() && rule.traits().is_constant();
        !self.needs_whole_generations()
            && !self.uses_chance()
            && rules.iter().chain(decompose).chain(interpret).all(is_fixed)
    }

    /// Whether a step can change a module of this kind.
    #[inline]
    pub(super) fn is_live(&self, kind: Kind) -> bool {
        self.grow.has_rules(kind) || self.decompose.has_rules(kind)
    }
}

impl<'g> Successor<'g> {
    fn new(modules: &'g [Template], keyed: &[bool]) -> Self {
        let mut fills = Vec::new();
        for (position, module) in modules.iter().enumerate() {
            fills.extend(module.arguments.iter().map(Fill::Parameter));
            fills.extend(keyed[module.kind.index()].then_some(Fill::Key(position as u64)));
        }
        Self { kinds: modules.iter().map(|module| module.kind).collect(), fills }
    }
}

impl<'g> Table<'g> {
    fn new(rules: &'g [Rule], keyed: &[bool]) -> Self {
        let production = |(rule, twins): (&'g Rule, _)| Production {
            rule,
            successor: Successor::new(&rule.successor, keyed),
            twins,
        };
        let productions: Vec<_> = rules.iter().zip(twins_of(rules)).map(production).collect();
        let mut by_kind = vec![Vec::new(); keyed.len()];
        for (index, rule) in rules.iter().enumerate() {
            by_kind[rule.predecessor[0].index()].push(index);
        }
        let choices = by_kind.into_iter().map(|indices| Choice::new(indices, &productions)).collect();
        Self { productions, choices }
    }

    #[inline]
    pub fn has_rules(&self, kind: Kind) -> bool {
        !matches!(self.choices[kind.index()], Choice::None)
    }
}

impl Choice {
    fn new(indices: Vec<usize>, productions: &[Production]) -> Self {
        let rule = |index: &usize| productions[*index].rule;
        let weights: Option<Vec<f64>> = indices.iter().map(|index| unconditional_weight(rule(index))).collect();
        match (&indices[..], weights) {
            ([], _) => Self::None,
            ([only], Some(_)) if rule(only).weight.is_none() => Self::Always(*only),
            (_, Some(weights)) => Self::Weighted { productions: indices, totals: running_totals(weights) },
            (_, None) => Self::Tested([true, false].map(|has_context| {
                let productions: Vec<_> =
                    indices.iter().copied().filter(|index| rule(index).has_context() == has_context).collect();
                Group { weighted: productions.iter().any(|index| rule(index).weight.is_some()), productions }
            })),
        }
    }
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

fn twins_of(rules: &[Rule]) -> Vec<Vec<usize>> {
    let mut twins = vec![Vec::new(); rules.len()];
    let mut firsts = FxHashMap::default();
    for (index, rule) in rules.iter().enumerate().filter(|(_, rule)| rule.guard.is_none() && rule.weight.is_none()) {
        let first = *firsts.entry(rule.left_side()).or_insert(index);
        if first != index {
            twins[first].push(index);
        }
    }
    twins
}

fn kinds_that_lead_to_draws(grammar: &Grammar) -> Vec<bool> {
    let count = grammar.alphabet.iter().len();
    let mut parents = vec![Vec::new(); count];
    let mut pending = Vec::new();
    for rules in [&grammar.rules, &grammar.decompose, &grammar.interpret] {
        let mut rule_counts = vec![0; count];
        rules.iter().for_each(|rule| rule_counts[rule.predecessor[0].index()] += 1);
        for (rule, twins) in rules.iter().zip(twins_of(rules)) {
            let parent = rule.predecessor[0].index();
            let competes = rule.weight.is_some() && rule_counts[parent] > 1;
            if competes || !twins.is_empty() || rule.traits().chance {
                pending.push(parent);
            }
            rule.successor.iter().for_each(|module| parents[module.kind.index()].push(parent));
        }
    }
    let mut keyed = vec![false; count];
    while let Some(kind) = pending.pop() {
        if !std::mem::replace(&mut keyed[kind], true) {
            pending.append(&mut parents[kind]);
        }
    }
    keyed
}
