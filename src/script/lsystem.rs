//! L-systems: the axiom, the rules, and the table of what symbols do.

use rustc_hash::{FxHashMap, FxHashSet};

use super::resolver::{Resolver, check_weight, malformed};
use super::{lint, lookalikes};
use crate::color::Color;
use crate::diagnostic::{Code, Result, Span, brief};
use crate::expr::{Expr, Scope};
use crate::figure::turtle::{Command, LSystem, Setup};
use crate::rewrite::{Alphabet, Grammar, Kind, Role, Rule, Template};
use crate::syntax::{self, Body, Expression, Form, Keyword as K, Module, Names, Statement};

/// The alphabet as it grows, with what the turtle and the warnings need to know of each kind.
#[derive(Default)]
pub(super) struct Symbols {
    pub alphabet: Alphabet,
    /// Where each kind is first written.
    pub places: Vec<Span>,
    colors: Vec<Option<Color>>,
}

/// The statement among `draw`, `move` and `silent` that lists each symbol, and where.
pub(super) type Listed<'a> = FxHashMap<&'a str, (K, Span)>;

impl<'a> Resolver<'a> {
    pub fn lsystem(&mut self, names: &Names) -> LSystem {
        let mut symbols = Symbols::default();
        symbols.alphabet.declared = names.all().to_vec();
        let axiom = self.setting(K::Axiom, |resolver, statement| {
            resolver.word(written_word(statement)?, &resolver.scope(), true, &mut symbols)
        });
        let [rules, decompose, interpret] = [K::Rule, K::Decompose, K::Interpret]
            .map(|stage| self.each(stage, |resolver, statement| resolver.rule(statement, &mut symbols)));
        let listed = self.listed();
        let commands = self.commands(&symbols, &listed);
        let ignored = self.ignored(&symbols.alphabet);
        let Symbols { alphabet, places, .. } = symbols;
        let grammar =
            Grammar { alphabet, axiom: axiom.unwrap_or_default(), rules, decompose, interpret, ignored, seed: 0 };
        if !self.has_errors() {
            let warnings = lookalikes::check(&grammar, &places, &listed);
            // A wrong character also makes rules idle, and that would only hide the cause.
            let warnings =
                if warnings.is_empty() { lint::check(&grammar, &commands, &places, &listed) } else { warnings };
            warnings.into_iter().for_each(|warning| self.report(warning));
        }
        LSystem { grammar, turtle: Setup { commands, ..Setup::default() }, generations: self.generations(&[K::Axiom]) }
    }

    fn kind(&self, module: &Module, symbols: &mut Symbols) -> Result<Kind> {
        let (name, arity) = (module.symbol.name.as_str(), module.arguments.len());
        let unfit = |needs: &str, example: &str| {
            Err(Code::ValueCount
                .error(format!("`{name}` needs {needs}"))
                .at(module.span)
                .help(format!("write it like `{example}`")))
        };
        let role = match (name, arity) {
            ("[", _) => Role::Open,
            ("]", _) => Role::Close,
            ("%", _) => Role::Cut,
            ("?P" | "?H", 2 | 3) => Role::Query,
            ("?P" | "?H", _) => return unfit("2 or 3 parameters, for the turtle to fill", &format!("{name}(0, 0)")),
            ("@scale" | "@dot", 0) => return unfit("a parameter", &format!("{name}(0.5)")),
            ("@color", _) => return unfit("a colour", "@color(green)"),
            _ => Role::Plain,
        };
        let kind =
            symbols.alphabet.intern(name, arity, role, &self.job.limits).map_err(|fault| fault.at(module.span))?;
        if kind.index() == symbols.places.len() {
            symbols.places.push(module.span);
            symbols.colors.push(module.symbol.color);
        }
        Ok(kind)
    }

    /// `is_certain` is whether no guard stands between the word and its evaluation.
    fn word(
        &mut self,
        word: &[Module],
        scope: &Scope,
        is_certain: bool,
        symbols: &mut Symbols,
    ) -> Result<Vec<Template>> {
        let mut templates = Vec::with_capacity(word.len());
        for module in word {
            let kind = self.kind(module, symbols)?;
            let arguments = module.arguments.iter().map(|argument| self.parameter(argument, scope, is_certain));
            let arguments: Vec<_> = arguments.collect::<Result<_>>()?;
            if let Some(degrees) = arguments.first().and_then(|first| first.constant()?.real().ok())
                && matches!(Command::of(&module.symbol.name), Command::Turn(_) | Command::Pitch(_) | Command::Roll(_))
            {
                self.notice_radians(&module.arguments[0], degrees);
            }
            templates.push(Template { kind, arguments, span: module.span });
        }
        Ok(templates)
    }

