//! The palette file that a recipe carries, and the paths by which a script names it.

use std::ops::Range;

use crate::diagnostic::{Edit, Sources};
use crate::limits::Limits;
use crate::syntax::{self, Body, Keyword, Reader, Statement};

const FOLDER_ENDS: [char; 2] = ['/', '\\'];

#[derive(Clone, Debug)]
pub(crate) struct PaletteFile {
    /// Without its folder.
    pub name: String,
    /// Only the file's numbers.
    pub text: String,
}

impl PaletteFile {
    /// A `palette` statement that lists its colours.
    pub fn as_statement(&self) -> String {
        let colors = self.text.lines().filter_map(|line| {
            let channels: Vec<u8> = line.split(' ').filter_map(|number| number.parse().ok()).collect();
            <[u8; 3]>::try_from(channels).ok().map(|[r, g, b]| format!("#{r:02x}{g:02x}{b:02x}"))
        });
        format!("palette {}", colors.collect::<Vec<_>>().join(", "))
    }
}

pub(super) fn without_folder(path: &str) -> &str {
    path.rsplit(FOLDER_ENDS).next().unwrap_or(path)
}

/// The path in a `palette "…"`, and where its string is.
pub(super) fn palette_path(statement: &Statement) -> Option<(&str, Range<usize>)> {
    let Body::Text(path) = &statement.body else { return None };
    (statement.keyword == Keyword::Palette).then(|| (path.as_str(), statement.value_span.in_script()))
}

/// Takes the folder out of each `palette "…"` in a script and its settings, and changes no other byte.
pub(super) fn remove_folders(script: &mut String, settings: &mut [String]) {
    let plain = syntax::with_plain_line_ends(script);
    let texts: Vec<_> = [&plain].into_iter().chain(&*settings).map(String::as_str).collect();
    if !texts.iter().any(|text| Reader::new(text, Sources::FIRST_BASE, &Limits::default()).mentions(Keyword::Palette)) {
        return;
    }
    let statements = syntax::sound_statements(&texts);
    for (text, statements) in [script].into_iter().chain(settings).zip(statements) {
        let folder = |(_, string): (_, Range<usize>)| {
            let quote = text[string.clone()].chars().next()?;
            let last = text[string.clone()].rfind(FOLDER_ENDS)?;
            Some(Edit { range: string.start + quote.len_utf8()..string.start + last + 1, text: String::new() })
        };
        let edits: Vec<_> = statements.iter().filter_map(palette_path).filter_map(folder).collect();
        if let Some(edited) = Edit::apply_all(&edits, text) {
            *text = edited;
        }
    }
}
