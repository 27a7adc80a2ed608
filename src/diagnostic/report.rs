//! Diagnostics as users meet them, drawn by miette.

use std::fmt::{self, Display};
use std::io::ErrorKind;

use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan,
    SpanContents,
};

use super::{Code, Details, Fact, Fault, Fix, Severity, Sources};

/// Where in a script something is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The script's name, or the flag that gave the text, such as `--set`.
    pub file: String,
    /// Counted from 1.
    pub line: usize,
    /// Counted in characters, from 1.
    pub column: usize,
    /// How many characters of the line are meant.
    pub length: usize,
    /// All that is meant, which may run over several lines, in bytes as an [`Edit`](super::Edit) counts them.
    pub range: std::ops::Range<usize>,
}

/// An error, warning or note about a script.
///
/// `Display` gives one line; [`Diagnostic::report`] also shows the script and the fix.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    severity: Severity,
    code: Code,
    message: String,
    help: Option<String>,
    facts: Vec<Fact>,
    fixes: Vec<Fix>,
    excerpts: Vec<Excerpt>,
    file: Option<String>,
    io: Option<ErrorKind>,
}

impl Diagnostic {
    pub(super) fn new(details: Details, excerpts: Vec<Excerpt>, fixes: Vec<Fix>, file: Option<String>) -> Self {
        let Details { severity, code, message, help, facts, io, .. } = details;
        let help = (!help.is_empty()).then(|| printable(&help.join("\n")));
        Self { severity, code, message: printable(&message), help, facts, fixes, excerpts, file, io }
    }

    /// How serious it is.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The kind of fault, such as `unknown-name`. Unlike the wording, it is the same in every release.
    pub fn code(&self) -> &'static str {
        self.code.name()
    }

    /// What happened. The wording may change between releases.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What to do about it in the script.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The same diagnostic with one more line of advice, such as a front end words from the code and the facts.
    pub fn with_help(mut self, line: impl AsRef<str>) -> Self {
        let earlier = self.help.map(|help| help + "\n").unwrap_or_default();
        self.help = Some(earlier + &printable(line.as_ref()));
        self
    }

    /// What is known beyond the code.
    pub fn facts(&self) -> &[Fact] {
        &self.facts
    }

    /// Ways to mend the script, the likeliest first.
    pub fn fixes(&self) -> &[Fix] {
        &self.fixes
    }

    /// Where it is, if it is in one place.
    pub fn location(&self) -> Option<&Location> {
        self.excerpts.first().map(|excerpt| &excerpt.location)
    }

    /// Several lines for a terminal: the message, the script with a mark under the fault, and the fix.
    pub fn report(&self, color: bool) -> String {
        let mut theme = if color { GraphicalTheme::unicode() } else { GraphicalTheme::unicode_nocolor() };
        theme.characters.error = "error:".into();
        theme.characters.warning = "warning:".into();
        theme.characters.advice = "note:".into();
        let handler = GraphicalReportHandler::new_themed(theme).with_wrap_lines(false).with_context_lines(0);
        let mut text = String::new();
        if handler.render_report(&mut text, &MietteReport(self)).is_err() {
            return format!("{self}\n");
        }
        let text = text.replacen("  ", "", 1);
        text.lines().map(|line| format!("{}\n", line.trim_end())).collect()
    }
}

impl Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.location() {
            Some(place) => write!(f, "{}:{}:{}: {}", place.file, place.line, place.column, self.message),
            None => MietteReport(self).fmt(f),
        }
    }
}

/// Control characters would act on the terminal instead of being shown.
pub(super) fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() && c != '\n' && c != '\t' { '\u{fffd}' } else { c }).collect()
}

/// One marked line of a script.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Excerpt {
    location: Location,
    text: String,
    mark: std::ops::Range<usize>,
    label: String,
}

impl Excerpt {
    pub(super) fn new(location: Location, parts: [&str; 3], label: &str) -> Self {
        let [before, marked, after] = parts.map(printable);
        let mark = before.len()..before.len() + marked.len();
        Self { location, text: format!("{before}{marked}{after} \n"), mark, label: printable(label) }
    }
}

/// Shows miette the excerpts as one text, in which each starts at a multiple of `STRIDE`.
#[derive(Debug)]
struct MietteReport<'a>(&'a Diagnostic);

const STRIDE: usize = 1 << 16;

impl Display for MietteReport<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Diagnostic { severity, message, excerpts, file, io, .. } = self.0;
        match file {
            Some(file) if excerpts.is_empty() && io.is_none() && *severity != Severity::Note => {
                write!(f, "{}: {message}", printable(file))
            }
            _ => f.write_str(message),
        }
    }
}

impl std::error::Error for MietteReport<'_> {}

impl miette::Diagnostic for MietteReport<'_> {
    fn severity(&self) -> Option<miette::Severity> {
        Some(match self.0.severity {
            Severity::Error => miette::Severity::Error,
            Severity::Warning => miette::Severity::Warning,
            Severity::Note => miette::Severity::Advice,
        })
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        self.0.help.as_ref().map(|help| Box::new(help) as _)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.0.excerpts.iter().enumerate().map(|(index, excerpt)| {
            let label = (!excerpt.label.is_empty()).then(|| excerpt.label.clone());
            let span = (index * STRIDE + excerpt.mark.start, excerpt.mark.len().max(1));
            LabeledSpan::new_with_span(label, span)
        })))
    }
}

impl SourceCode for MietteReport<'_> {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        _lines_before: usize,
        _lines_after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let index = span.offset() / STRIDE;
        // Refusing a span over two excerpts keeps miette from joining them.
        let excerpt = self.0.excerpts.get(index).filter(|_| span.len() < STRIDE / 2).ok_or(MietteError::OutOfBounds)?;
        let Location { file, line, column, .. } = &excerpt.location;
        let whole = (index * STRIDE, excerpt.text.len()).into();
        let text = excerpt.text.as_bytes();
        Ok(Box::new(MietteSpanContents::new_named(printable(file), text, whole, line - 1, column - 1, 1)))
    }
}

/// Why a job failed: one error or more, with the warnings that were found beside them.
#[derive(Clone, Debug)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    pub(crate) fn new(sources: &Sources, faults: impl IntoIterator<Item = Fault>) -> Self {
        Self { diagnostics: faults.into_iter().map(|fault| sources.resolve(fault)).collect() }
    }

    /// An error in a file that has no text to show.
    pub(crate) fn in_file(name: &str, fault: Fault) -> Self {
        let mut sources = Sources::default();
        sources.add(name, "");
        Self::new(&sources, [fault])
    }

    /// Says at which picture of a series the errors came, unless the label is empty.
    pub(crate) fn at(mut self, label: &str) -> Self {
        let errors = self
            .diagnostics
            .iter_mut()
            .filter(|diagnostic| diagnostic.severity == Severity::Error && !label.is_empty());
        errors.for_each(|error| error.message = format!("at {}: {}", printable(label), error.message));
        self
    }

    /// Everything that there is to report.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// What the writer said, if the fault was in writing the output.
    pub fn io_error_kind(&self) -> Option<ErrorKind> {
        self.diagnostics.iter().find_map(|diagnostic| diagnostic.io)
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let errors = self.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
        f.write_str(&errors.map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))
    }
}

impl std::error::Error for Error {}
