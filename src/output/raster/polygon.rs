//! Scans a polygon by its winding number, one row of samples at a time.

use super::mask::first_after;
use crate::diagnostic::Result;
use crate::geometry::{Point, Px};
use crate::output::winding;

/// An edge that crosses a row of samples.
struct ScanEdge {
    first_row: i64,
    end_row: i64,
    /// Where it crosses the current row.
    x: f64,
    slope: f64,
    winding: i32,
}

/// Gives the row, first sample and end of each run of samples inside an outline, in so many rows. The outline's
/// coordinates are `scale` samples to the unit.
pub(crate) fn polygon(
    outline: &[Point<Px>],
    scale: f64,
    rows: i64,
    mut each: impl FnMut(i64, i64, i64) -> Result<()>,
) -> Result<()> {
    let mut waiting = edges(outline, scale, rows);
    waiting.sort_by_key(|edge| -edge.first_row);
    let mut active: Vec<ScanEdge> = Vec::new();
    let mut row = 0;
    while !(active.is_empty() && waiting.is_empty()) {
        if active.is_empty() {
            row = waiting[waiting.len() - 1].first_row;
        }
        active.extend(std::iter::from_fn(|| waiting.pop_if(|edge| edge.first_row == row)));
        // The order changes little from row to row, which a merge sort is quick to see.
        active.sort_by(|a, b| a.x.total_cmp(&b.x));
        let (mut winding, mut left) = (0, 0.0);
        for edge in &mut active {
            if winding == 0 {
                left = edge.x;
            }
            winding += edge.winding;
            if winding == 0 {
                each(row, first_after(left), first_after(edge.x))?;
            }
            edge.x += edge.slope;
        }
        row += 1;
        active.retain(|edge| edge.end_row > row);
    }
    Ok(())
}

fn edges(outline: &[Point<Px>], scale: f64, height: i64) -> Vec<ScanEdge> {
    let edge = |[from, to]: [Point<Px>; 2]| {
        let (top, bottom, winding) = if from.y < to.y { (from, to, 1) } else { (to, from, -1) };
        let (top, bottom) = (top * scale, bottom * scale);
        let (first_row, end_row) = (first_after(top.y).max(0), first_after(bottom.y).min(height));
        (first_row < end_row).then(|| {
            let slope = (bottom.x - top.x) / (bottom.y - top.y);
            let x = top.x + (first_row as f64 + 0.5 - top.y).max(0.0).min(bottom.y - top.y) * slope;
            ScanEdge { first_row, end_row, x, slope, winding }
        })
    };
    winding::edges(outline).filter_map(edge).collect()
}
