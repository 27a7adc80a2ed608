//! Escape-time sets.

use num_complex::Complex64;

use crate::color::Color;
use crate::diagnostic::Span;
use crate::expr::Expr;

#[derive(Clone, Debug)]
pub(crate) struct EscapeSet {
    /// Slot 0 is z and slot 1 is c. `None` is z² + c.
    pub formula: Option<Expr>,
    pub varies: Varies,
    /// At least 1.
    pub iterations: u32,
    pub radius: f64,
    pub inside: Color,
    /// Each pixel is the mean of this many samples across and as many down.
    pub supersample: u32,
    pub seed: u64,
    /// The `iterations` statement, or else the one that starts the figure.
    pub span: Span,
}

/// What a pixel's position stands for.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Varies {
    Parameter { start: Complex64 },
    Start { parameter: Complex64 },
}
