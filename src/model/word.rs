//! A word as the model holds it: a flat list of modules.

use super::grammar::{Pattern, module_text};
use crate::chance::Key;

#[derive(Clone)]
pub struct Module {
    pub symbol: &'static str,
    pub parameters: Vec<f64>,
    pub key: Key,
}

impl Module {
    pub fn is(&self, pattern: &Pattern) -> bool {
        (self.symbol, self.parameters.len()) == *pattern
    }
}

pub fn print(word: &[Module]) -> String {
    word.iter().map(|module| module_text(module.symbol, module.parameters.iter().map(f64::to_string))).collect()
}
