//! L-systems: a word, and the turtle that draws it.

mod command;

pub(crate) use command::Command;

use super::Generations;
use crate::geometry::{Transform, Vec3};
use crate::marks::Tint;
use crate::rewrite::Grammar;

#[derive(Clone, Debug)]
pub(crate) struct LSystem {
    pub grammar: Grammar,
    pub turtle: Setup,
    pub generations: Generations,
}

/// How the turtle starts, and what its symbols do.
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
    pub camera: Transform,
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
            camera: Transform::IDENTITY,
        }
    }
}
