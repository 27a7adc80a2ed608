//! Checks that a script's statements make one figure, and that each belongs and is given once.

use rustc_hash::FxHashMap;

use super::faults::refuse;
use super::kinds::FigureKind::{self, Chaos, Curve, Escape, LSystem, Orbit, Shapes};
use super::kinds::{ALTERNATIVES, COLOR_MODES, LINES, first_figure, needs_figure, repeats, serves, starts};
use crate::diagnostic::{Code, Fault, Span, brief};
use crate::syntax::{Body, Keyword as K, MOST_FAULTS, Statement, Suffix, not_a_statement};

/// The modules of a stray word that are searched for a keyword: more than any keyword has letters.
const SEARCHED_MODULES: usize = 40;
/// Fewer letters are near some keyword by chance.
const SHORTEST_MISSPELLING: usize = 4;

/// Makes the one bare word of a script with no figure its axiom. Any other is an error.
pub(super) fn adopt_bare_word(statements: &mut [Statement]) -> Result<(), Vec<Fault>> {
    let has_figure = statements.iter().any(|statement| starts(statement.keyword).is_some());
    let mut words: Vec<_> = statements.iter_mut().filter(|statement| statement.keyword == K::Word).collect();
    match &mut words[..] {
        [only] if !has_figure => only.keyword = K::Axiom,
        [first, second, ..] if !has_figure => {
            let fault =
                Code::TwoAxioms.error("a line with no keyword and no arrow is the axiom, but there is more than one");
            let fault = fault.label(first.span, "this one").label(second.span, "and this one");
            return Err(vec![fault.help("put `axiom` before the axiom, and `#` before a title or a remark")]);
        }
        _ => return refuse(words.iter().take(MOST_FAULTS).map(|word| stray_word(word)).collect()),
    }
    Ok(())
}

fn stray_word(statement: &Statement) -> Fault {
    let Body::Word(modules) = &statement.body else { return not_a_statement(statement.span) };
    let text: String = modules.iter().take(SEARCHED_MODULES).map(|module| module.symbol.name.as_str()).collect();
    let letters = &text[..text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len())];
    match K::near(letters).filter(|_| letters.len() >= SHORTEST_MISSPELLING) {
        Some(keyword) => {
            let fault = Code::UnknownKeyword.error(format!("`{}` is not a keyword", brief(&text))).at(statement.span);
            let spelling = modules.iter().take_while(|module| module.symbol.name.chars().all(char::is_alphabetic));
            let span = spelling.last().map(|last| statement.span.to(last.span.first(last.symbol.name.len())));
            fault.fix(
                format!("did you mean `{keyword}`, with a space after it?"),
                span.map(|span| (span, format!("{keyword} "))),
            )
        }
        None => not_a_statement(statement.span),
    }
}

/// Finds the kind of figure, and checks that every statement belongs. `written` is whether the script itself, and
/// not only an override, has a statement that needs a figure.
pub(super) fn figure_kind(statements: &[Statement], written: bool) -> Result<Option<FigureKind>, Vec<Fault>> {
    let Some((start, kind)) = first_figure(statements) else {
        return if written { Err(vec![no_figure(statements)]) } else { refuse(repeated(statements)).map(|()| None) };
    };

    let misfits = statements.iter().filter_map(|statement| misfit(statement, kind, start.span));
    let mut errors: Vec<_> = misfits.take(MOST_FAULTS).collect();
    // With two figures in a script, the other one's settings are misfits too, and say nothing new.
    if let Some(other) = statements.iter().find(|s| starts(s.keyword).is_some() && !serves(s.keyword).contains(&kind)) {
        errors = misfit(other, kind, start.span).into_iter().collect();
    }
    errors.extend(repeated(statements));
    refuse(errors).map(|()| Some(kind))
}

/// Checks the overrides of a figure that is not from a script.
pub(super) fn check_imported(statements: &[Statement], kind: FigureKind, place: Span) -> Result<(), Vec<Fault>> {
    let check = |statement: &Statement| {
        let is_setting = matches!(statement.body, Body::Values(..)) && statement.keyword != K::Shape;
        if !is_setting && !serves(statement.keyword).contains(&Curve) || starts(statement.keyword).is_some() {
            let fault = Code::FixedRules.error("the rules of a Fractint entry cannot be changed from outside its file");
            return Some(fault.at(statement.span));
        }
        misfit(statement, kind, place)
    };
    refuse(statements.iter().filter_map(check).chain(repeated(statements)).collect())
}

