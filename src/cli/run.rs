//! `lsys run`: choosing the output's name and format, and writing it.

use std::io::{IsTerminal, stdout};
use std::path::{Path, PathBuf};

use indicatif::DecimalBytes;
use lsys::Format;
use same_file::Handle;

use super::args::{FORMATS, RunArgs};
use super::destination;
use super::failure::Failure;
use super::input::Input;
use super::terminal::Terminal;

pub fn run(args: &RunArgs, terminal: &Terminal) -> Result<(), Failure> {
    let asked_format = asked_format(args)?;
    let options = args.script.options();
    let input = Input::read(&args.file, &options)?;
    let is_piped = args.output.as_deref() == Some(Path::new("-"));
    let terminal = &if is_piped { terminal.beside_output() } else { *terminal };
    let (path, (rendered, bytes)) = input.with_script(&options, terminal, |script| {
        let format = asked_format.unwrap_or_else(|| script.default_format());
        if is_piped && !matches!(format, Format::Svg | Format::Csv) && stdout().is_terminal() {
            return Err(Failure::usage("this format is not text, and standard output is a terminal")
                .help("name a file with `-o`"));
        }
        let path = args.output.clone().unwrap_or_else(|| default_name(&input, options.entry.as_deref(), format));
        refuse_to_replace(&input, &path)?;
        let written = destination::write(&path, |writer| Ok(script.render(format, &args.render_options(), writer)?))?;
        Ok((path, written))
    })?;
    if !is_piped {
        terminal.note(&format!("wrote {} ({}, {})", path.display(), DecimalBytes(bytes), rendered.summary));
    }
    Ok(())
}

fn asked_format(args: &RunArgs) -> Result<Option<Format>, Failure> {
    let extension = args.output.as_deref().and_then(Path::extension).map(|extension| extension.to_string_lossy());
    match (args.format, extension) {
        (Some(format), _) => Ok(Some(format)),
        (None, None) => Ok(None),
        (None, Some(extension)) => Format::from_extension(&extension).map(Some).ok_or_else(|| {
            Failure::usage(format!("`.{extension}` is not a format that lsys writes"))
                .help(format!("{FORMATS}; `-f` chooses one for any name"))
        }),
    }
}

fn default_name(input: &Input, entry: Option<&str>, format: Format) -> PathBuf {
    let mut name = input.path.as_deref().and_then(Path::file_stem).unwrap_or("figure".as_ref()).to_owned();
    if let Some(entry) = entry {
        name.push("-");
        name.push(safe_in_a_name(entry));
    }
    name.push(".");
    name.push(format.extension());
    name.into()
}

/// Spells out what is not a letter or digit, so that two entries never share a file.
fn safe_in_a_name(entry: &str) -> String {
    let spell = |letter: char| match letter {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '-' | '_' => letter.to_string(),
        _ => format!("%{:02X}", u32::from(letter)),
    };
    entry.chars().take(40).map(spell).collect()
}

fn refuse_to_replace(input: &Input, output: &Path) -> Result<(), Failure> {
    // Only ordinary files are opened to compare them, as opening a pipe would wait for a writer.
    let open = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    let source = input.path.as_deref().map_or_else(|| Handle::stdin().ok(), open);
    if source.is_some() && source == open(output) {
        let failure = Failure::new(format!("{} is the input, and is never overwritten", output.display()));
        return Err(failure.help("choose another name with `-o`"));
    }
    Ok(())
}
