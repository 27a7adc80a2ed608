//! Symbols, rules, matching and the rope. Nothing here knows of drawing.

mod alphabet;
mod grammar;

pub(crate) use alphabet::{Alphabet, Kind, Role};
pub(crate) use grammar::{Grammar, Rule, Template};
