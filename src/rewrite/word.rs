//! One generation of a grammar, kept in the best way that its rules allow.

use std::io::Write;

use dashu_int::UBig;

use super::chunk::CHUNK;
use super::forecast::{Forecast, forecast};
use super::held::{Held, Locate};
use super::print::Printer;
use super::rewriter::Rewriter;
use super::rope::FlatCache;
use super::{Chunk, Grammar, Kind, Rope, System, stream};
use crate::diagnostic::{Fact, Fault, Result};
use crate::job::Job;
use crate::limits::{Limit, grouped};

pub(crate) struct Word<'g> {
    pub system: System<'g>,
    generation: u32,
    store: Store,
    /// Whether `interpret` rules are still to be applied to what the store gives.
    interpreting: bool,
}

enum Store {
    Shared(Box<Rope>),
    Streamed(Forecast),
    Held(Vec<Chunk>),
}

/// Modules counted from 0, up to but not including `end`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Slice {
    pub start: UBig,
    pub end: Option<UBig>,
}

/// Text is handed to the writer in pieces of about this size.
const TEXT_BUFFER: usize = 1 << 17;

impl<'g> Word<'g> {
    pub fn grow(grammar: &'g Grammar, generation: u32, locate: Locate, job: &Job) -> Result<Self> {
        let system = System::new(grammar);
        let store = if system.needs_whole_generations() {
            hold(&system, generation, locate, job)?
        } else if let Some(rope) = Rope::grow(&system, generation, true, job)? {
            Store::Shared(Box::new(rope))
        } else {
            stream_or_share(&system, generation, job)?
        };
        Ok(Self { system, generation, store, interpreting: false })
    }

    /// The word as it is drawn.
    pub fn interpreted(mut self, job: &Job) -> Result<Self> {
        self.interpreting = !self.system.grammar.interpret.is_empty();
        if self.interpreting
            && let Store::Shared(rope) = &mut self.store
            && let Some(drawn) = rope.interpreted(&self.system, self.generation, job)?
        {
            (**rope, self.interpreting) = (drawn, false);
        }
        Ok(self)
    }

    pub fn rope(&self) -> Option<&Rope> {
        match &self.store {
            Store::Shared(rope) if !self.interpreting => Some(rope),
            _ => None,
        }
    }

    /// The modules in a rope, even one that is still to be interpreted.
    pub fn known_len(&self) -> Option<UBig> {
        if let Store::Shared(rope) = &self.store { Some(rope.len().clone()) } else { None }
    }

    pub fn len(&self, job: &Job) -> Result<UBig> {
        if let Some(rope) = self.rope() {
            return Ok(rope.len().clone());
        }
        let mut length = 0;
        self.visit(job, &mut |chunk| {
            length += chunk.len();
            Ok(true)
        })?;
        Ok(length.into())
    }

    /// Gives the word in chunks, for as long as `each` returns true.
    pub fn visit(&self, job: &Job, each: &mut dyn FnMut(&Chunk) -> Result<bool>) -> Result<()> {
        if !self.interpreting {
            return self.visit_store(job, each);
        }
        let mut interpreter = Interpreter::new(&self.system, self.generation, job);
        let (mut drawn, mut made) = (Chunk::default(), 0);
        self.visit_store(job, &mut |chunk| {
            for (index, (kind, values)) in chunk.modules(&self.system).enumerate() {
                interpreter.write(kind, values, &mut drawn)?;
                if drawn.len() >= CHUNK || index + 1 == chunk.len() {
                    made += drawn.len() as u64;
                    if made > job.limits.get(Limit::Modules) {
                        return Err(job.limits.passed(Limit::Modules));
                    }
                    if !each(&drawn)? {
                        return Ok(false);
                    }
                    drawn.clear();
                }
            }
            Ok(true)
        })
    }

    fn visit_store(&self, job: &Job, each: &mut dyn FnMut(&Chunk) -> Result<bool>) -> Result<()> {
        let mut counted = |chunk: &Chunk| {
            job.advance(chunk.len() as u64)?;
            each(chunk)
        };
        match &self.store {
            Store::Shared(rope) => {
                let length = within(Limit::Modules, rope.len(), job)?;
                job.begin(length);
                visit_rope(rope, length, &mut counted)
            }
            Store::Streamed(forecast) => {
                job.begin(forecast.length as u64);
                stream::visit(&self.system, forecast, job, &mut counted)
            }
            Store::Held(chunks) => {
                job.begin(chunks.iter().map(|chunk| chunk.len() as u64).sum());
                for chunk in chunks {
                    if !counted(chunk)? {
                        break;
                    }
                }
                Ok(())
            }
        }
    }

    /// How many modules of a slice there are to print, where that is known without reading the word.
    pub fn slice_len(&self, slice: &Slice) -> Option<UBig> {
        let length = self.rope()?.len();
        let end = slice.end.as_ref().map_or(length, |end| end.min(length));
        Some(end - (&slice.start).min(end))
    }

