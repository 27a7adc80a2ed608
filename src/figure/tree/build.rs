//! Making nodes from placed parts, and summarising them.

use dashu_int::UBig;

use super::bounds::{Reach, Tolerance};
use super::{Leaf, Node, NodeId, Part, Path, Restyle, Shapes, Tree};
use crate::diagnostic::Result;
use crate::geometry::{Camera, Transform, Vec3, Wide, WideVec};
use crate::job::Job;
use crate::limits::Limit;
use crate::marks::{Style, Width, closes, overflow};

/// Ends this close, in the node's unit, are one point. Rounding over thousands of generations stays below it.
const JOINED: f64 = 1e-11;
/// A ball is fitted to at most this many descendants. Fitting it to the parts alone would loosen it at each level.
const BALL_SAMPLES: usize = 32;
/// Maps that do not contract defeat the search for a tighter ball, at every level.
const MOST_FAILED_SEARCHES: u32 = 16;

/// Where a node goes in a new one, in figure units.
#[derive(Clone)]
pub(crate) struct Placement {
    pub node: NodeId,
    /// Only its linear part counts.
    pub frame: Transform,
    pub scale: Wide,
    pub origin: WideVec,
    pub restyle: Restyle,
    pub reversed: bool,
}

impl Placement {
    pub fn new(node: NodeId, place: Transform) -> Self {
        let origin = place.origin.into();
        Self { node, frame: place, scale: Wide::ONE, origin, restyle: Restyle::default(), reversed: false }
    }

    pub fn leaf(leaf: Leaf) -> Self {
        Self::new(leaf as NodeId, Transform::IDENTITY)
    }

    /// A segment in the plane.
    pub fn segment(from: WideVec, to: WideVec) -> Self {
        let step = to + -from;
        let exponent = step.length().exponent();
        let Vec3 { x, y, .. } = step.in_units(exponent);
        let frame = Transform::planar([x, -y, y, x, 0.0, 0.0]);
        Self { origin: from, scale: Wide::new(1.0, exponent), ..Self::new(Leaf::Segment as NodeId, frame) }
    }
}

pub(crate) struct Builder {
    tree: Tree,
    /// Whether frames are rotations of space, and not maps of the plane.
    in_space: bool,
    failed_searches: u32,
    samples: [Vec<(NodeId, Transform, f64)>; 2],
}

impl Builder {
    /// For a turtle, whose frames are rotations of space.
    pub fn in_space() -> Self {
        Self::new(true)
    }

    /// For maps of the plane. Refuses a tree that would be too large, with so many levels of so many parts.
    pub fn in_plane(levels: u32, parts: usize, job: &Job) -> Result<Self> {
        job.limits.check(Limit::Nodes, u64::from(levels) * parts as u64)?;
        // Each level keeps its exact count of segments.
        job.limits.check(Limit::Memory, u64::from(levels).pow(2) * u64::from(parts.ilog2()) / 16)?;
        Ok(Self::new(false))
    }

    fn new(in_space: bool) -> Self {
        let nodes = Leaf::ALL.into_iter().map(leaf_node).collect();
        let tree = Tree { nodes, parts: Vec::new(), similar: true, style: Style::default() };
        Self { tree, in_space, failed_searches: 0, samples: Default::default() }
    }

    /// The figure is these parts, starting in this style.
    pub fn finish(mut self, placements: &[Placement], style: Style, job: &Job) -> Result<Tree> {
        self.group(placements, job)?;
        Ok(Tree { style, ..self.tree })
    }