    /// Compiles an expression whose value must be real, and checks that now if it can.
    fn parameter(&mut self, expression: &Expression, scope: &Scope, is_certain: bool) -> Result<Expr> {
        let expr = self.compile(expression, scope)?;
        if is_certain && expr.traits().is_constant() {
            self.evaluate(&expr)?.real().map_err(|fault| fault.at(expression.span))?;
        }
        Ok(expr)
    }

    fn rule(&mut self, statement: &'a Statement, symbols: &mut Symbols) -> Result<Rule> {
        let Body::Rule(written) = &statement.body else { return Err(malformed(statement)) };
        check_left_side(written, statement.keyword)?;
        let mut kinds = |side: &[Module]| side.iter().map(|module| self.kind(module, symbols)).collect::<Result<_>>();
        let (left, predecessor, right) = (kinds(&written.left)?, kinds(&written.predecessor)?, kinds(&written.right)?);
        self.notice_undeclared_name(&written.predecessor);

        let parameters = written.left_side().flat_map(|module| &module.arguments).filter_map(Expression::as_name);
        let scope = self.scope().growing().with_slots(parameters);
        let guard = written.guard.as_ref().map(|guard| self.guard(guard, &scope)).transpose()?;
        let weight =
            written.weight.as_ref().map(|weight| self.parameter(weight, &scope, guard.is_none())).transpose()?;
        if let Some(weight) = &weight
            && let Some(Ok(constant)) = weight.constant().map(|value| value.real())
        {
            check_weight(constant, weight.span)?;
        }
        let successor = self.word(&written.successor, &scope, guard.is_none() && weight.is_none(), symbols)?;
        Ok(Rule { left, predecessor, right, guard, successor, weight, span: statement.span })
    }

    fn guard(&mut self, guard: &Expression, scope: &Scope) -> Result<Expr> {
        let expr = self.parameter(guard, scope, true).map_err(|fault| match guard.as_name() {
            Some(_) if fault.span() == guard.span => {
                fault.help("a colon before the arrow starts a guard; a rule's label is `p1:` or `rule 1:`")
            }
            _ => fault,
        })?;
        if let Some(value) = expr.constant().filter(|_| guard.names().is_empty()) {
            let holds = if value.real()? == 0.0 { "never" } else { "always" };
            let fault =
                Code::ConstantGuard.warning(format!("this is a guard that {holds} holds, not a weight")).at(guard.span);
            let shown = if let Form::Number(_) = guard.form { value.to_string() } else { "0.5".to_owned() };
            self.report(fault.help(format!("a weight goes after the successor: `A -> B : {shown}`")));
        }
        Ok(expr)
    }

    fn notice_undeclared_name(&mut self, predecessor: &[Module]) {
        let [first, .., last] = predecessor else { return };
        let touch =
            predecessor.windows(2).all(|pair| pair[0].span.end == pair[1].span.start && pair[0].arguments.is_empty());
        let name: String = predecessor.iter().map(|module| module.symbol.name.as_str()).collect();
        let letters: Vec<char> = name.chars().collect();
        let is_name = letters[0].is_alphabetic() && letters.iter().all(|&c| c.is_alphanumeric() || c == '_');
        let is_capitalised = letters[0].is_uppercase() && !letters[1..].iter().any(|c| c.is_uppercase());
        let is_wordlike =
            is_capitalised || letters.contains(&'_') || letters.iter().collect::<FxHashSet<_>>().len() > 3;
        if touch && is_name && is_wordlike && letters.len() == predecessor.len() {
            let name = brief(&name);
            let fault = Code::NameAsSymbols
                .warning(format!("`{name}` is read as {} symbols in a row, not as one", letters.len()));
            let help = format!("to make it one, add `symbols {name}`; to keep them apart, put spaces between them");
            self.report(fault.at(first.span.to(last.span)).help(help));
        }
    }

