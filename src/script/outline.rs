//! Where a script's statements and values are, for controls that rewrite its text.

use std::ops::Range;

use super::resolver::Resolver;
use crate::diagnostic::Span;
use crate::expr::{Meaning, Value};
use crate::syntax::{Body, Statement};

/// The script's own statements, in written order, whether or not an override replaces them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Outline {
    pub statements: Vec<Outlined>,
}

/// Places are ranges of bytes in the script's text.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "serve"), expect(dead_code, reason = "only the playground reads the keyword and the place"))]
pub(crate) struct Outlined {
    /// In its plain spelling; `rule` for a rule.
    pub keyword: &'static str,
    /// Of a `let`.
    pub name: Option<String>,
    pub place: Range<usize>,
    /// All that follows the keyword; but only the expression of a `let`, and only the path before any edge marks.
    pub value_place: Range<usize>,
    /// What is at `value_place`, if that is one number with no unit or a constant path. A `let` shows its `-D`.
    pub value: Option<Value>,
    /// Of a ranged `let`.
    pub range: Option<(f64, f64)>,
}

impl Outline {
    pub(super) fn new(statements: &[Statement], base: usize) -> Self {
        let place = |span: Span| span.start as usize - base..span.end as usize - base;
        let outlined = |statement: &Statement| Outlined {
            keyword: statement.keyword.name(),
            name: statement.as_let().map(|definition| definition.name.text.clone()),
            place: place(statement.span),
            value_place: place(if let Body::Path(marked) = &statement.body {
                marked.path.span
            } else {
                statement.value_span
            }),
            value: None,
            range: None,
        };
        Self { statements: statements.iter().map(outlined).collect() }
    }

    pub(super) fn fill(&mut self, resolver: &Resolver, base: usize) {
        for statement in &mut self.statements {
            let Range { start, end } = statement.value_place;
            statement.value = resolver.values.get(&Span::new(base + start, base + end)).cloned();
            let Some(name) = &statement.name else { continue };
            if let Some(Meaning::Value(value)) = resolver.globals.definitions.get(name).map(|known| &known.meaning) {
                statement.value = Some(value.clone());
            }
            statement.range = resolver.ranges.get(name.as_str()).copied();
        }
    }
}
