//! Writing a word as text that reads back as the same word.

use rustc_hash::FxHashSet;

use super::alphabet::Symbol;
use super::number::write_number;
use super::{Chunk, Kind, System};

pub(super) struct Printer<'a> {
    system: &'a System<'a>,
    /// By kind, if every module is one byte.
    bytes: Option<Box<[u8; 256]>>,
    spacing: Option<Spacing<'a>>,
}

/// Decides where spaces go, for a script that has names.
struct Spacing<'a> {
    declared: FxHashSet<&'a str>,
    /// By kind.
    is_declared: Vec<bool>,
    /// The lengths in bytes that declared names have.
    name_lengths: Vec<usize>,
    previous: Option<Kind>,
    /// The latest symbols that stand with nothing between them, and so might spell a declared name.
    run: String,
}

impl<'a> Printer<'a> {
    pub fn new(system: &'a System<'a>) -> Self {
        let alphabet = &system.grammar.alphabet;
        let has_names = !alphabet.declared.is_empty() || alphabet.iter().any(|(_, symbol)| open_end(symbol).is_some());
        let spacing = has_names.then(|| {
            let declared: FxHashSet<_> = alphabet.declared.iter().map(String::as_str).collect();
            let mut name_lengths: Vec<_> = declared.iter().map(|name| name.len()).collect();
            name_lengths.sort_unstable();
            name_lengths.dedup();
            let is_declared = alphabet.iter().map(|(_, symbol)| declared.contains(symbol.name.as_str())).collect();
            Spacing { declared, is_declared, name_lengths, previous: None, run: String::new() }
        });
        let byte = |(_, symbol): (Kind, &Symbol)| match symbol.name.as_bytes() {
            &[byte] if symbol.arity == 0 && !has_names => Some(byte),
            _ => None,
        };
        let bytes: Option<Vec<u8>> = alphabet.iter().map(byte).collect();
        let bytes = bytes.map(|bytes| Box::new(std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(0))));
        Self { system, bytes, spacing }
    }

    /// Whether a chunk's text is the same wherever it stands.
    pub fn is_position_independent(&self) -> bool {
        self.spacing.is_none()
    }

    pub fn print(&mut self, chunk: &Chunk, text: &mut Vec<u8>) {
        if let Some(bytes) = &self.bytes {
            // There are fewer than 128 such symbols, and an index of one byte needs no check.
            return text.extend(chunk.kinds.iter().map(|kind| bytes[usize::from(kind.index() as u8)]));
        }
        for (kind, values) in chunk.modules(self.system) {
            if self.spacing.as_mut().is_some_and(|spacing| spacing.is_needed_before(kind, self.system)) {
                text.push(b' ');
            }
            write_module(self.system, kind, values, text);
        }
    }
}

/// The test for a letter that would be read as part of this symbol, if there are any.
fn open_end(symbol: &Symbol) -> Option<fn(char) -> bool> {
    match symbol.name.as_bytes() {
        _ if symbol.arity > 0 => None,
        b"?" => Some(|c| c.is_ascii_uppercase()),
        [b'@', .., last] if *last != b')' => Some(|c| c.is_ascii_lowercase()),
        _ => None,
    }
}

impl Spacing<'_> {
    fn is_needed_before(&mut self, kind: Kind, system: &System) -> bool {
        let alphabet = &system.grammar.alphabet;
        let symbol = alphabet.symbol(kind);
        let mut needed = self.previous.replace(kind).is_some_and(|previous| {
            self.is_declared[previous.index()]
                || self.is_declared[kind.index()]
                || open_end(alphabet.symbol(previous)).is_some_and(|joins| symbol.name.starts_with(joins))
        });
        if symbol.name.chars().nth(1).is_some() || self.is_declared[kind.index()] {
            self.run.clear();
            return needed;
        }
        self.run.push_str(&symbol.name);
        let ending = |length: &usize| self.run.get(self.run.len().checked_sub(*length)?..);
        needed |= self.name_lengths.iter().filter_map(ending).any(|ending| self.declared.contains(ending));
        let longest = self.name_lengths.last().copied().unwrap_or(0);
        let kept = match (symbol.arity, needed) {
            (1.., _) => 0,
            (0, true) => symbol.name.len(),
            (0, false) => longest,
        };
        self.run.drain(..self.run.floor_char_boundary(self.run.len().saturating_sub(kept)));
        needed
    }
}

#[inline]
fn write_module(system: &System, kind: Kind, values: &[f64], text: &mut Vec<u8>) {
    let symbol = system.grammar.alphabet.symbol(kind);
    match symbol.name.as_bytes() {
        &[byte] => text.push(byte),
        bytes => text.extend_from_slice(bytes),
    }
    if symbol.arity > 0 {
        for (index, &value) in values[..symbol.arity].iter().enumerate() {
            text.push(if index == 0 { b'(' } else { b',' });
            write_number(value, text);
        }
        text.push(b')');
    }
}

/// A module may have thousands of parameters, and a message has room for about this many characters.
const LONGEST_QUOTED: usize = 200;

/// One module, for a message.
pub(super) fn module_text(system: &System, kind: Kind, values: &[f64]) -> String {
    let mut text = Vec::new();
    write_module(system, kind, values, &mut text);
    let text = String::from_utf8_lossy(&text);
    text.char_indices().nth(LONGEST_QUOTED).map_or_else(|| text.to_string(), |(cut, _)| format!("{}…", &text[..cut]))
}
