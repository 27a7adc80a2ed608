//! What names mean at one place in a script.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Function, Value};
use crate::diagnostic::{Fault, Span};

/// The script's own names.
#[derive(Debug, Default)]
pub(crate) struct Globals {
    pub definitions: FxHashMap<String, Definition>,
    pub iterations: Iterations,
}

#[derive(Debug)]
pub(crate) struct Definition {
    /// Of its statement in the script. Only later statements see it.
    pub position: usize,
    pub span: Span,
    pub meaning: Meaning,
}

#[derive(Clone, Debug)]
pub(crate) enum Meaning {
    /// Not evaluated yet.
    Pending,
    Value(Value),
    Function(Arc<Function>),
    /// Its uses fail with the same fault, which is reported once.
    Broken(Fault),
}

/// The state of the built-in name `iterations`.
#[derive(Clone, Debug, Default)]
pub(crate) enum Iterations {
    #[default]
    Unset,
    Pending,
    Set(u32),
    Broken(Fault),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Scope<'a> {
    /// Of the statement in the script.
    pub position: usize,
    pub slots: FxHashMap<&'a str, usize>,
    /// Whether `generation` has a value.
    pub grows: bool,
    pub formula: Option<Formula>,
}

/// A formula of a point, in which `x` and `y` are the parts of slot 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Formula {
    OfPoint,
    /// Also, `c` is slot 1.
    Escape,
}

impl<'a> Scope<'a> {
    pub fn at(position: usize) -> Self {
        Self { position, ..Self::default() }
    }

    pub fn with_slots(self, names: impl IntoIterator<Item = &'a str>) -> Self {
        Self { slots: names.into_iter().zip(0..).collect(), ..self }
    }

    pub fn growing(self) -> Self {
        Self { grows: true, ..self }
    }
}
