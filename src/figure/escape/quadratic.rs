//! Counts z² + c with SIMD. Every instruction set rounds as the plain loop does, so the counts are the same.

use fearless_simd::{dispatch, prelude::*};
use num_complex::Complex64;

use super::{Task, Varies, smooth};
use crate::diagnostic::Result;

/// Vectors that are stepped together, to hide each one's latency.
const VECTORS: usize = 4;
/// The most points in such a group, on any machine.
const MOST_POINTS: usize = VECTORS * 8;
/// Steps between looks at whether any point is left.
const STRIDE: u32 = 4;
/// Steps between looks for a cycle.
const CYCLE_STRIDE: u32 = 64;
/// Steps between looks at the limits.
const LIMIT_STRIDE: u32 = 1 << 16;

pub(super) fn count(task: Task, xs: &[f64], ys: &[f64], counts: &mut [f64]) -> Result<()> {
    dispatch!(task.level, simd => count_with(simd, task, xs, ys, counts))
}

#[inline(always)]
fn count_with<S: Simd>(simd: S, task: Task, xs: &[f64], ys: &[f64], counts: &mut [f64]) -> Result<()> {
    let size = VECTORS * S::f64s::LEN;
    let mut steps = 0.0;
    for ((xs, ys), counts) in xs.chunks(size).zip(ys.chunks(size)).zip(counts.chunks_mut(size)) {
        if counts.len() == size {
            steps += count_group(simd, task, xs, ys, counts)?;
        } else {
            // A point that is not a number escapes at once.
            let [mut all_xs, mut all_ys, mut all_counts] = [[f64::NAN; MOST_POINTS]; 3];
            all_xs[..xs.len()].copy_from_slice(xs);
            all_ys[..ys.len()].copy_from_slice(ys);
            steps += count_group(simd, task, &all_xs, &all_ys, &mut all_counts)? - (size - xs.len()) as f64;
            counts.copy_from_slice(&all_counts[..xs.len()]);
        }
    }
    task.budget.spend(steps as u64)
}

/// The orbits of one vector of points: z = x + iy, and c = a + ib.
#[derive(Clone, Copy)]
struct Orbits<S: Simd> {
    x: S::f64s,
    y: S::f64s,
    a: S::f64s,
    b: S::f64s,
    steps: S::f64s,
    /// An orbit stops where |z|² is above this, which is negative once it is known never to escape.
    bailout: S::f64s,
}

impl<S: Simd> Orbits<S> {
    /// Takes the first step, as the start itself is never tested.
    #[inline(always)]
    fn start(simd: S, task: Task, xs: &[f64], ys: &[f64]) -> Self {
        let splat = |value| S::f64s::splat(simd, value);
        let (across, up) = (S::f64s::from_slice(simd, xs), S::f64s::from_slice(simd, ys));
        let (x, y, a, b) = match task.set.varies {
            Varies::Parameter { start } => (splat(start.re), splat(start.im), across, up),
            Varies::Start { parameter } => (across, up, splat(parameter.re), splat(parameter.im)),
        };
        let mut bailout = splat(task.set.bailout());
        if matches!(task.set.varies, Varies::Parameter { start: Complex64::ZERO }) && task.set.radius >= 2.0 {
            // The main cardioid and the disc beside it, less a rim where rounding might matter.
            let (from_cusp, from_disc, bb) = (a - 0.25, a + 1.0, b * b);
            let q = from_cusp * from_cusp + bb;
            let in_cardioid = (q * (q + from_cusp) + 1e-9).simd_lt(bb * 0.25);
            let in_disc = (from_disc * from_disc + bb).simd_lt(0.0625 - 1e-9);
            bailout = (in_cardioid | in_disc).select(splat(-1.0), bailout);
        }
        Self { x: x * x - y * y + a, y: x * y * 2.0 + b, a, b, steps: splat(1.0), bailout }
    }

