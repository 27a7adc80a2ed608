//! The library's public face. Everything here is kept working in every later release.

mod expand;
mod options;
mod render;
mod stats;

pub use expand::ExpandOptions;
pub use options::{FileReader, Options};
pub use render::{Detail, RenderOptions, Rendered};
pub use stats::{Stats, StatsOptions};

use crate::diagnostic::{Diagnostic, Error, Fault, Sources};
use crate::figure::Figure;
use crate::job::Job;
use crate::limits::Limit;
use crate::script::{self, Resolved};
use crate::{fractint, syntax};

/// A script that has been read and checked, ready to be drawn, expanded or measured.
///
/// Each of those may raise warnings and notes, which wait for [`Script::take_diagnostics`].
#[derive(Debug)]
pub struct Script {
    resolved: Resolved,
    sources: Sources,
    job: Job,
}

impl Script {
    /// Reads a script or a Fractint file, in any common text encoding.
    ///
    /// The name is used in messages, and its extension marks a Fractint file. No file is opened.
    pub fn load(name: &str, bytes: impl AsRef<[u8]>, options: &Options) -> Result<Self, Error> {
        let mut sources = Sources::default();
        let job = options.job().map_err(|fault| Error::new(&sources, [fault]))?;
        let loaded = resolve(name, bytes.as_ref(), options, &mut sources, &job).and_then(|mut resolved| {
            let settled = resolved.figure.as_mut().map_or(Ok(()), |figure| figure.settle_generations(&job));
            settled.map(|()| resolved).map_err(|fault| vec![fault])
        });
        match loaded {
            Ok(resolved) => Ok(Self { resolved, sources, job }),
            Err(faults) => Err(Error::new(&sources, job.take_notes().into_iter().chain(faults))),
        }
    }

    /// The names of the entries in a Fractint `.l` or `.ifs` file, or `None` for any other file.
    pub fn entries(name: &str, bytes: impl AsRef<[u8]>) -> Option<Vec<String>> {
        fractint::detect(name, bytes.as_ref())?;
        Some(fractint::entries(bytes.as_ref()).into_iter().map(|entry| entry.name).collect())
    }

    /// The values of the script's `print` statements.
    pub fn printed(&self) -> &[String] {
        &self.resolved.printed
    }

    /// The warnings and notes raised since this was last called.
    pub fn take_diagnostics(&self) -> Vec<Diagnostic> {
        self.job.take_notes().into_iter().map(|note| self.sources.resolve(note)).collect()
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
            let help = "start one with `axiom`, `generator`, `map`, `orbit` or `mandelbrot`; `lsys examples` shows how";
            Fault::error("the script describes no figure").help(help)
        };
        let result = self.resolved.figure.as_ref().ok_or_else(no_figure).and_then(work);
        result.map_err(|fault| Error::new(&self.sources, self.job.take_notes().into_iter().chain([fault])))
    }
}

fn resolve(
    name: &str,
    bytes: &[u8],
    options: &Options,
    sources: &mut Sources,
    job: &Job,
) -> Result<Resolved, Vec<Fault>> {
    let (overrides, read_file) = (options.overrides(), &mut |path: &str| options.read(path));
    if let Some(dialect) = fractint::detect(name, bytes) {
        let loaded =
            fractint::load(name, bytes, dialect, options.entry.as_deref(), &overrides, read_file, sources, job);
        return loaded.map(|(resolved, _)| resolved);
    }
    let text = match options.entry {
        Some(_) => Err(Fault::error("`--entry` picks from a Fractint file, and this is a script")),
        None => job.limits.check(Limit::FileSize, bytes.len() as u64).and_then(|()| syntax::decode(bytes)),
    };
    match text {
        Ok(text) => script::load(name, &text, &overrides, read_file, sources, job),
        Err(fault) => {
            sources.add(name, "");
            Err(vec![fault])
        }
    }
}
