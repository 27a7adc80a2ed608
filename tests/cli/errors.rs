//! Every file in `tests/errors` is faulty, and its whole report is in the snapshot beside it.
//!
//! A name that starts with `warn-` must pass `lsys check`, and any other must fail it. A first line `# flags: …` gives
//! arguments. `INSTA_UPDATE=always cargo test errors` renews the snapshots.

use std::fs;

use crate::harness::{Folder, repository};

#[test]
fn each_fault_has_its_report() {
    let mut paths: Vec<_> =
        fs::read_dir(repository("tests/errors")).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| ["lsys", "l", "ifs"].iter().any(|ending| path.extension().unwrap() == *ending));
    assert!(paths.len() > 100);
    let folder = Folder::new();
    for path in paths {
        let (name, text) = (path.file_name().unwrap().to_str().unwrap(), fs::read_to_string(&path).unwrap());
        let flags = text.lines().next().unwrap().strip_prefix("# flags: ").unwrap_or_default();
        folder.write(name, &text);
        let arguments: Vec<_> = ["check", name].into_iter().chain(flags.split_whitespace()).collect();
        let report = folder.fails(i32::from(!name.starts_with("warn-")), &arguments);
        assert!(!report.is_empty(), "{name} gets no report");
        insta::with_settings!({ snapshot_path => "../errors", prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(name, report);
        });
    }
}

#[test]
fn a_note_says_which_capitals_draw() {
    let said = Folder::with_script("axiom A; A -> A+BC; move C").ok(&["stats", "a.lsys"]).stderr;
    assert!(said.contains("the capital letters draw: A B\n"), "{said}");
}

#[test]
fn a_script_full_of_faults_gets_a_short_report() {
    let lines = |line: &str| (0..3000).map(|number| line.replace('N', &number.to_string()) + "\n").collect::<String>();
    for script in [
        lines("angel N"),
        lines("print nopeN"),
        lines("let a = N"),
        lines("angle N"),
        lines("F+N"),
        lines("A(N) -> F"),
        lines("map [0, 0] -> [N, 1]"),
        format!("axiom F{}~", "+F".repeat(200_000)),
        format!("print {}", "(".repeat(200_000)),
        format!("{} 60", "angle".repeat(100_000)),
        format!("axiom F; stroke {}", "a".repeat(200_000)),
    ] {
        let report = Folder::with_script(&script).fails(1, &["check", "a.lsys"]);
        assert!(report.contains("a.lsys:") && report.len() < 6000, "{}…: {} bytes", &script[..20], report.len());
    }
}

#[test]
fn work_that_doubles_is_stopped_at_a_limit() {
    let chain = |first: &str, next: &str, last: &str| {
        let lines = (1..=60)
            .map(|number| next.replace("THIS", &format!("a{number}")).replace("LAST", &format!("a{}", number - 1)));
        format!("{first}\n{}\n{last}", lines.collect::<Vec<_>>().join("\n"))
    };
    let functions = |last| chain("let a0(x) = x/2", "let THIS(x) = LAST(x) + LAST(x/2)", last);
    for (script, limit) in [
        (functions("print a60(1)"), "evaluation"),
        (functions("axiom F(1); n = 1; F(x) -> F(a60(x))"), "evaluation"),
        (functions("generator [0, a60(random()), 1]; n = 1"), "evaluation"),
        (functions("map z -> a60(z)"), "evaluation"),
        (functions("orbit z -> a60(z)"), "evaluation"),
        (chain("let a0 = [0, 1]", "let THIS = join(LAST, LAST)", ""), "path-points"),
    ] {
        let report = Folder::with_script(&script).fails(1, &["run", "a.lsys", "--limit", "evaluation=5000000"]);
        assert!(report.contains(&format!("--limit {limit}=")), "{report}");
    }
}
