//! Compiled expressions: names are slots, and `let` constants are values.

use std::sync::Arc;

use super::{Builtin, Value};
use crate::diagnostic::Span;

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub node: Node,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Node {
    Constant(Value),
    /// A parameter of the rule, formula or function that the expression is in.
    Slot(usize),
    Generation,
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    /// `if`, and also `&&` and `||`, which evaluate only what they need.
    If(Box<[Expr; 3]>),
    Builtin(Builtin, Vec<Expr>),
    Call(Arc<Function>, Vec<Expr>),
    List(Vec<Expr>),
    /// `apply(f, path)`
    Apply(Arc<Function>, Box<Expr>),
    /// `iterate(f, start, times)`
    Iterate(Arc<Function>, Box<[Expr; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
}

/// A user's function. Its body can call only earlier ones, so there is no recursion.
#[derive(Debug)]
pub(crate) struct Function {
    pub name: String,
    pub arity: usize,
    pub body: Expr,
    pub traits: Traits,
    /// The steps of its own body, without those of the functions it calls.
    pub(super) size: u64,
}

impl Function {
    pub fn new(name: String, arity: usize, body: Expr) -> Self {
        fn size(expr: &Expr) -> u64 {
            1 + expr.operands().iter().map(size).sum::<u64>()
        }
        Self { name, arity, traits: body.traits(), size: size(&body), body }
    }
}

/// What an expression involves, through all its calls.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Traits {
    pub is_random: bool,
    pub generation: bool,
    pub slots: bool,
    /// The most levels of nesting.
    pub depth: u32,
    /// Roughly the steps to evaluate it once, with `apply` and `iterate` calling once.
    pub cost: u64,
}

impl Traits {
    pub fn is_constant(self) -> bool {
        !(self.is_random || self.generation || self.slots)
    }

    pub fn and(self, other: Self) -> Self {
        Self {
            is_random: self.is_random || other.is_random,
            generation: self.generation || other.generation,
            slots: self.slots || other.slots,
            depth: self.depth.max(other.depth),
            cost: self.cost.saturating_add(other.cost),
        }
    }
}

impl Expr {
    pub fn real(value: f64, span: Span) -> Self {
        Self { node: Node::Constant(value.into()), span }
    }

    pub fn constant(&self) -> Option<&Value> {
        if let Node::Constant(value) = &self.node { Some(value) } else { None }
    }

    pub fn operands(&self) -> &[Expr] {
        match &self.node {
            Node::Constant(_) | Node::Slot(_) | Node::Generation => &[],
            Node::Negate(one) | Node::Not(one) | Node::Apply(_, one) => std::slice::from_ref(one),
            Node::Binary(_, two) | Node::Iterate(_, two) => &two[..],
            Node::If(three) => &three[..],
            Node::Builtin(_, all) | Node::Call(_, all) | Node::List(all) => all,
        }
    }

    pub fn traits(&self) -> Traits {
        let own = match &self.node {
            Node::Slot(_) => Traits { slots: true, ..Traits::default() },
            Node::Generation => Traits { generation: true, ..Traits::default() },
            Node::Builtin(builtin, _) => Traits { is_random: builtin.is_random(), ..Traits::default() },
            Node::Call(function, _) | Node::Apply(function, _) | Node::Iterate(function, _) => {
                Traits { slots: false, ..function.traits }
            }
            _ => Traits::default(),
        };
        let all = self.operands().iter().fold(own, |sum, operand| sum.and(operand.traits()));
        Traits { depth: all.depth + 1, cost: all.cost.saturating_add(1), ..all }
    }
}
