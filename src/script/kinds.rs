//! Which kind of figure a script describes, and which statements go with it and with each other.

use rustc_hash::FxHashMap;

use super::refuse;
use crate::diagnostic::{Code, Fault, Span, brief};
use crate::figure::Figure;
use crate::figure::maps::Form;
use crate::geometry::Vec3;
use crate::page::ColorBy;
use crate::syntax::{Body, Keyword as K, MOST_FAULTS, Statement, Suffix, not_a_statement};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FigureKind {
    LSystem,
    Curve,
    Shapes,
    Chaos,
    /// Only Fractint files give these.
    ChaosInSpace,
    Orbit,
    Escape,
}

use FigureKind::{Chaos, ChaosInSpace, Curve, Escape, LSystem, Orbit, Shapes};

const LINES: &[FigureKind] = &[LSystem, Curve, Shapes];
const ALL: &[FigureKind] = &[LSystem, Curve, Shapes, Chaos, ChaosInSpace, Orbit, Escape];

pub(super) const COLOR_MODES: [(&str, ColorBy, &[FigureKind]); 7] = [
    ("path", ColorBy::Path, &[LSystem, Curve, Shapes, Orbit]),
    ("depth", ColorBy::Depth, &[LSystem, Curve]),
    ("distance", ColorBy::Distance, &[Chaos, ChaosInSpace, Orbit]),
    ("map", ColorBy::Map, &[Shapes, Chaos, ChaosInSpace]),
    ("density", ColorBy::Density, &[Chaos, ChaosInSpace, Orbit]),
    ("escape", ColorBy::Escape, &[Escape]),
    ("bands", ColorBy::Bands, &[Escape]),
];

impl FigureKind {
    pub fn of(figure: &Figure) -> Self {
        let has_depth = |form: &Form| matches!(form, Form::Affine(map) if map.z != Vec3::ZERO || map.origin.z != 0.0);
        match figure {
            Figure::LSystem(_) => LSystem,
            Figure::Curve(_) => Curve,
            Figure::Shapes(_) => Shapes,
            Figure::Chaos(game) if game.maps.iter().any(|map| has_depth(&map.form)) => ChaosInSpace,
            Figure::Chaos(_) => Chaos,
            Figure::Orbit(_) => Orbit,
            Figure::Escape(_) => Escape,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            LSystem => "an L-system",
            Curve => "a substitution curve",
            Shapes => "a function system with a `shape`",
            Chaos | ChaosInSpace => "a chaos game",
            Orbit => "an orbit",
            Escape => "an escape-time set",
        }
    }
}

/// The kind of figure that a statement makes.
fn starts(keyword: K) -> Option<FigureKind> {
    Some(match keyword {
        K::Axiom => LSystem,
        K::Initiator | K::Generator | K::Refine => Curve,
        K::Map => Chaos,
        K::Orbit => Orbit,
        K::Mandelbrot | K::Julia | K::Escape => Escape,
        _ => return None,
    })
}

/// The kinds for which a statement means something.
fn serves(keyword: K) -> &'static [FigureKind] {
    match keyword {
        K::Let | K::Print | K::Seed | K::Title | K::Size | K::Margin | K::Center | K::Span | K::Zoom => ALL,
        K::Focus | K::Scale | K::Background | K::Palette | K::ColorBy | K::Axes => ALL,
        K::Iterations => &[LSystem, Curve, Shapes, Escape],
        K::Stroke | K::Width => &[LSystem, Curve, Shapes, Chaos, ChaosInSpace, Orbit],
        K::Fill | K::Corners => LINES,
        K::Axiom | K::Angle | K::Heading | K::Step | K::Thinning | K::Factor | K::Tropism | K::Symbols => &[LSystem],
        K::Draw | K::Move | K::Silent | K::Ignore | K::Consider | K::Decompose | K::Interpret => &[LSystem],
        K::Rule | K::Word => &[LSystem],
        K::Camera => &[LSystem, ChaosInSpace],
        K::Initiator | K::Generator | K::Refine => &[Curve],
        K::Map => &[Shapes, Chaos],
        K::Shape | K::Connect => &[Shapes],
        K::Points => &[Chaos, ChaosInSpace, Orbit],
        K::Orbit => &[Orbit],
        K::From => &[Orbit, Escape],
        K::Mandelbrot | K::Julia | K::Escape | K::Radius | K::Inside | K::Supersample => &[Escape],
    }
}

