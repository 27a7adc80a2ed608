//! Fitting a figure to its page.

use super::axes;
use crate::diagnostic::{Code, Result};
use crate::geometry::{Bounds, Point, Wide};
use crate::job::Job;
use crate::output::canvas::Paper;
use crate::page::{Focus, Margin, Page, Size, Unit};
use crate::view::{Extent, View};

pub(crate) const DEFAULT_SIDE: f64 = 1000.0;
const DEFAULT_MARGIN: f64 = 0.04;
/// A page that follows a flat figure is still this fraction as high as it is wide.
const THINNEST: f64 = 0.1;
/// In px: over 250 metres.
const LONGEST_SIDE: f64 = 1e6;

#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub paper: Paper,
    pub view: View,
    /// What was fitted.
    pub extent: Extent,
}

impl Layout {
    /// `along` is the point that `focus` names along the path, in the extent's unit.
    pub fn new(page: &Page, subject: Extent, along: Option<Point>, job: &Job) -> Result<Self> {
        let extent = if subject.bounds.is_empty() { Bounds::new(-1.0, -1.0, 1.0, 1.0) } else { subject.bounds };
        let in_units = |length: f64| Wide::from(length).in_units(subject.unit);
        let center = match page.framing.focus {
            None => extent.center(),
            Some(Focus::Center(Point { x, y, .. })) => Point::new(in_units(x), in_units(y)),
            Some(Focus::InBounds(Point { x, y, .. })) => {
                extent.min + Point::new(x * extent.width(), y * extent.height())
            }
            Some(Focus::Along(_)) => along.unwrap_or(extent.center()),
        };
        // The width and height to be shown.
        let mut shown = if extent.longer_side() > 0.0 { extent.max - extent.min } else { Point::new(1.0, 1.0) };
        if let Some(span) = page.framing.span {
            shown = Point::new(1.0, (shown.y / shown.x).clamp(0.5, 2.0)) * in_units(span);
        }
        let zoom = page.framing.zoom.unwrap_or(1.0);
        let true_scale = page.scale.map(|length| Wide::new(length.px(), subject.unit).to_f64());
        let longer = match (page.size, true_scale) {
            (Some(Size::Exact { width, height }), _) => width.px().max(height.px()),
            (Some(Size::LongerSide(side)), _) => side.px(),
            (None, Some(scale)) => shown.x.max(shown.y) * scale,
            (None, None) => DEFAULT_SIDE,
        };
        if longer.is_nan() || longer > LONGEST_SIDE {
            let place = if page.size.is_some() { page.places.size } else { page.places.scale };
            return Err(Code::PageTooLarge.error("this makes the page more than a million px (264 m) long").at(place));
        }

        let is_fitted = !subject.is_boundless && page.framing.span.is_none();
        let basis =
            if let Some(Size::Exact { width, height }) = page.size { width.px().min(height.px()) } else { longer };
        let margin = match page.margin {
            Some(Margin::Length(length)) => length.px(),
            Some(Margin::Fraction(fraction)) => fraction * basis,
            None => DEFAULT_MARGIN * basis * f64::from(is_fitted),
        };
        // A figure that runs past its frame is cut at a margin that was asked for.
        let is_cut = page.margin.is_some() && (!is_fitted || page.framing.zoom.is_some());
        let (outer, inner) = if is_cut { (margin, 0.0) } else { (0.0, margin) };
        let inner = inner + if is_fitted { subject.overhang } else { 0.0 };
        let view = Bounds::around(center, shown.x / zoom, shown.y / zoom);
        let gutters =
            if page.axes { axes::gutters(longer, in_figure_units(view, subject.unit, page)?) } else { [0.0; 4] };
        let [left, top, right, bottom] = gutters.map(|gutter| gutter + outer);
        let border = Point::new(left + right + 2.0 * inner, top + bottom + 2.0 * inner);

        let (room, unit) = match page.size {
            Some(Size::Exact { width, height }) => (Point::new(width.px(), height.px()) - border, width.unit),
            Some(Size::LongerSide(side)) => (Point::new(longer, longer) - border, side.unit),
            None => (Point::new(longer, longer) - border, page.scale.map_or(Unit::Px, |scale| scale.unit)),
        };
        let follows_scale = page.size.is_none() && true_scale.is_some();
        if !follows_scale && (room.x <= 0.0 || room.y <= 0.0) {
            let fault = Code::NoRoom.error("there is no room on the page for the figure").at(page.places.margin);
            let fault = fault.at(page.places.width).at(page.places.size);
            return Err(fault.help("use a larger `size`, or a smaller `margin` or `width`"));
        }
        let is_exact = matches!(page.size, Some(Size::Exact { .. }));
        let fitting = if is_exact && page.framing.span.is_some() {
            room.x / shown.x
        } else {
            (room.x / shown.x).min(room.y / shown.y)
        };
        let scale = true_scale.unwrap_or(fitting);
        if is_fitted && !follows_scale && scale > fitting * (1.0 + 1e-9) && page.framing.focus.is_none() {
            let warning =
                Code::LargerThanPage.warning("at this scale the figure is larger than the page's margins allow");
            job.tell(
                warning
                    .at(page.places.scale)
                    .help("use a smaller `scale`, or leave out `size` so that the page follows"),
            );
        }
        let size = if is_exact {
            room + border
        } else {
            let Point { x, y, .. } = shown * if follows_scale { scale } else { fitting } + border;
            let side = |px: f64| px.max(THINNEST * longer);
            let whole = |px: f64| if unit == Unit::Px { (side(px) - 1e-6).ceil().max(1.0) } else { side(px) };
            Point::new(whole(x), whole(y))
        };
        let scale = scale * zoom;
        if !(scale.is_normal() && (center * scale).is_finite()) {
            let fault = Code::ViewOutOfRange.error("this view is too small or too large for 64-bit floats to describe");
            return Err(fault
                .at(page.places.view)
                .at(page.places.scale)
                .help("`focus` and `zoom` name a view at any generation"));
        }
        let paper =
            Paper { width: size.x, height: size.y, unit, background: page.background(), title: page.title.clone() };
        let frame = Bounds::new(left, top, size.x - right, size.y - bottom);
        let view = View { camera: page.framing.camera, unit: subject.unit, center, scale, frame };
        Ok(Self { paper, view, extent: subject })
    }

    pub fn longer_side(&self) -> f64 {
        self.paper.width.max(self.paper.height)
    }
}

pub(super) fn in_figure_units(view: Bounds, unit: i64, page: &Page) -> Result<Bounds> {
    let [left, bottom, right, top] =
        [view.min.x, view.min.y, view.max.x, view.max.y].map(|x| Wide::new(x, unit).to_f64());
    Some(Bounds::new(left, bottom, right, top)).filter(|view| view.is_finite() && view.longer_side() > 0.0).ok_or_else(
        || {
            let fault = Code::ViewOutOfRange
                .error("the coordinates of this view do not fit 64-bit floats, so the axes cannot be labelled");
            fault.at(page.places.view).help("remove `axes`, or ask for fewer generations")
        },
    )
}
