//! A k-d tree of points, from which points can be taken out.

use crate::geometry::{Bounds, Point, Px};

/// A range of no more entries is quicker to search than to test against a line.
const SMALL_RANGE: usize = 8;

/// The middle entry of each range divides it, across its longer side.
pub(super) struct KdTree {
    entries: Vec<KdNode>,
    /// Where each point is among the entries.
    places: Vec<u32>,
}

#[derive(Clone, Copy)]
struct KdNode {
    point: Point<Px>,
    id: u32,
    /// Of the range that this entry divides, and how many points are left in it.
    bounds: Bounds<Px>,
    left: u32,
    present: bool,
    divides_x: bool,
}

impl KdNode {
    /// How far past the dividing line a point is.
    fn beyond(&self, point: Point<Px>) -> f64 {
        if self.divides_x { point.x - self.point.x } else { point.y - self.point.y }
    }
}

fn halves(entries: &[KdNode]) -> Option<(&[KdNode], &KdNode, &[KdNode])> {
    let middle = entries.get(entries.len() / 2).filter(|middle| middle.left > 0)?;
    Some((&entries[..entries.len() / 2], middle, &entries[entries.len() / 2 + 1..]))
}

impl KdTree {
    /// Points are known by their position in the list.
    pub fn new(points: impl Iterator<Item = Point<Px>>) -> Self {
        let entry = |(point, id)| KdNode {
            point,
            id,
            bounds: Bounds { min: point, max: point },
            left: 1,
            present: true,
            divides_x: true,
        };
        let mut entries: Vec<KdNode> = points.zip(0..).map(entry).collect();
        arrange(&mut entries);
        let mut places = vec![0; entries.len()];
        entries.iter().zip(0..).for_each(|(entry, place)| places[entry.id as usize] = place);
        Self { entries, places }
    }

    pub fn contains(&self, id: u32) -> bool {
        self.entries[self.places[id as usize] as usize].present
    }

    pub fn remove(&mut self, id: u32) {
        let place = self.places[id as usize] as usize;
        self.entries[place].present = false;
        let (mut start, mut end) = (0, self.entries.len());
        while start < end {
            let middle = start + (end - start) / 2;
            self.entries[middle].left -= 1;
            match place.cmp(&middle) {
                std::cmp::Ordering::Less => end = middle,
                std::cmp::Ordering::Equal => break,
                std::cmp::Ordering::Greater => start = middle + 1,
            }
        }
    }

    /// The nearest point that is `allowed`, after the square of its distance.
    pub fn nearest(&self, to: Point<Px>, mut allowed: impl FnMut(u32) -> bool) -> Option<(f64, u32)> {
        let mut best = (f64::INFINITY, 0);
        search(&self.entries, to, &mut allowed, &mut best);
        best.0.is_finite().then_some(best)
    }

    /// Visits the points within `reach` of a segment, and maybe some that are nearly so.
    pub fn along(&self, from: Point<Px>, to: Point<Px>, reach: f64, each: &mut impl FnMut(u32)) {
        walk(&self.entries, from, to, reach, each);
    }
}

fn arrange(entries: &mut [KdNode]) {
    if entries.len() < 2 {
        return;
    }
    let (count, bounds) = (entries.len(), Bounds::of(entries.iter().map(|entry| entry.point)));
    let divides_x = bounds.width() >= bounds.height();
    let key = |entry: &KdNode| if divides_x { entry.point.x } else { entry.point.y };
    let (low, middle, high) =
        entries.select_nth_unstable_by(count / 2, |a, b| key(a).total_cmp(&key(b)).then(a.id.cmp(&b.id)));
    (middle.divides_x, middle.bounds, middle.left) = (divides_x, bounds, count as u32);
    arrange(low);
    arrange(high);
}

fn search(entries: &[KdNode], to: Point<Px>, allowed: &mut impl FnMut(u32) -> bool, best: &mut (f64, u32)) {
    let Some((low, middle, high)) = halves(entries) else { return };
    let (before, past) = (middle.bounds.min - to, to - middle.bounds.max);
    let gap = Point::<Px>::new(before.x.max(past.x).max(0.0), before.y.max(past.y).max(0.0));
    if gap.dot(gap) >= best.0 {
        return;
    }
    let square = (middle.point - to).dot(middle.point - to);
    if middle.present && square < best.0 && allowed(middle.id) {
        *best = (square, middle.id);
    }
    for half in if middle.beyond(to) < 0.0 { [low, high] } else { [high, low] } {
        search(half, to, allowed, best);
    }
}

fn walk(entries: &[KdNode], from: Point<Px>, to: Point<Px>, reach: f64, each: &mut impl FnMut(u32)) {
    let Some((low, middle, high)) = halves(entries) else { return };
    // Points along a curve have long, empty cells, which every ray of a star would otherwise visit.
    if entries.len() > SMALL_RANGE && middle.bounds.padded(2.0 * reach).clip(from, to).is_none() {
        return;
    }
    let (start, end) = (middle.beyond(from), middle.beyond(to));
    if start.min(end) <= reach && start.max(end) >= -reach {
        each(middle.id);
    }
    for (half, start, end) in [(low, start - reach, end - reach), (high, -start - reach, -end - reach)] {
        // Each half is given only the part of the segment that is on its side.
        let crossing = || from.lerp(to, start / (start - end));
        match (start <= 0.0, end <= 0.0) {
            (true, true) => walk(half, from, to, reach, each),
            (true, false) => walk(half, from, crossing(), reach, each),
            (false, true) => walk(half, crossing(), to, reach, each),
            (false, false) => {}
        }
    }
}
