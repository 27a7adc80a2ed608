//! What all line figures share: measuring and sketching them, by their tree if they have one and else by a walk.

use dashu_int::UBig;

use super::coverage::Coverage;
use super::tree::Tree;
use crate::diagnostic::{Fact, Fault, Result, Span};
use crate::geometry::{Bounds, Camera, Plane, Vec3, Wide};
use crate::job::Job;
use crate::limits::{Limit, grouped};
use crate::marks::{Lines, Segment, Sink, Style, Survey, Tint, Wanted, Width, closes, overflow};

/// A small figure is walked, which rounds least. So is one with little sharing, as a node costs as much to summarise
/// as several dozen pieces do to walk. Tests summarise everything.
pub(super) fn is_worth_summarising(pieces: &UBig, nodes: usize) -> bool {
    *pieces > UBig::from(if cfg!(test) { 0 } else { (32 * nodes).max(50_000) })
}

/// One generation of a figure that can give its marks one by one.
pub(super) trait Tracer {
    /// Gives every mark. Refuses at once, with the largest generation that fits, if there are too many.
    fn trace(&self, sink: &mut dyn Sink, job: &Job) -> Result<()>;

    /// Refuses as `trace` does.
    fn check_size(&self, job: &Job) -> Result<()>;

    fn explain_empty(&self, fault: Fault, job: &Job) -> Fault;

    fn maps(&self) -> u32 {
        0
    }

    fn has_branches(&self) -> bool {
        false
    }
}

pub(super) struct LineFigure<T> {
    pub tracer: T,
    pub tree: Option<Tree>,
    /// Where to point when the figure is too large.
    pub span: Span,
}

impl<T: Tracer> Lines for LineFigure<T> {
    fn survey(&self, camera: &Camera, job: &Job) -> Result<Survey> {
        if let Some(tree) = &self.tree {
            return tree.survey(camera, job);
        }
        let mut surveyor = Surveyor::new(*camera);
        self.trace(&mut surveyor, job)?;
        surveyor.finish().map_err(|fault| fault.at(self.span))
    }

    fn length(&self, survey: &Survey, job: &Job) -> Result<Option<Wide>> {
        let Some(tree) = self.tree.as_ref().filter(|tree| !tree.is_similar()) else { return Ok(Some(survey.length)) };
        let length = tree.uneven_length(job)?;
        if length.is_some() || self.tracer.check_size(job).is_err() {
            return Ok(length);
        }
        let mut surveyor = Surveyor::new(Camera::default());
        self.trace(&mut surveyor, job)?;
        Ok(surveyor.finish().ok().map(|survey| survey.length))
    }

    fn trace(&self, sink: &mut dyn Sink, job: &Job) -> Result<()> {
        self.tracer.trace(sink, job).map_err(|fault| fault.at(self.span))
    }

    fn sketch(&self, wanted: &Wanted, sink: &mut dyn Sink, job: &Job) -> Result<f64> {
        let Some(tree) = &self.tree else {
            match Coverage::new(wanted) {
                Some(coverage) => self.trace(&mut Thinned { coverage, sink, skipped: false }, job)?,
                None => self.trace(sink, job)?,
            }
            return Ok(wanted.detail);
        };
        if let Some(detail) = tree.sketch(wanted, sink, job)? {
            return Ok(detail);
        }
        let fault = self.tracer.check_size(job).err().unwrap_or_else(|| job.limits.passed(Limit::Segments));
        Err(match wanted.budget {
            Some(_) => fault.help("its parts do not shrink enough to be left out").at(self.span),
            None => fault.fact(Fact::Option("detail")).at(self.span),
        })
    }

    fn point_along(&self, fraction: f64, survey: &Survey, job: &Job) -> Result<Option<Vec3>> {
        if let Some(tree) = &self.tree {
            return Ok(Some(tree.point_along(fraction)));
        }
        let (mut to_go, mut point) = (fraction * survey.length.to_f64(), None);
        let mut follow = |segment: &Segment| {
            let length = (segment.to - segment.from).length();
            if to_go >= 0.0 && length > 0.0 {
                point = Some(segment.from + (segment.to - segment.from) * (to_go / length).min(1.0));
                to_go -= length;
            }
            Ok(())
        };
        self.trace(&mut follow, job)?;
        Ok(point)
    }

    fn explain_empty(&self, fault: Fault, job: &Job) -> Fault {
        self.tracer.explain_empty(fault, job)
    }

    fn maps(&self) -> u32 {
        self.tracer.maps()
    }

    fn has_branches(&self) -> bool {
        self.tracer.has_branches()
    }
}

/// Refuses `generation` if its size is past the limit, and names the largest generation that is not.
pub(super) fn check_generation(
    generation: u32,
    size: &UBig,
    limit: Limit,
    job: &Job,
    size_at: impl Fn(u32) -> Option<UBig>,
) -> Result<()> {
    let most = UBig::from(job.limits.get(limit));
    if *size <= most {
        return Ok(());
    }
    // Doubling first keeps the search among small generations, which are quick to size.
    let fits = |generation| size_at(generation).is_some_and(|size| size <= most);
    let (mut fitting, mut failing) = (0, 1);
    while failing < generation && fits(failing) {
        (fitting, failing) = (failing, generation.min(2 * failing));
    }
    while failing - fitting > 1 {
        let middle = fitting.midpoint(failing);
        *(if fits(middle) { &mut fitting } else { &mut failing }) = middle;
    }
    let fault = job.limits.refusal(limit, grouped(size));
    Err(if fits(fitting) { fault.fact(Fact::LargestIterations(fitting)) } else { fault })
}

