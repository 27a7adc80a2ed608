//! How much of a difference is only rounding. Each is a fraction of the size of what is measured.

/// What a few operations on floats lose, beside the size of their operands.
pub(crate) const ROUNDING: f64 = 1e-14;

/// Two ratios this close are one: the maps that they come from were each rounded as they were worked out.
pub(crate) const SAME_RATIO: f64 = 1e-12;

/// What thousands of generations lose, beside the size of a node. A real gap of one step can be far smaller than a
/// node, so this is as tight as rounding allows.
pub(crate) const DRIFT: f64 = 1e-11;

/// Two points are one if they are this close, beside the size of the step or the stroke that they belong to. A walk
/// of millions of steps drifts less, and no picture shows it.
pub(crate) const SAME_POINT: f64 = 1e-9;
