//! The kinds of figure. Each turns its definition into marks.

pub(crate) mod chaos;
pub(crate) mod curve;
pub(crate) mod escape;
mod formula;
pub(crate) mod maps;
pub(crate) mod orbit;
pub(crate) mod shapes;
pub(crate) mod turtle;

use crate::diagnostic::Span;

#[derive(Clone, Debug)]
pub(crate) enum Figure {
    LSystem(turtle::LSystem),
    Curve(curve::Curve),
    Shapes(shapes::ShapeSystem),
    Chaos(chaos::ChaosGame),
    Orbit(orbit::Orbit),
    Escape(escape::EscapeSet),
}

/// How many times a growing figure is rewritten.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Generations {
    /// `None` leaves the choice to the figure's size.
    pub count: Option<u32>,
    /// The `iterations` statement, or else the statement that starts the figure.
    pub span: Span,
}
