//! Choosing a rule for a module and writing its successor: the one matcher behind every kind of word.

use super::chunk::Cursor;
use super::context::Neighbours;
use super::system::{Choice, Fill, Group, Successor, Table};
use super::{Chunk, Kind, Role, Rule, System, print};
use crate::chance::{Dice, Key, Purpose};
use crate::diagnostic::{Fault, Result};
use crate::expr::{Evaluator, Value};
use crate::job::Job;
use crate::limits::Limit;

/// Steps of a module's life that keep its draws apart. Growth uses the generation, and decomposition adds this to it.
const DECOMPOSING: u64 = 1 << 40;
/// The same in every generation, so that a module that stays is drawn the same way.
const INTERPRETING: u64 = 1 << 41;
/// Evaluation steps that each rewritten module earns, so that the limit stops only expressions that run away.
const STEPS_PER_MODULE: u64 = 64;

pub(super) struct Rewriter<'a> {
    system: &'a System<'a>,
    job: &'a Job,
    evaluator: Evaluator<'a>,
    slots: Vec<f64>,
    candidates: Vec<usize>,
    totals: Vec<f64>,
    /// Unguarded `decompose` or `interpret` rules that are being expanded, and so may not be used.
    busy: Vec<bool>,
    /// The successors that are being expanded, one after another.
    nested: Chunk,
    frames: Vec<Frame>,
    expansions: u64,
}

/// One successor in `nested`. It runs to the end of that chunk while it is the innermost.
struct Frame {
    start: Cursor,
    next: Cursor,
    production: usize,
}

/// A module in the word that is being read.
#[derive(Clone, Copy)]
struct Site<'s> {
    chunk: &'s Chunk,
    at: Cursor,
    neighbours: Option<&'s Neighbours<'s>>,
}

impl<'a> Rewriter<'a> {
    pub fn new(system: &'a System<'a>, job: &'a Job) -> Self {
        let nesting_rules = system.decompose.productions.len().max(system.interpret.productions.len());
        Self {
            system,
            job,
            evaluator: Evaluator::new(job),
            slots: Vec::new(),
            candidates: Vec::new(),
            totals: Vec::new(),
            busy: vec![false; nesting_rules],
            nested: Chunk::default(),
            frames: Vec::new(),
            expansions: 0,
        }
    }

    pub fn axiom(&mut self) -> Result<Chunk> {
        let mut chunk = Chunk::default();
        self.evaluator.generation = 0;
        self.evaluator.dice = Key::root(self.system.grammar.seed, Purpose::Figure).dice(0);
        write(&mut self.evaluator, &self.system.axiom, &[], &mut chunk)?;
        Ok(chunk)
    }

    /// Rewrites `input` from `cursor` into `generation`, until it ends or `out` has `enough` modules.
    pub fn step(
        &mut self,
        input: &Chunk,
        cursor: &mut Cursor,
        neighbours: Option<&Neighbours>,
        generation: u32,
        enough: usize,
        out: &mut Chunk,
    ) -> Result<()> {
        self.evaluator.generation = generation;
        if self.system.decompose.productions.is_empty() {
            return self.grow(input, cursor, neighbours, enough, out);
        }
        let mut grown = Chunk::default();
        while cursor.module < input.len() && out.len() < enough {
            grown.clear();
            self.grow(input, cursor, neighbours, 1, &mut grown)?;
            for (kind, values) in grown.modules(self.system) {
                self.expand(&self.system.decompose, DECOMPOSING + u64::from(generation), kind, values, out)?;
            }
        }
        Ok(())
    }

    /// Writes what a module of `generation` is drawn as.
    pub fn interpret(&mut self, kind: Kind, values: &[f64], generation: u32, out: &mut Chunk) -> Result<()> {
        self.evaluator.generation = generation;
        self.expand(&self.system.interpret, INTERPRETING, kind, values, out)
    }

    fn grow(
        &mut self,
        input: &Chunk,
        cursor: &mut Cursor,
        neighbours: Option<&Neighbours>,
        enough: usize,
        out: &mut Chunk,
    ) -> Result<()> {
        let system = self.system;
        let (table, step) = (&system.grow, u64::from(self.evaluator.generation));
        let mut at = *cursor;
        while let Some(&kind) = input.kinds.get(at.module)
            && out.len() < enough
        {
            let shape = system.shape(kind);
            if shape.role == Role::Cut {
                at = past_branch(system, input, at);
                continue;
            }
            let values = &input.values[at.value..][..shape.stride()];
            let mut taken = 1;
            if table.has_rules(kind) {
                let site = Site { chunk: input, at, neighbours };
                match self.replace(table, step, site, false, out) {
                    Ok(Some(production)) => taken = table.productions[production].rule.predecessor.len(),
                    Ok(None) => out.push(kind, values),
                    Err(fault) => return Err(self.explain(fault, kind, values)),
                }
            } else {
                out.push(kind, values);
            }
            at = past(system, kind, at);
            for _ in 1..taken {
                at = past(system, input.kinds[at.module], at);
            }
        }
        *cursor = at;
        Ok(())
    }

