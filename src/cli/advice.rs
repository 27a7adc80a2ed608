//! What to try on the command line. The library knows the facts of a fault, but no flags.

use lsys::{Diagnostic, Fact};

/// The diagnostic, with the command's own advice after the library's.
pub fn advised(diagnostic: &Diagnostic) -> Diagnostic {
    let by_code = for_code(diagnostic.code()).map(str::to_owned);
    let by_facts = diagnostic.facts().iter().filter_map(for_fact);
    by_code.into_iter().chain(by_facts).fold(diagnostic.clone(), Diagnostic::with_help)
}

fn for_code(code: &str) -> Option<&'static str> {
    Some(match code {
        "default-frames" => "`--frames N` chooses how many",
        "default-iterations" => "choose with `iterations N` or `-n N`",
        "fewer-pens" => "`--pens N` chooses how many",
        "first-entry" => "`lsys list` names them, and `--entry NAME` picks one",
        "iterations-unset" => "or give `-n 4`",
        "no-figure" => "`lsys examples` lists scripts to start from",
        "no-room-for-panels" => "`--size` sets the page, and `{frame}` in the output's name makes a file for each",
        "no-stored-script" => "`--no-source` makes a picture without its script",
        "no-word" => "`lsys run FILE -f csv` gives this figure's numbers",
        "not-a-setting" => "give a whole statement, as in `--set 'angle 60'`",
        "outside-view" => "`lsys stats` gives the figure's bounds",
        "pixels-in-plot" => "`--plot` takes L-systems, curves, and maps with a `shape`",
        "plot-format" => "give the output a name that ends in `.svg`",
        "series-format" => "`{n}`, `{seed}` or `{frame}` in the output's name makes a file for each",
        "simplified" => "`--detail PX` chooses that size, and `--exact` keeps everything",
        "too-long-to-store" => "`--no-source` leaves it out",
        "unknown-entry" => "`lsys list` names the entries",
        "unreadable-file" => "a path counts from the script's folder",
        _ => return None,
    })
}

fn for_fact(fact: &Fact) -> Option<String> {
    Some(match fact {
        Fact::Limit { name, can_be_raised: true, .. } => format!("`--limit {name}=N` raises the limit"),
        Fact::LargestIterations(count) => format!("the largest that fits is `-n {count}`"),
        Fact::DrawsAt(count) => format!("try `-n {count}`"),
        Fact::Setting(keyword) => format!("change a setting with `--set '{keyword} …'`"),
        Fact::Option("box_count") => "leave out `--box-count`".into(),
        Fact::Option("crossings") => "leave out `--crossings`".into(),
        Fact::Option("defines") => "`-D` replaces a `let`, and `--set` changes a setting".into(),
        Fact::Option("detail") => "without `--exact` or `--detail`, what is smaller than a pixel is left out".into(),
        Fact::Option("entry") => "leave out `--entry`".into(),
        Fact::Option("hatch_mm") => "use a wider `--hatch`".into(),
        Fact::Option("range") => "`--range 0..1000` prints a part of it".into(),
        _ => return None,
    })
}
