//! Seeded property tests that hold every fast path to a naive model.
//!
//! They live inside the crate because tests shrink its chunks and summarise even tiny figures, so that short words
//! have many seams and deep trees. The model shares only the random stream with the code that it checks.

mod curves;
mod grammar;
mod rewriter;
mod turtle;

use serde_json::Value;

use self::grammar::{Features, Grammar};
use crate::{ExpandOptions, Format, Options, RenderOptions, Script, StatsOptions};

const CASES: u64 = 600;

fn load(text: &str, limits: &[(&str, u64)]) -> Script {
    let limits = limits.iter().map(|&(name, value)| (name.to_owned(), value)).collect();
    Script::load("model.lsys", text, &Options { limits, ..Options::default() })
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
}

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

fn are_near(found: &[f64], expected: &[f64], tolerance: f64) -> bool {
    found.len() == expected.len()
        && found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance * b.abs().max(1.0))
}

/// The ends of every segment, as `x, y, x, y`.
fn segments(script: &Script) -> Vec<f64> {
    let mut text = Vec::new();
    script.render(Format::Csv, &RenderOptions::default(), &mut text).unwrap();
    let row = |line: &str| line.split(',').map(|number| number.parse().unwrap()).collect::<Vec<f64>>();
    let rows: Vec<_> = String::from_utf8(text).unwrap().lines().skip(1).map(row).collect();
    rows.windows(2)
        .filter(|pair| pair[0][0] == pair[1][0])
        .flat_map(|pair| [&pair[0][1..], &pair[1][1..]].concat())
        .collect()
}

/// Checks the walk, and then the summaries, against the segments of the model.
fn check_drawing(script: &Script, expected: &[[[f64; 3]; 2]], text: &str) {
    let flat: Vec<f64> = expected.iter().flatten().flat_map(|end| [end[0], end[1]]).collect();
    assert!(are_near(&segments(script), &flat, 1e-7), "segments of\n{text}");

    let stats: Value = serde_json::from_str(&script.stats(&StatsOptions::default()).unwrap().to_json()).unwrap();
    assert_eq!(stats["segments"], expected.len().to_string(), "{text}");
    let distance =
        |a: &[f64; 3], b: &[f64; 3]| (0..3).map(|axis| (a[axis] - b[axis]) * (a[axis] - b[axis])).sum::<f64>().sqrt();
    let length: f64 = expected.iter().map(|[from, to]| distance(from, to)).sum();
    assert!(are_near(&[stats["length"].as_f64().unwrap()], &[length], 1e-8), "length of\n{text}");
    let (Some(first), Some(last)) = (expected.first(), expected.last()) else { return };
    let side =
        |axis: usize, pick: fn(f64, f64) -> f64| flat.iter().skip(axis).step_by(2).copied().reduce(pick).unwrap();
    let bounds = [side(0, f64::min), side(1, f64::min), side(0, f64::max), side(1, f64::max)];
    let found: Vec<f64> = stats["bounds"].as_array().unwrap().iter().map(|side| side.as_f64().unwrap()).collect();
    assert!(are_near(&found, &bounds, 1e-8), "bounds {found:?}, not {bounds:?}, of\n{text}");

    if expected.iter().all(|[from, to]| distance(from, to) > 1e-3) {
        let is_one_stroke = expected.windows(2).all(|pair| distance(&pair[0][1], &pair[1][0]) < 1e-10);
        let is_closed = is_one_stroke && distance(&first[0], &last[1]) < 1e-10;
        assert_eq!(stats["closed"], is_closed, "{text}");
        let area = expected.iter().map(|[from, to]| from[0] * to[1] - from[1] * to[0]).sum::<f64>().abs() / 2.0;
        assert!(!is_closed || are_near(&[stats["area"].as_f64().unwrap()], &[area], 1e-7), "area of\n{text}");
    }
}

fn check_grammars(features: Features) {
    let mut modules = 0;
    for seed in 0..CASES {
        let grammar = Grammar::random(seed, features);
        let (generation, word) = rewriter::grow(&grammar);
        let drawn = rewriter::interpret(&grammar, &word, generation);
        let text = grammar.script(generation);
        modules += word.len();
        // With no room for a rope, the same word must come as a stream.
        for limits in [&[][..], &[("nodes", 0)]] {
            let script = load(&text, limits);
            let (start, end) = (word.len() / 3, word.len() * 3 / 4);
            let cases = [
                (false, "..".into(), &word[..]),
                (true, "..".into(), &drawn),
                (false, format!("{start}..{end}"), &word[start..end]),
            ];
            for (interpret, range, expected) in cases {
                let (found, expected) = (parts(&expand(&script, interpret, &range)), parts(&rewriter::print(expected)));
                assert_eq!(found.0, expected.0, "{range} of\n{text}");
                assert!(are_near(&found.1, &expected.1, 1e-5), "parameters {range} of\n{text}");
            }
            assert_eq!(script.stats(&StatsOptions::default()).unwrap().symbols(), Some(word.len().to_string()));
            check_drawing(&script, &turtle::segments(&grammar, &drawn), &text);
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
        pruning: true,
    });
}
