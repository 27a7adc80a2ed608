//! The chaos game: a point jumps by maps that are drawn at random.

use super::maps::Map;
use crate::diagnostic::Span;
use crate::geometry::Transform;

#[derive(Clone, Debug)]
pub(crate) struct ChaosGame {
    /// Never empty. Fractint's may act on space.
    pub maps: Vec<Map>,
    /// One for each map, none negative and not all 0. `None` leaves them to the maps' area factors.
    pub weights: Option<Vec<f64>>,
    pub points: Option<u64>,
    pub camera: Transform,
    pub seed: u64,
    /// The `points` statement, or else the first map.
    pub span: Span,
}
