//! A frame round the figure, with round, labelled ticks outside it.

use crate::color::Color;
use crate::diagnostic::Result;
use crate::geometry::{Bounds, Point, Px};
use crate::output::canvas::{Canvas, Pen};
use crate::output::font;

/// In heights of the text: the length of a tick, and from the frame to a label.
const TICK: f64 = 0.5;
const CLEARANCE: f64 = 1.1;

fn text_height(longer_side_px: f64) -> f64 {
    (longer_side_px / 90.0).max(7.0).min(longer_side_px / 25.0)
}

/// The room that the labels need to the left, above, to the right and below, in px.
pub(crate) fn gutters(longer_side_px: f64, view: Bounds) -> [f64; 4] {
    let height = text_height(longer_side_px);
    // The view may yet grow to the shape of the page, so leave room for a sign and for either axis's steps.
    let widest = [view.height(), view.longer_side()]
        .into_iter()
        .flat_map(|span| ticks(view.center().y - span / 2.0, view.center().y + span / 2.0, 10.0))
        .map(|tick| font::width(&tick.label, height))
        .fold(0.0, f64::max);
    let left = (widest + (CLEARANCE + 1.5) * height).min(longer_side_px / 3.0);
    [left, 1.5 * height, 2.0 * height, (CLEARANCE + 2.0) * height]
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
    let pen = Pen { color: ink, width: height / 11.0 };
    let (left, bottom) = (frame.min.x, frame.max.y);
    let corners = [frame.min, Point::new(frame.max.x, frame.min.y), frame.max, Point::new(left, bottom)];
    canvas.stroke(&corners, true, pen)?;

    let widest = |ticks: &[Tick]| ticks.iter().map(|tick| font::width(&tick.label, height)).fold(0.0, f64::max);
    let across = fitting_ticks(view.min.x, view.max.x, frame.width(), |ticks| widest(ticks) + 2.0 * height);
    for Tick { fraction, label } in across {
        let (x, width) = (left + fraction * frame.width(), font::width(&label, height));
        canvas.stroke(&[Point::new(x, bottom), Point::new(x, bottom + TICK * height)], false, pen)?;
        // A label that would run off the page is left out.
        if x + width / 2.0 <= frame.max.x + 1.9 * height && x >= width / 2.0 {
            font::draw(canvas, &label, Point::new(x - width / 2.0, bottom + (CLEARANCE + 1.0) * height), height, ink)?;
        }
    }
    for Tick { fraction, label } in fitting_ticks(view.min.y, view.max.y, frame.height(), |_| 3.0 * height) {
        let y = bottom - fraction * frame.height();
        canvas.stroke(&[Point::new(left, y), Point::new(left - TICK * height, y)], false, pen)?;
        // A label that is longer than was foreseen is made smaller, to stay on the page.
        let (right, width) = (left - CLEARANCE * height, font::width(&label, height));
        let shrink = ((right - 0.2 * height) / width).clamp(0.1, 1.0);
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
    [10.0, 7.0, 5.0, 3.0, 2.0, 1.0].into_iter().map(|most| ticks(low, high, most)).find(fits).unwrap_or_default()
}

/// The multiples of 1, 2 or 5 times a power of ten that cut a range into at most `most` steps.
fn ticks(low: f64, high: f64, most: f64) -> Vec<Tick> {
    let (span, size) = (high - low, low.abs().max(high.abs()));
    // Steps finer than a float can tell apart would all fall in one place.
    let least = (span / most).max(size * 4.0 * f64::EPSILON);
    if !(span.is_normal() && least.is_normal()) {
        return Vec::new();
    }
    let power = libm::floor(libm::log10(least)) as i32;
    // Reading the decimal gives the nearest float, which a product of floats need not be.
    let value = |digits: i64, power: i32| format!("{digits}e{power}").parse().unwrap_or(f64::NAN);
    let steps = [(1, power), (2, power), (5, power), (1, power + 1)];
    let (unit, power) = steps.into_iter().find(|&(unit, power)| value(unit, power) >= least).unwrap_or(steps[3]);
    let step = value(unit, power);
    let scientific = !(1e-4..1e7).contains(&size);
    let tick = |index: i64| Tick {
        fraction: (value(index * unit, power) - low) / span,
        label: label(index * unit, power, scientific),
    };
    let indices = (low / step).floor() as i64..=(high / step).ceil() as i64;
    indices.map(tick).filter(|tick| (-1e-9..=1.0 + 1e-9).contains(&tick.fraction)).collect()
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
