//! Random grammars, and their scripts.

use std::fmt::Write;

use crate::chance::{Dice, Key};

#[derive(Clone, Copy, Default)]
pub struct Features {
    pub parameters: bool,
    pub chance: bool,
    pub context: bool,
    /// Pitch, roll, `$` and tropism.
    pub space: bool,
    /// `decompose` and `interpret`.
    pub nesting: bool,
    /// Cuts, queries and predecessors of several modules, which need each generation whole.
    pub whole_words: bool,
}

/// A symbol and its number of parameters.
pub type Pattern = (&'static str, usize);

#[derive(Clone, Copy)]
pub enum Term {
    Constant(f64),
    /// `slot * factor + 0.25`
    Scaled(usize, f64),
    Random,
    Generation,
}

pub type Successor = Vec<(&'static str, Vec<Term>)>;

#[derive(Default)]
pub struct Rule {
    pub left: Vec<Pattern>,
    pub predecessor: Vec<Pattern>,
    pub right: Vec<Pattern>,
    /// Holds when the term is above the number.
    pub guard: Option<(Term, f64)>,
    pub successor: Successor,
    pub weight: Option<f64>,
}

pub struct Grammar {
    pub seed: u64,
    pub angle: f64,
    pub has_tropism: bool,
    pub ignored: Vec<&'static str>,
    pub axiom: Successor,
    pub rules: Vec<Rule>,
    pub decompose: Vec<Rule>,
    pub interpret: Vec<Rule>,
}

pub const FACTOR: f64 = 1.5;
pub const TROPISM: ([f64; 3], f64) = ([0.25, -1.0, 0.5], 0.2);

struct Maker {
    dice: Dice,
    features: Features,
}

impl Maker {
    fn below(&mut self, count: usize) -> usize {
        (self.dice.bits() % count as u64) as usize
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn letter(&mut self) -> Pattern {
        (self.pick(&["A", "B", "F"]), usize::from(self.features.parameters && self.one_in(2)))
    }

    fn term(&mut self, slots: usize) -> Term {
        match self.below(6) {
            0 if self.features.chance => Term::Random,
            1 if slots > 0 => Term::Generation,
            2.. if slots > 0 => Term::Scaled(self.below(slots), self.pick(&[0.5, 0.75, 1.0, -0.5])),
            _ => Term::Constant(self.pick(&[0.5, 1.0, 2.0])),
        }
    }

    fn word(&mut self, length: usize, slots: usize, depth: usize) -> Successor {
        let mut word = Vec::new();
        for _ in 0..length {
            let (symbol, arity) = match self.below(16) {
                0 | 1 if depth > 0 => {
                    let length = self.below(4);
                    word.push(("[", Vec::new()));
                    word.extend(self.word(length, slots, depth - 1));
                    ("]", 0)
                }
                2 | 3 => (self.pick(&["+", "-"]), usize::from(self.features.parameters && self.one_in(4))),
                4 => (self.pick(&["+", "-", "f", "|", "@mirror", ">", "<"]), 0),
                5 if self.features.space => (self.pick(&["&", "^", "/", "\\", "&", "/", "&", "/", "$"]), 0),
                6 if self.features.whole_words && self.one_in(2) => self.pick(&[("%", 0), ("?P", 2), ("?H", 3)]),
                _ => self.letter(),
            };
            word.push((symbol, (0..arity).map(|_| self.term(slots)).collect()));
        }
        word
    }

    fn context(&mut self, is_right: bool) -> Vec<Pattern> {
        match self.below(8) {
            0..=2 => vec![self.letter()],
            3 if self.one_in(2) => vec![self.letter(), self.letter()],
            4 if is_right && self.one_in(2) => vec![("[", 0), self.letter(), ("]", 0), self.letter()],
            5 if is_right && self.features.whole_words => vec![("?P", 2)],
            _ => Vec::new(),
        }
    }

    fn rule(&mut self, is_nested: bool) -> Rule {
        let mut rule = Rule { predecessor: vec![self.letter()], ..Rule::default() };
        if self.features.context && !is_nested {
            (rule.left, rule.right) = (self.context(false), self.context(true));
        }
        if self.features.whole_words && !is_nested && self.one_in(6) {
            rule.predecessor.push(self.letter());
        }
        let slots = rule.left.iter().chain(&rule.predecessor).chain(&rule.right).map(|pattern| pattern.1).sum();
        // A guarded rule could expand inside itself for ever.
        if slots > 0 && !is_nested && self.one_in(3) {
            rule.guard = Some((self.term(slots), self.pick(&[0.61, 1.13])));
        }
        if self.features.chance && self.one_in(2) {
            rule.weight = Some(self.pick(&[0.0, 0.5, 1.0, 3.0, 3.0]));
        }
        let length = self.below(if is_nested { 4 } else { 9 });
        rule.successor = self.word(length, slots, 2);
        rule
    }

    fn rules(&mut self, count: usize, is_nested: bool) -> Vec<Rule> {
        let mut rules: Vec<Rule> = Vec::new();
        for _ in 0..count {
            let rule = self.rule(is_nested);
            // Alternatives are chosen by chance.
            if self.features.chance || !rules.iter().any(|earlier| earlier.is_alternative_to(&rule)) {
                rules.push(rule);
            }
        }
        rules
    }
}

impl Rule {
    pub fn is_alternative_to(&self, other: &Self) -> bool {
        (&self.left, &self.predecessor, &self.right) == (&other.left, &other.predecessor, &other.right)
            && [self, other].iter().all(|rule| rule.guard.is_none() && rule.weight.is_none())
    }

    fn text(&self) -> String {
        let mut slots = 0..;
        let mut side = |patterns: &[Pattern]| -> String {
            let module = |&(symbol, arity): &Pattern| {
                module_text(symbol, slots.by_ref().take(arity).map(|slot| format!("p{slot}")))
            };
            patterns.iter().map(module).collect()
        };
        let [left, predecessor, right] = [&self.left, &self.predecessor, &self.right].map(|patterns| side(patterns));
        let mut text = if left.is_empty() { predecessor } else { format!("{left}< {predecessor}") };
        if !right.is_empty() {
            write!(text, "> {right}").unwrap();
        }
        self.guard.iter().for_each(|(term, least)| write!(text, ": {} > {least} ", term.text()).unwrap());
        write!(text, "-> {}", word_text(&self.successor)).unwrap();
        self.weight.iter().for_each(|weight| write!(text, ": {weight}").unwrap());
        text
    }
}

impl Term {
    fn text(self) -> String {
        match self {
            Self::Constant(value) => value.to_string(),
            Self::Scaled(slot, factor) => format!("p{slot} * {factor} + 0.25"),
            Self::Random => "random()".into(),
            Self::Generation => "generation".into(),
        }
    }
}

pub fn module_text(symbol: &str, parameters: impl Iterator<Item = String>) -> String {
    let parameters: Vec<_> = parameters.collect();
    if parameters.is_empty() { format!("{symbol} ") } else { format!("{symbol}({}) ", parameters.join(",")) }
}

fn word_text(word: &Successor) -> String {
    word.iter().map(|(symbol, terms)| module_text(symbol, terms.iter().map(|term| term.text()))).collect()
}

impl Grammar {
    pub fn random(seed: u64, features: Features) -> Self {
        let mut maker = Maker { dice: Key(seed).dice(0), features };
        let nested = if features.nesting { [maker.below(3), maker.below(4)] } else { [0; 2] };
        let mut axiom = vec![("F", Vec::new())];
        axiom.extend(maker.word(5, 0, 1));
        Self {
            seed,
            angle: maker.pick(&[90.0, 60.0, 120.0, 25.7, -45.0, 360.0 / 7.0]),
            has_tropism: features.space && maker.one_in(5),
            ignored: if features.context {
                [vec![], vec!["+", "-"], vec!["+", "-", "F"]][maker.below(3)].clone()
            } else {
                vec![]
            },
            axiom,
            rules: maker.rules(if features.context || features.parameters { 8 } else { 4 }, false),
            decompose: maker.rules(nested[0], true),
            interpret: maker.rules(nested[1], true),
        }
    }

    pub fn script(&self, generation: u32) -> String {
        let Self { seed, angle, .. } = self;
        let mut text = format!(
            "seed {seed}\nangle {angle}\nfactor {FACTOR}\niterations {generation}\naxiom {}\n",
            word_text(&self.axiom)
        );
        if self.has_tropism {
            let ([x, y, z], susceptibility) = TROPISM;
            writeln!(text, "tropism {x}, {y}, {z}, {susceptibility}").unwrap();
        }
        if !self.ignored.is_empty() {
            writeln!(text, "ignore {}", self.ignored.concat()).unwrap();
        }
        for (keyword, rules) in [("", &self.rules), ("decompose ", &self.decompose), ("interpret ", &self.interpret)] {
            rules.iter().for_each(|rule| writeln!(text, "{keyword}{}", rule.text()).unwrap());
        }
        text
    }
}