/// Leaves out strokes that start with a tiny segment on ink.
struct Thinned<'a> {
    coverage: Coverage,
    sink: &'a mut dyn Sink,
    skipped: bool,
}

impl Sink for Thinned<'_> {
    fn segment(&mut self, segment: &Segment) -> Result<()> {
        let continues = segment.continues && !self.skipped;
        self.skipped = !self.coverage.adds(segment.from, segment.to) && !continues;
        if self.skipped { Ok(()) } else { self.sink.segment(&Segment { continues, ..*segment }) }
    }
}

/// Measures marks as they pass.
struct Surveyor {
    camera: Camera,
    survey: Survey,
    segments: u64,
    strokes: u64,
    points: u64,
    length: f64,
    first: Vec3<Plane>,
    last: Vec3<Plane>,
    /// Twice the signed area, about the first point.
    area: f64,
    depths: [f64; 2],
    is_finite: bool,
}

impl Surveyor {
    fn new(camera: Camera) -> Self {
        let survey = Survey {
            unit: 0,
            segments: UBig::ZERO,
            pieces: Wide::ZERO,
            length: Wide::ZERO,
            bounds: Bounds::EMPTY,
            extent: Bounds::EMPTY,
            area: None,
            is_one_stroke: false,
            deepest: 0,
            widest: 0.0,
            solid: false,
            tinted: false,
            has_shapes: false,
            varies_width: false,
        };
        let (first, last, depths) = (Vec3::ZERO, Vec3::ZERO, [f64::INFINITY, f64::NEG_INFINITY]);
        Self {
            camera,
            survey,
            segments: 0,
            strokes: 0,
            points: 0,
            length: 0.0,
            first,
            last,
            area: 0.0,
            depths,
            is_finite: true,
        }
    }

    #[inline]
    fn note(&mut self, point: Vec3<Plane>, style: Style) {
        self.survey.tinted |= style.tint != Tint::Plain;
        self.survey.deepest = self.survey.deepest.max(style.depth);
        self.depths = [self.depths[0].min(point.z), self.depths[1].max(point.z)];
        self.is_finite &= point.is_finite();
    }

    fn cover(&mut self, point: Vec3<Plane>, radius: f64) {
        self.survey.extent = self.survey.extent.union(Bounds::around(point.flat(), 2.0 * radius, 2.0 * radius));
    }

    fn finish(self) -> Result<Survey> {
        let Survey { bounds, extent, .. } = self.survey;
        let extent = extent.union(bounds);
        if !(self.is_finite && self.length.is_finite() && (extent.is_empty() || extent.is_finite())) {
            return Err(overflow());
        }
        let depth = self.depths[1] - self.depths[0];
        let is_closed = self.strokes == 1 && closes(self.first, self.last, bounds.longer_side().max(depth));
        Ok(Survey {
            segments: self.segments.into(),
            pieces: (self.segments.max(self.points) as f64).into(),
            length: self.length.into(),
            extent,
            area: is_closed.then(|| Wide::from(self.area.abs() / 2.0)),
            is_one_stroke: self.strokes == 1,
            solid: depth > 0.0,
            ..self.survey
        })
    }
}

impl Sink for Surveyor {
    fn segment(&mut self, &Segment { from, to, continues, style, .. }: &Segment) -> Result<()> {
        let (from, to) = (self.camera.see(from), self.camera.see(to));
        if !continues {
            self.strokes += 1;
            self.first = from;
            self.survey.bounds.include(from.flat());
            self.note(from, style);
        }
        self.segments += 1;
        self.length += (to - from).length();
        self.area += (from - self.first).flat().cross((to - self.first).flat());
        self.last = to;
        self.survey.bounds.include(to.flat());
        self.note(to, style);
        self.survey.varies_width |= style.width != Width::default();
        if style.width.absolute {
            self.cover(from, style.width.factor / 2.0);
            self.cover(to, style.width.factor / 2.0);
        } else {
            self.survey.widest = self.survey.widest.max(style.width.factor);
        }
        Ok(())
    }

    fn polygon(&mut self, outline: &[Vec3], style: Style) -> Result<()> {
        for &vertex in outline.iter().filter(|_| outline.len() > 2) {
            self.dot(vertex, 0.0, style)?;
        }
        Ok(())
    }

    fn dot(&mut self, center: Vec3, radius: f64, style: Style) -> Result<()> {
        let center = self.camera.see(center);
        self.survey.has_shapes = true;
        self.points += 1;
        self.note(center, style);
        self.cover(center, radius);
        Ok(())
    }
}

/// Gives the segments of a flat figure to a sink, and counts them against the limit.
pub(super) struct Pen<'a> {
    sink: &'a mut dyn Sink,
    job: &'a Job,
    last_end: Option<Vec3>,
    steps: u64,
}

impl<'a> Pen<'a> {
    const BATCH: u64 = 1 << 12;

    pub fn new(sink: &'a mut dyn Sink, job: &'a Job) -> Self {
        Self { sink, job, last_end: None, steps: 0 }
    }

    #[inline]
    pub fn line(&mut self, from: Vec3, to: Vec3, style: Style) -> Result<()> {
        let continues = self.last_end.replace(to).is_some_and(|end| crate::marks::continues(end, from, to));
        self.sink.segment(&Segment { from, to, continues, style, joint: style.width, along: None })?;
        self.steps += 1;
        if !self.steps.is_multiple_of(Self::BATCH) {
            return Ok(());
        }
        // The size was forecast. This stops only a figure that turns out much larger.
        if self.steps / 2 > self.job.limits.get(Limit::Segments) {
            return Err(self.job.limits.passed(Limit::Segments));
        }
        self.job.advance(Self::BATCH)
    }
}
