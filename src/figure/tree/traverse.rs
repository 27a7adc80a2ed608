//! Visiting the copies of nodes, depth first and without recursion.

use super::{Node, NodeId, Part, Tree};
use crate::diagnostic::Result;
use crate::geometry::{Bounds, Camera, Transform};
use crate::job::Job;
use crate::marks::Style;

/// One occurrence of a node, in the figure's unit.
pub(super) struct Copy<'a> {
    pub id: NodeId,
    pub node: &'a Node,
    pub part: &'a Part,
    pub place: Transform,
    pub stretch: f64,
    pub style: Style,
    pub reversed: bool,
    /// Whether it continues the stroke before it; `None` where its parent has said so.
    pub joined: Option<bool>,
    pub along: [f64; 2],
}

pub(super) enum Verdict {
    Open,
    Pass,
}

struct Frame<'a> {
    parts: std::slice::Iter<'a, Part>,
    place: Transform,
    stretch: f64,
    style: Style,
    reversed: bool,
    /// How far along the whole path the next part starts, and what fraction of it the node is.
    along: f64,
    share: f64,
}

impl Copy<'_> {
    #[inline]
    pub fn radius(&self) -> f64 {
        self.node.radius * self.stretch
    }

    /// Allows for widths that are in figure units, one of which is `figure_unit` long.
    #[inline]
    pub fn is_outside(&self, camera: &Camera, window: Bounds, figure_unit: f64) -> bool {
        let inherited = if self.style.width.absolute { self.style.width.factor * self.node.widest[0] } else { 0.0 };
        let widest = inherited.max(self.node.widest[1]);
        let reach = self.radius() + if widest > 0.0 { widest * figure_unit } else { 0.0 };
        !window.padded(reach).contains(camera.see(self.place.point(self.node.center)).flat())
    }
}

impl Node {
    /// Whether it closes every polygon that it opens, and no other, so that it can be passed over.
    #[inline]
    pub(super) fn is_whole(&self) -> bool {
        self.shapes.opens == 0 && self.shapes.closes == 0
    }
}

impl Part {
    /// Whether it is a speck in the middle of a stroke, like the links between the quarters of a deep Hilbert curve.
    #[inline]
    pub(super) fn is_negligible(&self, node: &Node, stretch: f64, smallest: f64) -> bool {
        node.radius * stretch < smallest / 16.0 && self.joins == [Some(true); 2] && node.is_line()
    }
}

impl Tree {
    /// Offers the copies in a node in drawing order, and goes into those that `visit` opens.
    /// Returns the steps taken, or `None` if it stopped at `most_steps`.
    #[inline]
    pub(super) fn traverse(
        &self,
        start: NodeId,
        most_steps: u64,
        job: &Job,
        mut visit: impl FnMut(&Copy) -> Result<Verdict>,
    ) -> Result<Option<u64>> {
        const PROGRESS: f64 = 1e6;
        let parts = self.parts(self.node(start)).iter();
        let (place, style) = (Transform::IDENTITY, self.style);
        let mut frames = vec![Frame { parts, place, stretch: 1.0, style, reversed: false, along: 0.0, share: 1.0 }];
        let (mut steps, mut reported) = (0_u64, 0);
        if start == self.root_id() {
            job.begin(PROGRESS as u64);
        }
        while let Some(frame) = frames.last_mut() {
            let Some(part) = (if frame.reversed { frame.parts.next_back() } else { frame.parts.next() }) else {
                frames.pop();
                continue;
            };
            steps += 1;
            if steps.is_multiple_of(1 << 14) {
                let done = ((frame.along * PROGRESS) as u64).max(reported);
                job.advance(done - std::mem::replace(&mut reported, done))?;
            }
            if steps > most_steps {
                return Ok(None);
            }
            let (along, share) = (frame.along, frame.share * part.share);
            frame.along += share;
            let place = frame.place.after(&part.place);
            let copy = Copy {
                id: part.node,
                node: self.node(part.node),
                part,
                stretch: self.stretch(frame.stretch, part, &place),
                place,
                style: part.restyle.apply(frame.style),
                reversed: frame.reversed != part.reversed,
                joined: part.joins[usize::from(frame.reversed)],
                along: [along, frame.along],
            };
            if let Verdict::Open = visit(&copy)? {
                let Copy { node, place, stretch, style, reversed, .. } = copy;
                frames.push(Frame { parts: self.parts(node).iter(), place, stretch, style, reversed, along, share });
            }
        }
        Ok(Some(steps))
    }
}
