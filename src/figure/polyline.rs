//! Giving the segments of a figure that has no turtle to a sink, and counting them against the limit.

use crate::diagnostic::Result;
use crate::geometry::Vec3;
use crate::job::Job;
use crate::limits::Limit;
use crate::marks::{Segment, Sink, Style, continues};

pub(super) struct Polyline<'a> {
    sink: &'a mut dyn Sink,
    job: &'a Job,
    last_end: Option<Vec3>,
    steps: u64,
}

impl<'a> Polyline<'a> {
    /// Progress and the limit are looked at once in this many segments.
    const BATCH: u64 = 1 << 12;

    pub fn new(sink: &'a mut dyn Sink, job: &'a Job) -> Self {
        Self { sink, job, last_end: None, steps: 0 }
    }

    #[inline]
    pub fn line(&mut self, from: Vec3, to: Vec3, style: Style) -> Result<()> {
        let continues = self.last_end.replace(to).is_some_and(|end| continues(end, from, to));
        self.sink.segment(&Segment { from, to, frame: None, continues, style, along: None })?;
        self.steps += 1;
        if !self.steps.is_multiple_of(Self::BATCH) {
            return Ok(());
        }
        // The size was forecast. This stops only a figure that turns out much larger.
        if self.steps / 2 > self.job.limits.get(Limit::Segments) {
            return Err(self.job.limits.passed(Limit::Segments));
        }
        self.job.advance(Self::BATCH)
    }
}
