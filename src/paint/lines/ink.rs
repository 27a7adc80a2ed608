//! From a figure's marks to marks on the page, with their colours and widths.

use super::order::Order;
use super::{Line, Mark};
use crate::color::{Color, Palette};
use crate::diagnostic::Result;
use crate::geometry::{Point, Px, Vec3};
use crate::marks::{Lines, Segment, Sink, Style, Survey, Tint, Width};
use crate::output::canvas::Pen;
use crate::page::{ColorBy, Page};
use crate::paint::{Layout, Medium};
use crate::view::View;

/// How many colours `color by path` steps through.
const BANDS: usize = 256;
/// In px. A line that slopes towards the viewer is sorted in pieces no longer than this.
const SORTED_PIECE: f64 = 12.0;

/// The colour of lines that choose none.
pub(super) fn plain(page: &Page) -> Color {
    page.stroke.or(page.palette.as_ref().map(|palette| palette.pen(0))).unwrap_or_else(|| page.plain_ink())
}

pub(super) struct Inker<'a> {
    order: Order<'a>,
    view: View,
    width: f64,
    /// No line is wider than this, which covers the page many times over.
    widest: f64,
    plain: Color,
    fill: Option<Color>,
    palette: Palette,
    color_by: Option<ColorBy>,
    /// The colours of `color by`, from its lowest value to its highest.
    bands: Vec<Color>,
    /// The path's length, in the survey's units, and the fraction of it that has been drawn.
    length: f64,
    along: f64,
    /// Rounded corners need each edge whole.
    splits_bands: bool,
    tapers: bool,
    /// The branch depth of the last line, if corners are rounded and the figure has branches.
    branch_depth: Option<u32>,
    /// Where the stroke started, and how near that its end must be to close it.
    start: Vec3,
    closing_gap: f64,
    /// The end of the last line.
    end: Point<Px>,
}

impl<'a> Inker<'a> {
    pub fn new(
        order: Order<'a>,
        layout: &Layout,
        page: &Page,
        survey: &Survey,
        width: f64,
        lines: &dyn Lines,
        medium: Medium,
    ) -> Self {
        let palette = page.palette();
        let gradient =
            |count: usize| (0..count).map(|band| palette.at(band as f64 / (count - 1).max(1) as f64)).collect();
        let bands = match page.color_by {
            Some(ColorBy::Path) => gradient(BANDS),
            Some(ColorBy::Depth) => gradient((survey.deepest as usize + 1).min(1 << 16)),
            Some(_) => gradient(lines.maps().max(1) as usize),
            None => Vec::new(),
        };
        Self {
            order,
            view: layout.view,
            width,
            widest: 4.0 * layout.longer_side(),
            plain: plain(page),
            fill: page.fill,
            color_by: page.color_by,
            palette,
            bands,
            length: survey.length.in_units(survey.unit),
            along: 0.0,
            splits_bands: page.corners.is_none(),
            tapers: !medium.is_plot && page.corners.is_none(),
            branch_depth: (page.corners.is_some() && lines.has_branches()).then_some(0),
            start: Vec3::ZERO,
            closing_gap: 1e-9 * survey.bounds.longer_side(),
            end: Point::default(),
        }
    }

    /// Says whether anything was filled.
    pub fn finish(self) -> Result<bool> {
        self.order.finish()
    }

    #[inline]
    fn px(&self, width: Width) -> f64 {
        (width.factor * if width.absolute { self.view.scale } else { self.width }).min(self.widest)
    }

    #[inline]
    fn color(&self, style: Style, along: f64) -> Color {
        let band = match (style.tint, self.color_by) {
            (Tint::Pen(pen), _) => return self.palette.pen(pen.into()),
            (Tint::Color(color), _) => return color,
            (Tint::Plain, None) => return self.plain,
            (Tint::Plain, Some(ColorBy::Path)) => (along * BANDS as f64) as usize,
            (Tint::Plain, Some(ColorBy::Depth)) => style.depth as usize,
            (Tint::Plain, Some(_)) => style.map as usize,
        };
        self.bands[band.min(self.bands.len() - 1)]
    }

    fn fill_color(&self, style: Style) -> Color {
        self.fill
            .filter(|fill| style.tint == Tint::Plain || fill.is_none())
            .unwrap_or_else(|| self.color(style, self.along))
    }

    /// A wedge from the width of the branch below to the line's own, over the first part of the line.
    fn taper(&mut self, line: &Line, joint: f64) -> Result<()> {
        let (own, step) = (line.pen.width, line.to - line.from);
        // A twig on a trunk only flares a little.
        let base = joint.min(2.0 * own);
        let length = step.length();
        if base - own < 0.4 || length < 1.0 || line.pen.color.a < 255 {
            return Ok(());
        }
        let across = Point::new(-step.y, step.x) * (0.5 / length);
        let neck = line.from.lerp(line.to, (8.0 * base / length).min(0.48));
        let outline =
            vec![line.from + across * base, neck + across * own, neck - across * own, line.from - across * base];
        self.order.mark(Mark::Fill { outline, color: line.pen.color, depth: line.depth })
    }

