//! A frame round the figure, with round, labelled ticks outside it.

use crate::color::Color;
use crate::diagnostic::Result;
use crate::geometry::{Bounds, Point, Px};
use crate::output::canvas::{Canvas, Pen};
use crate::output::font;

/// In heights of the text: the length of a tick, and from the frame to a label.
const TICK: f64 = 0.5;
const CLEARANCE: f64 = 1.1;
/// In the same heights: the room above the frame and to its right, into which the last labels reach.
const TOP_GUTTER: f64 = 1.5;
const RIGHT_GUTTER: f64 = 2.0;
/// The room beyond the labels on the left, which is also for a sign, and below those underneath.
const LEFT_SPARE: f64 = 1.5;
const BOTTOM_SPARE: f64 = 1.0;
/// How near to the edge of the page a label may come, on the left and on the right.
const LEFT_EDGE: f64 = 0.2;
const RIGHT_EDGE: f64 = 0.1;
/// Between the labels of the x axis, and from one label of the y axis to the next.
const LABEL_GAP: f64 = 2.0;
const LABEL_PITCH: f64 = 3.0;
/// The frame is about as heavy as the strokes of the text.
const LINES_PER_HEIGHT: f64 = 11.0;

/// How many heights of the text make the longer side of the page: usually, and on a page too small for that.
const USUAL_HEIGHTS: f64 = 90.0;
const FEWEST_HEIGHTS: f64 = 25.0;
/// The labels on the left take at most one such part of the longer side, and shrink to fit, as far as this.
const GUTTER_PARTS: f64 = 3.0;
const SMALLEST_LABEL: f64 = 0.1;

/// The numbers of steps that are tried for an axis, until its labels fit.
const STEP_COUNTS: [f64; 6] = [10.0, 7.0, 5.0, 3.0, 2.0, 1.0];
/// Numbers of this size are written without an exponent.
const PLAIN_NUMBERS: std::ops::Range<f64> = 1e-4..1e7;
/// Steps of fewer units in the last place would fall in one place.
const FINEST_STEP: f64 = 4.0 * f64::EPSILON;
/// A tick that rounding puts this share of the axis past its end is still drawn.
const END_SLACK: f64 = 1e-9;

fn text_height(longer_side_px: f64) -> f64 {
    (longer_side_px / USUAL_HEIGHTS).max(font::LEGIBLE_HEIGHT).min(longer_side_px / FEWEST_HEIGHTS)
}

/// The room that the labels need to the left, above, to the right and below, in px.
pub(crate) fn gutters(longer_side_px: f64, view: Bounds) -> [f64; 4] {
    let height = text_height(longer_side_px);
    // The view may yet grow to the shape of the page, so leave room for a sign and for either axis's steps.
    let widest = [view.height(), view.longer_side()]
        .into_iter()
        .flat_map(|span| ticks(view.center().y - span / 2.0, view.center().y + span / 2.0, STEP_COUNTS[0]))
        .map(|tick| font::width(&tick.label, height))
        .fold(0.0, f64::max);
    let left = (widest + (CLEARANCE + LEFT_SPARE) * height).min(longer_side_px / GUTTER_PARTS);
    [left, TOP_GUTTER * height, RIGHT_GUTTER * height, (CLEARANCE + (1.0 + BOTTOM_SPARE)) * height]
}

/// Draws the axes of a `view`, in figure coordinates, that is shown in a `frame` on the page.
pub(crate) fn draw(
    canvas: &mut dyn Canvas,
    frame: Bounds<Px>,
    view: Bounds,
    ink: Color,
    longer_side_px: f64,
) -> Result<()> {
    let height = text_height(longer_side_px);
    let pen = Pen { color: ink, width: height / LINES_PER_HEIGHT };
    let (left, bottom) = (frame.min.x, frame.max.y);
    let corners = [frame.min, Point::new(frame.max.x, frame.min.y), frame.max, Point::new(left, bottom)];
    canvas.stroke(&corners, true, pen)?;

    let widest = |ticks: &[Tick]| ticks.iter().map(|tick| font::width(&tick.label, height)).fold(0.0, f64::max);
    let across = fitting_ticks(view.min.x, view.max.x, frame.width(), |ticks| widest(ticks) + LABEL_GAP * height);
    for Tick { fraction, label } in across {
        let (x, width) = (left + fraction * frame.width(), font::width(&label, height));
        canvas.stroke(&[Point::new(x, bottom), Point::new(x, bottom + TICK * height)], false, pen)?;
        // A label that would run off the page is left out.
        if x + width / 2.0 <= frame.max.x + (RIGHT_GUTTER - RIGHT_EDGE) * height && x >= width / 2.0 {
            font::draw(canvas, &label, Point::new(x - width / 2.0, bottom + (CLEARANCE + 1.0) * height), height, ink)?;
        }
    }
    for Tick { fraction, label } in fitting_ticks(view.min.y, view.max.y, frame.height(), |_| LABEL_PITCH * height) {
        let y = bottom - fraction * frame.height();
        canvas.stroke(&[Point::new(left, y), Point::new(left - TICK * height, y)], false, pen)?;
        // A label that is longer than was expected is made smaller, to stay on the page.
        let (right, width) = (left - CLEARANCE * height, font::width(&label, height));
        let shrink = ((right - LEFT_EDGE * height) / width).clamp(SMALLEST_LABEL, 1.0);
        font::draw(
            canvas,
            &label,
            Point::new(right - width * shrink, y + height * shrink / 2.0),
            height * shrink,
            ink,
        )?;
    }
    Ok(())
}

