//! The library's public face. Everything here is kept working in every later release.

#[cfg(feature = "serve")]
mod controls;
mod expand;
mod options;
mod render;
mod series;
mod source;
mod stats;
mod summary;
mod table;

use std::sync::{Mutex, PoisonError};

pub use crate::recipe::sweeps::Sweep;
pub use expand::ExpandOptions;
pub use options::{FileReader, Options};
pub use render::{Detail, PlotOptions, RenderOptions, Rendered};
pub use stats::{Stats, StatsOptions};

use crate::diagnostic::{Code, Diagnostic, Error, Fact, Fault, Sources};
use crate::figure::Figure;
use crate::job::Job;
use crate::limits::Limit;
use crate::recipe::sweeps::{self, SweptRange};
use crate::recipe::{self, PaletteFile, Recipe, stored, without_folder};
use crate::script::{self, Resolved};
use crate::{fractint, syntax};

/// Reads a file that a script names, if it may be opened.
type Files<'a> = &'a dyn Fn(&str) -> Option<std::io::Result<Vec<u8>>>;

/// A script that has been read and checked, ready to be drawn, expanded or measured.
///
/// Each of those may raise warnings and notes, which wait for [`Script::take_diagnostics`].
#[derive(Debug)]
pub struct Script {
    resolved: Resolved,
    sources: Sources,
    job: Job,
    name: String,
    recipe: Recipe,
    /// The part of the recipe's text that the figure came from: all of a script, or one entry of a Fractint file.
    used: std::ops::Range<usize>,
    ranges: Vec<SweptRange>,
    /// Which picture of a series this is, such as `n = 3`. Otherwise it is empty.
    label: String,
    /// Notes from the pictures of a series, which point into sources of their own.
    passed_on: Mutex<Vec<Diagnostic>>,
}

impl Script {
    /// Reads a script or a Fractint file, in any common text encoding, or the script that an SVG or PNG carries.
    ///
    /// The name is used in messages, and its extension marks a Fractint file. No file is opened.
    pub fn load(name: &str, bytes: impl AsRef<[u8]>, options: &Options) -> Result<Self, Error> {
        let job = options.job().map_err(|fault| Error::new(&Sources::default(), [fault]))?;
        let (bytes, is_stored) = (bytes.as_ref(), stored::is_picture(bytes.as_ref()));
        let recipe = if is_stored {
            stored::read(bytes, &job)
        } else {
            job.limits.check(Limit::FileSize, bytes.len() as u64).map(|()| Recipe::of_text(name, bytes))
        };
        let mut recipe = recipe.map_err(|fault| error_in(name, fault))?;
        recipe.apply(options);
        // A stored script opens no file. A path in the user's own settings is still read.
        let is_own = |path: &str| !is_stored || options.settings.iter().any(|own| recipe::names_palette(own, path));
        let mut script = Self::build(name, recipe.at_start(), &|path| is_own(path).then(|| options.read(path)), job)?;
        let evaluate = |name: &str, value: &str| script.value_of(name, value);
        script.ranges = sweeps::settle(&recipe, &script.job, evaluate)?;
        script.recipe = Recipe { palette: script.recipe.palette.take(), ..recipe };
        script.job.limits.check(Limit::Frames, script.picture_count()).map_err(|fault| script.error(fault))?;
        Ok(script)
    }

    /// Loads a recipe's one picture. A palette file that `files` declines is looked for in the recipe.
    fn build(name: &str, mut recipe: Recipe, files: Files, job: Job) -> Result<Self, Error> {
        let mut sources = Sources::default();
        let loaded = resolve(name, &mut recipe, files, &mut sources, &job).and_then(|(mut resolved, used)| {
            let settled = resolved.figure.as_mut().map_or(Ok(()), |figure| figure.settle_generations(&job));
            settled.map(|()| (resolved, used)).map_err(|fault| vec![fault])
        });
        let (resolved, used) =
            loaded.map_err(|faults| Error::new(&sources, job.take_notes().into_iter().chain(faults)))?;
        let (name, ranges, passed_on) = (name.to_owned(), Vec::new(), Mutex::default());
        Ok(Self { resolved, sources, job, name, recipe, used, ranges, label: String::new(), passed_on })
    }

