//! The symbols of one script.

use rustc_hash::FxHashMap;

use crate::diagnostic::Result;
use crate::limits::{Limit, Limits};

/// A symbol together with a parameter count: `A` and `A(x)` are different kinds of module.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Kind(u16);

impl Kind {
    #[inline]
    pub fn index(self) -> usize {
        usize::from(self.0)
    }
}

/// What a symbol means to rewriting itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Plain,
    Open,
    Close,
    Cut,
    Query,
}

#[derive(Clone, Debug)]
pub(crate) struct Symbol {
    /// As it is printed: `F`, `Leaf`, `@dot`, `?P` or `@color(#f00)`.
    pub name: String,
    pub arity: usize,
    pub role: Role,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Alphabet {
    symbols: Vec<Symbol>,
    kinds: FxHashMap<(String, usize), Kind>,
    /// The names given by `symbols`, whether a word uses them or not.
    pub declared: Vec<String>,
}

impl Alphabet {
    /// The kind of a module, which is added if it is new.
    pub fn intern(&mut self, name: &str, arity: usize, role: Role, limits: &Limits) -> Result<Kind> {
        let key = (name.to_owned(), arity);
        if let Some(&kind) = self.kinds.get(&key) {
            return Ok(kind);
        }
        if self.symbols.len() as u64 >= limits.get(Limit::Symbols) {
            return Err(limits.passed(Limit::Symbols));
        }
        let kind = Kind(self.symbols.len() as u16);
        self.symbols.push(Symbol { name: name.to_owned(), arity, role });
        self.kinds.insert(key, kind);
        Ok(kind)
    }

    #[inline]
    pub fn symbol(&self, kind: Kind) -> &Symbol {
        &self.symbols[kind.index()]
    }

    /// Every kind, in the order of [`Kind::index`].
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Kind, &Symbol)> {
        self.symbols.iter().enumerate().map(|(index, symbol)| (Kind(index as u16), symbol))
    }
}
