//! Tells a script that was written for another program by its landmarks.

use crate::diagnostic::{Code, Fault, Span};

/// A program, how its lines start, and the gist of moving from it.
const PROGRAMS: &[(&str, &[&str], &str)] = &[
    (
        "Context Free",
        &["startshape ", "CF::"],
        "Context Free nests shapes and has no turtle, so its rules must be written afresh",
    ),
    (
        "L+C, the language of lpfg",
        &["#include <lpfgall.h>"],
        "declare modules with `symbols`, and write `A(x) : { produce B(x); }` as `A(x) -> B(x)`",
    ),
    (
        "cpfg",
        &["Lsystem:", "lsystem:", "Lsystem :"],
        "delete the `Lsystem:` and `endlsystem` lines, start comments with `#`, and add `angle` from the view file",
    ),
    (
        "L-Py",
        &["production:", "interpretation:", "module ", "produce ", "nproduce ", "from openalea"],
        "delete `production:` and `endlsystem`, declare modules with `symbols`, and write each rule with an arrow",
    ),
    (
        "cpfg or L-Py",
        &["endlsystem", "homomorphism"],
        "delete `endlsystem`, and start each rule of a homomorphism with `interpret`",
    ),
];

/// For a text that could not be read: the one error to give instead, if it belongs to another program.
pub(crate) fn recognise_foreign(text: &str, base: usize) -> Option<Fault> {
    let lines = || {
        text.split_inclusive('\n').scan(base, |start, line| {
            let at = *start + line.len() - line.trim_start().len();
            *start += line.len();
            Some((at, line.trim()))
        })
    };
    // `production:` alone is also a label of ours, and then the fault lies elsewhere.
    let is_label = |line: &str| line == "production:" && !text.contains("endlsystem") && !text.contains("produce ");
    PROGRAMS.iter().find_map(|(program, landmarks, gist)| {
        let is_landmark = |line: &str| landmarks.iter().any(|start| line.starts_with(start)) && !is_label(line);
        let (at, line) = lines().find(|(_, line)| is_landmark(line))?;
        let fault =
            Code::ForeignScript.error(format!("this looks like a script for {program}, which lsys does not read"));
        let fault = fault.at(Span::new(at, at + line.len()));
        Some(fault.help("see \"Coming from other programs\" (docs/other-programs.md) for the differences").help(*gist))
    })
}
