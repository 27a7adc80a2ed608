//! Words whose modules do not repeat: made depth first, a chunk at a time, and never held.

use super::chunk::{CHUNK, Cursor};
use super::rewriter::Rewriter;
use super::{Chunk, System};
use crate::chance::Key;
use crate::diagnostic::Result;
use crate::job::Job;
use crate::limits::Limit;

/// Gives the chunks of a generation in order. `each` may take the chunk, and says whether it wants more.
pub(super) fn visit(
    system: &System,
    generations: u32,
    job: &Job,
    each: &mut dyn FnMut(&mut Chunk) -> Result<bool>,
) -> Result<()> {
    let mut rewriter = Rewriter::new(system, job);
    let mut pending = vec![(rewriter.axiom()?, Cursor::default(), 0)];
    let mut spare: Vec<Chunk> = Vec::new();
    let (mut made, mut held) = (0, pending[0].0.bytes());
    while let Some((mut input, mut cursor, generation)) = pending.pop() {
        let is_settled = || cursor.module == 0 && !input.kinds.iter().any(|&kind| system.is_live(kind));
        if generation == generations || is_settled() {
            held -= input.bytes();
            if !each(&mut input)? {
                break;
            }
            spare.push(input);
            continue;
        }
        let mut out = spare.pop().unwrap_or_default();
        out.clear();
        // Halving a full chunk, and letting a short one grow, keeps slow growth from leaving a sliver at each step.
        let enough = if input.len() < CHUNK { 2 * CHUNK } else { CHUNK / 2 };
        rewriter.step(&input, &mut cursor, None, generation + 1, enough, &mut out)?;
        made += out.len() as u64;
        held += out.bytes();
        if made > job.limits.get(Limit::Modules) {
            return Err(job.limits.passed(Limit::Modules));
        }
        if held > job.limits.get(Limit::Memory) {
            return Err(job.limits.passed(Limit::Memory));
        }
        job.advance(0)?;
        if cursor.module < input.len() {
            pending.push((input, cursor, generation));
        } else {
            held -= input.bytes();
            spare.push(input);
        }
        pending.push((out, Cursor::default(), generation + 1));
    }
    Ok(())
}

/// An estimate of a streamed word's size, from the descendants of a sample of its modules.
pub(super) struct Forecast {
    /// The last generation, up to the one asked for, that is within the limit.
    pub generation: u32,
    /// The modules in that generation.
    pub length: f64,
}

/// How many modules stand for a whole generation.
const SAMPLE: usize = 2048;

pub(super) fn forecast(system: &System, generations: u32, job: &Job) -> Result<Forecast> {
    let mut rewriter = Rewriter::new(system, job);
    let mut sample = rewriter.axiom()?;
    let mut forecast = Forecast { generation: 0, length: sample.len() as f64 };
    let mut dice = Key::default().dice(0);
    // Each module of the sample stands for `weight` modules. `settled` counts those that no rule can change.
    let (mut weight, mut settled, mut made) = (1.0, 0.0, 0.0);
    let mut out = Chunk::default();
    for generation in 1..=generations {
        let (mut next, mut next_weight) = (Chunk::default(), weight);
        let (mut cursor, mut live) = (Cursor::default(), 0.0);
        while cursor.module < sample.len() {
            out.clear();
            rewriter.step(&sample, &mut cursor, None, generation, SAMPLE, &mut out)?;
            job.advance(0)?;
            for (kind, values) in out.modules(system) {
                if !system.is_live(kind) {
                    settled += weight;
                    continue;
                }
                live += weight;
                if dice.uniform() * next_weight < weight {
                    next.push(kind, values);
                }
            }
            while next.len() > SAMPLE {
                let mut half = Chunk::default();
                next.modules(system)
                    .filter(|_| dice.uniform() < 0.5)
                    .for_each(|(kind, values)| half.push(kind, values));
                (next, next_weight) = (half, 2.0 * next_weight);
            }
            if live + settled > job.limits.get(Limit::Modules) as f64 {
                return Ok(forecast);
            }
        }
        let length = live + settled;
        // Settled modules are copied only while they share a chunk with a live one.
        made += length.min(live * CHUNK as f64);
        if made.max(length) > job.limits.get(Limit::Modules) as f64 {
            return Ok(forecast);
        }
        weight = live / next.len().max(1) as f64;
        sample = next;
        forecast = Forecast { generation, length };
    }
    Ok(forecast)
}
