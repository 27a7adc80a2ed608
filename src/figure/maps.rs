//! The maps of an iterated function system.

use crate::diagnostic::Span;
use crate::expr::Expr;
use crate::geometry::Transform;

#[derive(Clone, Debug)]
pub(crate) struct Map {
    pub form: Form,
    /// Whether a `shape` system runs this copy backwards.
    pub reversed: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Form {
    /// Also every formula that is affine and draws nothing.
    Affine(Transform),
    /// Slot 0 is the point.
    Formula(Expr),
}
