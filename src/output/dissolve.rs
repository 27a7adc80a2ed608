//! Takes the shared edges out of a set of outlines. Some readers show a trace of them even within one path.

use super::collinear::{TOUCH, clusters, each_collinear, weld};
use super::winding::edges;
use crate::diagnostic::Result;
use crate::geometry::{Point, Px};

/// Outlines that wind round every place as often as these do together, with no more points, and no stretch of edge
/// that goes both ways.
pub(super) fn dissolve(outlines: &[&[Point<Px>]]) -> Result<Vec<Vec<Point<Px>>>> {
    let all = outlines.iter().flat_map(|outline| edges(outline));
    let all: Vec<_> = all.filter(|&[from, to]| (to - from).length() > TOUCH).collect();
    let mut kept = Vec::new();
    let ends = |id: u32| all[id as usize];
    each_collinear(0..all.len() as u32, ends, |collinear, along| {
        cancel(collinear.iter().map(|&(_, id)| ends(id)).collect(), along, &mut kept);
        Ok(())
    })?;
    Ok(link(&kept).unwrap_or_else(|| outlines.iter().map(|outline| outline.to_vec()).collect()))
}

/// On one line, a start and an end at the same place cancel, and those that are left may be paired in any way.
fn cancel(collinear: Vec<[Point<Px>; 2]>, along: Point<Px>, kept: &mut Vec<[Point<Px>; 2]>) {
    let points = collinear.as_flattened();
    let mut keyed: Vec<_> = points.iter().map(|&point| along.dot(point)).zip(0..).collect();
    let (mut starts, mut ends) = (Vec::new(), Vec::new());
    for touching in clusters(&mut keyed, TOUCH) {
        let leaving = touching.iter().filter(|(_, index)| index % 2 == 0).count();
        let (arriving, point) = (touching.len() - leaving, points[touching[0].1 as usize]);
        starts.extend(std::iter::repeat_n(point, leaving.saturating_sub(arriving)));
        ends.extend(std::iter::repeat_n(point, arriving.saturating_sub(leaving)));
    }
    kept.extend(starts.into_iter().zip(ends).map(<[Point<Px>; 2]>::from));
}

/// Follows edges round into outlines. `None` if one does not close, as where points only nearly touch.
fn link(edges: &[[Point<Px>; 2]]) -> Option<Vec<Vec<Point<Px>>>> {
    let (vertices, ends) = weld(edges.len(), |edge| edges[edge]);
    let mut onward = vec![Vec::new(); vertices.len()];
    ends.iter().for_each(|&[from, to]| onward[from as usize].push(to as usize));
    let mut outlines = Vec::new();
    for start in 0..vertices.len() {
        let (mut outline, mut at) = (Vec::new(), start);
        while let Some(next) = onward[at].pop() {
            outline.push(vertices[at]);
            at = next;
        }
        if at != start {
            return None;
        }
        outlines.extend(Some(outline).filter(|outline| !outline.is_empty()));
    }
    Some(outlines)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn winding<'a>(outlines: impl Iterator<Item = &'a [Point<Px>]>, at: Point<Px>) -> i32 {
        let crossing = |[from, to]: [Point<Px>; 2]| {
            let way = i32::from(to.y > at.y) - i32::from(from.y > at.y);
            way * i32::from(f64::from(way) * (to - from).cross(at - from) > 0.0)
        };
        outlines.flat_map(edges).map(crossing).sum()
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn the_winding_is_kept_everywhere(
            corners in prop::collection::vec(prop::collection::vec((0..4, 0..4), 3..6), 1..12),
        ) {
            let place = |x: f64, y: f64| Point::new(0.8, 0.6) * x + Point::new(-0.6, 0.8) * y;
            let outline = |corners: &Vec<(i32, i32)>| corners.iter().map(|&(x, y)| place(x.into(), y.into())).collect();
            let before: Vec<Vec<_>> = corners.iter().map(outline).collect();
            let after = dissolve(&before.iter().map(Vec::as_slice).collect::<Vec<_>>()).unwrap();
            prop_assert!(after.concat().len() <= before.concat().len());
            for cell in 0..144 {
                let at = place(f64::from(cell % 12) / 4.0 + 0.0137, f64::from(cell / 12) / 4.0 + 0.0519);
                let [before, after] = [&before, &after].map(|outlines| winding(outlines.iter().map(Vec::as_slice), at));
                prop_assert_eq!(before, after);
            }
        }
    }
}