    /// Writes the successor of the module at `site`, if a rule matches, and says which.
    #[inline(always)]
    fn replace(
        &mut self,
        table: &Table,
        step: u64,
        site: Site,
        nested: bool,
        out: &mut Chunk,
    ) -> Result<Option<usize>> {
        let kind = site.chunk.kinds[site.at.module];
        let shape = self.system.shape(kind);
        let values = &site.chunk.values[site.at.value..][..shape.stride()];
        let (parameters, key) = values.split_at(shape.arity as usize);
        if let Some(key) = key.first() {
            self.evaluator.dice = Key(key.to_bits()).dice(step);
        }
        self.evaluator.refund(STEPS_PER_MODULE);
        let chosen = match &table.choices[kind.index()] {
            Choice::None => return Ok(None),
            Choice::Always(production) if nested && self.busy[*production] => return Ok(None),
            Choice::Always(production) => *production,
            Choice::Weighted { productions, totals } if !(nested && productions.iter().any(|&p| self.busy[p])) => {
                productions[self.evaluator.dice.choose(totals)]
            }
            Choice::Weighted { productions, .. } => match self.draw(table, productions, site, nested)? {
                Some(production) => production,
                None => return Ok(None),
            },
            Choice::Tested(groups) => {
                let Some(production) = self.test(table, groups, site, nested)? else { return Ok(None) };
                write(&mut self.evaluator, &table.productions[production].successor, &self.slots, out)?;
                return Ok(Some(production));
            }
        };
        write(&mut self.evaluator, &table.productions[chosen].successor, parameters, out)?;
        Ok(Some(chosen))
    }

    /// Chooses among rules that need testing, and leaves the winner's parameters in `slots`.
    fn test(&mut self, table: &Table, groups: &[Group; 2], site: Site, nested: bool) -> Result<Option<usize>> {
        for group in groups {
            let chosen = if group.weighted {
                self.draw(table, &group.productions, site, nested)?
            } else {
                self.first(table, &group.productions, site, nested)?
            };
            if chosen.is_some() {
                return Ok(chosen);
            }
        }
        Ok(None)
    }

    #[inline]
    fn first(&mut self, table: &Table, productions: &[usize], site: Site, nested: bool) -> Result<Option<usize>> {
        for &production in productions {
            if !(nested && self.busy[production]) && self.matches(table.productions[production].rule, site)? {
                return Ok(Some(self.among_twins(table, production, nested)));
            }
        }
        Ok(None)
    }

    #[inline]
    fn among_twins(&mut self, table: &Table, first: usize, nested: bool) -> usize {
        let twins = &table.productions[first].twins;
        if twins.is_empty() {
            return first;
        }
        self.candidates.clear();
        self.candidates.push(first);
        self.candidates.extend(twins.iter().filter(|&&twin| !(nested && self.busy[twin])));
        self.candidates[(self.evaluator.dice.uniform() * self.candidates.len() as f64) as usize]
    }

    fn draw(&mut self, table: &Table, productions: &[usize], site: Site, nested: bool) -> Result<Option<usize>> {
        self.candidates.clear();
        self.totals.clear();
        let (mut total, mut weighted) = (0.0, false);
        for &production in productions {
            let rule = table.productions[production].rule;
            if (nested && self.busy[production]) || !self.matches(rule, site)? {
                continue;
            }
            let weight = self.weight(rule)?;
            if weight > 0.0 {
                weighted |= rule.weight.is_some();
                total += weight;
                self.candidates.push(production);
                self.totals.push(total);
            }
        }
        let Some(&first) = self.candidates.first() else { return Ok(None) };
        if !total.is_finite() {
            return Err(Fault::error("these weights are too large to add up").at(table.productions[first].rule.span));
        }
        let chosen = if weighted {
            self.candidates[self.evaluator.dice.choose(&self.totals)]
        } else {
            self.among_twins(table, first, nested)
        };
        self.bind(table.productions[chosen].rule, site);
        Ok(Some(chosen))
    }

    fn weight(&mut self, rule: &Rule) -> Result<f64> {
        let Some(expr) = &rule.weight else { return Ok(1.0) };
        let weight = self.evaluator.real(expr, &self.slots)?;
        if weight < 0.0 {
            let message = format!("a weight cannot be negative, but this is {}", Value::from(weight));
            return Err(Fault::error(message).at(expr.span));
        }
        Ok(weight)
    }

    #[inline(always)]
    fn matches(&mut self, rule: &Rule, site: Site) -> Result<bool> {
        Ok(self.bind(rule, site)
            && match &rule.guard {
                Some(guard) => self.evaluator.real(guard, &self.slots)? != 0.0,
                None => true,
            })
    }