fn no_figure(statements: &[Statement]) -> Fault {
    let only = |kind| statements.iter().find(|statement| serves(statement.keyword) == [kind]);
    if let Some(statement) = statements.iter().find(|statement| statement.keyword == K::Rule).or(only(LSystem)) {
        let fault = Code::NoAxiom.error("this L-system has no axiom").at(statement.span);
        return fault.help("add the word that it starts from, such as `axiom F`");
    }
    if let Some(statement) = only(Shapes) {
        return Code::NoMap.error("this function system has no `map`").at(statement.span).help(K::Map.usage());
    }
    let first = statements.iter().find(|statement| needs_figure(statement.keyword));
    Code::NoFigure
        .error("this script has settings, but no figure")
        .at(first.map(|statement| statement.span).unwrap_or_default())
        .help("a figure starts with `axiom`, `generator`, `refine`, `map`, `orbit`, `mandelbrot`, `julia` or `escape`")
}

fn misfit(statement: &Statement, kind: FigureKind, start: Span) -> Option<Fault> {
    let keyword = statement.keyword;
    let fault = |what: &str| {
        let fault = Code::WrongKind.error(format!("{what} means nothing for {}", kind.name())).at(statement.span);
        fault.label(start, format!("this makes the figure {}", kind.name()))
    };
    if serves(keyword).contains(&kind) {
        return match &statement.body {
            Body::Values(_, Some(Suffix::Percent)) if keyword == K::Focus && !LINES.contains(&kind) => {
                Some(fault("a focus along the path").help("`focus 0.5 + 0.5i` is the middle of the figure's box"))
            }
            Body::Names(names) if keyword == K::ColorBy => {
                let (name, _, kinds) = COLOR_MODES.iter().find(|mode| mode.0.eq_ignore_ascii_case(&names[0].text))?;
                let fitting = COLOR_MODES.iter().filter(|mode| mode.2.contains(&kind));
                let fitting: Vec<_> = fitting.map(|mode| format!("`{}`", mode.0)).collect();
                let help = format!("it can be coloured by {}", fitting.join(" or "));
                (!kinds.contains(&kind)).then(|| fault(&format!("`color by {name}`")).help(help))
            }
            _ => None,
        };
    }
    if let Some(other) = starts(keyword) {
        let fault = Code::TwoFigures.error("a script describes one figure, but this one has two");
        let fault = fault.label(statement.span, format!("this makes {}", other.name()));
        return Some(fault.label(start, format!("this makes {}", kind.name())).help("give each a script of its own"));
    }
    Some(match (keyword, kind) {
        (K::Rule, _) => fault("a rule").help("to name a value, write `let name = value`"),
        (K::Iterations, Orbit) => fault("`iterations`").help("`points N` says how many points are drawn"),
        (K::Iterations, _) => fault("`iterations`")
            .help("`points N` says how many points are drawn; with a `shape`, the maps are iterated"),
        (K::Connect, Chaos) => fault("`connect`").help("it links the copies of a `shape`, so add one"),
        (K::Stroke | K::Fill, Escape) => {
            fault(&format!("`{}`", keyword.name())).help("`palette` colours the outside, and `inside` the set")
        }
        _ => fault(&format!("`{}`", keyword.name())),
    })
}

fn repeated(statements: &[Statement]) -> Vec<Fault> {
    let (mut firsts, mut errors) = (FxHashMap::default(), Vec::new());
    for statement in statements {
        let first = *firsts.entry(statement.keyword).or_insert(statement);
        if first.span != statement.span && !repeats(statement.keyword) && errors.len() < MOST_FAULTS {
            let fault = Code::SettingTwice.error(format!("`{}` is given twice", statement.keyword.name()));
            let is_list = matches!(statement.keyword, K::Draw | K::Move | K::Silent | K::Ignore | K::Consider);
            let fault = fault.label(statement.span, "again here").label(first.span, "first here");
            errors.push(match is_list {
                true => fault.help("list all the symbols in one statement"),
                false => keeping_one(fault.help("remove one of them"), first, statement),
            });
        }
    }
    for (one, other, why) in ALTERNATIVES {
        if let (Some(&a), Some(&b)) = (firsts.get(&one), firsts.get(&other)) {
            let fault = Code::ConflictingSettings.error(format!(
                "a script cannot have both `{}` and `{}`",
                one.name(),
                other.name()
            ));
            let (first, second) = if a.span < b.span { (a, b) } else { (b, a) };
            let fault = fault.label(second.span, "").label(first.span, "").help(format!("keep one: {why}"));
            errors.push(keeping_one(fault, first, second));
        }
    }
    errors
}

fn keeping_one(fault: Fault, first: &Statement, second: &Statement) -> Fault {
    fault.offer("remove the first", [(first.whole, "")]).offer("remove the second", [(second.whole, "")])
}
