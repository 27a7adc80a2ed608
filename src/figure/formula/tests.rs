//! Holds compiled formulas to the evaluator.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::select;

use self::build::*;
use super::*;
use crate::chance::Key;
use crate::expr::{Evaluator, Function};
use crate::job::Job;

/// Short ways to write formulas in tests.
pub(crate) mod build {
    use super::*;

    pub fn expr(node: Node) -> Expr {
        Expr { node, span: crate::diagnostic::Span::default() }
    }

    pub fn z() -> Expr {
        expr(Node::Slot(0))
    }

    pub fn c() -> Expr {
        expr(Node::Slot(1))
    }

    pub fn number(re: f64, im: f64) -> Expr {
        expr(Node::Constant(Complex64::new(re, im).into()))
    }

    pub fn binary(operator: Operator, a: Expr, b: Expr) -> Expr {
        expr(Node::Binary(operator, Box::new([a, b])))
    }
}

fn part() -> impl Strategy<Value = f64> {
    prop_oneof![3 => Just(0.0), 3 => (-2..8).prop_map(f64::from), 4 => -2.0..2.0, 1 => select(&[1e200, 1e-200][..])]
}

fn formula() -> impl Strategy<Value = Expr> {
    use Operator::*;
    const OPERATORS: &[Operator] =
        &[Add, Subtract, Multiply, Divide, Remainder, Power, Less, AtMost, Greater, AtLeast, Equal, Unequal];
    // `atan2` can tell the two zeros apart, and nothing else can.
    let builtins = Builtin::ALL.iter().filter(|builtin| !builtin.name().starts_with("atan2"));
    let builtins: Vec<_> = builtins.copied().filter(|builtin| !builtin.makes_path()).collect();
    let leaf = prop_oneof![Just(z()), Just(c()), (part(), part()).prop_map(|(re, im)| number(re, im))];
    leaf.prop_recursive(4, 24, 3, move |inner| {
        let three = || [inner.clone(), inner.clone(), inner.clone()];
        prop_oneof![
            5 => (select(OPERATORS), inner.clone(), inner.clone()).prop_map(|(operator, a, b)| binary(operator, a, b)),
            1 => (inner.clone(), 0..14_u8).prop_map(|(base, exponent)| binary(Power, base, number(exponent.into(), 0.0))),
            1 => inner.clone().prop_map(|operand| expr(Node::Negate(Box::new(operand)))),
            1 => inner.clone().prop_map(|operand| expr(Node::Not(Box::new(operand)))),
            1 => three().prop_map(|parts| expr(Node::If(Box::new(parts)))),
            5 => (select(builtins.clone()), three()).prop_map(|(builtin, arguments)| {
                expr(Node::Builtin(builtin, arguments[..*builtin.arity().start()].to_vec()))
            }),
            1 => three().prop_map(|[body, a, b]| {
                expr(Node::Call(Arc::new(Function::new("f".into(), 2, body)), vec![a, b]))
            }),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 4000,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_machine_agrees_with_the_evaluator(
        formula in formula(),
        points in prop::array::uniform8([part(), part(), part(), part()]),
    ) {
        let job = Job::default();
        let program = Program::new(&formula);
        for (lane, [x, y, a, b]) in points.into_iter().enumerate() {
            let (z, c, dice) = (Complex64::new(x, y), Complex64::new(a, b), Key(7).dice(lane as u64));
            let mut evaluator = Evaluator::new(&job);
            (evaluator.allow_infinite, evaluator.dice) = (true, dice);
            let expected = evaluator.number(&formula, &[z.into(), c.into()]);
            let mut machine = Machine::<8>::new(&program, &job);
            machine.load(lane, z, c);
            machine.dice[lane] = dice;
            let found = machine.step(1 << lane).map(|()| machine.z().get(lane));
            let plain = |result: crate::diagnostic::Result<Complex64>| {
                result.map(|z| z.is_finite().then_some(z)).map_err(|fault| fault.message().to_owned())
            };
            prop_assert_eq!(plain(found), plain(expected), "z = {}, c = {}", z, c);
        }
    }
}

#[test]
fn iterate_is_unrolled_unless_it_is_long() {
    let add_one = Arc::new(Function::new("f".into(), 1, binary(Operator::Add, z(), number(1.0, 0.0))));
    for (times, compiled) in [(5.0, true), (1000.0, false)] {
        let formula = expr(Node::Iterate(add_one.clone(), Box::new([z(), number(times, 0.0)])));
        let (program, job) = (Program::new(&formula), Job::default());
        assert_eq!(program.result.is_some(), compiled);
        let value = Machine::new(&program, &job).apply(Complex64::I, Complex64::ZERO, Key(0).dice(0));
        assert_eq!(value.unwrap(), Complex64::new(times, 1.0));
    }
}
