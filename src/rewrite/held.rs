//! Words whose rules look beyond one module: each generation is held whole, and rewritten chunk by chunk.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::chunk::{CHUNK, Cursor};
use super::context::Neighbours;
use super::lookup::Lookup;
use super::rewriter::Rewriter;
use super::{Chunk, Role, System};
use crate::diagnostic::Result;
use crate::job::Job;
use crate::limits::Limit;

/// Fills in the queries of a generation. The turtle does this, as only it knows where modules are.
pub(crate) type Locate<'a> = &'a dyn Fn(&System, &mut [Chunk], u32) -> Result<()>;

/// Fewer chunks than this are not worth handing to other threads.
const CHUNKS_PER_TASK: usize = 8;

pub(super) struct Held {
    pub chunks: Vec<Chunk>,
    pub generation: u32,
    /// The modules of all generations so far.
    made: u64,
}

impl Held {
    pub fn axiom(system: &System, locate: Locate, job: &Job) -> Result<Self> {
        let mut held = Self { chunks: vec![Rewriter::new(system, job).axiom()?], generation: 0, made: 0 };
        held.fill_queries(system, locate)?;
        Ok(held)
    }

    pub fn len(&self) -> u64 {
        self.chunks.iter().map(|chunk| chunk.len() as u64).sum()
    }

    /// Takes one step. If the new word would have more than `most` modules or pass a limit, it takes none, and
    /// returns the limit.
    pub fn step(&mut self, system: &System, most: u64, locate: Locate, job: &Job) -> Result<Option<Limit>> {
        if system.swallows() && self.chunks.len() > 1 {
            // A cut or a long predecessor could run over a seam.
            let mut whole = Chunk::default();
            self.chunks.drain(..).for_each(|chunk| whole.append(&chunk));
            self.chunks.push(whole);
        }
        let (length, mut bytes) = (self.len(), self.chunks.iter().map(Chunk::bytes).sum::<u64>());
        if system.has_context() {
            bytes += Neighbours::bytes(system, length, bytes);
        }
        // Positions are 32 bits wide.
        let memory = if length >> 31 > 0 { 0 } else { job.limits.get(Limit::Memory) };
        if bytes > memory {
            return Ok(Some(Limit::Memory));
        }
        let index = system.has_context().then(|| Neighbours::new(system, &self.chunks));
        let lookup = Lookup::new(system, length);
        let most = most.min(job.limits.get(Limit::Modules).saturating_sub(self.made));
        let (modules, bytes) = (AtomicU64::new(0), AtomicU64::new(bytes));
        let is_too_large = || modules.load(Relaxed) > most || bytes.load(Relaxed) > memory;

        let rewrite = |(task, inputs): (usize, &[Chunk])| -> Result<Vec<Chunk>> {
            let mut rewriter = Rewriter::new(system, job);
            let (mut outputs, mut out) = (Vec::new(), Chunk::default());
            let mut keep = |out: &mut Chunk| {
                modules.fetch_add(out.len() as u64, Relaxed);
                bytes.fetch_add(out.bytes(), Relaxed);
                if out.values.is_empty() {
                    let part = |kinds: &[_]| Chunk { kinds: kinds.to_vec(), values: Vec::new() };
                    outputs.extend(out.kinds.chunks(2 * CHUNK).map(part));
                } else {
                    outputs.push(out.clone());
                }
                out.clear();
                job.advance(0)
            };
            for (offset, input) in inputs.iter().enumerate() {
                let seen = index.as_ref().map_or(0, |(_, positions)| positions[task * CHUNKS_PER_TASK + offset]);
                let mut cursor = Cursor { seen, ..Cursor::default() };
                while cursor.module < input.len() && !is_too_large() {
                    let neighbours = index.as_ref().map(|(neighbours, _)| neighbours);
                    // A table takes a chunk whole, so it is given only short ones.
                    if let Some((lookup, neighbours)) =
                        lookup.as_ref().zip(neighbours).filter(|_| input.len() <= 4 * CHUNK)
                    {
                        lookup.step(input, seen, neighbours, &mut out.kinds);
                        cursor.module = input.len();
                    } else {
                        rewriter.step(input, &mut cursor, neighbours, self.generation + 1, CHUNK, &mut out)?;
                    }
                    if out.len() >= CHUNK {
                        keep(&mut out)?;
                    }
                }
            }
            if !out.is_empty() {
                keep(&mut out)?;
            }
            Ok(outputs)
        };
        let results: Vec<_> = if self.chunks.len() <= CHUNKS_PER_TASK {
            vec![rewrite((0, &self.chunks))]
        } else {
            self.chunks.par_chunks(CHUNKS_PER_TASK).enumerate().map(rewrite).collect()
        };
        if is_too_large() {
            return Ok(Some(if modules.into_inner() > most { Limit::Modules } else { Limit::Memory }));
        }
        // The first fault in the word is the one reported, whichever thread met its own first.
        self.chunks = results.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
        self.generation += 1;
        self.made += modules.into_inner();
        self.fill_queries(system, locate)?;
        Ok(None)
    }

    fn fill_queries(&mut self, system: &System, locate: Locate) -> Result<()> {
        if !system.has_role(Role::Query) {
            return Ok(());
        }
        // The turtle's walk costs more than the step did.
        self.made += 2 * self.len();
        locate(system, &mut self.chunks, self.generation)
    }
}
