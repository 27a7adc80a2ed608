//! `lsys check`.

use std::path::Path;

use lsys::{Script, Severity};

use super::args::ScriptArgs;
use super::failure::Failure;
use super::input::Input;
use super::terminal::Terminal;

/// Checks every file, and every entry of a Fractint file, even after one has failed.
pub fn check(files: &[impl AsRef<Path>], args: &ScriptArgs, terminal: &Terminal) -> Result<(), Failure> {
    let mut has_failed = false;
    let mut report = |result: Result<(), Failure>| {
        if let Err(failure) = result {
            terminal.fail(&failure);
            has_failed = true;
        }
    };
    for file in files {
        let mut options = args.options();
        let input = match Input::read(file.as_ref(), &options) {
            Ok(input) => input,
            Err(failure) => {
                report(Err(failure));
                continue;
            }
        };
        // Loading the whole file for each entry is slow, so that is done only to place what an entry has to say.
        let is_sound = |entry: &[u8]| {
            let is_silent =
                |script: &Script| script.take_diagnostics().iter().all(|told| told.severity() == Severity::Note);
            Script::load(&input.name, entry, &options).is_ok_and(|script| script.check().is_ok() && is_silent(&script))
        };
        let entries = match Script::entries(&input.name, &input.bytes) {
            Some(all) if options.entry.is_none() && !all.is_empty() => all
                .into_iter()
                .filter(|(_, place)| !is_sound(&input.bytes[place.clone()]))
                .map(|(name, _)| Some(name))
                .collect(),
            _ => vec![options.entry.clone()],
        };
        for entry in entries {
            options.entry = entry;
            report(input.with_script(&options, &terminal.without_notes(), |script| Ok(script.check()?)));
        }
    }
    if has_failed { Err(Failure::Reported) } else { Ok(()) }
}
