//! What to try in the playground, which has the script and no flags.

use lsys::{Diagnostic, Fact};

/// The diagnostic, with the playground's own advice after the library's.
pub fn advised(diagnostic: &Diagnostic) -> Diagnostic {
    let by_code = for_code(diagnostic.code()).map(str::to_owned);
    let by_facts = diagnostic.facts().iter().filter_map(for_fact);
    by_code.into_iter().chain(by_facts).fold(diagnostic.clone(), Diagnostic::with_help)
}

fn for_code(code: &str) -> Option<&'static str> {
    Some(match code {
        "default-iterations" => "choose with `iterations N`",
        "first-entry" => "to draw another, delete those above it",
        "no-figure" => "the examples are scripts to start from",
        "pixels-in-plot" => "download it as PNG",
        _ => return None,
    })
}

fn for_fact(fact: &Fact) -> Option<String> {
    Some(match fact {
        Fact::Limit { can_be_raised: true, .. } => "the `lsys` command can go further than the playground".into(),
        Fact::LargestIterations(count) => format!("the largest that fits is `iterations {count}`"),
        Fact::DrawsAt(count) => format!("try `iterations {count}`"),
        _ => return None,
    })
}