    pub fn group(&mut self, placements: &[Placement], job: &Job) -> Result<NodeId> {
        job.advance(0)?;
        let stretches: Vec<_> = placements.iter().map(|placement| self.stretch_range(&placement.frame)).collect();
        let mut reach = Wide::ZERO;
        for (placement, &(_, stretch)) in placements.iter().zip(&stretches) {
            let child = self.tree.node(placement.node);
            let own = Wide::new(child.center.length() + child.radius, child.unit) * placement.scale * stretch;
            reach = reach.larger(own).larger(placement.origin.length());
        }
        let unit = if reach.is_zero() { 0 } else { reach.exponent() };

        let start = self.tree.parts.len();
        let mut lengths = Vec::with_capacity(placements.len());
        for (placement, &(least, most)) in placements.iter().zip(&stretches) {
            let child = self.tree.node(placement.node);
            // A child with no extent has no unit to speak of.
            let ratio = placement.scale.in_units(unit - child.unit).clamp(-1e100, 1e100);
            let length = child.path.as_ref().map_or(Wide::ZERO, |path| path.length);
            let factor = if most - least <= 1e-12 * most { most } else { (least + most) / 2.0 };
            lengths.push(length * placement.scale.abs() * factor);
            self.tree.similar &= factor == most;
            self.tree.parts.push(Part {
                node: placement.node,
                place: placement.frame.magnified(ratio).moved_to(placement.origin.in_units(unit)),
                stretch: most * ratio.abs(),
                restyle: placement.restyle.clone(),
                reversed: placement.reversed,
                joins: [None; 2],
                share: 0.0,
                in_polygon: false,
            });
        }
        let mut node = Node { parts: start as u32..self.tree.parts.len() as u32, unit, ..leaf_node(Leaf::FirstVertex) };
        let Tree { nodes, parts, .. } = &mut self.tree;
        summarise_styles(&mut node, &parts[start..], nodes);
        node.path = summarise_path(&mut parts[start..], &lengths, nodes);
        node.shapes = summarise_shapes(&mut parts[start..], nodes);
        (node.center, node.radius) = self.ball(&node);
        if !(node.center.is_finite() && node.radius.is_finite()) {
            return Err(overflow());
        }
        if let Some(path) = &mut node.path
            && path.is_one_stroke
        {
            path.is_straight &= node.shapes.style.is_none() && node.shapes.opens + node.shapes.closes == 0;
            if closes(path.first, path.last, 2.0 * node.radius) {
                path.enclosed = path.swept.length();
            }
        }
        self.tree.nodes.push(node);
        let id = self.tree.root_id();
        if !self.tree.similar && self.failed_searches < MOST_FAILED_SEARCHES {
            self.tighten_ball(id, job)?;
        }
        Ok(id)
    }

    fn stretch_range(&self, frame: &Transform) -> (f64, f64) {
        if self.in_space { (1.0, 1.0) } else { frame.stretch_range() }
    }

    fn ball(&mut self, node: &Node) -> (Vec3, f64) {
        let (tree, [samples, finer]) = (&self.tree, &mut self.samples);
        samples.clear();
        samples.extend(tree.parts(node).iter().map(|part| (part.node, part.place, part.stretch)));
        let inner_parts =
            |id: NodeId| Some(tree.node(id)).filter(|node| !node.is_line()).map_or(&[][..], |n| tree.parts(n));
        for _ in 0..4 {
            if samples.iter().map(|sample| inner_parts(sample.0).len().max(1)).sum::<usize>() > BALL_SAMPLES {
                break;
            }
            finer.clear();
            for &(id, place, stretch) in samples.iter() {
                let parts = inner_parts(id);
                finer.extend(parts.is_empty().then_some((id, place, stretch)));
                finer.extend(parts.iter().map(|part| (part.node, place.after(&part.place), stretch * part.stretch)));
            }
            std::mem::swap(samples, finer);
        }
        let balls = samples.iter().flat_map(|(id, place, stretch)| {
            let node = tree.node(*id);
            match node.path.as_ref().filter(|_| node.is_line()) {
                Some(path) => [(place.point(path.first), 0.0), (place.point(path.last), 0.0)],
                None => [(place.point(node.center), node.radius * stretch); 2],
            }
        });
        let (mut low, mut high) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
        for (center, radius) in balls.clone() {
            for (axis, coordinate) in [center.x, center.y, center.z].into_iter().enumerate() {
                low[axis] = low[axis].min(coordinate - radius);
                high[axis] = high[axis].max(coordinate + radius);
            }
        }
        let [x, y, z] = [0, 1, 2].map(|axis| if samples.is_empty() { 0.0 } else { (low[axis] + high[axis]) / 2.0 });
        let middle = Vec3::new(x, y, z);
        (middle, balls.map(|(center, radius)| (center - middle).length() + radius).fold(0.0, f64::max))
    }

