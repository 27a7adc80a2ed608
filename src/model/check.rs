//! Running a script, and comparing what it draws with the model's segments.

use serde_json::Value;

use crate::{Format, Options, RenderOptions, Script, StatsOptions};

/// Random scripts in each test.
pub const CASES: u64 = 600;

pub fn load(text: &str, limits: &[(&str, u64)]) -> Script {
    let limits = limits.iter().map(|&(name, value)| (name.to_owned(), value)).collect();
    Script::load("model.lsys", text, &Options { limits, ..Options::default() })
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
}

pub fn are_near(found: &[f64], expected: &[f64], tolerance: f64) -> bool {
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
pub fn check_drawing(script: &Script, expected: &[[[f64; 3]; 2]], text: &str) {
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
