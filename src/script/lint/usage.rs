//! Which symbols a grammar's rules need, and which can ever appear.

use crate::rewrite::{Grammar, Kind, Rule, Template};

pub(super) fn all_rules(grammar: &Grammar) -> impl Iterator<Item = &Rule> {
    grammar.rules.iter().chain(&grammar.decompose).chain(&grammar.interpret)
}

pub(super) fn needs(rule: &Rule) -> impl Iterator<Item = Kind> {
    rule.left_side().into_iter().flatten().copied()
}

/// Takes every guard as one that may hold, so what is not reachable here never appears.
pub(super) fn reachable(grammar: &Grammar) -> Vec<bool> {
    let count = grammar.alphabet.iter().len();
    let rules: Vec<_> = all_rules(grammar).collect();
    let mut lacking: Vec<_> = rules.iter().map(|rule| needs(rule).count()).collect();
    let mut waiting = vec![Vec::new(); count];
    for (index, rule) in rules.iter().enumerate() {
        needs(rule).for_each(|kind| waiting[kind.index()].push(index));
    }
    let mut reachable = vec![false; count];
    let mut pending: Vec<&[Template]> = vec![&grammar.axiom];
    while let Some(word) = pending.pop() {
        for module in word {
            reachable[module.kind.index()] = true;
            for index in std::mem::take(&mut waiting[module.kind.index()]) {
                lacking[index] -= 1;
                if lacking[index] == 0 {
                    pending.push(&rules[index].successor);
                }
            }
        }
    }
    reachable
}
