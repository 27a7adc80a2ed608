//! Substitution curves and `shape` systems, made naively: each generation is a list of transformed copies of the last.

use num_complex::Complex64;

use super::check::{CASES, check_drawing, load};
use crate::chance::{Dice, Key};

type Edge = [Complex64; 2];

fn below(dice: &mut Dice, count: u64) -> usize {
    (dice.bits() % count) as usize
}

fn eighths(dice: &mut Dice) -> f64 {
    (below(dice, 13) as f64 - 6.0) / 8.0
}

fn random_path(dice: &mut Dice, points: usize) -> Vec<Complex64> {
    (0..points).map(|_| Complex64::new(eighths(dice), eighths(dice))).collect()
}

fn path_text(path: &[Complex64]) -> String {
    format!("[{}]", path.iter().map(|point| format!("{} + {} * i", point.re, point.im)).collect::<Vec<_>>().join(", "))
}

fn copy(edges: &[Edge], reversed: bool, map: impl Fn(Complex64) -> Complex64) -> Vec<Edge> {
    let edges = edges.iter().map(|edge| edge.map(&map));
    if reversed { edges.rev().map(|[from, to]| [to, from]).collect() } else { edges.collect() }
}

fn check(text: &str, edges: &[Edge]) {
    let segments: Vec<_> = edges.iter().map(|edge| edge.map(|end| [end.re, end.im, 0.0])).collect();
    check_drawing(&load(text, &[]), &segments, text);
}

/// Puts a copy of `unit`, which runs from 0 to 1, on each edge of a marked path.
fn substitute(path: &[Complex64], marks: &[&[&str]], unit: &[Edge]) -> Vec<Edge> {
    let replace = |(ends, marks): (&[Complex64], &&[&str])| match **marks {
        ["hide"] => Vec::new(),
        ["keep"] => vec![[ends[0], ends[1]]],
        _ => copy(unit, marks.contains(&"turn"), |z| {
            let z = if marks.contains(&"flip") { z.conj() } else { z };
            ends[0] + (ends[1] - ends[0]) * if marks.contains(&"turn") { 1.0 - z } else { z }
        }),
    };
    path.windows(2).zip(marks).flat_map(replace).collect()
}

#[test]
fn curves_match_the_model() {
    const MARKS: [&[&str]; 9] = [&[], &[], &[], &[], &["keep"], &["hide"], &["flip"], &["turn"], &["flip", "turn"]];
    for seed in 0..CASES {
        let dice = &mut Key(seed).dice(0);
        let mut initiator = random_path(dice, 3);
        initiator.push(initiator[0]);
        let middle = 1 + below(dice, 3);
        let generator =
            [vec![0.0.into()], random_path(dice, middle).iter().map(|z| z + 0.5).collect(), vec![1.0.into()]].concat();
        let [outer, inner] =
            [&initiator, &generator].map(|path| path[1..].iter().map(|_| MARKS[below(dice, 9)]).collect::<Vec<_>>());
        let marked = |path: &[Complex64], marks: &[&[&str]]| {
            let marks =
                marks.iter().zip(1..).flat_map(|(marks, edge)| marks.iter().map(move |mark| format!(" {mark} {edge}")));
            path_text(path) + &marks.collect::<String>()
        };
        let generations = below(dice, 5);
        let text = format!(
            "initiator {}\ngenerator {}\niterations {generations}",
            marked(&initiator, &outer),
            marked(&generator, &inner)
        );
        let unit =
            (0..generations).fold(vec![[0.0.into(), 1.0.into()]], |unit, _| substitute(&generator, &inner, &unit));
        check(&text, &substitute(&initiator, &outer, &unit));
    }
}

#[test]
fn shape_systems_match_the_model() {
    for seed in 0..CASES {
        let dice = &mut Key(seed).dice(0);
        let (shape, connects, generations) = (random_path(dice, 3), below(dice, 2) == 0, below(dice, 5));
        let maps: Vec<([f64; 6], bool)> = (0..2 + below(dice, 2))
            .map(|_| ([0; 6].map(|_| eighths(dice) + 0.01 * dice.uniform()), below(dice, 3) == 0))
            .collect();
        let mut text = format!(
            "shape {}\niterations {generations}\n{}",
            path_text(&shape),
            if connects { "connect\n" } else { "" }
        );
        for (numbers, reversed) in &maps {
            text += &format!(
                "map {} {}\n",
                numbers.map(|number| number.to_string()).join(", "),
                if *reversed { "reverse" } else { "" }
            );
        }
        let mut edges: Vec<Edge> = shape.windows(2).map(|ends| [ends[0], ends[1]]).collect();
        for _ in 0..generations {
            let mut next: Vec<Edge> = Vec::new();
            for &([a, b, c, d, e, f], reversed) in &maps {
                let image =
                    copy(&edges, reversed, |z| Complex64::new(a * z.re + b * z.im + e, c * z.re + d * z.im + f));
                next.extend(next.last().filter(|_| connects).map(|last| [last[1], image[0][0]]));
                next.extend(image);
            }
            edges = next;
        }
        check(&text, &edges);
    }
}
