//! Drawing a tree: what is out of view is stepped over, and what is under a pixel is drawn from its summary.

use super::{Leaf, Node, NodeId, Part, Path, Tree};
use crate::diagnostic::Result;
use crate::figure::coverage::Coverage;
use crate::figure::polygons::Polygons;
use crate::geometry::{Bounds, Transform, Vec3, Wide};
use crate::job::Job;
use crate::limits::Limit;
use crate::marks::{Segment, Sink, Style, Wanted, Width};

/// A picture any coarser than this many pixels would say little of the figure.
const COARSEST: f64 = 16.0;

/// One occurrence of a node, in the figure's unit.
pub(super) struct Copy<'a> {
    pub id: NodeId,
    pub node: &'a Node,
    pub part: &'a Part,
    pub place: Transform,
    pub stretch: f64,
    style: Style,
    reversed: bool,
    /// Whether it continues the stroke before it; `None` where its parent has said so.
    joined: Option<bool>,
    along: [f64; 2],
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

    #[inline]
    pub fn is_outside(&self, window: Bounds) -> bool {
        !window.padded(self.radius()).contains(self.place.point(self.node.center).flat())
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
    /// Offers copies in drawing order, and goes into those that `visit` opens. False if it stopped at `most_steps`.
    #[inline]
    pub(super) fn traverse(
        &self,
        most_steps: u64,
        job: &Job,
        mut visit: impl FnMut(&Copy) -> Result<Verdict>,
    ) -> Result<bool> {
        const PROGRESS: f64 = 1e6;
        let parts = self.parts(self.node(self.root_id())).iter();
        let (place, style) = (Transform::IDENTITY, self.style);
        let mut frames = vec![Frame { parts, place, stretch: 1.0, style, reversed: false, along: 0.0, share: 1.0 }];
        let (mut steps, mut reported) = (0_u64, 0);
        job.begin(PROGRESS as u64);
        while let Some(frame) = frames.last_mut() {
            let Some(part) = (if frame.reversed { frame.parts.next_back() } else { frame.parts.next() }) else {
                frames.pop();
                continue;
            };
            steps += 1;
            if steps.is_multiple_of(1 << 14) {
                let done = ((frame.along * PROGRESS) as u64).max(reported);
                job.advance(done - std::mem::replace(&mut reported, done))?;
                if steps > most_steps {
                    return Ok(false);
                }
            }
            let (start, share) = (frame.along, frame.share * part.share);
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
                along: [start, frame.along],
            };
            if let Verdict::Open = visit(&copy)? {
                let Copy { node, place, stretch, style, reversed, .. } = copy;
                frames.push(Frame {
                    parts: self.parts(node).iter(),
                    place,
                    stretch,
                    style,
                    reversed,
                    along: start,
                    share,
                });
            }
        }
        Ok(true)
    }

    /// Returns the detail, in pixels, that was left out, or `None`, with nothing drawn, if there are too many marks.
    pub fn sketch(&self, wanted: &Wanted, sink: &mut dyn Sink, job: &Job) -> Result<Option<f64>> {
        let limit = job.limits.get(Limit::Segments);
        let budget = wanted.budget.map_or(limit, |budget| budget.min(limit));
        let mut wanted = *wanted;
        let mut tried = f64::INFINITY;
        let coverage = loop {
            let marks = self.count_marks(wanted.window, wanted.detail * wanted.pixel / 2.0, job)?;
            let coverage = || Coverage::new(&wanted).filter(|coverage| marks > coverage.cells() / 2.0);
            if marks <= budget as f64 {
                break coverage();
            }
            // Where copies pile up, most of them fall on ink. Only a rehearsal tells how many.
            if marks < tried / 2.0 && marks < 1e4 * budget as f64 && coverage().is_some() {
                let mut marks_left = budget;
                let mut count = |_: &Segment| {
                    marks_left = marks_left.saturating_sub(1);
                    Ok(())
                };
                if self.draw(&wanted, coverage(), 4 * budget, &mut count, job)? && marks_left > 0 {
                    break coverage();
                }
                tried = marks;
            }
            if wanted.budget.is_none() || wanted.detail > COARSEST {
                return Ok(None);
            }
            wanted.detail *= 1.2;
        };
        if !self.draw(&wanted, coverage, limit.saturating_mul(8), sink, job)? {
            return Err(job.limits.passed(Limit::Segments));
        }
        Ok(Some(wanted.detail))
    }

    fn draw(
        &self,
        wanted: &Wanted,
        coverage: Option<Coverage>,
        most_steps: u64,
        sink: &mut dyn Sink,
        job: &Job,
    ) -> Result<bool> {
        let mut artist = Artist {
            sink,
            job,
            window: wanted.window,
            smallest: wanted.detail * wanted.pixel / 2.0,
            filled: wanted.filled,
            figure_unit: Wide::ONE.in_units(self.node(self.root_id()).unit),
            bold: wanted
                .uniform_width
                .filter(|&width| wanted.detail > width.max(1.0))
                .map(|width| wanted.detail / width),
            coverage,
            polygons: Polygons::default(),
            joined: false,
            last_end: None,
            joints: Vec::new(),
        };
        let is_done = self.traverse(most_steps, job, |copy| artist.visit(copy))?;
        artist.polygons.finish(job);
        Ok(is_done)
    }
}

