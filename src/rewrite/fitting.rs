//! Finding the largest generation that is within the limits, to offer in place of one that is not.

use crate::diagnostic::{Fact, Fault};

/// Whether a generation is within the limits. That can depend on its use, which rewriting does not know.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fit {
    Always,
    /// Only without its `interpret` rules, say, or only as a tree of summaries.
    Sometimes,
    Never,
}

/// Adds what some trials show to the refusal of generation `refused`. They start at `guess`, which is earlier.
///
/// A generation is offered only if it always fits, and called the largest only if the next never does.
pub(super) fn offer_fitting(refusal: Fault, refused: u32, guess: u32, trials: u64, fit: impl Fn(u32) -> Fit) -> Fault {
    // The generations from `low` up to `high` are in doubt.
    let (mut low, mut high, mut fit_of_high) = (0, refused, Fit::Never);
    let (mut generation, mut stride) = (guess, 1_u32);
    for _ in 0..trials {
        // Strides start short, as the guess is usually right and a trial is slow.
        match fit(generation) {
            Fit::Always => {
                low = generation + 1;
                generation = generation.saturating_add(stride).min(low.midpoint(high));
            }
            partial => {
                (high, fit_of_high) = (generation, partial);
                generation = generation.saturating_sub(stride).max(low.midpoint(high));
            }
        }
        if low == high {
            break;
        }
        stride = stride.saturating_mul(2);
    }
    match low.checked_sub(1) {
        Some(largest) if low == high && fit_of_high == Fit::Never => refusal.fact(Fact::LargestIterations(largest)),
        Some(fitting) => refusal.help(format!("generation {fitting} fits, and later ones may, depending on their use")),
        None => refusal,
    }
}
