//! Writes overrides into a script's text, for the playground, where the text is all that there is.

use std::ops::Range;

use super::{Overrides, kinds};
use crate::diagnostic::Span;
use crate::limits::Limits;
use crate::syntax::{Keyword, Names, Reader, Statement};

/// A place at 0 would be no place.
const BASE: usize = 1;

impl Overrides {
    /// A script that means what `text` means with these overrides. They must have loaded with it.
    pub fn inlined(&self, text: &str, limits: &Limits) -> String {
        let settings = (self.settings.iter().cloned())
            .chain(self.defines.iter().map(|(name, value)| format!("let {name} = {value}")))
            .chain(self.size.iter().map(|size| format!("size {size}")))
            .chain(self.iterations.map(|count| format!("iterations {count}")))
            .chain(self.seed.map(|seed| format!("seed {seed}")));
        settings.fold(text.to_owned(), |text, setting| inline(text, &setting, limits))
    }
}

fn inline(mut text: String, setting: &str, limits: &Limits) -> String {
    let [mut old, new] = {
        let readers = [&text, setting].map(|text| Reader::new(text, BASE, limits));
        let mut names = Names::default();
        readers.iter().for_each(|reader| reader.declare(&mut names));
        readers.map(|reader| reader.statements(&names, &mut Vec::new()))
    };
    let (mut edits, mut before, mut after) = (Vec::new(), String::new(), String::new());
    for new in &new {
        let replaced: Vec<_> = old.extract_if(.., |old| replaces(new, old)).collect();
        let written = &setting[place(new.span)];
        let Some((first, others)) = replaced.split_first() else {
            let side = if new.keyword == Keyword::Let { &mut before } else { &mut after };
            side.extend([written, "\n"]);
            continue;
        };
        // A `let` keeps its range and its parameters unless new ones are given.
        edits.push(match new.as_let().filter(|new| new.range.is_none() && new.parameters.is_none()) {
            Some(_) => (place(first.value_span), &setting[place(new.value_span)]),
            None => (place(first.span), written),
        });
        edits.extend(others.iter().map(|other| (place(other.span), "")));
    }
    edits.sort_by_key(|(place, _)| std::cmp::Reverse(place.start));
    edits.into_iter().for_each(|(place, written)| text.replace_range(place, written));
    if !after.is_empty() && !text.ends_with('\n') {
        text.push('\n');
    }
    before + &text + &after
}

fn replaces(new: &Statement, old: &Statement) -> bool {
    match (new.as_let(), old.as_let()) {
        (Some(new), Some(old)) => new.name.text == old.name.text,
        _ => kinds::is_replaced(old.keyword, new.keyword),
    }
}

fn place(span: Span) -> Range<usize> {
    span.start as usize - BASE..span.end as usize - BASE
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_setting_takes_the_place_of_what_it_overrides() {
        for (text, setting, expected) in [
            ("axiom F; δ=60° # six\n", "angle 45", "axiom F; angle 45 # six\n"),
            ("axiom F", "angle 45; F -> FF", "axiom F\nangle 45\nF -> FF\n"),
            ("mandelbrot\ncenter 0\n", "focus i", "mandelbrot\nfocus i\n"),
            ("let r = 1 in 0..3\naxiom F(r)", "let r = 2", "let r = 2 in 0..3\naxiom F(r)"),
            ("let r = 1 in 0..3\naxiom F(r)", "let r = 7 in 5..9", "let r = 7 in 5..9\naxiom F(r)"),
            ("axiom F(r)", "let r = 2", "let r = 2\naxiom F(r)"),
            ("generator [0, 1]\ngenerator [0, 2]\n", "generator [0, i]", "generator [0, i]\n\n"),
        ] {
            assert_eq!(inline(text.to_owned(), setting, &Limits::default()), expected);
        }
    }
}
