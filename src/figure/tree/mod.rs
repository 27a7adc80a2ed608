//! A figure as shared nodes, each with a summary, so that the cost of drawing follows the picture.
//!
//! L-systems, substitution curves and `shape` systems all become a `Tree`. A node has a unit of its own, a power of
//! two near its size, so that its coordinates fit a float however deep the generation.

mod artist;
mod bounds;
mod build;
mod cost;
mod restyle;
mod sketch;
mod stamp;
mod traverse;

use dashu_int::UBig;

pub(crate) use build::{Builder, Placement};
pub(crate) use restyle::Restyle;

use self::bounds::{Reach, Tolerance};
use crate::diagnostic::{Code, Result};
use crate::geometry::{Camera, Transform, Vec3, Wide};
use crate::job::Job;
use crate::marks::{Style, Survey, closes};

pub(crate) type NodeId = u32;

/// The nodes that every tree starts with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Leaf {
    /// From the origin to 1 on the x axis.
    Segment,
    /// Of radius 1.
    Dot,
    OpenPolygon,
    ClosePolygon,
    Vertex,
    /// A vertex only if the polygon has none yet.
    FirstVertex,
}

impl Leaf {
    const ALL: [Self; 6] =
        [Self::Segment, Self::Dot, Self::OpenPolygon, Self::ClosePolygon, Self::Vertex, Self::FirstVertex];

    fn of(node: NodeId) -> Option<Self> {
        Self::ALL.get(node as usize).copied()
    }
}

/// A node's parts all come before it, and the last node is the figure.
pub(crate) struct Tree {
    nodes: Vec<Node>,
    parts: Vec<Part>,
    /// Whether every part is placed by a similarity.
    similar: bool,
    /// The style that the figure starts in.
    style: Style,
}

/// Coordinates are in the node's own unit.
#[derive(Clone)]
struct Node {
    parts: std::ops::Range<u32>,
    /// The unit is this power of two.
    unit: i64,
    /// A ball that holds everything.
    center: Vec3,
    radius: f64,
    /// `None` if it has no segments.
    path: Option<Path>,
    shapes: Shapes,
    deepest: u32,
    /// The largest factor on the width that it is drawn in, and the largest width that it sets, in figure units.
    widest: [f64; 2],
    /// Whether anything in it changes the colour, and the width.
    tinted: bool,
    varies_width: bool,
}

/// A summary of a node's segments.
#[derive(Clone)]
struct Path {
    segments: UBig,
    /// In figure units.
    length: Wide,
    first: Vec3,
    last: Vec3,
    /// A drawn point that is about as far from the first as any.
    far: Vec3,
    is_one_stroke: bool,
    /// Whether it is one straight line in one style.
    is_straight: bool,
    /// The vector area between a single stroke and its chord.
    swept: Vec3,
    /// The area inside its closed strokes, roughly.
    enclosed: f64,
    /// The style of the last segment, which lies on top.
    style: Restyle,
}

impl Path {
    /// The ends of the one line that best stands for it.
    #[inline]
    fn chord(&self, reversed: bool) -> [Vec3; 2] {
        match (self.is_one_stroke, reversed) {
            (true, false) => [self.first, self.last],
            (true, true) => [self.last, self.first],
            (false, _) => [self.first, self.far],
        }
    }
}

/// A summary of a node's polygons and dots.
#[derive(Clone, Default)]
struct Shapes {
    /// How many polygons it leaves open, and how many it closes that it did not open.
    opens: u32,
    closes: u32,
    /// The last vertex that it adds to a polygon outside it.
    vertex: Option<Vec3>,
    /// The style of its last polygon or dot, if it has any.
    style: Option<Restyle>,
    /// Their area, roughly, and their dots and vertices, which may be infinitely many for a float.
    area: f64,
    points: f64,
}

