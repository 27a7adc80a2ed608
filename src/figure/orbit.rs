//! Orbits: the points that one formula visits.

use num_complex::Complex64;

use crate::diagnostic::Span;
use crate::expr::Expr;

#[derive(Clone, Debug)]
pub(crate) struct Orbit {
    /// Slot 0 is the point.
    pub formula: Expr,
    pub start: Complex64,
    pub points: Option<u64>,
    pub seed: u64,
    /// The `points` statement, or else the formula.
    pub span: Span,
}
