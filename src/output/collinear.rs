//! Finds the segments that lie on one straight line, and the ends that touch, by sorting.

use super::corners::PARALLEL;
use crate::diagnostic::Result;
use crate::geometry::{Point, Px};

/// Points that are closer on the page, in px, are the same point.
pub(crate) const TOUCH: f64 = 1e-5;
/// The direction at which angles wrap round: one that figures do not favour.
const WRAP: Point<Px> = Point::new(0.987_654_3, 0.123_456_7);

/// Sorts by key, and gives the runs in which each key is within `gap` of the one before.
pub(super) fn clusters(keyed: &mut [(f64, u32)], gap: f64) -> impl Iterator<Item = &mut [(f64, u32)]> {
    keyed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    keyed.chunk_by_mut(move |a, b| b.0 - a.0 <= gap)
}

/// Visits each set of segments that lie on one line, with the line's unit direction. Each segment comes as a key
/// that the visitor may overwrite, and its id. The segments must be longer than [`TOUCH`].
pub(crate) fn each_collinear(
    ids: impl IntoIterator<Item = u32>,
    ends: impl Fn(u32) -> [Point<Px>; 2],
    mut visit: impl FnMut(&mut [(f64, u32)], Point<Px>) -> Result<()>,
) -> Result<()> {
    let step = |id: u32| ends(id)[1] - ends(id)[0];
    // An angle that is the same both ways along a line.
    let direction = |step: Point<Px>| libm::atan(WRAP.dot(step) / WRAP.cross(step));
    let mut keyed: Vec<_> = ids.into_iter().map(|id| (direction(step(id)), id)).collect();
    for parallel in clusters(&mut keyed, PARALLEL) {
        let steps = parallel.iter().map(|&(_, id)| step(id));
        let Some(longest) = steps.max_by(|a, b| a.length().total_cmp(&b.length())) else { continue };
        let along = longest * (1.0 / longest.length());
        for (key, id) in parallel.iter_mut() {
            let [from, to] = ends(*id);
            *key = along.cross(from.lerp(to, 0.5));
        }
        clusters(parallel, TOUCH).try_for_each(|collinear| visit(collinear, along))?;
    }
    Ok(())
}

/// Makes one vertex of ends that touch. Returns the vertices, and the two of each of so many segments.
pub(super) fn weld(count: usize, ends_of: impl Fn(usize) -> [Point<Px>; 2]) -> (Vec<Point<Px>>, Vec<[u32; 2]>) {
    let point = |end: u32| ends_of(end as usize / 2)[end as usize % 2];
    let mut keyed: Vec<(f64, u32)> = (0..2 * count as u32).map(|end| (point(end).x, end)).collect();
    let (mut vertices, mut ends) = (Vec::new(), vec![[0; 2]; count]);
    for column in clusters(&mut keyed, TOUCH) {
        column.iter_mut().for_each(|(key, end)| *key = point(*end).y);
        for touching in clusters(column, TOUCH) {
            touching.iter().for_each(|&(_, end)| ends.as_flattened_mut()[end as usize] = vertices.len() as u32);
            vertices.push(point(touching[0].1));
        }
    }
    (vertices, ends)
}