    #[inline(always)]
    fn square(&self) -> S::f64s {
        self.x * self.x + self.y * self.y
    }

    /// Steps the orbits that have not stopped, and tells which they were.
    #[inline(always)]
    fn step(&mut self) -> S::mask64s {
        let Self { x, y, a, b, steps, bailout } = *self;
        let going = self.square().simd_le(bailout);
        self.x = going.select(x * x - y * y + a, x);
        // Doubling is exact, so this rounds alike whether or not the machine fuses it.
        self.y = going.select((x * y).mul_add(2.0, b), y);
        self.steps = going.select(steps + 1.0, steps);
        going
    }
}

/// Returns the steps taken.
#[inline(always)]
fn count_group<S: Simd>(simd: S, task: Task, xs: &[f64], ys: &[f64], counts: &mut [f64]) -> Result<f64> {
    let lanes = S::f64s::LEN;
    let splat = |value| S::f64s::splat(simd, value);
    let mut group = [Orbits::start(simd, task, &xs[..lanes], &ys[..lanes]); VECTORS];
    for (index, orbits) in group.iter_mut().enumerate().skip(1) {
        *orbits = Orbits::start(simd, task, &xs[index * lanes..][..lanes], &ys[index * lanes..][..lanes]);
    }
    run(simd, task, &mut group)?;

    let mut steps = splat(0.0);
    let mut inside = [S::mask64s::splat(simd, false); VECTORS];
    for (orbits, inside) in group.iter_mut().zip(&mut inside) {
        *inside = orbits.square().simd_le(orbits.bailout) | orbits.bailout.simd_lt(0.0);
        orbits.bailout = inside.select(splat(-1.0), splat(smooth::LARGE));
        steps += orbits.steps;
    }
    if task.smooth {
        for _ in 0..smooth::EXTRA_STEPS {
            step_all(simd, &mut group);
        }
        for orbits in &mut group {
            let square = orbits.square();
            for (steps, &square) in orbits.steps.as_mut_slice().iter_mut().zip(square.as_slice()) {
                *steps = smooth::by_degree(*steps, square, 1.0);
            }
        }
    }
    for (index, orbits) in group.iter().enumerate() {
        inside[index].select(splat(0.0), orbits.steps).store_slice(&mut counts[index * lanes..][..lanes]);
    }
    Ok(steps.reduce_sum())
}

#[inline(always)]
fn step_all<S: Simd>(simd: S, group: &mut [Orbits<S>; VECTORS]) -> S::mask64s {
    let mut going = S::mask64s::splat(simd, false);
    for orbits in group {
        going |= orbits.step();
    }
    going
}

/// Steps until every orbit has escaped, come back exactly to where it was, or had all its iterations.
#[inline(always)]
fn run<S: Simd>(simd: S, task: Task, group: &mut [Orbits<S>; VECTORS]) -> Result<()> {
    let mut earlier = *group;
    let mut done = 0;
    let wanted = task.iterations - 1;
    while wanted - done >= STRIDE {
        let strides = (wanted - done).min(CYCLE_STRIDE) / STRIDE;
        for _ in 0..strides {
            for _ in 1..STRIDE {
                step_all(simd, group);
            }
            if !step_all(simd, group).any_true() {
                return Ok(());
            }
        }
        done += strides * STRIDE;
        for (now, then) in group.iter_mut().zip(&earlier) {
            let repeats = now.x.simd_eq(then.x) & now.y.simd_eq(then.y) & now.square().simd_le(now.bailout);
            now.bailout = repeats.select(S::f64s::splat(simd, -1.0), now.bailout);
        }
        // Brent's method: the gap between the two doubles, until it is a multiple of the period.
        if done.is_power_of_two() {
            earlier = *group;
        }
        if done.is_multiple_of(LIMIT_STRIDE) {
            task.budget.go_on_from(done)?;
        }
    }
    for _ in done..wanted {
        step_all(simd, group);
    }
    Ok(())
}
