//! Finds lines that are drawn more than once, wholly or in part, and keeps each stretch once.

use std::collections::BinaryHeap;

use super::{PenLine, TOUCH, clusters};
use crate::diagnostic::Result;
use crate::geometry::{Point, Px};
use crate::job::Job;
use crate::output::collinear::each_collinear;

/// The same ink with no stretch twice. Where pens differ, the later line wins, as it does on a screen.
/// Every end of a line stays an end, so that strokes can meet there.
pub(super) fn once_each(lines: &[PenLine], job: &Job) -> Result<Vec<PenLine>> {
    let (dots, strokes): (Vec<u32>, Vec<_>) =
        (0..lines.len() as u32).partition(|&id| lines[id as usize].length() <= TOUCH);
    let mut kept: Vec<PenLine> = dots.iter().map(|&id| lines[id as usize]).collect();
    let ends = |id: u32| [lines[id as usize].from, lines[id as usize].to];
    each_collinear(strokes, ends, |collinear, along| {
        sweep(lines, collinear, along, &mut kept);
        job.check()
    })?;
    Ok(kept)
}

/// Cuts lines that lie on one straight line at all their ends, and keeps the top one between each two.
fn sweep(lines: &[PenLine], collinear: &[(f64, u32)], along: Point<Px>, kept: &mut Vec<PenLine>) {
    if let [(_, only)] = collinear {
        return kept.push(lines[*only as usize]);
    }
    let ends = |id: u32| {
        let PenLine { from, to, .. } = lines[id as usize];
        if along.dot(from) <= along.dot(to) { [from, to] } else { [to, from] }
    };
    // An event is twice its line's number at the start, and one more at the end.
    let point = |event: u32| ends(event / 2)[event as usize % 2];
    let events = collinear.iter().flat_map(|&(_, id)| [2 * id, 2 * id + 1]);
    let mut events: Vec<(f64, u32)> = events.map(|event| (along.dot(point(event)), event)).collect();
    let mut covering = BinaryHeap::new();
    let mut from = Point::default();
    for stop in clusters(&mut events, TOUCH) {
        let to = point(stop[0].1);
        if let Some(&top) = covering.peek() {
            kept.push(PenLine { from, to, pen: lines[top as usize].pen });
        }
        covering.extend(stop.iter().filter(|&&(_, event)| event % 2 == 0).map(|&(_, event)| event / 2));
        let reached = stop[stop.len() - 1].0;
        while covering.peek().is_some_and(|&top| along.dot(ends(top)[1]) <= reached) {
            covering.pop();
        }
        from = to;
    }
}
