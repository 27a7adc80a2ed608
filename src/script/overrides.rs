//! What the command line changes in a script.

use super::kinds;
use crate::diagnostic::{Code, Fact, Fault, Result, Sources, brief, nearest};
use crate::job::Job;
use crate::limits::Limits;
use crate::syntax::{Body, Keyword, Let, Names, Reader, Statement};

#[derive(Clone, Debug, Default)]
pub(crate) struct Overrides {
    /// `-n`
    pub iterations: Option<u32>,
    /// `--seed`
    pub seed: Option<u64>,
    /// `--size`
    pub size: Option<String>,
    /// `-D name=value`
    pub defines: Vec<(String, String)>,
    /// `--set`
    pub settings: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Flag {
    Statement,
    Define,
    Size,
}

/// The texts of the overrides, each with its base in the sources, in the order in which they apply.
pub(super) struct Flags<'a> {
    texts: Vec<(Flag, String, usize)>,
    limits: &'a Limits,
}

impl Overrides {
    pub(super) fn readers<'a>(&self, sources: &mut Sources, limits: &'a Limits) -> Flags<'a> {
        let settings = self.settings.iter().map(|text| (Flag::Statement, "--set", text.clone()));
        let defines = self.defines.iter().map(|(name, value)| (Flag::Define, "-D", format!("{name}={value}")));
        let size = self.size.iter().map(|text| (Flag::Size, "--size", text.clone()));
        let iterations = self.iterations.map(|count| (Flag::Statement, "-n", format!("iterations {count}")));
        let seed = self.seed.map(|seed| (Flag::Statement, "--seed", format!("seed {seed}")));
        let all = settings.chain(defines).chain(size).chain(iterations).chain(seed);
        let texts = all.map(|(flag, name, text)| {
            let base = sources.add(name, &text);
            (flag, text, base)
        });
        Flags { texts: texts.collect(), limits }
    }
}

impl Flags<'_> {
    fn each(&self) -> impl Iterator<Item = (Flag, Reader<'_>)> {
        self.texts.iter().map(|(flag, text, base)| (*flag, Reader::new(text, *base, self.limits)))
    }

    pub fn declare(&self, names: &mut Names) {
        self.each().filter(|(flag, _)| *flag == Flag::Statement).for_each(|(_, reader)| reader.declare(names));
    }

    pub fn apply(&self, script: &mut Vec<Statement>, names: &Names, job: &Job) -> std::result::Result<(), Vec<Fault>> {
        let mut faults = Vec::new();
        for (flag, reader) in self.each() {
            let applied = match flag {
                Flag::Statement => set(reader.statements(names, &mut faults), script),
                Flag::Size => reader.size().and_then(|size| set(vec![size], script)),
                Flag::Define => reader.define().and_then(|definition| define(definition, script)),
            };
            faults.extend(applied.err());
        }
        super::report(faults, job)
    }
}

fn set(given: Vec<Statement>, script: &mut Vec<Statement>) -> Result<()> {
    script.retain(|old| !given.iter().any(|new| kinds::is_replaced(old.keyword, new.keyword)));
    for statement in given {
        match &statement.body {
            _ if statement.keyword == Keyword::Word => {
                return Err(Code::NotASetting.error("this is not a setting").at(statement.span));
            }
            Body::Let(new) if find(script, new).is_some() => define(statement, script)?,
            Body::Let(_) => script.insert(0, statement),
            _ => script.push(statement),
        }
    }
    Ok(())
}

fn definitions(script: &[Statement]) -> impl Iterator<Item = (usize, &Let)> {
    script.iter().enumerate().filter_map(|(position, statement)| Some((position, statement.as_let()?)))
}

fn find(script: &[Statement], new: &Let) -> Option<usize> {
    definitions(script).find(|(_, old)| old.name.text == new.name.text).map(|(position, _)| position)
}

/// Replaces the value of a `let`, which keeps its place and its range.
fn define(statement: Statement, script: &mut [Statement]) -> Result<()> {
    let Body::Let(mut new) = statement.body else { return Ok(()) };
    let Some(position) = find(script, &new) else { return Err(nothing_to_replace(&new, script)) };
    if let Body::Let(old) = &mut script[position].body {
        new.range = new.range.or(old.range.take());
        if new.parameters.is_none() {
            new.parameters = old.parameters.take();
        }
        *old = new;
    }
    Ok(())
}

fn nothing_to_replace(new: &Let, script: &[Statement]) -> Fault {
    let name = &new.name.text;
    let fault =
        Code::NothingToReplace.error(format!("the script has no `let {}` to replace", brief(name))).at(new.name.span);
    let known: Vec<_> = definitions(script).map(|(_, old)| old.name.text.as_str()).collect();
    if let Some(keyword) = Keyword::ALL.iter().find(|keyword| keyword.name() == name) {
        fault.fact(Fact::Setting(keyword.name()))
    } else if let Some(near) = nearest(name, known.iter().copied()) {
        fault.help(format!("did you mean `{near}`?"))
    } else if known.is_empty() {
        fault.help("it defines no names").fact(Fact::Option("defines"))
    } else {
        let shown: Vec<_> = known.iter().take(12).map(|name| brief(name)).collect();
        fault.help(format!("it defines {}{}", shown.join(", "), if known.len() > 12 { ", …" } else { "" }))
    }
}
