//! How the turtle starts, and what its symbols do.

use super::{Command, faults};
use crate::diagnostic::{Code, Result};
use crate::expr::real_text;
use crate::geometry::Vec3;
use crate::marks::{Tint, Width};
use crate::rewrite::{Kind, System};

#[derive(Clone, Debug)]
pub(crate) struct Setup {
    /// One for each kind of module in the alphabet.
    pub commands: Vec<Command>,
    pub angle: f64,
    pub heading: f64,
    pub step: f64,
    pub thinning: f64,
    pub factor: f64,
    pub tint: Tint,
    /// The direction, as written, and the susceptibility.
    pub tropism: Option<(Vec3, f64)>,
}

impl Default for Setup {
    fn default() -> Self {
        Self {
            commands: Vec::new(),
            angle: 90.0,
            heading: 90.0,
            step: 1.0,
            thinning: 0.7,
            factor: 1.0,
            tint: Tint::Plain,
            tropism: None,
        }
    }
}

impl Setup {
    /// Whether the turtle needs a frame in space.
    pub(super) fn is_solid(&self) -> bool {
        let leaves_the_plane =
            |command: &Command| matches!(command, Command::Pitch(_) | Command::Roll(_) | Command::Level);
        self.tropism.is_some() || self.commands.iter().any(leaves_the_plane)
    }

    /// Whether a run of modules draws the same shape wherever the turtle starts it.
    pub(super) fn can_summarise(&self) -> bool {
        self.why_walked() == UNSHARED
    }

    /// Why every module must be read.
    pub(super) fn why_walked(&self) -> &'static str {
        let has = |wanted: fn(&Command) -> bool| self.commands.iter().any(wanted);
        if self.tropism.is_some() || has(|command| *command == Command::Level) {
            "with `tropism` or `$`, a part's shape depends on the way it faces, so no part can be left out"
        } else if has(|command| matches!(command, Command::FreeForward { .. }))
            || (has(|command| matches!(command, Command::FixedTurn(_))) && has(|command| *command == Command::Mirror))
        {
            "with two headings, or a turn that ignores mirroring, parts do not keep their shape, so none can be left out"
        } else {
            UNSHARED
        }
    }

    /// What `!` does to the width.
    pub(super) fn rewidth(&self, kind: Kind, amount: Option<f64>, system: &System) -> Result<Width> {
        match amount {
            None => Ok(Width { factor: self.thinning, absolute: false }),
            Some(width) if width >= 0.0 => Ok(Width { factor: width, absolute: true }),
            Some(width) => Err(Code::BadValue
                .error(format!("a width cannot be negative, but `!` is given {}", real_text(width)))
                .at(faults::place_of(kind, system.grammar))),
        }
    }

    /// What `<` divides the step by.
    pub(super) fn divisor(&self, kind: Kind, system: &System) -> Result<f64> {
        if self.factor == 0.0 {
            return Err(Code::DivisionByZero
                .error("`<` divides the step by `factor`, which is 0")
                .at(faults::place_of(kind, system.grammar)));
        }
        Ok(self.factor)
    }
}

const UNSHARED: &str = "too few of its parts are alike, or close their own branches, for any to be left out";

/// Fractint's step through its 256 pens, which passes over pen 0, the background.
pub(super) fn shifted_pen(tint: Tint, sign: i32, amount: Option<f64>) -> Tint {
    let pens = (amount.unwrap_or(0.0) % 256.0) as i32;
    match (tint.pen() + sign * pens).rem_euclid(256) {
        0 => Tint::Pen(if sign > 0 { 1 } else { 255 }),
        pen => Tint::Pen(pen),
    }
}
