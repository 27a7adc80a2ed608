//! Counts a user's formula. A lane whose point is finished takes the next point, so all lanes stay busy.

use fearless_simd::dispatch;
use num_complex::Complex64;

use super::{EscapeSet, Task, smooth};
use crate::chance::{Dice, Key, Purpose};
use crate::diagnostic::Result;
use crate::expr::{Expr, arithmetic};
use crate::figure::formula::{Lanes, Machine, Program, set_bits};
use crate::job::Job;

const LANES: usize = 64;
/// Steps between looks at the limits.
const LIMIT_STRIDE: u64 = 1024;

pub(super) struct Custom<'a> {
    program: Program<'a>,
    /// The power to which the formula raises a large |z|, if it has one.
    degree: Option<f64>,
}

impl<'a> Custom<'a> {
    pub fn new(formula: &'a Expr, set: &EscapeSet, job: &Job) -> Self {
        let program = Program::new(formula);
        Self { degree: degree(&program, set.varies.at(0.4, 0.3).1, job), program }
    }

    pub fn cost(&self) -> u64 {
        self.program.cost()
    }

    pub fn count(&self, task: Task, xs: &[f64], ys: &[f64], counts: &mut [f64]) -> Result<()> {
        dispatch!(task.level, _ => self.count_inlined(task, xs, ys, counts))
    }

    #[inline(always)]
    fn count_inlined(&self, task: Task, xs: &[f64], ys: &[f64], counts: &mut [f64]) -> Result<()> {
        let mut machine = Machine::<LANES>::new(&self.program, task.budget.job);
        let (bailout, draws) = (task.set.bailout(), self.program.draws);
        let root = Key::root(task.set.seed, Purpose::Figure).dice(0);
        // For each lane: its point, its steps, its last |z|² within the bailout, and a z that it may come back to.
        let (mut points, mut steps, mut before) = ([0; LANES], [0_u64; LANES], [0.0; LANES]);
        let mut earlier = Lanes::<LANES>::splat(Complex64::ZERO);
        let position = |point: usize| (xs[point % xs.len()], ys[point / xs.len()]);
        let mut escapes = Vec::new();
        let mut waiting = 0..counts.len();
        let (mut live, mut rounds, mut unpaid) = (0_u64, 0_u64, 0);
        loop {
            for (lane, point) in set_bits(!live).zip(&mut waiting) {
                let (x, y) = position(point);
                let (z, c) = task.set.varies.at(x, y);
                machine.load(lane, z, c);
                earlier.set(lane, z);
                (points[lane], steps[lane], before[lane]) = (point, 0, z.norm_sqr());
                live |= 1 << lane;
            }
            if live == 0 {
                break;
            }
            for lane in set_bits(if draws { live } else { 0 }) {
                let (x, y) = position(points[lane]);
                machine.dice[lane] = root.child(x.to_bits()).dice(0).child(y.to_bits()).dice(steps[lane]);
            }
            machine.step(live)?;

            let z = machine.z();
            let mut finished = 0;
            for lane in 0..LANES {
                let (now, then, taken) = (z.get(lane), earlier.get(lane), steps[lane] + 1);
                let within = now.norm_sqr() <= bailout;
                let repeats = (now.re.to_bits() == then.re.to_bits()) & (now.im.to_bits() == then.im.to_bits());
                finished |= u64::from(!within | (repeats & !draws) | (taken >= u64::from(task.iterations))) << lane;
                earlier.set(lane, if taken & (taken - 1) == 0 { now } else { then });
                before[lane] = if within { now.norm_sqr() } else { before[lane] };
                steps[lane] = taken;
            }
            for lane in set_bits(finished & live) {
                let (point, z, taken) = (points[lane], z.get(lane), steps[lane] as f64);
                counts[point] = if z.norm_sqr() <= bailout {
                    0.0
                } else if !task.smooth {
                    taken
                } else if self.degree.is_some() {
                    escapes.push((point, z));
                    taken
                } else {
                    smooth::by_interpolation(taken, before[lane], z.norm_sqr(), bailout)
                };
            }
            unpaid += u64::from(live.count_ones());
            live &= !finished;
            rounds += 1;
            if rounds.is_multiple_of(LIMIT_STRIDE) {
                task.budget.spend(std::mem::take(&mut unpaid))?;
                task.budget.go_on_from(set_bits(live).map(|lane| steps[lane] as u32).max().unwrap_or(0))?;
            }
        }
        if let Some(degree) = self.degree {
            for escapes in escapes.chunks(LANES) {
                for (lane, &(point, z)) in escapes.iter().enumerate() {
                    let (x, y) = position(point);
                    machine.load(lane, z, task.set.varies.at(x, y).1);
                }
                follow_out(&mut machine, escapes, degree, counts);
            }
        }
        task.budget.spend(unpaid)
    }
}

/// Makes the counts of the escaped points in the machine smooth, by following them until they are large.
#[inline(always)]
fn follow_out(machine: &mut Machine<LANES>, escapes: &[(usize, Complex64)], degree: f64, counts: &mut [f64]) {
    let per_log2_degree = 1.0 / libm::log2(degree);
    let mut live = u64::MAX >> (LANES - escapes.len());
    for extra in 0..=smooth::EXTRA_STEPS {
        for lane in set_bits(live) {
            let (count, square) = (&mut counts[escapes[lane].0], machine.z().get(lane).norm_sqr());
            if square > smooth::LARGE || square.is_nan() || extra == smooth::EXTRA_STEPS {
                *count = smooth::by_degree(*count + f64::from(extra), square, per_log2_degree);
                live &= !(1 << lane);
            }
        }
        // The script did not ask for these steps, so a fault in them only leaves the counts whole.
        if live == 0 || machine.step(live).is_err() {
            return;
        }
    }
}

/// Measures the degree in several directions, which must agree.
fn degree(program: &Program, c: Complex64, job: &Job) -> Option<f64> {
    let mut machine = Machine::<1>::new(program, job);
    let mut towards = |x: f64, y: f64| {
        let mut size = |far: f64| machine.apply(Complex64::new(x, y) * far, c, Dice::default()).map(arithmetic::abs);
        Some(libm::log10(size(1e9).ok()? / size(1e7).ok()?) / 2.0)
    };
    let degrees = [towards(0.8, 0.6)?, towards(-0.6, 0.8)?, towards(-0.96, -0.28)?, towards(0.28, -0.96)?];
    let agree = degrees.iter().all(|degree| (degree - degrees[0]).abs() < 0.01);
    (agree && degrees[0] >= 1.5 && !program.draws).then_some(degrees[0])
}