    /// Prints a slice, which is cut short where the word ends.
    pub fn print(&self, slice: &Slice, writer: &mut dyn Write, job: &Job) -> Result<()> {
        let mut printer = Printer::new(&self.system);
        let mut text = Vec::with_capacity(2 * TEXT_BUFFER);
        let mut drain = |text: &mut Vec<u8>| -> Result<bool> {
            if text.len() >= TEXT_BUFFER {
                writer.write_all(text)?;
                text.clear();
            }
            Ok(true)
        };
        if let Some((rope, count)) = self.rope().zip(self.slice_len(slice)) {
            let count = within(Limit::Printed, &count, job)?;
            job.begin(count);
            let mut texts = FlatCache::<Vec<u8>>::new();
            rope.pieces(&slice.start, count, &mut |node, length| {
                let is_shared = printer.is_context_free();
                let mut print = |text: &mut Vec<u8>| printer.print(&rope.flatten(node), text);
                if is_shared {
                    text.extend_from_slice(texts.get(node, length, print));
                } else {
                    print(&mut text);
                }
                job.advance(length)?;
                drain(&mut text)
            })?;
        } else {
            self.visit_slice(slice, job, &mut |chunk| {
                printer.print(chunk, &mut text);
                drain(&mut text)
            })?;
        }
        text.push(b'\n');
        Ok(writer.write_all(&text)?)
    }

    fn visit_slice(&self, slice: &Slice, job: &Job, each: &mut dyn FnMut(&Chunk) -> Result<bool>) -> Result<()> {
        let index = |bound: &UBig| usize::try_from(bound).unwrap_or(usize::MAX);
        let (start, end) = (index(&slice.start), slice.end.as_ref().map_or(usize::MAX, index));
        let mut position = 0;
        self.visit(job, &mut |chunk| {
            let (skip, take) = (start.saturating_sub(position), end - position);
            position += chunk.len();
            if skip == 0 && take >= chunk.len() {
                each(chunk)?;
            } else if skip < chunk.len() {
                let mut part = Chunk::default();
                chunk.modules(&self.system).take(take).skip(skip).for_each(|(kind, values)| part.push(kind, values));
                each(&part)?;
            }
            Ok(position < end)
        })
    }
}

/// Applies `interpret` rules to single modules.
pub(crate) struct Interpreter<'a> {
    rewriter: Rewriter<'a>,
    generation: u32,
}

impl<'a> Interpreter<'a> {
    pub fn new(system: &'a System<'a>, generation: u32, job: &'a Job) -> Self {
        Self { rewriter: Rewriter::new(system, job), generation }
    }

    pub fn write(&mut self, kind: Kind, values: &[f64], out: &mut Chunk) -> Result<()> {
        self.rewriter.interpret(kind, values, self.generation, out)
    }
}

fn visit_rope(rope: &Rope, length: u64, each: &mut dyn FnMut(&Chunk) -> Result<bool>) -> Result<()> {
    let mut chunks = FlatCache::<Chunk>::new();
    rope.pieces(&UBig::ZERO, length, &mut |node, length| {
        each(chunks.get(node, length, |chunk| *chunk = rope.flatten(node)))
    })
}

fn within(limit: Limit, amount: &UBig, job: &Job) -> Result<u64> {
    let fitting = u64::try_from(amount).ok().filter(|&amount| amount <= job.limits.get(limit));
    fitting.ok_or_else(|| job.limits.refusal(limit, grouped(amount)))
}

fn hold(system: &System, generation: u32, locate: Locate, job: &Job) -> Result<Store> {
    let mut held = Held::axiom(system, locate, job)?;
    job.begin(generation.into());
    while held.generation < generation {
        if let Some(limit) = held.step(system, u64::MAX, locate, job)? {
            let reason = "context, cuts, queries and predecessors of several modules need every generation whole";
            return Err(too_deep(job.limits.passed(limit), held.generation, reason));
        }
        job.advance(1)?;
    }
    Ok(Store::Held(held.chunks))
}

fn stream_or_share(system: &System, generation: u32, job: &Job) -> Result<Store> {
    let forecast = forecast(system, generation, job)?;
    if forecast.generation == generation {
        return Ok(Store::Streamed(forecast));
    }
    // Modules that were all different at first may yet repeat.
    if let Some(rope) = Rope::grow(system, generation, false, job)? {
        return Ok(Store::Shared(Box::new(rope)));
    }
    let cause = if system.uses_chance() { "chance makes" } else { "parameters make" };
    let (last, size) = (forecast.generation, grouped(forecast.length as u64));
    let reason = format!("{cause} the parts of this word differ, and generation {last} has about {size} modules");
    Err(too_deep(job.limits.passed(Limit::Modules), last, &reason))
}

fn too_deep(fault: Fault, last: u32, reason: &str) -> Fault {
    fault.fact(Fact::LargestIterations(last)).help(reason)
}

/// The last generation, from 1 to `highest`, before the word first has more than `most` modules.
pub(crate) fn default_generations(
    grammar: &Grammar,
    highest: u32,
    most: u64,
    locate: Locate,
    job: &Job,
) -> Result<u32> {
    let system = System::new(grammar);
    let mut held = Held::axiom(&system, locate, job)?;
    while held.generation < highest && held.len() <= most && held.step(&system, most, locate, job)?.is_none() {}
    Ok(held.generation.max(1))
}