    /// Maps that stretch unevenly turn balls into long ellipses, whose balls could grow without end.
    fn tighten_ball(&mut self, id: NodeId, job: &Job) -> Result<()> {
        let (bounds, shortfall) = self.tree.bounds(id, &Camera::default(), Reach::Segments, Tolerance::ROUGH, job)?;
        let node = &mut self.tree.nodes[id as usize];
        let radius = (bounds.max - bounds.min).length() / 2.0 + 3.0 * shortfall;
        self.failed_searches += u32::from(shortfall >= node.radius);
        if radius < node.radius {
            (node.center, node.radius) = (Vec3::new(bounds.center().x, bounds.center().y, 0.0), radius);
        }
        Ok(())
    }
}

impl Node {
    /// Whether its two ends say all there is to say about where it is.
    pub(super) fn is_line(&self) -> bool {
        self.shapes.vertex.is_none() && self.path.as_ref().is_some_and(|path| path.is_straight)
    }
}

fn leaf_node(leaf: Leaf) -> Node {
    let segment = Path {
        segments: UBig::ONE,
        length: Wide::ONE,
        first: Vec3::ZERO,
        last: Vec3::X,
        far: Vec3::X,
        is_one_stroke: true,
        is_straight: true,
        swept: Vec3::ZERO,
        enclosed: 0.0,
        style: Restyle::default(),
    };
    let (center, radius) = match leaf {
        Leaf::Segment => (Vec3::X * 0.5, 0.5),
        Leaf::Dot => (Vec3::ZERO, 1.0),
        _ => (Vec3::ZERO, 0.0),
    };
    let shapes = Shapes {
        opens: u32::from(leaf == Leaf::OpenPolygon),
        closes: u32::from(leaf == Leaf::ClosePolygon),
        vertex: (leaf == Leaf::Vertex).then_some(Vec3::ZERO),
        style: matches!(leaf, Leaf::Dot | Leaf::ClosePolygon).then(Restyle::default),
        area: if leaf == Leaf::Dot { std::f64::consts::PI } else { 0.0 },
        points: f64::from(matches!(leaf, Leaf::Dot | Leaf::Vertex)),
    };
    let is_segment = leaf == Leaf::Segment;
    Node {
        parts: 0..0,
        unit: 0,
        center,
        radius,
        path: is_segment.then_some(segment),
        shapes,
        deepest: 0,
        widest: [f64::from(is_segment), 0.0],
        tinted: false,
        varies_width: false,
    }
}

fn summarise_styles(node: &mut Node, parts: &[Part], nodes: &[Node]) {
    for Part { node: child, restyle, .. } in parts {
        let child = &nodes[*child as usize];
        let inherited = &mut node.widest[usize::from(restyle.width.absolute)];
        *inherited = inherited.max(restyle.width.factor * child.widest[0]);
        node.widest[1] = node.widest[1].max(child.widest[1]);
        node.deepest = node.deepest.max(child.deepest.saturating_add(restyle.depth));
        node.tinted |= child.tinted || restyle.changes_tint();
        node.varies_width |= child.varies_width || restyle.width != Width::default();
    }
}

