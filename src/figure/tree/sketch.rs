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
const COARSER: f64 = 1.19;
/// Rather than leave out parts of this many pixels, a picture may take this many times its budget.
const VISIBLE: f64 = 2.0;
const OVERRUN: f64 = 3.0;
/// Past this many marks for each cell of the window, most fall on ink.
const CROWDED: f64 = 0.5;
/// A rehearsal gives up after this many steps, or as many as the budget has marks.
const REHEARSAL_STEPS: u64 = 20_000_000;
/// Each rehearsal is this much finer than the last. It then takes at most about three times the work.
const REHEARSAL_RATIO: f64 = 1.4;
/// How many times the detail of a delicate figure may be halved, while it stays within this share of the budget.
const REFINEMENTS: u32 = 2;
const CHEAP: f64 = 0.25;

impl Tree {
    /// Returns the detail, in pixels, that was left out, or `None`, with nothing drawn, if there are too many marks.
    pub fn sketch(&self, wanted: &Wanted, sink: &mut dyn Sink, job: &Job) -> Result<Option<f64>> {
        let limit = job.limits.get(Limit::Segments);
        let budget = wanted.budget.map_or(limit, |budget| budget.min(limit));
        let affordable = self.affordable_detail(wanted, budget, job)?;
        let rehearsed = match affordable {
            // What is under a pixel, or hidden by the line, is not worth a rehearsal.
            Some((detail, _)) if detail <= wanted.detail.max(1.0).max(wanted.width / 4.0) => None,
            _ => self.rehearsed_detail(wanted, affordable.map_or(COARSEST, |(detail, _)| detail), budget, job)?,
        };
        let Some((detail, marks)) = rehearsed.map(|detail| (detail, f64::INFINITY)).or(affordable) else {
            // A budget is only a wish, where no coarser picture is cheaper.
            return if budget < limit { self.sketch(&Wanted { budget: None, ..*wanted }, sink, job) } else { Ok(None) };
        };
        let wanted = Wanted { detail, ..*wanted };
        let coverage = Coverage::new(&wanted).filter(|coverage| marks > CROWDED * coverage.cells());
        let artist = Artist::new(self, &wanted, coverage, sink, job);
        let artist = if rehearsed.is_some() { artist.piled_up() } else { artist };
        artist.draw(limit.saturating_mul(8))?.map(|_| Some(detail)).ok_or_else(|| job.limits.passed(Limit::Segments))
    }

    /// The detail nearest to the one wanted at which all the marks are within the budget, and their number.
    fn affordable_detail(&self, wanted: &Wanted, budget: u64, job: &Job) -> Result<Option<(f64, f64)>> {
        let count = |detail: f64| self.count_marks(&wanted.camera, wanted.window, detail * wanted.pixel / 2.0, job);
        let (mut detail, mut marks) = (wanted.detail, count(wanted.detail)?);
        for _ in (0..REFINEMENTS).filter(|_| wanted.is_delicate && wanted.budget.is_some()) {
            let finer = count(detail / 2.0)?;
            if finer > CHEAP * budget as f64 {
                break;
            }
            (detail, marks) = (detail / 2.0, finer);
        }
        // A wide line is slow to draw, and hides what is much smaller than itself.
        let cost = (wanted.width * wanted.width / 4.0).clamp(1.0, 64.0);
        while wanted.budget.is_some() && marks * cost > budget as f64 && COARSER * detail < wanted.width / 4.0 {
            detail *= COARSER;
            marks = count(detail)?;
        }
        let finest = (detail, marks);
        while marks > budget as f64 {
            if wanted.budget.is_some() && detail > VISIBLE && finest.1 <= OVERRUN * budget as f64 {
                return Ok(Some(finest));
            }
            if wanted.budget.is_none() || detail > COARSEST {
                return Ok(None);
            }
            detail *= if marks.is_finite() { COARSER } else { 4.0 };
            marks = count(detail)?;
        }
        Ok(Some((detail, marks)))
    }

    /// The finest detail, below `coarsest`, that is within the budget once marks that fall on ink are left out.
    /// Only a rehearsal tells how many those are, and coarse ones cost little.
    fn rehearsed_detail(&self, wanted: &Wanted, coarsest: f64, budget: u64, job: &Job) -> Result<Option<f64>> {
        let ladder = std::iter::successors(Some(wanted.detail), |detail| {
            Some(detail * REHEARSAL_RATIO)
                .filter(|&coarser| 0.0 < coarser && coarser < coarsest && wanted.budget.is_some())
        });
        let most_steps = budget.max(REHEARSAL_STEPS);
        let (mut finest, mut load) = (None, 0.5);
        for detail in ladder.collect::<Vec<_>>().into_iter().rev() {
            let trial = Wanted { detail, ..*wanted };
            let Some(coverage) = Coverage::new(&trial) else { break };
            // The last rehearsal is not needed if the one before left room enough.
            if load < 0.3 && detail == wanted.detail {
                return Ok(Some(detail));
            }
            let mut drawn = 0;
            let mut count = |_: &Segment| {
                drawn += 1;
                Ok(())
            };
            let steps = Artist::new(self, &trial, Some(coverage), &mut count, job).piled_up().draw(most_steps)?;
            load = steps
                .map_or(f64::INFINITY, |steps| (steps as f64 / most_steps as f64).max(drawn as f64 / budget as f64));
            finest = if load <= 1.0 { Some(detail) } else { finest };
            if load > 0.6 {
                break;
            }
        }
        Ok(finest)
    }
}
