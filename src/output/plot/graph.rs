//! The lines of one pen as a graph: a vertex wherever lines end, and an edge for each stretch between two.

use super::kd_tree::KdTree;
use super::{PenLine, TOUCH, clusters};
use crate::diagnostic::Result;
use crate::geometry::{Point, Px};
use crate::job::Job;

pub(super) struct Graph {
    pub vertices: Vec<Point<Px>>,
    /// A dot is an edge from a vertex to itself.
    pub edges: Vec<[u32; 2]>,
}

impl Graph {
    /// The lines must not overlap. One that ends on the side of another is joined to it there.
    pub fn new(lines: &[PenLine], job: &Job) -> Result<Self> {
        let (vertices, ends) = weld(lines);
        let index = KdTree::new(vertices.iter().copied());
        let mut edges = Vec::with_capacity(lines.len());
        let mut inked = vec![false; vertices.len()];
        let mut stops = Vec::new();
        for &[first, last] in ends.iter().filter(|[first, last]| first != last) {
            let (from, to) = (vertices[first as usize], vertices[last as usize]);
            let length = (to - from).length();
            let along = (to - from) * (1.0 / length);
            index.along(from, to, TOUCH, &mut |vertex| {
                let offset = vertices[vertex as usize] - from;
                if along.cross(offset).abs() <= TOUCH && (TOUCH..length - TOUCH).contains(&along.dot(offset)) {
                    stops.push((along.dot(offset), vertex));
                }
            });
            stops.sort_by(|a, b| a.0.total_cmp(&b.0));
            let mut previous = first;
            for vertex in stops.drain(..).map(|(_, vertex)| vertex).chain([last]) {
                edges.push([previous, vertex]);
                (inked[previous as usize], inked[vertex as usize], previous) = (true, true, vertex);
            }
            job.check()?;
        }
        edges.extend((0..).zip(inked).filter(|&(_, inked)| !inked).map(|(vertex, _)| [vertex, vertex]));
        Ok(Self { vertices, edges })
    }
}

/// Makes one vertex of ends that touch. Returns the vertices, and the two of each line.
fn weld(lines: &[PenLine]) -> (Vec<Point<Px>>, Vec<[u32; 2]>) {
    let point =
        |end: u32| if end.is_multiple_of(2) { lines[end as usize / 2].from } else { lines[end as usize / 2].to };
    let mut keyed: Vec<(f64, u32)> = (0..2 * lines.len() as u32).map(|end| (point(end).x, end)).collect();
    let (mut vertices, mut ends) = (Vec::new(), vec![[0; 2]; lines.len()]);
    for column in clusters(&mut keyed, TOUCH) {
        column.iter_mut().for_each(|(key, end)| *key = point(*end).y);
        for touching in clusters(column, TOUCH) {
            touching.iter().for_each(|&(_, end)| ends.as_flattened_mut()[end as usize] = vertices.len() as u32);
            vertices.push(point(touching[0].1));
        }
    }
    (vertices, ends)
}
