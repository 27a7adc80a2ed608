//! SVG, streamed. The `svg` crate writes elements and escapes text; path data is formatted here.

mod batches;
pub(super) mod document;
mod image;
pub(super) mod path;

use std::io::Write;

use svg::Node as _;

use super::canvas::{Canvas, Image, Paper, Pen};
use super::corners::{self, PathElement};
use super::digits::{Lattice, decimal};
use crate::color::Color;
use crate::diagnostic::Result;
use crate::geometry::{Bounds, Point, Px};
use crate::job::Job;
use crate::page::Unit;
use batches::{Batches, Look};
use document::{LONGEST_ATTRIBUTE, SvgFile, element, hex, opacity};

/// A step takes at most 20 bytes.
const FILL_POINTS: usize = LONGEST_ATTRIBUTE / 20;
/// A fill of more points gains nothing by sharing a path.
const SHARED_FILL_POINTS: usize = 256;
/// How many steps of a stroke are written between looks at the length of its path.
const STEPS_AT_ONCE: usize = 256;
/// Tiles of a fill overlap by a px, or smoothing would show a seam; small ones by this share, so that they shrink.
const TILE_OVERLAP: f64 = 1.0 / 16.0;
/// Long edges are in every tile that they cross, so halving stops this many cuts after an even outline would fit.
const SPARE_CUTS: u32 = 6;

pub(super) struct Svg<'a> {
    batches: Batches<'a>,
    lattice: Lattice,
    job: &'a Job,
}

impl<'a> Svg<'a> {
    pub fn begin(paper: &Paper, stored: Option<&str>, writer: &'a mut dyn Write, job: &'a Job) -> Result<Self> {
        let unit = if paper.unit == Unit::Px { "" } else { paper.unit.name() };
        let side = |px: f64| decimal(px / paper.unit.px()) + unit;
        let (width, height) = (decimal(paper.width), decimal(paper.height));
        let view = format!("0 0 {width} {height}");
        let root = element("svg", [("width", side(paper.width)), ("height", side(paper.height)), ("viewBox", view)]);
        let mut document = SvgFile::begin(root, paper.title.as_deref(), stored, writer)?;
        if !paper.background.is_none() {
            let mut page = element("rect", [("width", width), ("height", height), ("fill", hex(paper.background))]);
            if paper.background.a < 255 {
                page.assign("fill-opacity", opacity(paper.background));
            }
            document.add(&page)?;
        }
        let lattice = Lattice::of(paper);
        document.open(&element(
            "g",
            [
                ("transform", format!("scale({})", decimal(1.0 / lattice.steps_per_px))),
                ("fill", "none".into()),
                ("stroke-linecap", "round".into()),
                ("stroke-linejoin", "round".into()),
            ],
        ))?;
        Ok(Self { batches: Batches::new(document, job), lattice, job })
    }

    pub fn finish(mut self) -> Result<()> {
        self.batches.flush()?;
        self.batches.document.finish()
    }

    /// Draws a stroke from `start`, with a call of `advance` for each of its `pieces`.
    #[inline]
    fn trace<T>(
        &mut self,
        start: Point<Px>,
        pieces: &[T],
        closed: bool,
        pen: Pen,
        advance: impl Fn(&mut path::PathData, &T),
    ) -> Result<()> {
        if pen.color.is_none() {
            return Ok(());
        }
        self.batches.select(Look { color: pen.color, width: self.lattice.length(pen.width) })?;
        if self.batches.is_full() {
            self.batches.spill()?;
        }
        let start = self.lattice.node(start);
        let path = self.batches.path();
        let goes_on = !closed && path.rests_at(start);
        if !goes_on {
            path.move_to(start);
        }
        let length_before = path.len();
        let mut whole = true;
        for pieces in pieces.chunks(STEPS_AT_ONCE) {
            if self.batches.is_full() && self.batches.path().len() > length_before {
                let at = self.batches.path().at();
                self.batches.spill()?;
                self.batches.path().move_to(at);
                whole = false;
            }
            let path = self.batches.path();
            pieces.iter().for_each(|piece| advance(path, piece));
        }
        let path = self.batches.path();
        if whole && !goes_on && path.len() == length_before {
            path.dot();
        } else if closed && whole {
            path.close();
        } else if closed {
            path.line_to(start);
        }
        Ok(())
    }

