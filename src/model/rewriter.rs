//! The naive rewriter: one flat list, searched afresh for every context.

use super::grammar::{Grammar, Pattern, Rule, Successor, Term};
use super::turtle::Turtle;
use super::word::Module;
use crate::chance::{Dice, Key, Purpose};

/// The steps of a module's life at which it is decomposed and interpreted. They are part of what a seed draws.
const DECOMPOSING: u64 = 1 << 40;
const INTERPRETING: u64 = 1 << 41;
/// Growth stops at either of these, as the model is slow. Under test, such a word already has dozens of chunks.
const MOST_GENERATIONS: u32 = 7;
const LONG_WORD: usize = 120;

/// Grows until the word is long, and says how many generations that took.
pub fn grow(grammar: &Grammar) -> (u32, Vec<Module>) {
    let mut word = instantiate(&grammar.axiom, &[], &mut Key::root(grammar.seed, Purpose::Figure).dice(0), 0);
    let mut generation = 0;
    answer_queries(grammar, &mut word, generation);
    while generation < MOST_GENERATIONS && word.len() < LONG_WORD {
        generation += 1;
        let grown = step(grammar, &word, generation);
        word = nest(&grammar.decompose, &grown, DECOMPOSING + u64::from(generation), generation, &[]);
        answer_queries(grammar, &mut word, generation);
    }
    (generation, word)
}

pub fn interpret(grammar: &Grammar, word: &[Module], generation: u32) -> Vec<Module> {
    nest(&grammar.interpret, word, INTERPRETING, generation, &[])
}

fn value(term: Term, slots: &[f64], dice: &mut Dice, generation: u32) -> f64 {
    match term {
        Term::Constant(value) => value,
        Term::Scaled(slot, factor) => slots[slot] * factor + 0.25,
        Term::Random => dice.uniform(),
        Term::Generation => generation.into(),
    }
}