pub(super) fn needs_figure(keyword: K) -> bool {
    !matches!(keyword, K::Let | K::Print | K::Seed | K::Iterations)
}

pub(super) fn repeats(keyword: K) -> bool {
    matches!(keyword, K::Let | K::Print | K::Symbols | K::Rule | K::Decompose | K::Interpret | K::Generator | K::Map)
}

/// Pairs of statements of which a script may have only one, with the reason.
const ALTERNATIVES: [(K, K, &str); 6] = [
    (K::Center, K::Focus, "both say what is in the middle of the page"),
    (K::Ignore, K::Consider, "both say what context matching sees"),
    (K::Generator, K::Refine, "both say what becomes of an edge"),
    (K::Mandelbrot, K::Julia, "`mandelbrot` varies c over the picture, and `julia` fixes it"),
    (K::Mandelbrot, K::Escape, "`mandelbrot` is short for `escape z -> z^2 + c`"),
    (K::Julia, K::From, "a Julia set varies the start over the picture"),
];

pub(super) fn are_alternatives(one: K, other: K) -> bool {
    ALTERNATIVES.iter().any(|&(a, b, _)| (a, b) == (one, other) || (b, a) == (one, other))
}

/// Whether an override takes a statement's place. Several generators in one flag replace the script's together.
pub(super) fn is_replaced(old: K, new: K) -> bool {
    (old == new && (!repeats(new) || new == K::Generator)) || are_alternatives(old, new)
}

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
    let text: String = modules.iter().take(40).map(|module| module.symbol.name.as_str()).collect();
    let letters = &text[..text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len())];
    match K::near(letters).filter(|_| letters.len() > 3) {
        Some(keyword) => {
            let fault = Code::UnknownKeyword.error(format!("`{}` is not a keyword", brief(&text))).at(statement.span);
            fault.help(format!("did you mean `{keyword}`, with a space after it?"))
        }
        None => not_a_statement(statement.span),
    }
}

/// Finds the kind of figure, and checks that every statement belongs. `written` is whether the script itself, and
/// not only an override, has a statement that needs a figure.
pub(super) fn settle(statements: &[Statement], written: bool) -> Result<Option<FigureKind>, Vec<Fault>> {
    let find = |keyword| statements.iter().find(|statement| statement.keyword == keyword);
    let Some((start, kind)) = statements.iter().find_map(|statement| Some((statement, starts(statement.keyword)?)))
    else {
        return if written { Err(vec![no_figure(statements)]) } else { refuse(repeated(statements)).map(|()| None) };
    };
    let (start, kind) = find(K::Shape).filter(|_| kind == Chaos).map_or((start, kind), |shape| (shape, Shapes));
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
        let first = *firsts.entry(statement.keyword).or_insert(statement.span);
        if first != statement.span && !repeats(statement.keyword) && errors.len() < MOST_FAULTS {
            let fault = Code::SettingTwice.error(format!("`{}` is given twice", statement.keyword.name()));
            let is_list = matches!(statement.keyword, K::Draw | K::Move | K::Silent | K::Ignore | K::Consider);
            let help = if is_list { "list all the symbols in one statement" } else { "remove one of them" };
            errors.push(fault.label(statement.span, "again here").label(first, "first here").help(help));
        }
    }
    for (one, other, why) in ALTERNATIVES {
        if let (Some(&a), Some(&b)) = (firsts.get(&one), firsts.get(&other)) {
            let fault = Code::ConflictingSettings.error(format!(
                "a script cannot have both `{}` and `{}`",
                one.name(),
                other.name()
            ));
            errors.push(fault.label(a.max(b), "").label(a.min(b), "").help(format!("keep one: {why}")));
        }
    }
    errors
}
