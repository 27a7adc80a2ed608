//! A grammar arranged for rewriting: for each kind of module, the rules that may apply.

use super::alphabet::Symbol;
use super::table::{Successor, Table, twins_of};
use super::{Grammar, Kind, Role, Rule};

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
    /// Whether a step must look at it: it has rules, or is a cut.
    pub acts: bool,
}

impl Shape {
    #[inline]
    pub fn stride(self) -> usize {
        self.arity as usize + usize::from(self.keyed)
    }
}

impl<'g> System<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let keyed = kinds_that_lead_to_draws(grammar);
        let shape = |(kind, symbol): (Kind, &Symbol)| Shape {
            arity: symbol.arity as u32,
            keyed: keyed[kind.index()],
            seen: true,
            role: symbol.role,
            acts: symbol.role == Role::Cut,
        };
        let mut shapes: Vec<_> = grammar.alphabet.iter().map(shape).collect();
        for kind in &grammar.ignored {
            shapes[kind.index()].seen = false;
        }
        for rule in &grammar.rules {
            shapes[rule.predecessor[0].index()].acts = true;
        }
        Self {
            grammar,
            axiom: Successor::new(&grammar.axiom, &shapes),
            grow: Table::new(&grammar.rules, &shapes),
            decompose: Table::new(&grammar.decompose, &shapes),
            interpret: Table::new(&grammar.interpret, &shapes),
            shapes,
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
            if competes || !twins.is_empty() || rule.traits().is_random {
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
