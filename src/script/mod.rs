//! Checks a script and resolves it to a figure and a page.

mod curves;
mod definitions;
mod figures;
#[cfg(feature = "serve")]
mod inline;
mod kinds;
mod lint;
mod lookalikes;
mod lsystem;
mod maps;
mod outline;
mod overrides;
mod page;
mod resolver;
#[cfg(test)]
mod tests;

pub(crate) use outline::Outline;
#[cfg(feature = "serve")]
pub(crate) use outline::Outlined;
pub(crate) use overrides::Overrides;

use crate::diagnostic::{Fault, Sources, Span};
use crate::figure::Figure;
use crate::job::Job;
use crate::limits::Limit;
use crate::page::Page;
use crate::syntax::{self, MOST_FAULTS, Names, Reader, Statement};
use kinds::FigureKind;
use resolver::Resolver;

/// Gives the bytes of a file that a script names.
pub(crate) type ReadFile<'a> = &'a mut dyn FnMut(&str) -> std::io::Result<Vec<u8>>;

#[derive(Clone, Debug)]
pub(crate) struct Resolved {
    /// `None` for a script of only `let` and `print`.
    pub figure: Option<Figure>,
    pub page: Page,
    pub printed: Vec<String>,
    pub seed: u64,
    pub outline: Outline,
}

/// Reads a script. Warnings and notes are told to the job.
pub(crate) fn load(
    name: &str,
    text: &str,
    overrides: &Overrides,
    read_file: ReadFile,
    sources: &mut Sources,
    job: &Job,
) -> Result<Resolved, Vec<Fault>> {
    let fits = job.limits.check(Limit::FileSize, text.len() as u64);
    let base = sources.add(name, if fits.is_ok() { text } else { "" });
    fits.map_err(|fault| vec![fault])?;

    let reader = Reader::new(text, base, &job.limits);
    let flags = overrides.readers(sources, &job.limits);
    let mut names = Names::default();
    reader.declare(&mut names);
    flags.declare(&mut names);

    let mut faults = Vec::new();
    let mut statements = reader.statements(&names, &mut faults);
    if !faults.iter().any(Fault::is_error) {
        faults.extend(kinds::adopt_bare_word(&mut statements).err().into_iter().flatten());
    }
    if faults.iter().any(Fault::is_error)
        && let Some(foreign) = syntax::recognise_foreign(text, base)
    {
        return Err(vec![foreign]);
    }
    report(faults, job)?;
    let mut outline = Outline::new(&statements, base);
    let written = statements.iter().any(|statement| kinds::needs_figure(statement.keyword));
    flags.apply(&mut statements, &names, job)?;
    let kind = kinds::settle(&statements, written)?;

    let mut resolver = Resolver::new(&statements, job);
    let printed = resolver.definitions(kind);
    let figure = kind.and_then(|kind| resolver.figure(kind, &names));
    outline.fill(&resolver, base);
    finish(resolver, figure, Page::default(), read_file).map(|resolved| Resolved { printed, outline, ..resolved })
}

/// Applies overrides to a figure that another reader has made. `place` is where that figure starts.
pub(crate) fn adjust(
    (figure, page): (Figure, Page),
    place: Span,
    overrides: &Overrides,
    read_file: ReadFile,
    sources: &mut Sources,
    job: &Job,
) -> Result<Resolved, Vec<Fault>> {
    let mut statements: Vec<Statement> = Vec::new();
    overrides.readers(sources, &job.limits).apply(&mut statements, &Names::default(), job)?;
    let kind = FigureKind::of(&figure);
    kinds::check_imported(&statements, kind, place)?;
    let mut resolver = Resolver::new(&statements, job);
    let printed = resolver.definitions(Some(kind));
    finish(resolver, Some(figure), page, read_file).map(|resolved| Resolved { printed, ..resolved })
}

fn finish(
    mut resolver: Resolver,
    mut figure: Option<Figure>,
    mut page: Page,
    read_file: ReadFile,
) -> Result<Resolved, Vec<Fault>> {
    if let Some(figure) = &mut figure {
        resolver.tune(figure);
    }
    resolver.page(&mut page, read_file);
    let (seed, job) = (resolver.seed(), resolver.job);
    report(resolver.faults, job)?;
    Ok(Resolved { figure, page, printed: Vec::new(), seed, outline: Outline::default() })
}

/// Tells the job of the warnings, and fails with the first few errors in written order.
fn report(mut faults: Vec<Fault>, job: &Job) -> Result<(), Vec<Fault>> {
    faults.sort_by_key(Fault::span);
    faults.dedup_by(|a, b| a.repeats(b));
    let (mut errors, warnings): (Vec<_>, Vec<_>) = faults.into_iter().partition(Fault::is_error);
    errors.truncate(MOST_FAULTS);
    warnings.into_iter().take(MOST_FAULTS).for_each(|warning| job.tell(warning));
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

fn refuse(errors: Vec<Fault>) -> Result<(), Vec<Fault>> {
    if errors.is_empty() { Ok(()) } else { Err(errors.into_iter().take(MOST_FAULTS).collect()) }
}
