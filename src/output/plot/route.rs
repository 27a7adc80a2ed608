//! The order in which a pen draws a graph: in the fewest strokes, with short hops between them.
//!
//! A stroke must end at each vertex that has an odd number of edges, and need end nowhere else. Those loose ends
//! are paired by hops, shortest first, until the graph is connected and has only two left. One Euler path then
//! runs over every edge and hop.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::graph::Graph;
use super::kd_tree::KdTree;
use crate::diagnostic::Result;
use crate::geometry::{Point, Px};
use crate::job::Job;

/// How many edges at a vertex are looked at, to find the one that goes straightest on.
const CHOICES: usize = 8;

/// Strokes in drawing order, starting at the end that is nearer to `home`. A closed one repeats its first point.
pub(super) fn strokes(graph: Graph, home: Point<Px>, job: &Job) -> Result<Vec<Vec<Point<Px>>>> {
    let Graph { vertices, mut edges } = graph;
    let inked = edges.len();
    let (hops, ends) = hops(&vertices, &edges, job)?;
    edges.extend(hops);
    let distance = |vertex: u32| (vertices[vertex as usize] - home).length();
    // The path is found backwards.
    let Some(last) = ends.into_iter().max_by(|&a, &b| distance(a).total_cmp(&distance(b))) else {
        return Ok(Vec::new());
    };
    let mut strokes = euler_path(&vertices, &edges, inked, last);
    rotate_loops(&mut strokes, home);
    Ok(strokes)
}

/// Sets of vertices that are connected, each known by one of them.
struct Parts(Vec<u32>);

impl Parts {
    fn of(&mut self, mut vertex: u32) -> usize {
        while self.0[vertex as usize] != vertex {
            let above = self.0[self.0[vertex as usize] as usize];
            (self.0[vertex as usize], vertex) = (above, above);
        }
        vertex as usize
    }
}

/// The hops to add, and the two vertices that are still loose after them.
fn hops(vertices: &[Point<Px>], edges: &[[u32; 2]], job: &Job) -> Result<(Vec<[u32; 2]>, Vec<u32>)> {
    let mut parts = Parts((0..vertices.len() as u32).collect());
    let mut odd = vec![false; vertices.len()];
    for edge in edges {
        let [a, b] = edge.map(|vertex| parts.of(vertex));
        parts.0[a.max(b)] = a.min(b) as u32;
        edge.iter().for_each(|&vertex| odd[vertex as usize] ^= true);
    }
    let mut ends: Vec<u32> = (0..vertices.len() as u32).filter(|&vertex| odd[vertex as usize]).collect();
    let mut loose = vec![0_u32; vertices.len()];
    ends.iter().for_each(|&vertex| loose[parts.of(vertex)] += 1);
    for vertex in 0..vertices.len() as u32 {
        // A part with no loose end is one loop, which is entered and left at the same vertex.
        if loose[parts.of(vertex)] == 0 {
            loose[parts.of(vertex)] = 2;
            ends.extend([vertex, vertex]);
        }
    }

    let mut index = KdTree::new(ends.iter().map(|&vertex| vertices[vertex as usize]));
    let mut hops = Vec::with_capacity(ends.len() / 2);
    // Each end waits with a distance that its nearest partner cannot be under. Such floats sort as their bits do.
    let mut waiting: BinaryHeap<_> = (0..ends.len() as u32).map(|end| Reverse((0_u64, end))).collect();
    while let Some(Reverse((least, end))) = waiting.pop() {
        if !index.contains(end) {
            continue;
        }
        let vertex = ends[end as usize];
        let part = parts.of(vertex);
        // Pairing the last two ends of a part would cut it off from the rest.
        let allowed = |other: u32| other != end && (loose[part] > 2 || parts.of(ends[other as usize]) != part);
        let Some((square, other)) = index.nearest(vertices[vertex as usize], allowed) else { continue };
        if square.to_bits() > least {
            waiting.push(Reverse((square.to_bits(), end)));
            continue;
        }
        let other_part = parts.of(ends[other as usize]);
        if other_part != part {
            parts.0[other_part] = part as u32;
            loose[part] += loose[other_part];
        }
        loose[part] -= 2;
        index.remove(end);
        index.remove(other);
        hops.push([vertex, ends[other as usize]]);
        job.check()?;
    }
    Ok((hops, (0..).zip(ends).filter(|&(end, _)| index.contains(end)).map(|(_, vertex)| vertex).collect()))
}

/// Hierholzer's walk. Edges from `inked` on are hops, and part the strokes.
fn euler_path(vertices: &[Point<Px>], edges: &[[u32; 2]], inked: usize, last: u32) -> Vec<Vec<Point<Px>>> {
    let mut meeting: Vec<(u32, u32)> =
        edges.iter().zip(0..).flat_map(|(ends, edge)| ends.map(|end| (end, edge))).collect();
    meeting.sort_unstable();
    let mut next = vec![0; vertices.len()];
    meeting.iter().enumerate().rev().for_each(|(place, &(vertex, _))| next[vertex as usize] = place);
    let mut used = vec![false; edges.len()];
    let (mut strokes, mut stroke) = (Vec::new(), Vec::new());
    let mut trail = vec![(last, u32::MAX)];
    while let Some(&(vertex, arrived_by)) = trail.last() {
        let here = vertices[vertex as usize];
        let far_end = |edge: u32| edges[edge as usize][0] ^ edges[edge as usize][1] ^ vertex;
        let place = &mut next[vertex as usize];
        while meeting.get(*place).is_some_and(|&(at, edge)| at == vertex && used[edge as usize]) {
            *place += 1;
        }
        let heading = trail.iter().nth_back(1).map_or(here, |&(before, _)| here - vertices[before as usize]);
        let straightness = |edge: u32| {
            let step = vertices[far_end(edge) as usize] - here;
            if (edge as usize) < inked { heading.dot(step) / step.length().max(f64::MIN_POSITIVE) } else { f64::MIN }
        };
        let choices =
            meeting[*place..].iter().take(CHOICES).filter(|&&(at, edge)| at == vertex && !used[edge as usize]);
        if let Some(edge) = choices.map(|&(_, edge)| edge).max_by(|&a, &b| straightness(a).total_cmp(&straightness(b)))
        {
            used[edge as usize] = true;
            trail.push((far_end(edge), edge));
        } else {
            trail.pop();
            stroke.push(here);
            if arrived_by as usize >= inked {
                strokes.push(std::mem::take(&mut stroke));
            }
        }
    }
    strokes
}

/// Starts each closed stroke at the point that is least out of the pen's way.
fn rotate_loops(strokes: &mut [Vec<Point<Px>>], home: Point<Px>) {
    let mut before = home;
    for index in 0..strokes.len() {
        let after = strokes.get(index + 1).map(|stroke| stroke[0]);
        let stroke = &mut strokes[index];
        if stroke.len() > 2 && stroke.first() == stroke.last() {
            stroke.pop();
            let detour =
                |at: usize| (stroke[at] - before).length() + after.map_or(0.0, |after| (after - stroke[at]).length());
            let best = (0..stroke.len()).min_by(|&a, &b| detour(a).total_cmp(&detour(b))).unwrap_or(0);
            stroke.rotate_left(best);
            stroke.push(stroke[0]);
        }
        before = stroke[stroke.len() - 1];
    }
}
