//! Finding the largest generation that is within the limits, to offer in place of one that is not.

use crate::diagnostic::{Fact, Fault};

/// Whether a generation is within the limits. That can depend on its use, which may not be known.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fit {
    Always,
    /// Only without its `interpret` rules, say, or only as a tree of summaries.
    Sometimes,
    Never,
}

impl From<bool> for Fit {
    fn from(fits: bool) -> Self {
        if fits { Self::Always } else { Self::Never }
    }
}

/// Enough to settle any range of generations, by doubling and then halving.
pub(crate) const EVERY_TRIAL: u64 = 2 * u32::BITS as u64;

/// Adds what some trials show to the refusal of generation `refused`. They start at `guess`, which is earlier.
///
/// A generation is offered only if it always fits, and called the largest only if the next never does.
pub(crate) fn offer_fitting(refusal: Fault, refused: u32, guess: u32, trials: u64, fit: impl Fn(u32) -> Fit) -> Fault {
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
        Some(fitting) => refusal.fact(Fact::FittingIterations(fitting)),
        None => refusal,
    }
}
