//! How far a figure is grown, and how far it can be.

use dashu_int::UBig;

use crate::diagnostic::{Fact, Fault, Result, Span};
use crate::job::Job;
use crate::limits::{Limit, grouped};

/// With no `iterations`, a figure grows for at most this many generations, to at most this many modules or edges.
pub(super) const DEFAULT_GENERATIONS: u32 = 20;
pub(super) const DEFAULT_SIZE: u64 = 30_000;

/// How many times a growing figure is rewritten.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Generations {
    /// `None` leaves the choice to the figure's size.
    pub count: Option<u32>,
    /// The `iterations` statement, or else the statement that starts the figure.
    pub span: Span,
}

impl Generations {
    /// The count, once [`Figure::settle_generations`](super::Figure::settle_generations) has chosen it.
    pub(super) fn settled(self) -> u32 {
        self.count.unwrap_or_default()
    }
}

/// Refuses `generation` if its size is past the limit, and names the largest generation that is not.
pub(super) fn check_generation(
    generation: u32,
    size: &UBig,
    limit: Limit,
    job: &Job,
    size_at: impl Fn(u32) -> Option<UBig>,
) -> Result<()> {
    let most = UBig::from(job.limits.get(limit));
    if *size <= most {
        return Ok(());
    }
    let largest = largest_generation(generation, |generation| size_at(generation).is_some_and(|size| size <= most));
    Err(largest.map(Fact::LargestIterations).into_iter().fold(job.limits.refusal(limit, grouped(size)), Fault::fact))
}

/// A generation below `too_large` that fits, and whose next does not.
pub(crate) fn largest_generation(too_large: u32, fits: impl Fn(u32) -> bool) -> Option<u32> {
    // Doubling first keeps the search among small generations, which are quick to size.
    let (mut fitting, mut failing) = (0, too_large.min(1));
    while failing < too_large && fits(failing) {
        (fitting, failing) = (failing, too_large.min(2 * failing));
    }
    while failing - fitting > 1 {
        let middle = fitting.midpoint(failing);
        *(if fits(middle) { &mut fitting } else { &mut failing }) = middle;
    }
    (fitting > 0 || (too_large > 0 && fits(0))).then_some(fitting)
}
