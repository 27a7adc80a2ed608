//! A script as it is written, with the place of every part.

use std::rc::Rc;

use num_complex::Complex64;

use super::Keyword;
use crate::color::Color;
use crate::diagnostic::Span;

#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub keyword: Keyword,
    pub span: Span,
    /// What follows the keyword; in a `let`, only the expression.
    pub value_span: Span,
    pub body: Body,
}

impl Statement {
    pub fn as_let(&self) -> Option<&Let> {
        if let Body::Let(definition) = &self.body { Some(definition) } else { None }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Body {
    /// On, unless `off` follows the keyword.
    Switch(bool),
    /// One expression or more, with the unit of the first.
    Values(Vec<Expression>, Option<Suffix>),
    /// A seed in plain digits, which may have more of them than a float can hold.
    Digits(u64),
    Text(String),
    Names(Vec<Name>),
    /// A lone name in a `palette` may be that of a gradient, so colours are not read yet.
    Colors(Vec<Name>),
    Paper {
        name: String,
        landscape: bool,
    },
    Sides(Vec<(Expression, Option<Suffix>)>),
    Word(Vec<Module>),
    Let(Box<Let>),
    Rule(Box<Rule>),
    Path(Box<MarkedPath>),
    Formula(Vec<Name>, Expression),
    Map(Box<Map>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Suffix {
    Unit(crate::page::Unit),
    Percent,
}

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Let {
    pub name: Name,
    /// Present for a function.
    pub parameters: Option<Vec<Name>>,
    pub value: Expression,
    pub range: Option<[Expression; 2]>,
}

#[derive(Clone, Debug)]
pub(crate) struct Module {
    pub symbol: Rc<Symbol>,
    pub arguments: Box<[Expression]>,
    pub span: Span,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Symbol {
    /// In its plain spelling.
    pub name: String,
    /// Of `@color(…)`.
    pub color: Option<Color>,
}

/// The arguments of the modules on its left side are all distinct names.
#[derive(Clone, Debug, Default)]
pub(crate) struct Rule {
    pub left: Vec<Module>,
    pub predecessor: Vec<Module>,
    pub right: Vec<Module>,
    pub guard: Option<Expression>,
    pub successor: Vec<Module>,
    pub weight: Option<Expression>,
}

impl Rule {
    pub fn left_side(&self) -> impl Iterator<Item = &Module> {
        self.left.iter().chain(&self.predecessor).chain(&self.right)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct MarkedPath {
    pub path: Expression,
    pub marks: Vec<Mark>,
    pub weight: Option<Expression>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    pub kind: MarkKind,
    /// Counted from 1.
    pub edge: usize,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum MarkKind {
    Keep,
    Flip,
    Turn,
    Hide,
}

#[derive(Clone, Debug)]
pub(crate) struct Map {
    /// The coefficients, or the one thing before the arrow.
    pub values: Vec<Expression>,
    pub image: Option<Expression>,
    pub reversed: Option<Span>,
    pub weight: Option<Expression>,
}

#[derive(Clone, Debug)]
pub(crate) struct Expression {
    pub form: Form,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Form {
    Number(Complex64),
    Name(String),
    /// Marked with `°`, which changes nothing.
    Degrees(Box<Expression>),
    Negate(Box<Expression>),
    Not(Box<Expression>),
    /// Operators applied from the left. A long sum is one flat chain, so that no walk of the tree goes deep.
    Chain(Box<Expression>, Vec<(Infix, Expression)>),
    Call(Name, Vec<Expression>),
    List(Vec<Expression>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Infix {
    Or,
    And,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

impl Expression {
    pub fn as_name(&self) -> Option<&str> {
        if let Form::Name(name) = &self.form { Some(name) } else { None }
    }

    /// Calls `visit` on this expression and on all that are inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match &self.form {
            Form::Number(_) | Form::Name(_) => {}
            Form::Degrees(inner) | Form::Negate(inner) | Form::Not(inner) => inner.walk(visit),
            Form::Chain(first, rest) => {
                first.walk(visit);
                rest.iter().for_each(|(_, operand)| operand.walk(visit));
            }
            Form::Call(_, all) | Form::List(all) => all.iter().for_each(|inner| inner.walk(visit)),
        }
    }

    /// The names of the values and functions that it uses.
    pub fn names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        self.walk(&mut |inner| match &inner.form {
            Form::Name(text) | Form::Call(Name { text, .. }, _) => names.push(text.as_str()),
            _ => {}
        });
        names
    }
}
