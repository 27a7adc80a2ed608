//! The texts that spans point into: the script, and each override given beside it.

use super::report::{Diagnostic, Excerpt, Location};
use super::{Edit, Fault, Fix, Span};

/// Characters shown on each side of a mark, so that a very long line gives a short report.
const CONTEXT: usize = 60;

#[derive(Clone, Debug, Default)]
pub(crate) struct Sources {
    texts: Vec<Text>,
}

#[derive(Clone, Debug)]
struct Text {
    name: String,
    text: String,
    base: usize,
}

impl Sources {
    /// Adds a text whose lines end in `\n`, and returns the number to add to its offsets to make spans.
    pub fn add(&mut self, name: &str, text: &str) -> usize {
        // Offset 0 is left unused, for the span that is no place.
        let base = self.texts.last().map_or(1, |last| last.base + last.text.len() + 1);
        self.texts.push(Text { name: name.to_owned(), text: text.to_owned(), base });
        base
    }

    pub fn resolve(&self, fault: Fault) -> Diagnostic {
        let details = *fault.0;
        let excerpts = details.labels.iter().filter_map(|(span, label)| self.excerpt(*span, label)).collect();
        let fixes = details.fixes.iter().filter_map(|(title, edits)| self.fix(title, edits)).collect();
        Diagnostic::new(details, excerpts, fixes, self.texts.first().map(|text| text.name.clone()))
    }

    /// `None` if it would change anything but the script itself.
    fn fix(&self, title: &str, edits: &[(Span, String)]) -> Option<Fix> {
        let script = self.texts.first()?;
        let edit = |(span, text): &(Span, String)| {
            let range = (span.start as usize).checked_sub(script.base)?..span.end as usize - script.base;
            script.text.get(range.clone()).map(|_| Edit { range, text: text.clone() })
        };
        Some(Fix { title: title.to_owned(), edits: edits.iter().map(edit).collect::<Option<_>>()? })
    }

    fn excerpt(&self, span: Span, label: &str) -> Option<Excerpt> {
        let Text { name, text, base } = self.texts.iter().rfind(|text| text.base <= span.start as usize)?;
        let start = text.floor_char_boundary(span.start as usize - base);
        let end = text.ceil_char_boundary((span.end as usize).saturating_sub(*base)).max(start);
        let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = text[start..].find('\n').map_or(text.len(), |at| start + at);
        let (before, marked) = (&text[line_start..start], &text[start..end.min(line_end)]);
        let location = Location {
            file: name.clone(),
            line: text[..line_start].matches('\n').count() + 1,
            column: before.chars().count() + 1,
            length: marked.chars().count(),
        };
        let before = match before.char_indices().nth_back(CONTEXT) {
            Some((cut, _)) => format!("…{}", &before[cut..]),
            None => before.to_owned(),
        };
        let (marked, after) = if location.length > 2 * CONTEXT {
            (shortened(marked, 2 * CONTEXT), String::new())
        } else {
            (marked.to_owned(), shortened(&text[start + marked.len()..line_end], CONTEXT))
        };
        Some(Excerpt::new(location, [&before, &marked, &after], label))
    }
}

fn shortened(text: &str, most: usize) -> String {
    text.char_indices().nth(most).map_or_else(|| text.to_owned(), |(cut, _)| format!("{}…", &text[..cut]))
}
