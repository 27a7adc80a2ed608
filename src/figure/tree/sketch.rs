//! Choosing how much of a tree to draw.

use super::Tree;
use super::artist::Artist;
use crate::diagnostic::Result;
use crate::figure::coverage::Coverage;
use crate::job::Job;
use crate::limits::Limit;
use crate::marks::{Segment, Sink, Wanted};

/// A picture any coarser than this many pixels would say little of the figure.
const COARSEST: f64 = 16.0;
/// Past this many marks for each cell of the window, most fall on ink.
const CROWDED: f64 = 0.5;
/// A rehearsal gives up after this many steps, or as many as the budget has marks.
const REHEARSAL_STEPS: u64 = 20_000_000;
/// How many times the detail of a delicate figure may be halved, while it stays within this share of the budget.
const REFINEMENTS: u32 = 2;
const CHEAP: f64 = 0.125;

impl Tree {
    /// Returns the detail, in pixels, that was left out, or `None`, with nothing drawn, if there are too many marks.
    pub fn sketch(&self, wanted: &Wanted, sink: &mut dyn Sink, job: &Job) -> Result<Option<f64>> {
        let limit = job.limits.get(Limit::Segments);
        let budget = wanted.budget.map_or(limit, |budget| budget.min(limit));
        let mut wanted = *wanted;
        if wanted.is_delicate && wanted.budget.is_some() {
            for _ in 0..REFINEMENTS {
                if self.count_marks(wanted.window, wanted.detail * wanted.pixel / 4.0, job)? > CHEAP * budget as f64 {
                    break;
                }
                wanted.detail /= 2.0;
            }
        }
        let mut rehearsed: Option<f64> = None;
        let (coverage, is_piled_up) = loop {
            let marks = self.count_marks(wanted.window, wanted.detail * wanted.pixel / 2.0, job)?;
            let coverage = || Coverage::new(&wanted).filter(|coverage| marks > CROWDED * coverage.cells());
            if marks <= budget as f64 {
                break (coverage(), false);
            }
            // Only a rehearsal tells how many marks fall on ink.
            let rehearses = rehearsed.is_none_or(|before| marks < before / 2.0) && coverage().is_some();
            if rehearses {
                let mut drawn = 0;
                let mut count = |_: &Segment| {
                    drawn += 1;
                    Ok(())
                };
                let steps = wanted.budget.map_or(limit, |_| REHEARSAL_STEPS.max(budget));
                if Artist::new(self, &wanted, coverage(), &mut count, job).piled_up().draw(steps)? && drawn <= budget {
                    break (coverage(), true);
                }
                rehearsed = Some(marks);
            }
            if wanted.budget.is_none() || wanted.detail > COARSEST {
                return Ok(None);
            }
            wanted.detail *= if rehearses { 1.4 } else { 1.2 };
        };
        let artist = Artist::new(self, &wanted, coverage, sink, job);
        let artist = if is_piled_up { artist.piled_up() } else { artist };
        if artist.draw(limit.saturating_mul(8))? {
            Ok(Some(wanted.detail))
        } else {
            Err(job.limits.passed(Limit::Segments))
        }
    }
}