    /// Draws a line that changes colour or depth along its length.
    fn in_pieces(&mut self, whole: Line, segment: &Segment, [start, end]: [f64; 2], pieces: usize) -> Result<()> {
        let mut from = whole.from;
        for piece in 1..=pieces {
            let (is_last, middle) = (piece == pieces, (piece as f64 - 0.5) / pieces as f64);
            let to = if is_last { whole.to } else { whole.from.lerp(whole.to, piece as f64 / pieces as f64) };
            let pen = Pen { color: self.color(segment.style, start + (end - start) * middle), ..whole.pen };
            let depth = self.view.nearness(segment.from)
                + (self.view.nearness(segment.to) - self.view.nearness(segment.from)) * middle;
            self.order.line(Line {
                from,
                to,
                pen,
                depth,
                starts: whole.starts && piece == 1,
                closes: whole.closes && is_last,
                forks: whole.forks && piece == 1,
            })?;
            from = to;
        }
        Ok(())
    }
}

impl Sink for Inker<'_> {
    fn segment(&mut self, segment: &Segment) -> Result<()> {
        let from = if segment.continues {
            self.end
        } else {
            self.start = segment.from;
            self.view.project(segment.from)
        };
        self.end = self.view.project(segment.to);
        let (gap, step) = (segment.to - self.start, segment.to - segment.from);
        let closes = gap.x.abs() <= self.closing_gap && gap.length() <= self.closing_gap.min(1e-3 * step.length());
        let (mut along, mut pieces) = ([0.0; 2], 0.0);
        if self.color_by == Some(ColorBy::Path) {
            along = segment.along.unwrap_or_else(|| [self.along, self.along + step.length() / self.length]);
            self.along = along[1];
            pieces = (along[1] - along[0]) * BANDS as f64 * f64::from(self.splits_bands);
        }
        if self.order.is_sorting() && self.view.nearness(step) != 0.0 {
            pieces = pieces.max(((self.end - from).length() / SORTED_PIECE).min(64.0));
        }
        let pen =
            Pen { color: self.color(segment.style, (along[0] + along[1]) / 2.0), width: self.px(segment.style.width) };
        let depth = (self.view.nearness(segment.from) + self.view.nearness(segment.to)) / 2.0;
        let forks = self.branch_depth.as_mut().is_some_and(|last| std::mem::replace(last, segment.style.depth) < *last);
        let line = Line { from, to: self.end, pen, depth, starts: !segment.continues, closes, forks };
        if pieces > 1.0 {
            self.in_pieces(line, segment, along, pieces.ceil() as usize)?;
        } else {
            self.order.line(line)?;
        }
        if segment.joint != segment.style.width && self.tapers {
            let pen = Pen { color: self.color(segment.style, along[0]), ..pen };
            self.taper(
                &Line { pen, depth: self.view.nearness(segment.from + step * 0.25), ..line },
                self.px(segment.joint),
            )?;
        }
        Ok(())
    }

    fn stroke(&mut self, first: &Segment, rest: &[Vec3]) -> Result<()> {
        self.segment(first)?;
        let mut rest = rest;
        let mut before = *first;
        // The last point goes the long way, as it may close the stroke.
        if let [middle @ .., _] = rest
            && let Some(strokes) = self.order.direct().filter(|_| middle.len() > 1)
        {
            let taken = strokes.extend(middle.iter().map(|&point| self.view.project(point)));
            if taken > 0 {
                (before.to, rest) = (rest[taken - 1], &rest[taken..]);
                self.end = self.view.project(before.to);
            }
        }
        before.followers(rest).try_for_each(|segment| self.segment(&segment))
    }

    fn open_polygon(&mut self) -> Result<()> {
        self.order.open_polygon();
        Ok(())
    }

    fn polygon(&mut self, outline: &[Vec3], style: Style) -> Result<()> {
        let depth = outline.iter().map(|&vertex| self.view.nearness(vertex)).sum::<f64>() / outline.len().max(1) as f64;
        let outline = outline.iter().map(|&vertex| self.view.project(vertex)).collect();
        self.order.close_polygon(outline, self.fill_color(style), depth)
    }

    fn dot(&mut self, center: Vec3, radius: f64, style: Style) -> Result<()> {
        // A ball's near side is what covers the stem that it sits on.
        let (color, depth) = (self.fill_color(style), self.view.nearness(center) + radius);
        self.order.mark(Mark::Disc {
            center: self.view.project(center),
            radius: radius * self.view.scale,
            color,
            depth,
        })
    }
}