#[derive(Debug, PartialEq)]
struct Tick {
    /// From 0 at the low end of the axis to 1 at the high end.
    fraction: f64,
    label: String,
}

/// As many ticks as leave each the room that it needs, on an axis `length` px long.
fn fitting_ticks(low: f64, high: f64, length: f64, room: impl Fn(&[Tick]) -> f64) -> Vec<Tick> {
    let fits = |ticks: &Vec<Tick>| ticks.len() < 2 || (ticks[1].fraction - ticks[0].fraction) * length >= room(ticks);
    STEP_COUNTS.into_iter().map(|most| ticks(low, high, most)).find(fits).unwrap_or_default()
}

/// The multiples of 1, 2 or 5 times a power of ten that cut a range into at most `most` steps.
fn ticks(low: f64, high: f64, most: f64) -> Vec<Tick> {
    let (span, size) = (high - low, low.abs().max(high.abs()));
    let least = (span / most).max(size * FINEST_STEP);
    if !(span.is_normal() && least.is_normal()) {
        return Vec::new();
    }
    let power = libm::floor(libm::log10(least)) as i32;
    // Reading the decimal gives the nearest float, which a product of floats need not be.
    let value = |digits: i64, power: i32| format!("{digits}e{power}").parse().unwrap_or(f64::NAN);
    let steps = [(1, power), (2, power), (5, power), (1, power + 1)];
    let (unit, power) = steps.into_iter().find(|&(unit, power)| value(unit, power) >= least).unwrap_or(steps[3]);
    let step = value(unit, power);
    let scientific = !PLAIN_NUMBERS.contains(&size);
    let tick = |index: i64| Tick {
        fraction: (value(index * unit, power) - low) / span,
        label: label(index * unit, power, scientific),
    };
    let indices = (low / step).floor() as i64..=(high / step).ceil() as i64;
    indices.map(tick).filter(|tick| (-END_SLACK..=1.0 + END_SLACK).contains(&tick.fraction)).collect()
}

/// The exact text of `digits` times ten to the `power`.
fn label(digits: i64, power: i32, scientific: bool) -> String {
    let (sign, text) = (if digits < 0 { "-" } else { "" }, digits.unsigned_abs().to_string());
    if digits == 0 {
        text
    } else if scientific {
        let mantissa = format!("{}.{}", &text[..1], &text[1..]);
        format!("{sign}{}e{}", mantissa.trim_end_matches('0').trim_end_matches('.'), power + text.len() as i32 - 1)
    } else if power >= 0 {
        format!("{sign}{text}{}", "0".repeat(power as usize))
    } else {
        let places = power.unsigned_abs() as usize;
        let padded = format!("{text:0>width$}", width = places + 1);
        let (whole, fraction) = padded.split_at(padded.len() - places);
        format!("{sign}{whole}.{fraction}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(low: f64, high: f64) -> Vec<String> {
        ticks(low, high, 4.0).into_iter().map(|tick| tick.label).collect()
    }

    #[test]
    fn ticks_are_round_at_any_size() {
        assert_eq!(labels(-0.6, 1.0), ["-0.5", "0", "0.5", "1.0"]);
        assert_eq!(labels(10.0, 790.0), ["200", "400", "600"]);
        assert_eq!(labels(-1e46, 1.6e47), ["0", "5e46", "1e47", "1.5e47"]);
        assert_eq!(labels(-0.74 - 6e-13, -0.74 + 6e-13), ["-0.7400000000005", "-0.7400000000000", "-0.7399999999995"]);
    }

    #[test]
    fn a_range_that_floats_cannot_divide_has_few_ticks_or_none() {
        assert!(labels(1.0, 1.0).is_empty() && labels(0.0, f64::INFINITY).is_empty());
        assert_eq!(labels(1.0, 1.0 + f64::EPSILON), ["1.000000000000000"]);
    }
}