fn instantiate(successor: &Successor, slots: &[f64], dice: &mut Dice, generation: u32) -> Vec<Module> {
    let module = |((symbol, terms), position): (&(&'static str, Vec<Term>), u64)| Module {
        symbol,
        parameters: terms.iter().map(|&term| value(term, slots, dice, generation)).collect(),
        key: dice.child(position),
    };
    successor.iter().zip(0..).map(module).collect()
}

/// The index of the `]` that closes the branch that `at` is in, or the word's length.
fn branch_end(word: &[Module], mut at: usize) -> usize {
    while at < word.len() && word[at].symbol != "]" {
        at = if word[at].symbol == "[" { branch_end(word, at + 1) + 1 } else { at + 1 };
    }
    at.min(word.len())
}

fn left_context(pattern: &[Pattern], word: &[Module], mut at: usize, ignored: &[&str]) -> Option<Vec<f64>> {
    let mut slots = Vec::new();
    for wanted in pattern.iter().rev() {
        let mut depth = 0;
        loop {
            at = at.checked_sub(1)?;
            match word[at].symbol {
                "]" => depth += 1,
                "[" => depth = 0.max(depth - 1),
                symbol if depth > 0 || ignored.contains(&symbol) => {}
                _ => break,
            }
        }
        slots = [&word.get(at).filter(|module| module.is(wanted))?.parameters[..], &slots].concat();
    }
    Some(slots)
}

fn right_context(pattern: &[Pattern], word: &[Module], mut at: usize, ignored: &[&str]) -> Option<Vec<f64>> {
    let mut slots = Vec::new();
    for wanted in pattern {
        if wanted.0 == "]" {
            at = branch_end(word, at);
        }
        while !word.get(at)?.is(wanted) || ignored.contains(&wanted.0) {
            match word[at].symbol {
                "[" => at = branch_end(word, at + 1) + 1,
                symbol if ignored.contains(&symbol) => at += 1,
                _ => return None,
            }
        }
        slots.extend(&word[at].parameters);
        at += 1;
    }
    Some(slots)
}

fn bind(rule: &Rule, word: &[Module], at: usize, ignored: &[&str]) -> Option<Vec<f64>> {
    let mut slots = left_context(&rule.left, word, at, ignored)?;
    for (offset, wanted) in rule.predecessor.iter().enumerate() {
        slots.extend(&word.get(at + offset).filter(|module| module.is(wanted))?.parameters);
    }
    slots.extend(right_context(&rule.right, word, at + rule.predecessor.len(), ignored)?);
    Some(slots)
}

/// The rule that applies, and its successor.
fn rewrite(
    rules: &[Rule],
    bind: impl Fn(usize) -> Option<Vec<f64>>,
    mut dice: Dice,
    generation: u32,
) -> Option<(usize, Vec<Module>)> {
    let mut matching = Vec::new();
    for has_context in [true, false] {
        let has_weights = |index: &usize| rules[*index].weight.is_some();
        let group =
            (0..rules.len()).filter(|&index| (rules[index].left.len() + rules[index].right.len() > 0) == has_context);
        let group: Vec<usize> = group.collect();
        let symbol = group.iter().find(|&&index| bind(index).is_some()).map(|&index| rules[index].predecessor[0]);
        // A guard may be random, so it matters that none is tested once the winner is known.
        let tests_all = group.iter().filter(|&&index| Some(rules[index].predecessor[0]) == symbol).any(has_weights);
        for index in group {
            let Some(slots) = bind(index).filter(|_| tests_all || matching.is_empty()) else { continue };
            let holds =
                rules[index].guard.is_none_or(|(term, least)| value(term, &slots, &mut dice, generation) > least);
            if holds && rules[index].weight != Some(0.0) {
                matching.push(index);
            }
        }
        if !matching.is_empty() {
            break;
        }
    }
    let first = *matching.first()?;
    let alternatives: Vec<usize> =
        (0..rules.len()).filter(|&index| rules[index].is_alternative_to(&rules[first])).collect();
    let is_weighted = matching.iter().any(|&index| rules[index].weight.is_some());
    let mut chosen = first;
    if is_weighted || alternatives.len() > 1 {
        let candidates = if is_weighted {
            matching
        } else {
            alternatives.into_iter().filter(|&index| bind(index).is_some()).collect()
        };
        let weight = |index: usize| rules[index].weight.unwrap_or(1.0);
        let mut target = dice.uniform() * candidates.iter().map(|&index| weight(index)).sum::<f64>();
        for index in candidates {
            chosen = if target >= 0.0 { index } else { chosen };
            target -= weight(index);
        }
    }
    Some((chosen, instantiate(&rules[chosen].successor, &bind(chosen)?, &mut dice, generation)))
}

fn step(grammar: &Grammar, word: &[Module], generation: u32) -> Vec<Module> {
    let (mut next, mut at) = (Vec::new(), 0);
    while at < word.len() {
        let bind = |index: usize| bind(&grammar.rules[index], word, at, &grammar.ignored);
        if word[at].symbol == "%" {
            at = branch_end(word, at);
        } else if let Some((rule, successor)) =
            rewrite(&grammar.rules, bind, word[at].key.dice(generation.into()), generation)
        {
            next.extend(successor);
            at += grammar.rules[rule].predecessor.len();
        } else {
            next.push(word[at].clone());
            at += 1;
        }
    }
    next
}

fn nest(rules: &[Rule], word: &[Module], step: u64, generation: u32, in_progress: &[usize]) -> Vec<Module> {
    let expand = |at: usize| {
        let bind = |index: usize| bind(&rules[index], word, at, &[]).filter(|_| !in_progress.contains(&index));
        match rewrite(rules, bind, word[at].key.dice(step), generation) {
            Some((rule, successor)) => nest(rules, &successor, step, generation, &[in_progress, &[rule]].concat()),
            None => vec![word[at].clone()],
        }
    };
    (0..word.len()).flat_map(expand).collect()
}

fn answer_queries(grammar: &Grammar, word: &mut [Module], generation: u32) {
    let mut turtle = Turtle::new(grammar);
    for module in word {
        if module.symbol.starts_with('?') {
            let answer = if module.symbol == "?P" { turtle.position() } else { turtle.heading() };
            module.parameters = answer[..module.parameters.len()].to_vec();
        }
        turtle.read(&interpret(grammar, std::slice::from_ref(module), generation));
    }
}
