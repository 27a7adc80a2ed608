//! The dimension of a figure that is made of smaller copies of itself.

use crate::geometry::tolerance::SAME_RATIO;

/// The d for which the ratios to the power d add up to 1 (Moran's equation), if they all contract.
pub(super) fn similarity_dimension(ratios: &[f64]) -> Option<f64> {
    if ratios.iter().any(|&ratio| ratio >= 1.0 - SAME_RATIO) {
        return None;
    }
    let logs: Vec<f64> = ratios.iter().filter(|&&ratio| ratio > 0.0).map(|&ratio| libm::log(ratio)).collect();
    // Newton's method climbs to the root from below, as the sum is convex and falling.
    let mut dimension = 0.0;
    for _ in 0..200 {
        let powers = logs.iter().map(|log| (libm::exp(dimension * log), log));
        let (sum, slope) = powers.fold((0.0, 0.0), |(sum, slope), (power, log)| (sum + power, slope + power * log));
        let next = dimension + (1.0 - sum) / slope;
        if sum <= 1.0 || next <= dimension {
            break;
        }
        dimension = next;
    }
    Some(dimension)
}
