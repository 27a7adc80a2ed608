//! What figures hand to painting and measuring: lines, points or a field, in figure coordinates.

use dashu_int::UBig;

use crate::color::Color;
use crate::diagnostic::{Code, Fault, Result, Span};
use crate::geometry::{Bounds, Camera, Point, Space, Vec3, Wide};
use crate::job::Job;

pub(crate) enum Drawing<'a> {
    Lines(Box<dyn Lines + 'a>),
    Points(&'a dyn Points),
    Field(&'a dyn Field),
}

/// The colour that the figure itself asks for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Tint {
    /// Pen 0, which shows the page's stroke colour if it has one.
    #[default]
    Plain,
    /// A pen of the palette.
    Pen(i32),
    Color(Color),
}

impl Tint {
    /// Pens are counted round this, which most palettes' sizes divide, so that any count of steps fits.
    const CYCLE: i64 = 256 * 9 * 5 * 7 * 11 * 13;

    pub fn numbered(pen: f64) -> Self {
        Self::Pen(pen.floor().rem_euclid(Self::CYCLE as f64) as i32)
    }

    pub fn pen(self) -> i32 {
        if let Self::Pen(pen) = self { pen } else { 0 }
    }

    pub fn advanced(self, pens: i32) -> Self {
        Self::Pen((i64::from(self.pen()) + i64::from(pens)).rem_euclid(Self::CYCLE) as i32)
    }
}

/// A line's width: `factor` times the page's line width, or `factor` units of the figure if it is `absolute`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Width {
    pub factor: f64,
    pub absolute: bool,
}

impl Default for Width {
    fn default() -> Self {
        Self { factor: 1.0, absolute: false }
    }
}

impl Width {
    /// This width, replaced by an absolute one or multiplied by a relative one.
    #[inline]
    pub fn then(self, change: Self) -> Self {
        if change.absolute { change } else { Self { factor: self.factor * change.factor, ..self } }
    }
}

/// How a mark is to look.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Style {
    pub tint: Tint,
    pub width: Width,
    /// How many branches deep it is; on a curve, how many times its edge was replaced.
    pub depth: u32,
    /// In a `shape` system, the last map that was applied.
    pub map: u32,
}

/// One drawn step, as viewed: z grows towards the viewer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    pub from: Vec3,
    pub to: Vec3,
    /// Whether it continues the stroke of the segment before it.
    pub continues: bool,
    pub style: Style,
    /// The width of the segment that this one grows from, for tapering.
    pub joint: Width,
    /// The part of the whole path's length that it stands for, when that is not its own length.
    pub along: Option<[f64; 2]>,
}

impl Segment {
    /// The segments that go on from this one through more points.
    pub fn followers(&self, points: &[Vec3]) -> impl Iterator<Item = Self> {
        let mut last = Self { continues: true, joint: self.style.width, ..*self };
        points.iter().map(move |&to| {
            (last.from, last.to) = (last.to, to);
            last
        })
    }
}

/// Whether a segment starts where the last one ended, to 1e-9 of its own length.
#[inline]
pub(crate) fn continues(last_end: Vec3, from: Vec3, to: Vec3) -> bool {
    last_end == from || (from - last_end).length() <= 1e-9 * (to - from).length()
}

/// Whether a stroke of this extent is closed.
pub(crate) fn closes<S: Space>(first: Vec3<S>, last: Vec3<S>, extent: f64) -> bool {
    extent > 0.0 && (last - first).length() <= 1e-9 * extent
}

/// Takes the marks of a line figure, in drawing order.
pub(crate) trait Sink {
    fn segment(&mut self, segment: &Segment) -> Result<()>;

    /// A segment, and more points that its stroke goes on through in the same style.
    fn stroke(&mut self, first: &Segment, rest: &[Vec3]) -> Result<()> {
        self.segment(first)?;
        first.followers(rest).try_for_each(|segment| self.segment(&segment))
    }

    /// A polygon starts. The segments until it ends belong over it.
    fn open_polygon(&mut self) -> Result<()> {
        Ok(())
    }

    /// The polygon that was opened last ends. It may have too few points to show.
    fn polygon(&mut self, _outline: &[Vec3], _style: Style) -> Result<()> {
        Ok(())
    }

    fn dot(&mut self, _center: Vec3, _radius: f64, _style: Style) -> Result<()> {
        Ok(())
    }
}

impl<F: FnMut(&Segment) -> Result<()>> Sink for F {
    fn segment(&mut self, segment: &Segment) -> Result<()> {
        self(segment)
    }
}

/// The measures of a whole line figure.
#[derive(Clone, Debug)]
pub(crate) struct Survey {
    /// Lengths here and in [`Lines::sketch`] are in units of `2^unit` figure units, so that they fit a float.
    pub unit: i64,
    pub segments: UBig,
    /// The segments, or the dots and vertices of polygons if there are more of those.
    pub pieces: Wide,
    /// In figure units. Only an estimate for maps that stretch unevenly: see [`Lines::length`].
    pub length: Wide,
    /// Of the segments.
    pub bounds: Bounds,
    /// Of the segments, polygons and dots, with the widths that are in figure units.
    pub extent: Bounds,
    /// In square figure units, if the figure is one closed stroke.
    pub area: Option<Wide>,
    pub is_one_stroke: bool,
    pub deepest: u32,
    /// The largest factor on the page's line width.
    pub widest: f64,
    /// Whether nearer marks must be sorted over farther ones.
    pub solid: bool,
    /// Whether the figure chooses colours of its own.
    pub tinted: bool,
    /// Whether it has polygons or dots.
    pub has_shapes: bool,
    /// Whether its lines differ in width.
    pub varies_width: bool,
}

