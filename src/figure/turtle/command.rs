//! What symbols tell the turtle.

use crate::color::Color;

/// A module's first parameter, where it has one, is the amount.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Command {
    Nothing,
    /// A step, which may leave a line, and may add a vertex to an open polygon.
    Forward {
        draws: bool,
        vertex: bool,
    },
    /// The sign is 1 for `+`, `&` and `\`, and -1 for their opposites.
    Turn(f64),
    Pitch(f64),
    Roll(f64),
    About,
    Level,
    Push,
    Pop,
    OpenPolygon,
    Vertex,
    ClosePolygon,
    Thin,
    NextColor,
    Lengthen,
    Shorten,
    Scale,
    Mirror,
    SetColor(Color),
    Dot,
    QueryPosition,
    QueryHeading,
    /// Fractint's `D` and `M`: a step along a second heading.
    FreeForward {
        draws: bool,
    },
    /// Fractint's `\` (1) and `/` (-1): turns the second heading.
    FreeTurn(f64),
    /// Fractint's `|`: turns by these degrees, whether mirrored or not.
    FixedTurn(f64),
    /// Fractint's `<` (1) and `>` (-1): steps through 256 pens and passes over pen 0.
    ShiftColor(i32),
}

impl Command {
    /// The meaning of a symbol in a script that does not change it. `@color` is not here, as it holds its colour.
    pub fn of(symbol: &str) -> Self {
        match symbol {
            "F" => Self::Forward { draws: true, vertex: true },
            "G" => Self::Forward { draws: true, vertex: false },
            "f" => Self::Forward { draws: false, vertex: true },
            "g" => Self::Forward { draws: false, vertex: false },
            "+" => Self::Turn(1.0),
            "-" => Self::Turn(-1.0),
            "&" => Self::Pitch(1.0),
            "^" => Self::Pitch(-1.0),
            "\\" => Self::Roll(1.0),
            "/" => Self::Roll(-1.0),
            "|" => Self::About,
            "$" => Self::Level,
            "[" => Self::Push,
            "]" => Self::Pop,
            "{" => Self::OpenPolygon,
            "." => Self::Vertex,
            "}" => Self::ClosePolygon,
            "!" => Self::Thin,
            "'" => Self::NextColor,
            ">" => Self::Lengthen,
            "<" => Self::Shorten,
            "@scale" => Self::Scale,
            "@mirror" => Self::Mirror,
            "@dot" => Self::Dot,
            "?P" => Self::QueryPosition,
            "?H" => Self::QueryHeading,
            _ => Self::Nothing,
        }
    }
}