/// A node placed in its parent.
struct Part {
    node: NodeId,
    /// From the node's unit and frame to its parent's.
    place: Transform,
    /// The most that `place` stretches a length.
    stretch: f64,
    restyle: Restyle,
    reversed: bool,
    /// Whether its first segment continues the stroke before it, and whether its last is continued.
    /// `None` at the ends of the parent, and for a part with no segments.
    joins: [Option<bool>; 2],
    /// Its fraction of the parent's length.
    share: f64,
    in_polygon: bool,
}

impl Tree {
    fn root_id(&self) -> NodeId {
        self.nodes.len() as NodeId - 1
    }

    fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id as usize]
    }

    fn parts(&self, node: &Node) -> &[Part] {
        &self.parts[node.parts.start as usize..node.parts.end as usize]
    }

    /// The most that a part's placement, after `outer`, stretches a length.
    #[inline]
    fn stretch(&self, outer_stretch: f64, part: &Part, placed: &Transform) -> f64 {
        if self.similar { outer_stretch * part.stretch } else { placed.stretch_range().1 }
    }

    /// One figure unit, in the unit of the whole tree.
    fn figure_unit(&self) -> f64 {
        Wide::ONE.in_units(self.node(self.root_id()).unit)
    }

    pub fn segments(&self) -> UBig {
        self.node(self.root_id()).path.as_ref().map_or(UBig::ZERO, |path| path.segments.clone())
    }

    /// In figure units.
    pub fn length(&self) -> Wide {
        self.node(self.root_id()).path.as_ref().map_or(Wide::ZERO, |path| path.length)
    }

    /// The diameter of a ball round the figure, in figure units.
    pub fn size(&self) -> Wide {
        let root = self.node(self.root_id());
        Wide::new(2.0 * root.radius, root.unit)
    }

    pub fn survey(&self, camera: &Camera, job: &Job) -> Result<Survey> {
        let root = self.node(self.root_id());
        let (bounds, shortfall) = self.bounds(self.root_id(), camera, Reach::Segments, Tolerance::EXACT, job)?;
        if shortfall > 1e-6 * root.radius {
            job.tell(
                Code::EstimatedBounds
                    .warning("the bounds are only estimates, as too many parts come close to the figure's edge"),
            );
        }
        let has_shapes = root.shapes.style.is_some();
        let extent =
            if has_shapes { self.bounds(self.root_id(), camera, Reach::All, Tolerance::CLOSE, job)?.0 } else { bounds };
        let is_closed = |path: &&Path| path.is_one_stroke && closes(path.first, path.last, 2.0 * root.radius);
        Ok(Survey {
            unit: root.unit,
            segments: self.segments(),
            pieces: Wide::from(&self.segments()).larger(root.shapes.points.min(f64::MAX).into()),
            length: self.length(),
            bounds,
            extent: extent.padded(Wide::from(root.widest[1] / 2.0).in_units(root.unit)),
            area: root
                .path
                .as_ref()
                .filter(is_closed)
                .map(|path| Wide::new(camera.see(path.swept).z.abs(), 2 * root.unit)),
            is_one_stroke: root.path.as_ref().is_some_and(|path| path.is_one_stroke),
            deepest: root.deepest,
            widest: root.widest[0],
            solid: !camera.is_frontal()
                || self.parts.iter().any(|part| part.place.origin.z != 0.0 || part.place.x.z != 0.0),
            tinted: root.tinted || self.style != Style::default(),
            has_shapes,
            varies_width: root.varies_width,
        })
    }

    /// The point a fraction of the way along the path, in the figure's unit.
    pub fn point_along(&self, mut fraction: f64) -> Vec3 {
        let (mut node, mut place) = (self.node(self.root_id()), Transform::IDENTITY);
        loop {
            let mut chosen = None;
            for part in self.parts(node).iter().filter(|part| part.share > 0.0) {
                chosen = Some((part, (fraction / part.share).min(1.0)));
                fraction -= part.share;
                if fraction <= 0.0 {
                    break;
                }
            }
            let Some((part, inner)) = chosen else { return place.point(Vec3::X * fraction) };
            fraction = if part.reversed { 1.0 - inner } else { inner };
            (node, place) = (self.node(part.node), place.after(&part.place));
        }
    }
}
