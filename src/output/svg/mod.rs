//! SVG, streamed. The `svg` crate writes elements and escapes text; path data is formatted here.

mod batches;
pub(super) mod document;
pub(super) mod path;

use std::io::Write;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use svg::Node as _;

use super::canvas::{Canvas, Image, Paper, Pen};
use super::corners::{self, Piece};
use super::digits::{Lattice, decimal};
use super::png;
use super::raster::Picture;
use crate::color::Color;
use crate::diagnostic::Result;
use crate::geometry::{Bounds, Point, Px};
use crate::job::Job;
use crate::page::Unit;
use batches::{Batches, Look};
use document::{Document, LONGEST_ATTRIBUTE, element, hex, opacity};

/// A step takes at most 20 bytes.
const FILL_POINTS: usize = LONGEST_ATTRIBUTE / 20;
/// A pixel takes at most 4 bytes, and a third more as text.
const IMAGE_PIXELS: usize = LONGEST_ATTRIBUTE / 6;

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
        let mut document = Document::begin(root, paper.title.as_deref(), stored, writer)?;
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
        for pieces in pieces.chunks(256) {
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
        // Tiles overlap by a px, or smoothing would show a seam between them.
        let (middle, overlap) = (bounds.center(), (bounds.longer_side() / 16.0).min(1.0));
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

    /// Embeds an image as PNG, in strips if it is too long for one attribute.
    fn embed(&mut self, image: Image, place: Bounds<Px>) -> Result<()> {
        let picture = Picture::of_image(image);
        let data = self.data_address(&picture)?;
        let [columns, rows] = picture.size().map(|count| count as usize);
        if data.len() <= LONGEST_ATTRIBUTE {
            return self.place_image(data, place);
        }
        let strip_rows = (IMAGE_PIXELS / columns).max(2) - 1;
        for top in (0..rows).step_by(strip_rows) {
            // Opaque strips overlap by a row, to show no seam.
            let bottom = rows.min(top + strip_rows + usize::from(picture.is_opaque()));
            let mut pixels = vec![[0; 4]; columns * (bottom - top)];
            pixels.chunks_exact_mut(columns).zip(top..).for_each(|(line, row)| picture.read(row, line));
            let strip = Picture::of_image(Image { columns: columns as u32, rows: (bottom - top) as u32, pixels });
            let y = |row: usize| place.min.y + place.height() * row as f64 / rows as f64;
            self.place_image(self.data_address(&strip)?, Bounds::new(place.min.x, y(top), place.max.x, y(bottom)))?;
        }
        Ok(())
    }

    fn data_address(&self, picture: &Picture) -> Result<String> {
        let mut file = Vec::new();
        png::write(picture, &png::Facts::default(), &mut file, self.job)?;
        let mut address = "data:image/png;base64,".to_owned();
        BASE64_STANDARD.encode_string(file, &mut address);
        Ok(address)
    }

    fn place_image(&mut self, address: String, place: Bounds<Px>) -> Result<()> {
        let ([left, top], [right, bottom]) = (self.lattice.node(place.min), self.lattice.node(place.max));
        self.batches.document.add(&element(
            "image",
            [
                ("x", left.to_string()),
                ("y", top.to_string()),
                ("width", (right - left).to_string()),
                ("height", (bottom - top).to_string()),
                ("preserveAspectRatio", "none".into()),
                ("xmlns:xlink", "http://www.w3.org/1999/xlink".into()),
                ("xlink:href", address),
            ],
        ))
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
        let [Piece::Start(start), rest @ ..] = &pieces[..] else { return Ok(()) };
        self.trace(*start, rest, closed, pen, |path, piece| match piece {
            Piece::Start(point) | Piece::Line(point) => path.line_to(lattice.node(*point)),
            Piece::Arc(arc) => path.arc_to(lattice.node(arc.to), lattice.length(arc.radius), arc.turn > 0.0),
        })
    }

    fn fill(&mut self, outline: &[Point<Px>], color: Color) -> Result<()> {
        if color.is_none() || outline.len() < 3 {
            return Ok(());
        }
        let (lattice, (with, against)) = (self.lattice, swept(outline));
        let winds_one_way = with.min(against) <= 1e-9 * with.max(against);
        if outline.len() <= 256 && (winds_one_way || !self.batches.keeps_order()) {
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
        // Long edges are in every tile that they cross, so halving cannot go on for ever.
        self.tiled_fill(outline, 2 * (outline.len() / FILL_POINTS + 1).ilog2() + 6)?;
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
