//! Groups the operands and operators of an expression by precedence.

use std::iter::Peekable;

use num_complex::Complex64;
use pest::iterators::Pairs;

use super::reader::Builder;
use super::{Expression, Form, Infix, Pair, Part};
use crate::diagnostic::{Code, Result, Span, brief};
use crate::limits::Limit;

type Tokens<'a> = Peekable<Pairs<'a, Part>>;

/// The levels of the grammar's operators, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Power,
}

impl Level {
    /// The loosest level that may stand, with no parentheses, to the right of an operator of this one.
    fn of_right_operand(self) -> Self {
        match self {
            Self::Or => Self::And,
            Self::And => Self::Comparison,
            Self::Comparison => Self::Sum,
            Self::Sum => Self::Product,
            Self::Product | Self::Power => Self::Power,
        }
    }
}

fn infix(part: Part) -> Option<(Infix, Level)> {
    Some(match part {
        Part::or => (Infix::Or, Level::Or),
        Part::and => (Infix::And, Level::And),
        Part::less => (Infix::Less, Level::Comparison),
        Part::at_most => (Infix::AtMost, Level::Comparison),
        Part::greater => (Infix::Greater, Level::Comparison),
        Part::at_least => (Infix::AtLeast, Level::Comparison),
        Part::equal | Part::guard_equal => (Infix::Equal, Level::Comparison),
        Part::unequal => (Infix::Unequal, Level::Comparison),
        Part::add => (Infix::Add, Level::Sum),
        Part::subtract => (Infix::Subtract, Level::Sum),
        Part::multiply => (Infix::Multiply, Level::Product),
        Part::divide => (Infix::Divide, Level::Product),
        Part::remainder => (Infix::Remainder, Level::Product),
        Part::power => (Infix::Power, Level::Power),
        _ => return None,
    })
}

impl Builder<'_> {
    /// Reads any pair that holds operands and operators.
    pub fn expression(&self, pair: Pair) -> Result<Expression> {
        self.nested(pair, 0)
    }

    pub fn arguments(&self, pair: Pair) -> Result<Vec<Expression>> {
        self.items(pair, 0)
    }

    fn nested(&self, pair: Pair, depth: u64) -> Result<Expression> {
        let span = self.span(&pair);
        let expression = self.chain(&mut pair.into_inner().peekable(), Level::Or, depth);
        // A leading `+` leaves no pair, but is part of the text.
        expression.map(|expression| Expression { span: span.to(expression.span), ..expression }).map_err(|f| f.at(span))
    }

    fn items(&self, pair: Pair, depth: u64) -> Result<Vec<Expression>> {
        pair.into_inner().map(|item| self.nested(item, depth)).collect()
    }

    fn chain(&self, tokens: &mut Tokens, loosest: Level, depth: u64) -> Result<Expression> {
        let first = self.operand(tokens, depth)?;
        let (mut rest, mut compared) = (Vec::new(), false);
        while let Some((operator, level)) = tokens.peek().and_then(|token| infix(token.as_rule())) {
            let Some(token) = tokens.next_if(|_| level >= loosest) else { break };
            if token.as_rule() == Part::guard_equal && !self.in_guard {
                let fault = Code::EqualsOutsideGuard.error("`=` compares only in a guard").at(self.span(&token));
                return Err(fault.help("to compare, write `==`; to start another statement, put `;` before it"));
            }
            if level == Level::Comparison && std::mem::replace(&mut compared, true) {
                let fault = Code::ChainedComparison.error("comparisons cannot be chained").at(self.span(&token));
                return Err(fault.help("join two with `&&`, as in `a < b && b < c`"));
            }
            let deeper = depth + u64::from(level == Level::Power);
            rest.push((operator, self.chain(tokens, level.of_right_operand(), deeper)?));
        }
        Ok(match rest.last() {
            Some((_, last)) => Expression { span: first.span.to(last.span), form: Form::Chain(first.into(), rest) },
            None => first,
        })
    }

    fn operand(&self, tokens: &mut Tokens, depth: u64) -> Result<Expression> {
        let token = tokens.next().ok_or_else(|| Code::Expected.error("expected a value"))?;
        let mut span = self.span(&token);
        if depth > self.limits.get(Limit::Nesting) {
            return Err(self.limits.passed(Limit::Nesting).at(span));
        }
        let form = match token.as_rule() {
            Part::negate | Part::not => {
                let is_not = token.as_rule() == Part::not;
                let inner = self.chain(tokens, if is_not { Level::Comparison } else { Level::Power }, depth + 1)?;
                span = span.to(inner.span);
                if is_not { Form::Not(inner.into()) } else { Form::Negate(inner.into()) }
            }
            Part::number => Form::Number(number(token.as_str(), span)?),
            Part::list => Form::List(self.items(token, depth + 1)?),
            Part::group => self.items(token, depth + 1)?.swap_remove(0).form,
            Part::call => {
                let parts: Vec<_> = token.into_inner().collect();
                Form::Call(self.name(&parts[0]), self.items(parts[1].clone(), depth + 1)?)
            }
            _ => Form::Name(token.as_str().to_owned()),
        };
        let operand = Expression { form, span };
        Ok(match tokens.next_if(|token| token.as_rule() == Part::degrees) {
            Some(sign) => Expression { span: span.to(self.span(&sign)), form: Form::Degrees(operand.into()) },
            None => operand,
        })
    }
}

fn number(text: &str, span: Span) -> Result<Complex64> {
    let digits = text.trim_end_matches('i');
    let parsed = digits.parse().or_else(|_| digits.replace(['−', '–'], "-").parse::<f64>());
    match parsed {
        Ok(size) if size.is_finite() && digits.len() < text.len() => Ok(Complex64::new(0.0, size)),
        Ok(size) if size.is_finite() => Ok(size.into()),
        _ => Err(Code::NumberTooLarge.error(format!("`{}` is too large for a 64-bit float", brief(text))).at(span)),
    }
}