    /// Whether the rule's left side is at the site. If so, `slots` has its parameters.
    #[inline(always)]
    fn bind(&mut self, rule: &Rule, Site { chunk, mut at, neighbours }: Site) -> bool {
        self.slots.clear();
        if neighbours.is_some_and(|word| !word.match_left(&rule.left, at.seen, &mut self.slots)) {
            return false;
        }
        for &kind in &rule.predecessor {
            if chunk.kinds.get(at.module) != Some(&kind) {
                return false;
            }
            for &parameter in self.system.parameters(kind, &chunk.values[at.value..]) {
                self.slots.push(parameter);
            }
            at = past(self.system, kind, at);
        }
        neighbours.is_none_or(|word| word.match_right(&rule.right, at.seen, &mut self.slots))
    }

    /// Applies `decompose` or `interpret` rules to one module, depth first, until none matches.
    fn expand(&mut self, table: &Table, step: u64, kind: Kind, values: &[f64], out: &mut Chunk) -> Result<()> {
        if !table.has_rules(kind) {
            out.push(kind, values);
            return Ok(());
        }
        let mut nested = std::mem::take(&mut self.nested);
        let (mut successor, mut outer) = (Chunk::default(), Cursor::default());
        nested.push(kind, values);
        while outer.module == 0 || !self.frames.is_empty() {
            let next = self.frames.last_mut().map_or(&mut outer, |frame| &mut frame.next);
            let at = *next;
            let Some(&kind) = nested.kinds.get(at.module) else {
                if let Some(Frame { start, production, .. }) = self.frames.pop() {
                    nested.kinds.truncate(start.module);
                    nested.values.truncate(start.value);
                    self.busy[production] = false;
                }
                continue;
            };
            *next = past(self.system, kind, at);
            let values = &nested.values[at.value..next.value];
            successor.clear();
            let site = Site { chunk: &nested, at, neighbours: None };
            let replaced = self.replace(table, step, site, true, &mut successor);
            let Some(production) = replaced.map_err(|fault| self.explain(fault, kind, values))? else {
                out.push(kind, values);
                continue;
            };
            let rule = table.productions[production].rule;
            let held = nested.bytes() + out.bytes();
            self.check_expansion(held).map_err(|fault| self.explain(fault.at(rule.span), kind, values))?;
            self.busy[production] = rule.guard.is_none();
            let start = Cursor { module: nested.len(), value: nested.values.len(), seen: 0 };
            self.frames.push(Frame { start, next: start, production });
            nested.append(&successor);
        }
        nested.clear();
        self.nested = nested;
        Ok(())
    }

    #[inline]
    fn check_expansion(&mut self, bytes: u64) -> Result<()> {
        let limits = &self.job.limits;
        if self.frames.len() as u64 >= limits.get(Limit::Expansion) {
            let help = "the rule keeps matching what it makes; give it a guard that becomes false";
            return Err(limits.passed(Limit::Expansion).help(help));
        }
        // Each of these costs as much as several modules that are only copied.
        self.expansions += 4;
        if self.expansions > limits.get(Limit::Modules) {
            return Err(limits.passed(Limit::Modules));
        }
        if bytes > limits.get(Limit::Memory) {
            return Err(limits.passed(Limit::Memory));
        }
        if self.expansions.is_multiple_of(1 << 16) { self.job.advance(0) } else { Ok(()) }
    }

    #[cold]
    fn explain(&self, fault: Fault, kind: Kind, values: &[f64]) -> Fault {
        let module = print::module_text(self.system, kind, values);
        fault.help(format!("this happened in generation {}, to the module {module}", self.evaluator.generation))
    }
}

#[inline(always)]
fn write(evaluator: &mut Evaluator, successor: &Successor, slots: &[f64], out: &mut Chunk) -> Result<()> {
    out.kinds.extend_from_slice(&successor.kinds);
    let dice: Dice = evaluator.dice;
    for fill in &successor.fills {
        out.values.push(match *fill {
            Fill::Parameter(expr) => evaluator.real(expr, slots)?,
            Fill::Key(position) => f64::from_bits(dice.child(position).0),
        });
    }
    Ok(())
}

#[inline(always)]
fn past(system: &System, kind: Kind, at: Cursor) -> Cursor {
    let shape = system.shape(kind);
    Cursor { module: at.module + 1, value: at.value + shape.stride(), seen: at.seen + usize::from(shape.seen) }
}

/// Where a cut ends: at the `]` that closes its branch, or at the end of the word.
fn past_branch(system: &System, chunk: &Chunk, mut at: Cursor) -> Cursor {
    let mut depth = 0_usize;
    while let Some(&kind) = chunk.kinds.get(at.module) {
        match system.shape(kind).role {
            Role::Open => depth += 1,
            Role::Close if depth == 0 => break,
            Role::Close => depth -= 1,
            _ => {}
        }
        at = past(system, kind, at);
    }
    at
}
