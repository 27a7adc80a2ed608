//! The last two steps of a stream at once, for rules with no parameters. Those steps are most of the work, and taken
//! together they need no generation in between and no keys.

use super::chunk::{Cursor, extend_short};
use super::table::{Choice, PADDED_KINDS};
use super::{Chunk, Kind, System};
use crate::chance::{Dice, Key};

pub(super) struct Finisher<'a> {
    system: &'a System<'a>,
    /// By production, the positions in its successor of the modules that have rules.
    live: Vec<Vec<usize>>,
}

impl<'a> Finisher<'a> {
    /// `None` unless every rule is short and has no condition, and nothing will read the finished word's keys.
    pub fn new(system: &'a System<'a>) -> Option<Self> {
        let (grammar, table) = (system.grammar, &system.grow);
        let suits = grammar.decompose.is_empty()
            && grammar.interpret.is_empty()
            && grammar.alphabet.iter().all(|(_, symbol)| symbol.arity == 0)
            && table
                .choices
                .iter()
                .all(|choice| matches!(choice, Choice::None | Choice::Always(_) | Choice::Weighted { .. }))
            && grammar.rules.iter().all(|rule| rule.successor.len() <= PADDED_KINDS);
        let live = grammar.rules.iter().map(|rule| {
            (0..rule.successor.len()).filter(|&position| table.has_rules(rule.successor[position].kind)).collect()
        });
        suits.then(|| Self { system, live: live.collect() })
    }

    #[inline(always)]
    fn choose(&self, kind: Kind, mut dice: Dice) -> Option<usize> {
        match &self.system.grow.choices[kind.index()] {
            Choice::Always(production) => Some(*production),
            Choice::Weighted { productions, totals } => Some(productions[dice.choose(totals)]),
            _ => None,
        }
    }

    /// Rewrites `input` from `cursor` twice, into generation `last`, until it ends or `out` has `enough` modules.
    pub fn finish(&self, input: &Chunk, cursor: &mut Cursor, last: u32, enough: usize, out: &mut Vec<Kind>) {
        let productions = &self.system.grow.productions;
        let mut chosen = [0; PADDED_KINDS];
        while let Some(&kind) = input.kinds.get(cursor.module)
            && out.len() < enough
        {
            let keys = self.system.stride(kind);
            let key = if keys > 0 { input.values[cursor.value].to_bits() } else { 0 };
            (cursor.module, cursor.value) = (cursor.module + 1, cursor.value + keys);
            let dice = Key(key).dice(u64::from(last) - 1);
            let Some(production) = self.choose(kind, dice) else {
                out.push(kind);
                continue;
            };
            let (middle, live) = (&productions[production].successor, &self.live[production]);
            // The children's choices overlap if no writing comes between them.
            for (choice, &position) in chosen.iter_mut().zip(live) {
                let dice = dice.child(position as u64).dice(last.into());
                *choice = self.choose(middle.kinds[position], dice).unwrap_or_default();
            }
            let mut written = 0;
            for (&choice, &position) in chosen.iter().zip(live) {
                let successor = &productions[choice].successor;
                extend_short::<_, 4>(out, &middle.kinds[written..], position - written);
                extend_short::<_, PADDED_KINDS>(out, &successor.kinds, successor.length);
                written = position + 1;
            }
            extend_short::<_, 4>(out, &middle.kinds[written..], middle.length - written);
        }
    }
}
