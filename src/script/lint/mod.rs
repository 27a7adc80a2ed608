//! Warnings about an L-system that resolves, but may not be what was meant.

mod lookalikes;
mod rules;
mod usage;

use super::symbols::Listed;
use crate::diagnostic::{Fault, Span};
use crate::figure::turtle::Command;
use crate::rewrite::Grammar;
use crate::syntax::Statement;

/// `places` is where each kind is first written.
pub(super) fn check(
    statements: &[Statement],
    grammar: &Grammar,
    commands: &[Command],
    places: &[Span],
    listed: &Listed,
) -> Vec<Fault> {
    let warnings = lookalikes::check(statements, grammar, places, listed);
    // A wrong character also makes rules idle, and that would only hide the cause.
    if warnings.is_empty() { rules::check(grammar, commands, places, listed) } else { warnings }
}
