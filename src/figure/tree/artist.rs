//! Drawing a tree: what is out of view is stepped over, and what is under a pixel is drawn from its summary.

use rustc_hash::FxHashSet;

use super::stamp::Stamps;
use super::traverse::{Copy, Verdict};
use super::{Leaf, NodeId, Path, Tree};
use crate::diagnostic::Result;
use crate::figure::coverage::Coverage;
use crate::figure::polygons::Polygons;
use crate::geometry::{Bounds, Camera, Vec3};
use crate::job::Job;
use crate::marks::{Segment, Sink, Style, Wanted, Width};

/// Copies are remembered if they are this many times larger than a summary, up to this many of them.
const REMEMBERED_SIZE: f64 = 16.0;
const MOST_REMEMBERED: usize = 500_000;
/// Shapes whose ink would make a square this much smaller than their node are too faint to see.
const DUST: f64 = 0.1;

pub(super) struct Artist<'a> {
    tree: &'a Tree,
    sink: &'a mut dyn Sink,
    job: &'a Job,
    camera: Camera,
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
    /// `None` if every mark must be drawn on its own.
    stamps: Option<Stamps>,
    /// The largest share of the path that is all of one colour.
    one_color: f64,
    points: Vec<Vec3>,
    /// The large copies drawn so far, with their places rounded to less than can be seen.
    places: Option<FxHashSet<(NodeId, [i32; 8])>>,
}

impl<'a> Artist<'a> {
    pub fn new(
        tree: &'a Tree,
        wanted: &Wanted,
        coverage: Option<Coverage>,
        sink: &'a mut dyn Sink,
        job: &'a Job,
    ) -> Self {
        let narrow_line = Some(wanted.width).filter(|&width| width > 0.0 && wanted.detail > width.max(1.0));
        Self {
            tree,
            sink,
            job,
            camera: wanted.camera,
            window: wanted.window,
            smallest: wanted.detail * wanted.pixel / 2.0,
            filled: wanted.filled,
            figure_unit: tree.figure_unit(),
            bold: narrow_line.map(|width| wanted.detail / width),
            coverage,
            polygons: Polygons::default(),
            joined: false,
            last_end: None,
            joints: Vec::new(),
            stamps: (tree.similar && !wanted.shows_depth && !wanted.filled && narrow_line.is_none())
                .then(Stamps::default),
            one_color: if wanted.shows_along { 1.0 / 1024.0 } else { f64::INFINITY },
            points: Vec::new(),
            places: None,
        }
    }

    /// Where copies pile up in one colour, passing over the hidden ones saves more than stamps do.
    pub fn piled_up(self) -> Self {
        Self { stamps: None, places: Some(FxHashSet::default()), ..self }
    }

