//! `decompose` and `interpret` rules, which go on applying to what they make.

use super::choice::foresee;
use super::{Rewriter, Site, past};
use crate::diagnostic::Result;
use crate::limits::Limit;
use crate::rewrite::chunk::Cursor;
use crate::rewrite::table::Table;
use crate::rewrite::{Chunk, Kind};

/// One successor in `nested`. It runs to the end of that chunk while it is the innermost.
pub(super) struct Frame {
    start: Cursor,
    next: Cursor,
    production: usize,
}

impl Rewriter<'_> {
    /// Applies `decompose` or `interpret` rules to one module, depth first, until none matches.
    pub(super) fn expand(
        &mut self,
        table: &Table,
        step: u64,
        kind: Kind,
        values: &[f64],
        out: &mut Chunk,
    ) -> Result<()> {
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
            let pick = foresee(self.system, table, step, site, Some(&self.busy));
            let replaced = self.replace(table, site, pick, true, &mut successor);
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
}
