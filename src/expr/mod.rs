//! Expressions: compiled once, with names as indices, and then evaluated many times.

pub(crate) mod arithmetic;
mod builtin;
mod eval;
mod tree;
mod value;

pub(crate) use builtin::Builtin;
pub(crate) use eval::Evaluator;
pub(crate) use tree::{Expr, Function, Node, Operator, Traits};
pub(crate) use value::{Value, real_text};