    /// Returns the steps taken, or `None` if it stopped at `most_steps`.
    pub fn draw(mut self, most_steps: u64) -> Result<Option<u64>> {
        let (tree, job) = (self.tree, self.job);
        let steps = tree.traverse(tree.root_id(), most_steps, job, |copy| self.visit(copy))?;
        if steps.is_some() {
            self.polygons.finish(job);
        }
        Ok(steps)
    }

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
        } else if copy.is_outside(&self.camera, self.window, self.figure_unit) {
            // The chord is out of view too, and keeps a filled stroke whole.
            match &node.path {
                Some(path) if path.is_one_stroke && self.filled => self.chord(copy, path, copy.style)?,
                Some(_) => self.last_end = None,
                None => {}
            }
        } else if self.is_hidden(copy) {
            self.last_end = None;
        } else if !self.stamp(copy)? {
            return Ok(Verdict::Open);
        }
        if let Some(vertex) = node.shapes.vertex {
            self.polygons.add(copy.place.point(vertex), self.job)?;
        }
        Ok(Verdict::Pass)
    }

    /// Whether all of a copy would fall on ink, or on its own twin.
    #[inline]
    fn is_hidden(&mut self, copy: &Copy) -> bool {
        let Some(ink) = &self.coverage else { return false };
        let center = self.camera.see(copy.place.point(copy.node.center)).flat();
        if ink.covers(center, copy.radius()) {
            return true;
        }
        let size = copy.radius() / self.smallest;
        let Some(places) = self.places.as_mut().filter(|_| size > REMEMBERED_SIZE && size < 1e8) else { return false };
        let axes =
            [copy.place.x, copy.place.y, copy.place.z].map(|axis| self.camera.see(axis).flat() * copy.node.radius);
        let points = [center - self.window.min, axes[0], axes[1], axes[2]];
        // The odd offset keeps the edges of the rounding off the lattices that figures live on.
        let rounded = |length: f64| (4.0 * length / self.smallest + 0.371).floor() as i32;
        let place =
            (copy.id, std::array::from_fn(|index| rounded([points[index / 2].x, points[index / 2].y][index % 2])));
        if places.len() < MOST_REMEMBERED { !places.insert(place) } else { places.contains(&place) }
    }

    /// Draws a small node of one style from its flat list of points, if it has one.
    #[inline]
    fn stamp(&mut self, copy: &Copy) -> Result<bool> {
        let is_one_color = copy.along[1] - copy.along[0] <= self.one_color;
        let Some(stamps) = self.stamps.as_mut().filter(|_| is_one_color && !self.polygons.is_open()) else {
            return Ok(false);
        };
        let Some(stamp) = stamps.get(self.tree, copy, self.smallest, self.job)? else { return Ok(false) };
        let mut points = std::mem::take(&mut self.points);
        let middle = (copy.along[0] + copy.along[1]) / 2.0;
        let strokes = stamp.strokes.len();
        for index in 0..strokes {
            let stroke = &stamp.strokes[if copy.reversed { strokes - 1 - index } else { index }];
            points.clear();
            points.extend(stroke.iter().map(|&point| copy.place.point(point)));
            if copy.reversed {
                points.reverse();
            }
            if index > 0 || !stamp.keeps_ends {
                self.last_end = None;
            }
            self.stroke(&points, copy.style, [middle; 2])?;
        }
        if !stamp.keeps_ends {
            self.last_end = None;
        }
        self.points = points;
        Ok(true)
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
                self.speck(copy, path.enclosed, true, style)?;
            }
            if node.varies_width {
                let inherited = Width { factor: copy.style.width.factor * node.widest[0], ..copy.style.width };
                let sets_wider = node.widest[0] == 0.0 || (inherited.absolute && node.widest[1] > inherited.factor);
                style.width = if sets_wider { Width { factor: node.widest[1], absolute: true } } else { inherited };
            }
            style.width.factor *= self.bold.filter(|_| !style.width.absolute).unwrap_or(1.0);
            self.chord(copy, path, style)?;
        }
        match &node.shapes.style {
            Some(style) => self.speck(copy, node.shapes.area, node.path.is_none(), style.apply(copy.style)),
            None => Ok(()),
        }
    }

    /// A small square that has as much ink as the shapes it stands for. If those are the figure itself and have
    /// dwindled to dust, it is solid instead, and shows the set that they tend to.
    fn speck(&mut self, copy: &Copy, area: f64, is_figure: bool, style: Style) -> Result<()> {
        if area == 0.0 {
            return Ok(());
        }
        let (half, radius) = (area.sqrt() / 2.0, copy.node.radius);
        let half = if is_figure && half < DUST * radius { 0.7 * radius } else { half.min(radius) } * copy.stretch;
        let center = copy.place.point(copy.node.center);
        let corners = [(-half, -half), (half, -half), (half, half), (-half, half)];
        let [right, up, _] = self.camera.axes();
        self.sink.open_polygon()?;
        self.sink.polygon(&corners.map(|(x, y)| center + right * x + up * y), style)
    }

    #[inline]
    fn chord(&mut self, copy: &Copy, path: &Path, style: Style) -> Result<()> {
        self.joined &= path.is_one_stroke;
        self.stroke(&path.chord(copy.reversed).map(|end| copy.place.point(end)), style, copy.along)?;
        self.last_end = self.last_end.filter(|_| path.is_one_stroke);
        Ok(())
    }

    #[inline]
    fn stroke(&mut self, mut points: &[Vec3], mut style: Style, along: [f64; 2]) -> Result<()> {
        let start = self.last_end.take().filter(|_| self.joined);
        if let Some(ink) = &mut self.coverage {
            // All of it is recorded, and a new stroke starts at the first segment that adds ink.
            let mut first_new = None;
            for (index, ends) in points.windows(2).enumerate() {
                let adds = ink.adds(ends[0], ends[1]);
                first_new = first_new.or(adds.then_some(index));
            }
            if start.is_none() {
                points = first_new.map_or(&[], |index| &points[index..]);
            }
        }
        let &[from, to, ref rest @ ..] = points else { return Ok(()) };
        let mut joint = style.width;
        if style.width != Width::default() || !self.joints.is_empty() {
            style.width.factor *= if style.width.absolute { self.figure_unit } else { 1.0 };
            joint = self.joint(style);
        }
        self.last_end = points.last().copied();
        let segment =
            Segment { from: start.unwrap_or(from), to, continues: start.is_some(), style, joint, along: Some(along) };
        if rest.is_empty() { self.sink.segment(&segment) } else { self.sink.stroke(&segment, rest) }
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
