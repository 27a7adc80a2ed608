//! Words whose modules do not repeat: made depth first, a chunk at a time, and never held.

use super::chunk::{CHUNK, Cursor, Visitor};
use super::forecast::Forecast;
use super::last_two_steps::LastTwoSteps;
use super::rewriter::Rewriter;
use super::{Chunk, System};
use crate::diagnostic::{Fault, Result};
use crate::job::Job;
use crate::limits::Limit;

/// A shorter word is not worth starting threads for. The words in `tests/cli/threads.rs` must be longer.
const THREADED_LENGTH: f64 = if cfg!(test) { 40.0 } else { 1e6 };
/// A task makes at most this many chunks ahead of the reader.
const CHUNKS_AHEAD: usize = if cfg!(test) { 3 } else { 128 };
/// One reader cannot keep up with more tasks than this, and each holds chunks.
const MOST_TASKS: usize = 16;

/// Gives the chunks of the forecast generation in order, for as long as `each` returns true.
pub(super) fn visit(system: &System, forecast: &Forecast, job: &Job, each: Visitor) -> Result<()> {
    let is_threaded = forecast.length > THREADED_LENGTH && rayon::current_num_threads() > 1;
    let mut splitter = Stream::new(system, forecast.generation, job);
    let axiom = splitter.rewriter.axiom()?;
    splitter.start(axiom, 0);
    if !is_threaded {
        return splitter.read(each).map(drop);
    }
    (splitter.goal, splitter.last_two_steps) = (forecast.split, None);
    // While one set of tasks is read, the other is made.
    let tasks = (2 * rayon::current_num_threads()).min(MOST_TASKS);
    let set = || (0..tasks).map(|_| Stream::new(system, forecast.generation, job)).collect::<Vec<_>>();
    let (mut reading, mut making) = (set(), set());
    loop {
        let mut is_last = true;
        for task in &mut making {
            match splitter.next() {
                Ok(Some(chunk)) => task.start(chunk, forecast.split),
                Ok(None) => break,
                Err(fault) => task.fault = Some(fault),
            }
            is_last = false;
        }
        let wants_more = rayon::in_place_scope(|scope| {
            making.iter_mut().for_each(|task| scope.spawn(|_| task.work_ahead()));
            reading.iter_mut().try_fold(true, |wants_more, task| {
                // Counting the work in the word's order makes the limit the same on any number of threads.
                task.made += std::mem::take(&mut splitter.made);
                let wants_more = wants_more && task.read(each)?;
                splitter.made = std::mem::take(&mut task.made);
                Ok::<_, Fault>(wants_more)
            })
        })?;
        if is_last || !wants_more {
            return Ok(());
        }
        std::mem::swap(&mut reading, &mut making);
    }
}

/// The descendants of some chunks in a later generation.
struct Stream<'a> {
    system: &'a System<'a>,
    job: &'a Job,
    rewriter: Rewriter<'a>,
    goal: u32,
    last_two_steps: Option<LastTwoSteps<'a>>,
    /// Chunks that are still to be rewritten from a place on, and their generations. The next is last.
    pending: Vec<(Chunk, Cursor, u32)>,
    /// What has been made ahead of the reader, and the fault that came after it.
    ready: Vec<Chunk>,
    fault: Option<Fault>,
    spare: Vec<Chunk>,
    made: u64,
    pending_bytes: u64,
}

impl<'a> Stream<'a> {
    fn new(system: &'a System<'a>, goal: u32, job: &'a Job) -> Self {
        let (pending, ready, spare) = Default::default();
        Self {
            system,
            job,
            rewriter: Rewriter::new(system, job),
            goal,
            last_two_steps: LastTwoSteps::new(system),
            pending,
            ready,
            fault: None,
            spare,
            made: 0,
            pending_bytes: 0,
        }
    }

    fn start(&mut self, chunk: Chunk, generation: u32) {
        self.pending_bytes += chunk.bytes();
        self.pending.push((chunk, Cursor::default(), generation));
    }

    fn work_ahead(&mut self) {
        while self.ready.len() < CHUNKS_AHEAD && self.fault.is_none() {
            match self.next() {
                Ok(Some(chunk)) => self.ready.push(chunk),
                Ok(None) => break,
                Err(fault) => self.fault = Some(fault),
            }
        }
    }

    /// Gives all that is left. False if the reader wants no more.
    fn read(&mut self, each: Visitor) -> Result<bool> {
        let mut ready = std::mem::take(&mut self.ready).into_iter();
        loop {
            let chunk = match ready.next() {
                Some(chunk) => Some(chunk),
                None => self.fault.take().map_or_else(|| self.next(), Err)?,
            };
            let Some(chunk) = chunk else { return Ok(true) };
            if !each(&chunk)? {
                return Ok(false);
            }
            self.recycle(chunk);
        }
    }

    fn recycle(&mut self, chunk: Chunk) {
        if self.spare.len() < CHUNKS_AHEAD {
            self.spare.push(chunk);
        }
    }

    fn next(&mut self) -> Result<Option<Chunk>> {
        let limits = &self.job.limits;
        loop {
            if self.made > limits.get(Limit::Modules) {
                return Err(limits.passed(Limit::Modules));
            }
            let Some((input, mut cursor, generation)) = self.pending.pop() else { return Ok(None) };
            let is_fixed = || cursor.module == 0 && !input.kinds.iter().any(|&kind| self.system.can_change(kind));
            if generation == self.goal || is_fixed() {
                self.pending_bytes -= input.bytes();
                return Ok(Some(input));
            }
            let mut out = self.spare.pop().unwrap_or_default();
            out.clear();
            // Halving a full chunk, and letting a short one grow, keeps slow growth from leaving a sliver at each step.
            let enough = if input.len() < CHUNK { 2 * CHUNK } else { CHUNK / 2 };
            let reached =
                if let Some(last_two_steps) = self.last_two_steps.as_ref().filter(|_| generation + 2 == self.goal) {
                    last_two_steps.step(&input, &mut cursor, self.goal, 2 * CHUNK, &mut out.kinds);
                    self.goal
                } else {
                    self.rewriter.step(&input, &mut cursor, None, generation + 1, enough, &mut out)?;
                    generation + 1
                };
            self.made += out.len() as u64;
            if cursor.module < input.len() {
                self.pending.push((input, cursor, generation));
            } else {
                self.pending_bytes -= input.bytes();
                self.recycle(input);
            }
            self.start(out, reached);
            self.job.check_memory(self.pending_bytes as usize)?;
            self.job.advance(0)?;
        }
    }
}
