//! Gathers marks that look alike into shared paths, to keep the elements few.
//!
//! Opaque marks of one colour can be drawn in any order, so they gather until the colour changes. A picture
//! that changes colour too often for that gathers across colours too: readers refuse a million elements.
//! Translucent paths darken where they overlap, so a run of lines that needs several is drawn opaque, in a
//! translucent group.

use rustc_hash::FxHashMap;
use svg::Node as _;

use super::document::{PATH_BYTES, SvgFile, element, hex, opacity};
use super::path::PathData;
use crate::color::Color;
use crate::diagnostic::{Code, Result};
use crate::job::Job;

/// After so many elements, order among colours is given up.
const ORDERED_ELEMENTS: u64 = 200_000;
/// After so many, colours and widths that are nearly the same are made the same.
const EXACT_ELEMENTS: u64 = 400_000;
/// Then a channel has 16 levels, and a width keeps so many leading bits.
const COARSE_LEVEL: u8 = 17;
const COARSE_WIDTH_BITS: u32 = 4;
/// librsvg takes about a millisecond for each translucent group. After so many, a change of width starts no more.
const MOST_GROUPS: u32 = 5_000;
/// How many paths may be open, and how many bytes they may hold.
const OPEN_PATHS: usize = 50_000;
const OPEN_BYTES: usize = 16 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Look {
    pub color: Color,
    /// In lattice steps. A fill has 0.
    pub width: i32,
    /// Whether it is a stroke or a taper.
    pub is_line: bool,
}

impl Look {
    pub fn fill(color: Color) -> Self {
        Self { color, width: 0, is_line: false }
    }

    fn coarse(self) -> Self {
        let step = u32::from(COARSE_LEVEL);
        let level = |channel: u8| ((u32::from(channel) + step / 2) / step * step) as u8;
        let Color { r, g, b, a } = self.color;
        let dropped = (i32::BITS - COARSE_WIDTH_BITS).saturating_sub(self.width.leading_zeros());
        let width = (self.width + (1 << dropped >> 1)) >> dropped << dropped;
        Self {
            color: Color { r: level(r), g: level(g), b: level(b), a: level(a).max(a.min(COARSE_LEVEL)) },
            width,
            ..self
        }
    }
}

pub(super) struct Batches<'a> {
    pub document: SvgFile<'a>,
    open: Vec<(Look, PathData)>,
    index: FxHashMap<Look, usize>,
    current: usize,
    /// The bytes of the open paths other than the current one.
    resting_bytes: usize,
    /// Whether a group that carries the opacity of the current look is open.
    in_group: bool,
    groups: u32,
    reordered: bool,
    job: &'a Job,
}

impl<'a> Batches<'a> {
    pub fn new(document: SvgFile<'a>, job: &'a Job) -> Self {
        let (open, index) = Default::default();
        Self { document, open, index, current: 0, resting_bytes: 0, in_group: false, groups: 0, reordered: false, job }
    }

    pub fn keeps_order(&self) -> bool {
        self.document.elements < ORDERED_ELEMENTS
    }

    /// Makes the path for marks of this look the current one.
    #[inline]
    pub fn select(&mut self, look: Look) -> Result<()> {
        let look = if self.document.elements < EXACT_ELEMENTS { look } else { look.coarse() };
        if self.open.get(self.current).is_some_and(|(current, _)| *current == look) {
            Ok(())
        } else {
            self.switch(look)
        }
    }

    fn switch(&mut self, look: Look) -> Result<()> {
        if let Some((last, path)) = self.open.get(self.current) {
            self.resting_bytes += path.len();
            let commutes = last.color == look.color && look.color.is_opaque();
            let crowded = self.open.len() >= OPEN_PATHS || self.resting_bytes > OPEN_BYTES;
            let is_same_run = last.color == look.color && !look.color.is_opaque() && last.is_line && look.is_line;
            if is_same_run && (self.in_group || (self.keeps_order() && self.groups < MOST_GROUPS)) {
                self.open_group(look.color)?;
                if crowded {
                    self.write_all()?;
                }
            } else if crowded || self.in_group || (!commutes && self.keeps_order()) {
                self.flush()?;
            } else if !commutes {
                self.note_regrouping();
            }
        }
        self.current = *self.index.entry(look).or_insert(self.open.len());
        if self.current == self.open.len() {
            self.open.push((look, PathData::default()));
        }
        self.resting_bytes -= self.path().len();
        Ok(())
    }

    pub fn note_regrouping(&mut self) {
        if !std::mem::replace(&mut self.reordered, true) {
            let note = "there are too many separate marks for SVG readers, so later ones are grouped by colour and may \
                        overlap differently";
            self.job.tell(Code::MergedMarks.note(note).help("PNG and PDF keep them apart and in order"));
        }
    }

    #[inline]
    pub fn path(&mut self) -> &mut PathData {
        &mut self.open[self.current].1
    }

    #[inline]
    pub fn is_full(&mut self) -> bool {
        self.path().len() >= PATH_BYTES
    }

    /// Writes the current path, when more of the same mark or pen will follow.
    pub fn spill(&mut self) -> Result<()> {
        let color = self.open[self.current].0.color;
        if !color.is_opaque() && self.keeps_order() {
            self.open_group(color)?;
        }
        self.write(self.current)
    }

    fn open_group(&mut self, color: Color) -> Result<()> {
        if std::mem::replace(&mut self.in_group, true) {
            return Ok(());
        }
        self.groups += 1;
        self.document.open(&element("g", [("opacity", opacity(color))]))
    }

    fn write(&mut self, index: usize) -> Result<()> {
        let (Look { color, width, .. }, data) = &mut self.open[index];
        if data.len() == 0 {
            return Ok(());
        }
        let (paint, paint_opacity) = if *width == 0 { ("fill", "fill-opacity") } else { ("stroke", "stroke-opacity") };
        let mut path = element("path", [(paint, hex(*color))]);
        if *width > 0 {
            path.assign("stroke-width", *width);
        }
        if !color.is_opaque() && !self.in_group {
            path.assign(paint_opacity, opacity(*color));
        }
        self.document.add_path(&path, data)?;
        self.job.check()
    }

    fn write_all(&mut self) -> Result<()> {
        for index in 0..self.open.len() {
            self.write(index)?;
            self.index.remove(&self.open[index].0);
        }
        self.open.clear();
        self.resting_bytes = 0;
        Ok(())
    }

    /// Writes every open path, and ends their group.
    pub fn flush(&mut self) -> Result<()> {
        self.write_all()?;
        if std::mem::take(&mut self.in_group) { self.document.close() } else { Ok(()) }
    }
}
