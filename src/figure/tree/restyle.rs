//! Changes of style, which compose without knowing the style that they will meet.

use std::sync::Arc;

use crate::marks::{Style, Tint, Width};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Restyle {
    tint: Retint,
    /// A width that is not absolute multiplies the one before.
    pub width: Width,
    pub depth: u32,
    pub map: Option<u32>,
}

#[derive(Clone, Debug, Default, PartialEq)]
enum Retint {
    #[default]
    Keep,
    Set(Tint),
    Advance(i32),
    /// The new pen for each of 256 old ones.
    Table(Arc<[u8; 256]>),
}

impl Retint {
    #[inline]
    fn apply(&self, tint: Tint) -> Tint {
        match self {
            Self::Keep => tint,
            Self::Set(tint) => *tint,
            Self::Advance(pens) => tint.advanced(*pens),
            Self::Table(table) => Tint::Pen(table[usize::from(tint.pen() as u8)].into()),
        }
    }

    fn table(new_tint: impl Fn(Tint) -> Tint) -> Self {
        Self::Table(Arc::new(std::array::from_fn(|pen| new_tint(Tint::Pen(pen as i32)).pen() as u8)))
    }
}

impl Restyle {
    pub fn set_tint(tint: Tint) -> Self {
        Self { tint: Retint::Set(tint), ..Self::default() }
    }

    pub fn next_pen() -> Self {
        Self { tint: Retint::Advance(1), ..Self::default() }
    }

    /// Any change among 256 pens.
    pub fn map_pens(new_tint: impl Fn(Tint) -> Tint) -> Self {
        Self { tint: Retint::table(new_tint), ..Self::default() }
    }

    pub fn widen(width: Width) -> Self {
        Self { width, ..Self::default() }
    }

    pub fn deepen(depth: u32) -> Self {
        Self { depth, ..Self::default() }
    }

    pub fn last_map(map: u32) -> Self {
        Self { map: Some(map), ..Self::default() }
    }

    pub fn changes_tint(&self) -> bool {
        self.tint != Retint::Keep
    }

    /// This change and then another.
    pub fn then(&self, later: &Self) -> Self {
        let tint = match (&self.tint, &later.tint) {
            (only, Retint::Keep) | (Retint::Keep, only) | (_, only @ Retint::Set(_)) => only.clone(),
            (Retint::Set(tint), later) => Retint::Set(later.apply(*tint)),
            (Retint::Advance(first), Retint::Advance(second)) => {
                Retint::Advance(Tint::Pen(*first).advanced(*second).pen())
            }
            (first, second) => Retint::table(|tint| second.apply(first.apply(tint))),
        };
        let depth = self.depth.saturating_add(later.depth);
        Self { tint, width: self.width.then(later.width), depth, map: later.map.or(self.map) }
    }

    #[inline]
    pub fn apply(&self, style: Style) -> Style {
        Style {
            tint: self.tint.apply(style.tint),
            width: style.width.then(self.width),
            depth: style.depth.saturating_add(self.depth),
            map: self.map.unwrap_or(style.map),
        }
    }
}
