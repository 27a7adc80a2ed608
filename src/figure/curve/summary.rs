//! A curve with one fixed generator as a tree: one node for each generation of an edge.

use num_complex::Complex64;

use super::{Curve, EdgeMarks, Generator};
use crate::diagnostic::Result;
use crate::figure::restyle::Restyle;
use crate::figure::tree::{Leaf, NodeId, Placement, Tree, TreeBuilder};
use crate::geometry::Transform;
use crate::job::Job;
use crate::marks::Style;

pub(super) fn tree(curve: &Curve, generator: &Generator, points: &[Complex64], job: &Job) -> Result<Tree> {
    let generations = curve.generations.settled();
    let mut builder = TreeBuilder::in_plane(generations, points.len(), job)?;
    let mut edge = Leaf::Segment as NodeId;
    for _ in 0..generations {
        edge = builder.group(&placements(points, &generator.marks, edge, 1), job)?;
    }
    builder.finish(&placements(&curve.initiator, &curve.marks, edge, 0), Style::default(), job)
}

fn placements(points: &[Complex64], marks: &[EdgeMarks], edge: NodeId, depth: u32) -> Vec<Placement> {
    let place = |(index, ends): (usize, &[Complex64])| {
        let marks = marks.get(index).copied().unwrap_or_default();
        let (start, end) = marks.directed(ends);
        let (Complex64 { re, im }, side) = (end - start, if marks.flip { -1.0 } else { 1.0 });
        let frame = Transform::planar([re, -im * side, im, re * side, start.re, start.im]);
        let node = if marks.keep { Leaf::Segment as NodeId } else { edge };
        (!marks.hide).then(|| Placement {
            restyle: Restyle::deepen(depth),
            reversed: marks.turn,
            ..Placement::new(node, frame)
        })
    };
    points.windows(2).enumerate().filter_map(place).collect()
}
