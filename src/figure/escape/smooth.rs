//! Escape counts with a fractional part, so that colours show no bands.

/// From this |z|² on, a polynomial is as good as its leading term.
pub(super) const LARGE: f64 = 1e5;
/// The most steps that are taken after an escape to get there.
pub(super) const EXTRA_STEPS: u32 = 6;
/// The least smooth count, as 0 means no escape.
pub(super) const LEAST: f64 = 1e-3;

/// For a formula that raises a large |z| to the power `degree`, where |z|² was `square` after `steps`.
/// It is near the whole count for a radius of 2.
#[inline(always)]
pub(super) fn by_degree(steps: f64, square: f64, per_log2_degree: f64) -> f64 {
    let square = if square > 2.0 { square } else { 2.0 };
    let count = steps - (log2(log2(square)) - 1.0) * per_log2_degree;
    if count > LEAST { count } else { LEAST }
}

/// For any formula: how far the bailout lay between the last two values of |z|².
pub(super) fn by_interpolation(steps: f64, before: f64, after: f64, bailout: f64) -> f64 {
    let size = |square: f64| log2(1.0 + log2(1.0 + square.min(f64::MAX)));
    let fraction = (size(bailout) - size(before)) / (size(after) - size(before));
    (steps - 1.0 + if (0.0..=1.0).contains(&fraction) { fraction } else { 0.0 }).max(LEAST)
}

/// Within 2e-4 for positive numbers, and 1024 for infinity. Unlike `libm`'s, it turns into SIMD.
#[inline(always)]
fn log2(x: f64) -> f64 {
    const FRACTION: u64 = (1 << 52) - 1;
    const TWO_TO_52: f64 = (1_u64 << 52) as f64;
    let bits = x.to_bits();
    let exponent = f64::from_bits(bits >> 52 | TWO_TO_52.to_bits()) - (TWO_TO_52 + 1023.0);
    let t = f64::from_bits(bits & FRACTION | 1.0_f64.to_bits()) - 1.0;
    exponent + t + t * (1.0 - t) * (0.438_73 + t * (-0.239_06 + t * 0.082_13))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_quick_logarithm_is_near_the_true_one() {
        for step in 1..4000 {
            let x = f64::from(step) * 0.013;
            assert!((super::log2(x) - libm::log2(x)).abs() < 2e-4, "{x}");
        }
    }
}
