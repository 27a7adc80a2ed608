//! What the inner loops need to know of each kind of module.

use super::alphabet::Symbol;
use super::grammar::alternatives_of;
use super::{Grammar, Kind, Role};

#[derive(Clone, Copy)]
pub(super) struct KindInfo {
    pub arity: u32,
    /// Only modules that can lead to a random choice carry a key, so that the others can be shared.
    pub has_key: bool,
    /// Whether context matching sees it.
    pub is_considered: bool,
    pub role: Role,
    /// Whether a step must look at it: it has rules, or is a cut.
    pub is_visited: bool,
}

impl KindInfo {
    /// One for each kind, in the order of [`Kind::index`].
    pub fn list(grammar: &Grammar) -> Vec<Self> {
        let has_key = kinds_with_keys(grammar);
        let info = |(kind, symbol): (Kind, &Symbol)| Self {
            arity: symbol.arity as u32,
            has_key: has_key[kind.index()],
            is_considered: true,
            role: symbol.role,
            is_visited: symbol.role == Role::Cut,
        };
        let mut infos: Vec<_> = grammar.alphabet.iter().map(info).collect();
        for kind in &grammar.ignored {
            infos[kind.index()].is_considered = false;
        }
        for rule in &grammar.rules {
            infos[rule.predecessor[0].index()].is_visited = true;
        }
        infos
    }

    #[inline]
    pub fn stride(self) -> usize {
        self.arity as usize + usize::from(self.has_key)
    }
}

fn kinds_with_keys(grammar: &Grammar) -> Vec<bool> {
    let count = grammar.alphabet.iter().len();
    let mut parents = vec![Vec::new(); count];
    let mut pending = Vec::new();
    for rules in [&grammar.rules, &grammar.decompose, &grammar.interpret] {
        let mut rule_counts = vec![0; count];
        rules.iter().for_each(|rule| rule_counts[rule.predecessor[0].index()] += 1);
        for (rule, alternatives) in rules.iter().zip(alternatives_of(rules)) {
            let parent = rule.predecessor[0].index();
            let competes = rule.weight.is_some() && rule_counts[parent] > 1;
            if competes || !alternatives.is_empty() || rule.traits().is_random {
                pending.push(parent);
            }
            rule.successor.iter().for_each(|module| parents[module.kind.index()].push(parent));
        }
    }
    let mut has_key = vec![false; count];
    while let Some(kind) = pending.pop() {
        if !std::mem::replace(&mut has_key[kind], true) {
            pending.append(&mut parents[kind]);
        }
    }
    has_key
}
