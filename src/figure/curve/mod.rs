//! Substitution curves: every edge is replaced by a generator, or refined by a formula.

use num_complex::Complex64;

use super::Generations;
use crate::expr::Expr;

#[derive(Clone, Debug)]
pub(crate) struct Curve {
    /// At least two points.
    pub initiator: Vec<Complex64>,
    /// One for each edge of the initiator.
    pub marks: Vec<EdgeMarks>,
    pub rule: Substitution,
    pub generations: Generations,
    pub seed: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct EdgeMarks {
    pub keep: bool,
    pub hide: bool,
    pub flip: bool,
    pub turn: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Substitution {
    /// With none, edges stay as they are. Otherwise some weight is above 0.
    Generators(Vec<Generator>),
    /// Slots 0 and 1 are the ends of the edge.
    Refine(Expr),
}

#[derive(Clone, Debug)]
pub(crate) struct Generator {
    /// A constant, unless it uses chance or `generation`.
    pub path: Expr,
    /// By edge. Edges past the end have no marks.
    pub marks: Vec<EdgeMarks>,
    pub weight: f64,
}