impl Survey {
    /// The mean length of a segment, in the survey's units.
    pub fn mean_step(&self) -> f64 {
        if self.segments.is_zero() { 0.0 } else { (self.length / Wide::from(&self.segments)).in_units(self.unit) }
    }
}

/// What a picture needs of a line figure, in the units of its [`Survey`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wanted {
    pub camera: Camera,
    /// Nothing outside this will be seen.
    pub window: Bounds,
    pub pixel: f64,
    /// Parts smaller than this many pixels need not be expanded. 0 asks for every segment.
    pub detail: f64,
    /// How many marks are worth drawing. If `detail` would give more, it may be made coarser.
    pub budget: Option<u64>,
    /// The page's line width, in pixels.
    pub width: f64,
    /// Whether all marks have that width and one opaque colour, so that ink on ink shows nothing.
    pub is_uniform: bool,
    /// Whether closed strokes are filled.
    pub filled: bool,
    /// Whether ink changes over distances smaller than the detail, so that finer is better where it is cheap.
    pub is_delicate: bool,
    /// Whether the picture shows the depth of marks, and whether it shows how far along the path marks are.
    pub shows_depth: bool,
    pub shows_along: bool,
}

pub(crate) trait Lines {
    fn survey(&self, camera: &Camera, job: &Job) -> Result<Survey>;

    /// The exact length, unless finding it would mean visiting too many segments.
    fn length(&self, survey: &Survey, job: &Job) -> Result<Option<Wide>>;

    /// Every mark, unmerged, in figure units. Refuses at once if there are too many.
    fn trace(&self, sink: &mut dyn Sink, job: &Job) -> Result<()>;

    /// Marks that look like the figure, in the units of its survey. Returns the detail, in pixels, that was left out.
    fn sketch(&self, wanted: &Wanted, sink: &mut dyn Sink, job: &Job) -> Result<f64>;

    /// The point a fraction of the way along the path, in the units of the survey.
    fn point_along(&self, fraction: f64, survey: &Survey, job: &Job) -> Result<Option<Vec3>>;

    /// Adds why nothing is drawn and what to change, for a figure with no marks.
    fn explain_empty(&self, fault: Fault, job: &Job) -> Fault;

    /// How many maps a `shape` system has.
    fn maps(&self) -> u32;

    /// Whether a mark's depth counts branches.
    fn has_branches(&self) -> bool;
}

/// The fault of a figure whose coordinates are not finite.
pub(crate) fn overflow() -> Fault {
    Code::Overflow.error("the figure grows past the largest number").help("ask for fewer generations")
}

pub(crate) fn warn_if_empty(lines: &dyn Lines, survey: &Survey, job: &Job) {
    if survey.extent.is_empty() {
        job.tell(lines.explain_empty(Code::NothingDrawn.warning("nothing is drawn"), job));
    }
}

/// One point of a chaos game or an orbit.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Spot {
    pub at: Point,
    /// The distance from the point before.
    pub jump: f64,
    /// The map that made it.
    pub map: u32,
}

pub(crate) trait Points: Sync {
    /// How many points to plot on a picture of this many pixels.
    fn count(&self, pixels: u64) -> u64;

    fn maps(&self) -> u32;

    /// How many points show where all of them lie, if they are draws from one distribution.
    fn fair_sample(&self) -> Option<u64>;

    /// Gives the first `count` points in batches, in order, holding only a few batches at a time.
    fn visit(&self, count: u64, each: &mut dyn FnMut(&[Spot]) -> Result<()>, job: &Job) -> Result<()>;
}

/// Square pixels laid over a figure. A pixel stands for its centre, and rows run from the top.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    pub center: Point,
    /// The side of a pixel, in figure units.
    pub pixel: f64,
    pub columns: u32,
    pub rows: u32,
}

impl Grid {
    pub fn x(&self, column: u32) -> f64 {
        self.center.x + (f64::from(column) + 0.5 - f64::from(self.columns) / 2.0) * self.pixel
    }

    pub fn y(&self, row: u32) -> f64 {
        self.center.y - (f64::from(row) + 0.5 - f64::from(self.rows) / 2.0) * self.pixel
    }
}

/// A figure with an escape count at every point of the plane.
pub(crate) trait Field: Sync {
    /// The view that shows the whole set.
    fn home(&self) -> Bounds;

    /// The colour of points that never escape.
    fn inside(&self) -> Color;

    /// How many samples across, and as many down, make one pixel.
    fn supersample(&self) -> u32;

    /// The count of every pixel, in rows from the top.
    fn counts(&self, grid: &Grid, job: &Job) -> Result<Vec<u32>>;

    /// Prepares to sample a picture, or refuses one that is too much work. `view` is where its view was set.
    fn sampler<'a>(&'a self, grid: &Grid, smooth: bool, view: Span, job: &'a Job) -> Result<Box<dyn Sampler + 'a>>;
}

pub(crate) trait Sampler: Sync {
    /// Gives the counts where these columns and rows meet, a row at a time: 0 for a point that never escapes, and
    /// any positive real if they are smooth. It is fastest on several thousand points.
    fn sample(&self, xs: &[f64], ys: &[f64], counts: &mut [f64]) -> Result<()>;
}
