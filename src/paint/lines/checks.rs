//! Warnings and notes about a picture of lines that may not be what was meant.

use super::colors;
use crate::color::Color;
use crate::diagnostic::Code;
use crate::geometry::Point;
use crate::job::Job;
use crate::limits::grouped;
use crate::marks::{DetailRequest, LevelOfDetail, Survey};
use crate::page::Page;
use crate::paint::{Layout, Medium};

/// In pixels, the rounding of one coordinate at which that of a few dozen sums starts to show.
const VISIBLE_ROUNDING: f64 = 0.05;

pub(super) fn before_drawing(survey: &Survey, layout: &Layout, page: &Page, medium: Medium, job: &Job) {
    let (extent, place) = (survey.extent, page.places.view);
    if extent.is_empty() {
        return;
    }
    if !layout.view.window().meets(extent) {
        let warning = Code::OutsideView.warning("nothing is drawn in this view, as the figure lies outside it");
        job.tell(warning.at(place).help("`focus` names a point within the figure's bounds"));
    }
    let size = [extent.min, extent.max].map(Point::length).into_iter().fold(0.0, f64::max);
    if size * f64::EPSILON * layout.view.scale * medium.density > VISIBLE_ROUNDING {
        let message = "precision runs out at this zoom: 64-bit floats cannot place lines within a pixel";
        job.tell(Code::ZoomPrecision.warning(message).at(place).help("zoom in less"));
    }
    let is_unseen = |color: Color| color.is_none() || color == page.background();
    let is_plain = page.color_by.is_none() && !survey.styles.is_tinted;
    if is_plain && is_unseen(colors::plain(page)) && page.fill.is_none_or(is_unseen) {
        let warning =
            Code::InvisibleInk.warning("nothing shows, as the lines have no colour or that of the background");
        job.tell(warning.help("change `stroke` or `background`"));
    }
}

pub(super) fn after_drawing(
    survey: &Survey,
    request: &DetailRequest,
    LevelOfDetail { detail, .. }: LevelOfDetail,
    has_filled: bool,
    page: &Page,
    medium: Medium,
    job: &Job,
) {
    let is_whole = page.framing.span.is_none() && page.framing.zoom.is_none();
    if request.filled && !has_filled && !survey.shapes.any() && is_whole {
        let message = "`fill` has nothing to fill: no stroke ends where it began, and there is no polygon";
        job.tell(Code::NothingToFill.warning(message));
    }
    // A vector picture may be enlarged, so what is under a pixel matters there.
    let may_be_enlarged = !medium.is_raster && medium.detail.is_none();
    if detail > request.detail.max(1.0) || (detail > 0.0 && may_be_enlarged) {
        let segments = format!("{} segments", grouped(&survey.segments));
        let size = if survey.shapes.any() { "too many parts to hold" } else { &segments };
        job.tell(Code::Simplified.note(format!("the figure has {size}, so parts under {detail:.1} px are simplified")));
    }
}
