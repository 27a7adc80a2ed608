//! Which mark covers which. Marks pass straight through unless something that comes later belongs under them.

use super::strokes::Strokes;
use super::{Line, Mark};
use crate::color::Color;
use crate::diagnostic::Result;
use crate::geometry::{Point, Px};
use crate::job::Job;

pub(super) struct Order<'a> {
    strokes: Strokes<'a>,
    job: &'a Job,
    /// The colour for closed strokes.
    fill: Option<Color>,
    /// Whether everything is held, to be drawn from the farthest to the nearest.
    sorts: bool,
    /// Whether a polygon must go under the lines that were drawn while it was open.
    underlays: bool,
    held: Vec<Mark>,
    outline_bytes: usize,
    /// The places in `held` that are kept for the open polygons, and for the fill of the current stroke.
    polygons: Vec<usize>,
    stroke: Option<usize>,
    is_closed: bool,
    has_filled: bool,
}

impl<'a> Order<'a> {
    pub fn new(strokes: Strokes<'a>, fill: Option<Color>, sorts: bool, underlays: bool, job: &'a Job) -> Self {
        let (held, polygons) = (Vec::new(), Vec::new());
        Self {
            strokes,
            job,
            fill,
            sorts,
            underlays,
            held,
            outline_bytes: 0,
            polygons,
            stroke: None,
            is_closed: false,
            has_filled: false,
        }
    }

    pub fn is_sorting(&self) -> bool {
        self.sorts
    }

    #[inline]
    fn is_holding(&self) -> bool {
        self.sorts || !self.held.is_empty()
    }

    /// Where lines go, if they are not being held.
    #[inline]
    pub fn direct(&mut self) -> Option<&mut Strokes<'a>> {
        (!self.is_holding()).then_some(&mut self.strokes)
    }

    #[inline]
    pub fn line(&mut self, line: Line) -> Result<()> {
        if self.fill.is_some() {
            if line.starts {
                self.end_stroke()?;
                self.stroke = Some(self.keep_place());
            }
            self.is_closed = line.closes;
        }
        if self.is_holding() { self.mark(Mark::Line(line)) } else { self.strokes.line(&line) }
    }

    pub fn mark(&mut self, mark: Mark) -> Result<()> {
        if !self.is_holding() {
            return self.strokes.mark(&mark);
        }
        self.held.push(mark);
        self.job.check_memory(size_of_val(&self.held[..]) + self.outline_bytes)
    }

    fn keep_place(&mut self) -> usize {
        self.held.push(Mark::Fill { outline: Vec::new(), color: Color::NONE, depth: 0.0 });
        self.held.len() - 1
    }

    pub fn open_polygon(&mut self) {
        if self.underlays {
            let place = self.keep_place();
            self.polygons.push(place);
        }
    }

    pub fn close_polygon(&mut self, outline: Vec<Point<Px>>, color: Color, depth: f64) -> Result<()> {
        self.has_filled = true;
        let Some(place) = self.polygons.pop() else { return self.mark(Mark::Fill { outline, color, depth }) };
        self.put_fill(place, outline, color, depth);
        self.release()
    }

    fn end_stroke(&mut self) -> Result<()> {
        if let (Some(place), Some(color), true) = (self.stroke.take(), self.fill, self.is_closed) {
            let lines = self.held[place..]
                .iter()
                .filter_map(|mark| if let Mark::Line(line) = mark { Some(line) } else { None });
            let outline: Vec<_> = lines.clone().map(|line| line.to).collect();
            let depth = lines.map(|line| line.depth).sum::<f64>() / outline.len() as f64;
            self.put_fill(place, outline, color, depth);
            self.has_filled = true;
        }
        self.release()
    }

    fn put_fill(&mut self, place: usize, outline: Vec<Point<Px>>, color: Color, depth: f64) {
        // A small shape's own outline stays over it, even where it is farther away than the shape's middle.
        if self.sorts && self.held.len() - place <= 256 && outline.len() <= 256 {
            for mark in &mut self.held[place..] {
                if let Mark::Line(line) = mark
                    && outline.contains(&line.to)
                {
                    line.depth = line.depth.max(depth);
                }
            }
        }
        self.outline_bytes += size_of_val(&outline[..]);
        self.held[place] = Mark::Fill { outline, color, depth };
    }

    /// Draws what is held, if nothing more can come under it.
    fn release(&mut self) -> Result<()> {
        if self.sorts || !self.polygons.is_empty() || self.stroke.is_some() {
            return self.job.check_memory(size_of_val(&self.held[..]) + self.outline_bytes);
        }
        self.outline_bytes = 0;
        self.held.drain(..).try_for_each(|mark| self.strokes.mark(&mark))
    }

    /// Says whether anything was filled.
    pub fn finish(mut self) -> Result<bool> {
        self.end_stroke()?;
        if self.sorts {
            let depth = |mark: &Mark| match mark {
                Mark::Line(Line { depth, .. }) | Mark::Fill { depth, .. } | Mark::Disc { depth, .. } => *depth,
            };
            // Depths that differ only by rounding keep their drawing order.
            let deepest = self.held.iter().map(|mark| depth(mark).abs()).fold(0.0, f64::max);
            self.held.sort_by_cached_key(|mark| (depth(mark) / deepest * 1e9).round() as i32);
        }
        for marks in self.held.chunks(1 << 12) {
            self.job.advance(0)?;
            marks.iter().try_for_each(|mark| self.strokes.mark(mark))?;
        }
        self.strokes.flush()?;
        Ok(self.has_filled)
    }
}