struct Artist<'a> {
    sink: &'a mut dyn Sink,
    job: &'a Job,
    window: Bounds,
    smallest: f64,
    filled: bool,
    /// One figure unit, in the tree's unit.
    figure_unit: f64,
    /// When summaries stand for more than a line's width, the factor on the width that closes the gaps.
    bold: Option<f64>,
    coverage: Option<Coverage>,
    polygons: Polygons,
    /// Whether the next segment starts where the one before it in the figure ends.
    joined: bool,
    /// The end of the last mark, if the figure's stroke ends there too.
    last_end: Option<Vec3>,
    /// By depth, the width of the latest segment on the path from the root.
    joints: Vec<Width>,
}

impl Artist<'_> {
    #[inline]
    fn visit(&mut self, copy: &Copy) -> Result<Verdict> {
        let node = copy.node;
        self.joined = copy.joined.unwrap_or(self.joined);
        if let Some(path) = &node.path
            && path.is_straight
            && (node.shapes.vertex.is_none() || !self.polygons.is_open())
        {
            if !copy.part.is_negligible(node, copy.stretch, self.smallest) {
                self.chord(copy, path, path.style.apply(copy.style))?;
            }
            return Ok(Verdict::Pass);
        }
        if let Some(leaf) = Leaf::of(copy.id) {
            self.leaf(leaf, copy)?;
            return Ok(Verdict::Pass);
        }
        if !node.is_whole() {
            return Ok(Verdict::Open);
        }
        if copy.radius() < self.smallest {
            self.summary(copy)?;
        } else if copy.is_outside(self.window) {
            // The chord is out of view too, and keeps a filled stroke whole.
            match &node.path {
                Some(path) if path.is_one_stroke && self.filled => self.chord(copy, path, copy.style)?,
                Some(_) => self.last_end = None,
                None => {}
            }
        } else if self
            .coverage
            .as_ref()
            .is_some_and(|ink| ink.covers(copy.place.point(node.center).flat(), copy.radius()))
        {
            self.last_end = None;
        } else {
            return Ok(Verdict::Open);
        }
        if let Some(vertex) = node.shapes.vertex {
            self.polygons.add(copy.place.point(vertex), self.job)?;
        }
        Ok(Verdict::Pass)
    }

    fn leaf(&mut self, leaf: Leaf, copy: &Copy) -> Result<()> {
        match leaf {
            Leaf::Dot => self.sink.dot(copy.place.origin, copy.stretch, copy.style),
            Leaf::OpenPolygon => self.polygons.open(self.sink, self.job),
            Leaf::ClosePolygon => self.polygons.close(copy.style, self.sink, self.job),
            Leaf::FirstVertex => self.polygons.start_at(copy.place.origin, self.job),
            Leaf::Vertex | Leaf::Segment => self.polygons.add(copy.place.origin, self.job),
        }
    }

    #[inline]
    fn summary(&mut self, copy: &Copy) -> Result<()> {
        let node = copy.node;
        if let Some(path) = &node.path {
            let mut style = path.style.apply(copy.style);
            if self.filled {
                self.speck(copy, path.enclosed, style)?;
            }
            if node.varies_width {
                let inherited = Width { factor: copy.style.width.factor * node.widest[0], ..copy.style.width };
                let sets_wider = node.widest[0] == 0.0 || (inherited.absolute && node.widest[1] > inherited.factor);
                style.width = if sets_wider { Width { factor: node.widest[1], absolute: true } } else { inherited };
            }
            style.width.factor *= self.bold.unwrap_or(1.0);
            if path.is_one_stroke {
                self.chord(copy, path, style)?;
            } else {
                self.last_end = None;
                self.line(copy.place.point(path.first), copy.place.point(path.far), style, copy.along)?;
                self.last_end = None;
            }
        }
        match &node.shapes.style {
            Some(style) => self.speck(copy, node.shapes.area, style.apply(copy.style)),
            None => Ok(()),
        }
    }

    /// A small square that has as much ink as the shapes it stands for.
    fn speck(&mut self, copy: &Copy, area: f64, style: Style) -> Result<()> {
        if area == 0.0 {
            return Ok(());
        }
        let half = (area.sqrt() / 2.0).min(copy.node.radius) * copy.stretch;
        let center = copy.place.point(copy.node.center);
        let corners = [(-half, -half), (half, -half), (half, half), (-half, half)];
        self.sink.open_polygon()?;
        self.sink.polygon(&corners.map(|(x, y)| center + Vec3::new(x, y, 0.0)), style)
    }

    #[inline]
    fn chord(&mut self, copy: &Copy, path: &Path, style: Style) -> Result<()> {
        let (from, to) = if copy.reversed { (path.last, path.first) } else { (path.first, path.last) };
        self.line(copy.place.point(from), copy.place.point(to), style, copy.along)
    }

    #[inline]
    fn line(&mut self, from: Vec3, to: Vec3, mut style: Style, along: [f64; 2]) -> Result<()> {
        let start = self.last_end.filter(|_| self.joined);
        if self.coverage.as_mut().is_some_and(|ink| !ink.adds(from.flat(), to.flat()) && start.is_none()) {
            self.last_end = None;
            return Ok(());
        }
        let mut joint = style.width;
        if style.width != Width::default() || !self.joints.is_empty() {
            style.width.factor *= if style.width.absolute { self.figure_unit } else { 1.0 };
            joint = self.joint(style);
        }
        self.last_end = Some(to);
        let (from, continues) = (start.unwrap_or(from), start.is_some());
        self.sink.segment(&Segment { from, to, continues, style, joint, along: Some(along) })
    }

    fn joint(&mut self, style: Style) -> Width {
        let depth = (style.depth as usize).min(1 << 20);
        self.joints.truncate(depth + 1);
        let joint = self.joints.last().copied().unwrap_or(style.width);
        self.joints.resize(depth + 1, joint);
        self.joints[depth] = style.width;
        joint
    }
}