    fn listed(&mut self) -> Listed<'a> {
        let mut listed = Listed::default();
        for keyword in [K::Draw, K::Move, K::Silent] {
            self.setting(keyword, |_, statement| {
                for Module { symbol, span, .. } in written_word(statement)? {
                    let name = symbol.name.as_str();
                    if matches!(name, "[" | "]" | "?P" | "?H") {
                        return Err(Code::FixedSymbol
                            .error(format!("the meaning of `{name}` cannot be changed"))
                            .at(*span));
                    }
                    if let Some((other, first)) = listed.insert(name, (keyword, *span)).filter(|old| old.0 != keyword) {
                        let (one, other) = (keyword.name(), other.name());
                        let fault = Code::ConflictingSettings
                            .error(format!("`{name}` is listed by both `{other}` and `{one}`"));
                        return Err(fault.label(*span, "").label(first, ""));
                    }
                }
                Ok(())
            });
        }
        listed
    }

    fn commands(&mut self, symbols: &Symbols, listed: &Listed) -> Vec<Command> {
        let names = || symbols.alphabet.iter().map(|(_, symbol)| symbol.name.as_str());
        let capitals_draw = self.find(K::Draw).is_none() && !names().any(|name| name == "F" || name == "G");
        let mut capitals = Vec::new();
        let mut command = |(name, color): (_, &Option<Color>)| {
            let vertex = !matches!(name, "G" | "g");
            match (listed.get(name), color) {
                (Some((K::Silent, _)), _) => Command::Nothing,
                (Some((keyword, _)), _) => Command::Forward { draws: *keyword == K::Draw, vertex },
                (None, Some(color)) => Command::SetColor(*color),
                _ if capitals_draw && name.chars().count() == 1 && name.starts_with(char::is_uppercase) => {
                    capitals.push(name);
                    Command::Forward { draws: true, vertex }
                }
                _ => Command::of(name),
            }
        };
        let commands = names().zip(&symbols.colors).map(&mut command).collect();
        capitals.sort_unstable();
        capitals.dedup();
        if !capitals.is_empty() && !self.has_errors() {
            let capitals = brief(&capitals.join(" "));
            let fault =
                Code::CapitalsDraw.note(format!("there is no `F` or `G`, so the capital letters draw: {capitals}"));
            self.job.tell(fault.help(format!("`draw {capitals}` says so in the script, or lists fewer")));
        }
        commands
    }

    fn ignored(&mut self, alphabet: &Alphabet) -> Vec<Kind> {
        let Some(statement) = self.find(K::Ignore).or(self.find(K::Consider)) else { return Vec::new() };
        let (word, ignores) = (written_word(statement).unwrap_or_default(), statement.keyword == K::Ignore);
        if let Some(bracket) = word.iter().find(|module| ignores && matches!(module.symbol.name.as_str(), "[" | "]")) {
            let fault = Code::IgnoredBracket.warning("brackets cannot be ignored: context always follows the branches");
            self.report(fault.at(bracket.span).help("take them out of the list"));
        }
        let names: FxHashSet<_> = word.iter().map(|module| module.symbol.name.as_str()).collect();
        let is_listed = |name: &str| names.contains(name) || (name.starts_with("@color(") && names.contains("@color"));
        let plain = alphabet.iter().filter(|(_, symbol)| !matches!(symbol.role, Role::Open | Role::Close));
        plain.filter(|(_, symbol)| is_listed(&symbol.name) == ignores).map(|(kind, _)| kind).collect()
    }
}

fn written_word(statement: &Statement) -> Result<&[Module]> {
    if let Body::Word(word) = &statement.body { Ok(word) } else { Err(malformed(statement)) }
}

fn check_left_side(rule: &syntax::Rule, stage: K) -> Result<()> {
    if let Some(bracket) = rule.left.iter().find(|module| matches!(module.symbol.name.as_str(), "[" | "]")) {
        let fault = Code::BadContext.error("a left context cannot hold brackets").at(bracket.span);
        return Err(fault.help("it is the path towards the root, and matching steps over brackets on the way"));
    }
    if stage != K::Rule
        && let Some(extra) = rule.left.iter().chain(&rule.predecessor[1..]).chain(&rule.right).next()
    {
        let fault =
            Code::BadContext.error(format!("`{}` rewrites one module, with no context", stage.name())).at(extra.span);
        return Err(fault.help("a name of several letters must be declared with `symbols`"));
    }
    Ok(())
}