/// Also records in the parts how they join and what share of the length they have.
fn summarise_path(parts: &mut [Part], lengths: &[Wide], nodes: &[Node]) -> Option<Path> {
    let length = lengths.iter().fold(Wide::ZERO, |sum, &length| sum + length);
    let mut whole: Option<Path> = None;
    let mut previous = 0;
    for index in 0..parts.len() {
        let part = &mut parts[index];
        let Some(inner) = &nodes[part.node as usize].path else { continue };
        part.share = if length.is_zero() { 0.0 } else { (lengths[index] / length).to_f64() };
        let Transform { x, y, z, .. } = part.place;
        let (mut first, mut last) = (part.place.point(inner.first), part.place.point(inner.last));
        let mut swept = y.cross(z) * inner.swept.x + z.cross(x) * inner.swept.y + x.cross(y) * inner.swept.z;
        if part.reversed {
            (first, last, swept) = (last, first, swept * -1.0);
        }
        let far = part.place.point(inner.far);
        let enclosed = scaled_area(inner.enclosed, x.cross(y).length());
        let style = part.restyle.then(&inner.style);
        let Some(whole) = &mut whole else {
            let far = farthest(first, [far, last]);
            whole = Some(Path { length, first, last, far, swept, enclosed, style, ..inner.clone() });
            previous = index;
            continue;
        };
        let joined = (first - whole.last).length() <= JOINED;
        part.joins[0] = Some(joined);
        parts[std::mem::replace(&mut previous, index)].joins[1] = Some(joined);
        let goes_on = (whole.last - whole.first).goes_on_as(last - first);
        whole.is_straight &= inner.is_straight && joined && goes_on && style == whole.style;
        whole.is_one_stroke &= inner.is_one_stroke && joined;
        whole.segments += &inner.segments;
        whole.swept = whole.swept + swept + (first - whole.first).cross(last - whole.first) * 0.5;
        whole.enclosed += enclosed;
        whole.far = farthest(whole.first, [whole.far, first, far, last]);
        (whole.last, whole.style) = (last, style);
    }
    whole
}

/// An area never shrinks to nothing, so that it still says whether there is any.
fn scaled_area(area: f64, factor: f64) -> f64 {
    if area > 0.0 { (area * factor).max(1e-100) } else { 0.0 }
}

fn farthest<const N: usize>(from: Vec3, points: [Vec3; N]) -> Vec3 {
    let distance = |point: &Vec3| (*point - from).dot(*point - from);
    points.into_iter().max_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(from)
}

/// Also records which parts are inside a polygon.
fn summarise_shapes(parts: &mut [Part], nodes: &[Node]) -> Shapes {
    let mut shapes = Shapes::default();
    // The first and the latest vertex of the polygon that is open, and its area so far.
    let mut outline: Option<(Vec3, Vec3, Vec3)> = None;
    for part in parts {
        let inner = &nodes[part.node as usize].shapes;
        part.in_polygon = shapes.opens > 0;
        match (inner.vertex.map(|vertex| part.place.point(vertex)), &mut outline) {
            (None, _) => {}
            (vertex, _) if !part.in_polygon => shapes.vertex = vertex,
            (Some(vertex), None) => outline = Some((vertex, vertex, Vec3::ZERO)),
            (Some(vertex), Some((first, latest, area))) => {
                *area = *area + (*latest - *first).cross(vertex - *first) * 0.5;
                *latest = vertex;
            }
        }
        if inner.closes > 0 {
            shapes.area += outline.take().map_or(0.0, |(_, _, area)| area.length());
        }
        shapes.points += inner.points;
        shapes.area += scaled_area(inner.area, part.stretch * part.stretch);
        shapes.closes = shapes.closes.saturating_add(inner.closes.saturating_sub(shapes.opens));
        shapes.opens = shapes.opens.saturating_sub(inner.closes).saturating_add(inner.opens);
        if let Some(style) = &inner.style {
            shapes.style = Some(part.restyle.then(style));
        }
    }
    shapes
}