    /// Adds a fill to the path of its colour. It must wind clockwise everywhere, or it could cancel another.
    fn shared_fill(&mut self, color: Color, draw: impl FnOnce(&mut path::PathData)) -> Result<()> {
        if color.a < 255 && self.batches.keeps_order() {
            self.batches.flush()?;
        } else if color.a < 255 {
            self.batches.note_regrouping();
        }
        self.batches.select(Look { color, width: 0 })?;
        draw(self.batches.path());
        if self.batches.is_full() { self.batches.spill() } else { Ok(()) }
    }

    /// Fills in paths of its own, cutting an outline that is too long for one into tiles.
    fn tiled_fill(&mut self, outline: &[Point<Px>], depth: u32) -> Result<()> {
        let (lattice, bounds) = (self.lattice, Bounds::of(outline.iter().copied()));
        if outline.len() <= FILL_POINTS || depth == 0 {
            self.batches.path().polygon(outline.iter().map(|&point| lattice.node(point)));
            return Ok(());
        }
        let (middle, overlap) = (bounds.center(), (bounds.longer_side() * TILE_OVERLAP).min(1.0));
        let (mut first, mut second) = (bounds, bounds);
        if bounds.width() > bounds.height() {
            (first.max.x, second.min.x) = (middle.x + overlap, middle.x);
        } else {
            (first.max.y, second.min.y) = (middle.y + overlap, middle.y);
        }
        self.tiled_fill(&first.clip_polygon(outline), depth - 1)?;
        self.batches.spill()?;
        self.tiled_fill(&second.clip_polygon(outline), depth - 1)
    }
}

/// Twice the areas that the edges sweep round the outline's mean point: clockwise, and anticlockwise.
fn swept(outline: &[Point<Px>]) -> (f64, f64) {
    let mean = outline.iter().fold(Point::default(), |sum, &point| sum + point) * (1.0 / outline.len() as f64);
    let edges = outline.iter().zip(outline.iter().cycle().skip(1));
    let areas = edges.map(|(&from, &to)| (from - mean).cross(to - mean));
    areas.fold((0.0, 0.0), |(with, against), area| (with + area.max(0.0), against - area.min(0.0)))
}

impl Canvas for Svg<'_> {
    fn stroke(&mut self, points: &[Point<Px>], closed: bool, pen: Pen) -> Result<()> {
        let lattice = self.lattice;
        let Some((&start, rest)) = points.split_first() else { return Ok(()) };
        self.trace(start, rest, closed, pen, |path, &point| path.line_to(lattice.node(point)))
    }

    fn rounded_stroke(&mut self, points: &[Point<Px>], closed: bool, radius: f64, pen: Pen) -> Result<()> {
        let lattice = self.lattice;
        let pieces = corners::rounded(points, closed, radius);
        let [PathElement::Start(start), rest @ ..] = &pieces[..] else { return Ok(()) };
        self.trace(*start, rest, closed, pen, |path, piece| match piece {
            PathElement::Start(point) | PathElement::Line(point) => path.line_to(lattice.node(*point)),
            PathElement::Arc(arc) => path.arc_to(lattice.node(arc.to), lattice.length(arc.radius), arc.turn > 0.0),
        })
    }

    fn fill(&mut self, outline: &[Point<Px>], color: Color) -> Result<()> {
        if color.is_none() || outline.len() < 3 {
            return Ok(());
        }
        let (lattice, (with, against)) = (self.lattice, swept(outline));
        let winds_one_way = with.min(against) <= 1e-9 * with.max(against);
        if outline.len() <= SHARED_FILL_POINTS && (winds_one_way || !self.batches.keeps_order()) {
            if !winds_one_way {
                self.batches.note_regrouping();
            }
            let nodes = outline.iter().map(|&point| lattice.node(point));
            return self.shared_fill(color, |path| {
                if with >= against { path.polygon(nodes) } else { path.polygon(nodes.rev()) }
            });
        }
        self.batches.flush()?;
        self.batches.select(Look { color, width: 0 })?;
        self.tiled_fill(outline, 2 * (outline.len() / FILL_POINTS + 1).ilog2() + SPARE_CUTS)?;
        self.batches.flush()
    }

    fn disc(&mut self, center: Point<Px>, radius: f64, color: Color) -> Result<()> {
        if color.is_none() {
            return Ok(());
        }
        let ([x, y], radius) = (self.lattice.node(center), self.lattice.length(radius));
        self.shared_fill(color, |path| {
            path.move_to([x - radius, y]);
            path.arc_to([x + radius, y], radius, true);
            path.arc_to([x - radius, y], radius, true);
            path.close();
        })
    }

    fn image(&mut self, image: Image, place: Bounds<Px>) -> Result<()> {
        self.batches.flush()?;
        self.embed(image, place)
    }
}
