//! `shape` systems: each iteration replaces the figure by its images under all maps.

use num_complex::Complex64;

use super::Generations;
use super::maps::Map;

#[derive(Clone, Debug)]
pub(crate) struct ShapeSystem {
    /// At least one point, and at least two unless `connect` is set.
    pub shape: Vec<Complex64>,
    /// Never empty.
    pub maps: Vec<Map>,
    pub connect: bool,
    pub generations: Generations,
    pub seed: u64,
}