    /// The number that a `let` holds when it is replaced by an expression.
    fn value_of(&self, name: &str, expression: &str) -> Result<num_complex::Complex64, Error> {
        let mut recipe = self.recipe.clone();
        recipe.define(name.to_owned(), expression.to_owned());
        let script = Self::build(&self.name, recipe, &|_| None, self.job.nested())?;
        let statement = script.resolved.outline.statements.iter().find(|known| known.name.as_deref() == Some(name));
        statement.and_then(|statement| statement.value.as_ref()?.number().ok()).ok_or_else(|| {
            let name = crate::diagnostic::brief(name);
            self.error(
                Code::BadRange.error(format!("`{name}` cannot take a range, as it is not a `let` of one number")),
            )
        })
    }

    /// The number of generations or the escape limit, for a figure that has one.
    pub fn iterations(&self) -> Option<u32> {
        self.resolved.figure.as_ref()?.iterations()
    }

    /// The seed for chance.
    pub fn seed(&self) -> u64 {
        self.resolved.seed
    }

    /// The name of each entry in a Fractint `.l` or `.ifs` file, and where its bytes are. `None` for any other file.
    pub fn entries(name: &str, bytes: impl AsRef<[u8]>) -> Option<Vec<(String, std::ops::Range<usize>)>> {
        (!stored::is_picture(bytes.as_ref())).then(|| fractint::detect(name, bytes.as_ref()))??;
        Some(fractint::entries(bytes.as_ref()).into_iter().map(|entry| (entry.name, entry.range)).collect())
    }

    /// The values of the script's `print` statements.
    pub fn printed(&self) -> &[String] {
        &self.resolved.printed
    }

    /// The warnings and notes raised since this was last called.
    pub fn take_diagnostics(&self) -> Vec<Diagnostic> {
        let passed_on = std::mem::take(&mut *self.passed_on.lock().unwrap_or_else(PoisonError::into_inner));
        self.job.take_notes().into_iter().map(|note| self.sources.resolve(note)).chain(passed_on).collect()
    }

    /// Grows the figure and lays it out without drawing it, to find the faults that only then show.
    pub fn check(&self) -> Result<(), Error> {
        if self.resolved.figure.is_none() && !self.resolved.printed.is_empty() {
            return Ok(());
        }
        self.attempt(|figure| self.scene(figure, self.default_format(), &RenderOptions::default(), &self.job).map(drop))
    }

    /// Runs a job on the figure, and turns its fault into an error that also holds the warnings so far.
    fn attempt<'a, T>(&'a self, work: impl FnOnce(&'a Figure) -> Result<T, Fault>) -> Result<T, Error> {
        let no_figure = || {
            let help = "start one with `axiom`, `generator`, `map`, `orbit` or `mandelbrot`";
            Code::NoFigure.error("the script describes no figure").help(help)
        };
        let result = self.resolved.figure.as_ref().ok_or_else(no_figure).and_then(work);
        result.map_err(|fault| self.error(fault))
    }

    fn error(&self, fault: Fault) -> Error {
        Error::new(&self.sources, self.job.take_notes().into_iter().chain([fault])).at(&self.label)
    }
}

/// An error in a file that has no text to show.
fn error_in(name: &str, fault: Fault) -> Error {
    let mut sources = Sources::default();
    sources.add(name, "");
    Error::new(&sources, [fault])
}

/// Also gives the part of the text that was used, and puts the palette file that was read in the recipe.
fn resolve(
    name: &str,
    recipe: &mut Recipe,
    files: Files,
    sources: &mut Sources,
    job: &Job,
) -> Result<(Resolved, std::ops::Range<usize>), Vec<Fault>> {
    let Recipe { text: bytes, dialect, entry, overrides, palette, .. } = recipe;
    let kept = palette.take();
    let read_file = &mut |path: &str| {
        let name = without_folder(path).to_owned();
        let bytes = match (files(path), &kept) {
            (Some(read), _) => read?,
            (None, Some(kept)) if kept.name == name => kept.text.clone().into_bytes(),
            (None, _) => return Err(std::io::Error::other("the picture does not hold it, and can open no file")),
        };
        *palette = Some(PaletteFile { name, text: syntax::palette_numbers(&bytes) });
        Ok(bytes)
    };
    if let Some(dialect) = *dialect {
        let loaded = fractint::load(name, bytes, dialect, entry.as_deref(), overrides, read_file, sources, job);
        return loaded.map(|(resolved, entry)| (resolved, entry.range));
    }
    let text = match entry {
        Some(_) => Err(Code::BadOption
            .error("only a Fractint file has entries, and this is a script")
            .fact(Fact::Option("entry"))),
        None => syntax::decode(bytes),
    };
    match text {
        Ok(text) => Ok((script::load(name, &text, overrides, read_file, sources, job)?, 0..bytes.len())),
        Err(fault) => {
            sources.add(name, "");
            Err(vec![fault])
        }
    }
}
