//! Arguments, files and terminals.

mod advice;
mod args;
mod destination;
mod examples;
mod failure;
mod input;
mod run;
#[cfg(feature = "serve")]
mod serve;
mod template;
mod terminal;
mod watch;

use std::io::{IsTerminal, Write, stdout};
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use lsys::{Options, Script, Severity, StatsOptions};

use self::args::{Cli, Command, ScriptArgs};
use self::failure::Failure;
use self::input::Input;
use self::terminal::Terminal;

pub fn main() -> ExitCode {
    let cli = Cli::parse();
    let terminal = Terminal::new(cli.quiet);
    match set_threads(cli.threads).and_then(|()| dispatch(cli.command, &terminal)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => terminal.fail(&failure),
    }
}

fn set_threads(threads: Option<u16>) -> Result<(), Failure> {
    let Some(threads) = threads else { return Ok(()) };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global();
    pool.map_err(|error| Failure::new(format!("cannot start {threads} threads: {error}")))
}

fn dispatch(command: Command, terminal: &Terminal) -> Result<(), Failure> {
    match command {
        Command::Run(args) => run::run(&args, terminal),
        Command::Watch(args) => watch::watch(&args, terminal),
        Command::Source { picture, limits } => source(&picture, limits),
        Command::Expand { file, script, range, interpret } => {
            let mut options = range.unwrap_or_default();
            options.interpret = interpret;
            let terminal = &terminal.beside_output();
            with_script(&file, &script, terminal, |script| Ok(script.expand(&options, destination::standard_output())?))
        }
        Command::Stats { file, script, json, box_count, crossings } => {
            let mut options = StatsOptions::default();
            (options.box_count, options.crossings) = (box_count, crossings);
            let stats = with_script(&file, &script, terminal, |script| Ok(script.stats(&options)?))?;
            print(if json { stats.to_json() + "\n" } else { stats.to_string() })
        }
        Command::Check { files, script } => check(&files, &script, terminal),
        #[cfg(feature = "serve")]
        Command::Serve(args) => serve::serve(&args, terminal),
        Command::List { file } => list(&file),
        Command::Examples { name } => print(examples::show(name.as_deref())?),
        Command::Completions { shell } => {
            let mut text = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "lsys", &mut text);
            print(text)
        }
    }
}

fn print(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut stdout = stdout().lock();
    stdout
        .write_all(text.as_ref())
        .and_then(|()| stdout.flush())
        .map_err(|error| Failure::writing(Path::new("-"), &error))
}

fn with_script<T>(
    file: &Path,
    args: &ScriptArgs,
    terminal: &Terminal,
    work: impl FnOnce(&Script) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let options = args.options();
    Input::read(file, &options)?.with_script(&options, terminal, work)
}

/// Checks every file, and every entry of a Fractint file, even after one has failed.
fn check(files: &[impl AsRef<Path>], args: &ScriptArgs, terminal: &Terminal) -> Result<(), Failure> {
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

fn source(picture: &Path, limits: Vec<(String, u64)>) -> Result<(), Failure> {
    let mut options = Options::default();
    options.limits = limits;
    let input = Input::read(picture, &options)?;
    let text = Script::source(&input.name, &input.bytes, &options)?;
    if !stdout().is_terminal() {
        return print(text);
    }
    // A picture may come from anyone, and control characters would act on the terminal.
    print(
        String::from_utf8_lossy(&text)
            .lines()
            .map(|line| terminal::printable(&line.replace('\t', " ")) + "\n")
            .collect::<String>(),
    )
}

fn list(file: &Path) -> Result<(), Failure> {
    let input = Input::read(file, &Options::default())?;
    match Script::entries(&input.name, &input.bytes) {
        Some(names) if !names.is_empty() => {
            print(names.iter().map(|(name, _)| terminal::printable(name) + "\n").collect::<String>())
        }
        Some(_) => Err(Failure::new(format!("{} has no entries", input.name))
            .help("an entry is a name, then its lines between `{` and `}`")),
        None => {
            Err(Failure::new(format!("{} is not a Fractint file", input.name))
                .help("`list` takes `.l` and `.ifs` files"))
        }
    }
}
