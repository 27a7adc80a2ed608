//! Random L-systems, whose words and segments must be the naive rewriter's and turtle's.

use super::check::{CASES, are_near, check_drawing, load};
use super::grammar::{Features, Grammar};
use super::{rewriter, turtle, word};
use crate::{ExpandOptions, Script, StatsOptions};

fn expand(script: &Script, interpret: bool, range: &str) -> String {
    let mut options = ExpandOptions::default();
    options.interpret = interpret;
    options.set_range(range).unwrap();
    let mut text = Vec::new();
    script.expand(&options, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

/// A printed word's symbols, and its parameters.
fn parts(word: &str) -> (String, Vec<f64>) {
    let (mut symbols, mut numbers) = (String::new(), Vec::new());
    for (index, piece) in word.split(['(', ')']).enumerate() {
        if index % 2 == 0 {
            symbols.extend(piece.split_whitespace());
        } else {
            symbols.push('_');
            numbers.extend(piece.split(',').map(|number| number.parse::<f64>().unwrap()));
        }
    }
    (symbols, numbers)
}

fn check_grammars(features: Features) {
    let mut modules = 0;
    for seed in 0..CASES {
        let grammar = Grammar::random(seed, features);
        let (generation, word) = rewriter::grow(&grammar);
        let interpreted = rewriter::interpret(&grammar, &word, generation);
        let text = grammar.script(generation);
        modules += word.len();
        // With no room for a rope, the same word must come as a stream.
        for limits in [&[][..], &[("nodes", 0)]] {
            let script = load(&text, limits);
            let (start, end) = (word.len() / 3, word.len() * 3 / 4);
            let cases = [
                (false, "..".into(), &word[..]),
                (true, "..".into(), &interpreted),
                (false, format!("{start}..{end}"), &word[start..end]),
            ];
            for (interpret, range, expected) in cases {
                let (found, expected) = (parts(&expand(&script, interpret, &range)), parts(&word::print(expected)));
                assert_eq!(found.0, expected.0, "{range} of\n{text}");
                assert!(are_near(&found.1, &expected.1, 1e-5), "parameters {range} of\n{text}");
            }
            assert_eq!(script.stats(&StatsOptions::default()).unwrap().symbols(), Some(word.len().to_string()));
            check_drawing(&script, &turtle::segments(&grammar, &interpreted), &text);
        }
    }
    assert!(modules as u64 > 30 * CASES, "the grammars hardly grow");
}

#[test]
fn plain_systems_match_the_model() {
    check_grammars(Features::default());
}

#[test]
fn parametric_systems_in_space_match_the_model() {
    check_grammars(Features { parameters: true, space: true, nesting: true, ..Features::default() });
}

#[test]
fn stochastic_systems_match_the_model() {
    check_grammars(Features { parameters: true, chance: true, nesting: true, ..Features::default() });
}

#[test]
fn stochastic_systems_without_parameters_match_the_model() {
    check_grammars(Features { chance: true, ..Features::default() });
}

#[test]
fn context_sensitive_systems_match_the_model() {
    check_grammars(Features { context: true, ..Features::default() });
}

#[test]
fn systems_with_every_feature_match_the_model() {
    check_grammars(Features {
        parameters: true,
        chance: true,
        context: true,
        space: true,
        nesting: true,
        whole_words: true,
    });
}
