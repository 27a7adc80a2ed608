//! Warnings about text in a word that is read otherwise than it was probably meant.

use super::faults::COMMENTS;
use super::reader::StatementBuilder;
use super::{Pair, Part, declaring};
use crate::diagnostic::{Code, brief};

/// A shorter run of letters is as likely to be symbols, and a longer one is no English word.
const WORD_LENGTHS: std::ops::RangeInclusive<usize> = 4..=20;
/// Symbols repeat, as in `Fxyxy`. An English word has this many different letters after its first.
const LEAST_VARIETY: usize = 3;

impl StatementBuilder<'_> {
    pub fn notice_comment_after_arrow(&mut self, end: usize) {
        let rest = self.text()[end..].trim_start_matches([' ', '\t']);
        if rest.starts_with('#') {
            self.notice_hash(self.text().len() - rest.len());
        }
    }

    fn notice_hash(&mut self, at: usize) {
        let fault = Code::CommentInWord.warning("`#` starts a comment, so the rest of this line is left out");
        let help = "if it is meant as a symbol, use another: `!(w)` sets the line width";
        self.warn(fault.at(self.between(at, at + 1)).help(help));
    }

    /// Some books write a rule's probability last, in parentheses. Here that is a parameter of the last symbol.
    pub fn notice_trailing_weight(&mut self, word: &Pair) {
        let mut parts = word.clone().into_inner().rev();
        let (Some(last), Some(before)) = (parts.next(), parts.next()) else { return };
        let number = last.as_str().trim_matches(['(', ')', ' ']);
        if last.as_rule() == Part::arguments
            && before.as_span().end() < last.as_span().start()
            && number.parse().is_ok_and(|share: f64| share > 0.0 && share < 1.0)
        {
            let fault = Code::WeightAsParameter
                .warning("this is a parameter of the symbol before it, not a weight")
                .at(self.span(&last));
            let gap = self.span(&before).until(self.span(&last));
            let fault = fault
                .help(format!("write a weight as `: {}`, or a parameter with no space before it", brief(number)))
                .offer("make it a weight", [(self.span(&last), format!(": {number}"))])
                .offer("make it a parameter", [(gap, "")]);
            self.warn(fault);
        }
    }

    /// Warns of text that is read as symbols but was probably not meant as such.
    pub fn notice_remarks(&mut self, word: &Pair, quotes: &[char]) {
        let (text, start) = (word.as_str(), word.as_span().start());
        if self.text()[word.as_span().end()..].starts_with('#') {
            self.notice_hash(word.as_span().end());
        }
        let runs: Vec<_> = word.clone().into_inner().filter(|part| part.as_rule() == Part::letters).collect();
        let is_prose = |run: &Pair| {
            let letters = run.as_str().trim_start_matches(['/', '*']);
            letters.chars().skip(1).take(2).filter(char::is_ascii_lowercase).count() == 2
                && self.names.longest(letters).is_none()
        };
        let is_arrow = |run: &&Pair| matches!(run.as_str(), "->" | "-->");
        let remark = runs.iter().position(|run| run.as_str().starts_with("//") || run.as_str().starts_with("/*"));
        let fault = if let Some(first) = remark.filter(|&first| runs[first..].iter().any(is_prose)) {
            let span = self.between(runs[first].as_span().start(), start + text.len());
            Code::CommentAsSymbols
                .warning("this looks like a comment, but is read as symbols")
                .at(span)
                .fix(COMMENTS, self.as_comment(runs[first].as_span().start()))
        } else if let Some(arrow) = runs.iter().find(is_arrow).filter(|_| !text.contains('<')) {
            let fault = Code::ArrowAsSymbols
                .warning("this is read as the symbols `-` and `>`, not as an arrow")
                .at(self.span(arrow));
            fault.help("put each statement on a line of its own, or `;` between two")
        } else if text.chars().count() > 2 && text.starts_with(quotes) && text.ends_with(quotes) {
            let inside = text.trim_matches(quotes);
            let opening = start + text.len() - text.trim_start_matches(quotes).len();
            let ends = [self.between(start, opening), self.between(opening + inside.len(), start + text.len())];
            let fault = Code::QuotesAsSymbols.warning("these quotes are read as symbols").at(self.span(word));
            fault.fix("write a word with no quotes", ends.map(|quote| (quote, "")))
        } else if let Some(run) = runs.iter().find(|run| self.is_spelt_out(run.as_str(), run.as_str() != text)) {
            let name = brief(run.as_str());
            let fault =
                Code::NameAsSymbols.warning(format!("`{name}` is read as {} separate symbols", run.as_str().len()));
            let help = format!("if it is one symbol, add `symbols {name}`; if it is a remark, put `#` before it");
            let is_first = run.as_span().start() == start;
            fault
                .at(self.span(run))
                .help(help)
                .offer("declare it", [declaring(run.as_str(), self.between(0, 0))])
                .offer("make it a comment", (!is_first).then(|| (self.span(run).before(), " # ")))
        } else {
            return;
        };
        self.warn(fault);
    }

    /// Whether a run of letters looks like an English word, which no declared name is part of.
    fn is_spelt_out(&self, run: &str, has_company: bool) -> bool {
        let [first, rest @ ..] = run.as_bytes() else { return false };
        let different = (b'a'..=b'z').filter(|letter| rest.contains(letter)).count();
        let is_shaped = first.is_ascii_uppercase() || (has_company && first.is_ascii_lowercase());
        is_shaped
            && WORD_LENGTHS.contains(&run.len())
            && rest.iter().all(u8::is_ascii_lowercase)
            && different >= LEAST_VARIETY
            && run.contains(['e', 'i', 'o', 'u', 'n', 'p', 'r', 's', 't'])
            && (0..run.len()).all(|start| self.names.longest(&run[start..]).is_none())
    }
}
