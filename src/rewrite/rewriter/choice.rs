//! Which rule applies to a module.

use super::{Rewriter, Site, past};
use crate::chance::{Dice, Key};
use crate::diagnostic::{Code, Result};
use crate::expr::Value;
use crate::rewrite::table::{Choice, Table};
use crate::rewrite::{Kind, Rule, System};

#[derive(Clone, Copy)]
pub(super) enum Pick {
    Nothing,
    /// One whose only parameters are the module's own.
    Production(u32),
    /// The rules must be tried one by one.
    Untested,
}

/// Makes the choices that need no expression. Gives the module's dice too, as they are after that.
#[inline(always)]
pub(super) fn foresee(system: &System, table: &Table, step: u64, site: Site, busy: Option<&[bool]>) -> (Dice, Pick) {
    let kind = site.chunk.kinds[site.at.module];
    let shape = system.shape(kind);
    let key = shape.keyed.then(|| Key(site.chunk.values[site.at.value + shape.arity as usize].to_bits()));
    let mut dice = key.map_or(Dice::default(), |key| key.dice(step));
    let is_busy = |production: &usize| busy.is_some_and(|busy| busy[*production]);
    let pick = match &table.choices[kind.index()] {
        Choice::Always(production) if !is_busy(production) => Pick::Production(*production as u32),
        Choice::None | Choice::Always(_) => Pick::Nothing,
        Choice::Weighted { productions, totals } if !productions.iter().any(is_busy) => {
            Pick::Production(productions[dice.choose(totals)] as u32)
        }
        Choice::Weighted { .. } | Choice::Tested(_) => Pick::Untested,
        Choice::Tabulated { winners, side } => {
            let after = site.at.seen + usize::from(shape.seen);
            let kinds = site.neighbours.map_or([None; 2], |word| word.nearest(site.at.seen, after));
            let [left, right] = kinds.map(|kind| kind.map_or(side - 1, Kind::index));
            winners[left * side + right].map_or(Pick::Nothing, |production| Pick::Production(production.into()))
        }
    };
    (dice, pick)
}

impl Rewriter<'_> {
    /// Chooses among rules that need testing, and leaves the winner's parameters in `slots`.
    pub(super) fn test(&mut self, table: &Table, site: Site, nested: bool) -> Result<Option<usize>> {
        let groups = match &table.choices[site.chunk.kinds[site.at.module].index()] {
            Choice::Tested(groups) => groups,
            Choice::Weighted { productions, .. } => return self.draw(table, productions, site, nested),
            _ => return Ok(None),
        };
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
            return Err(Code::BadWeight
                .error("these weights are too large to add up")
                .at(table.productions[first].rule.span));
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
            return Err(Code::BadWeight.error(message).at(expr.span));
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
}
