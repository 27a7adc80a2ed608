//! A single-stroke font, so that labels need no system font and a plotter can draw them.

use super::canvas::{Canvas, Pen};
use crate::color::Color;
use crate::diagnostic::Result;
use crate::geometry::{Point, Px};

/// Glyphs are strokes parted by spaces. A point is two digits, x and y: the baseline is y = 2, small letters
/// reach 7 and capitals `a`, which is 10. Corners are rounded, except in a stroke that starts with `!`.
const GLYPHS: &[(char, &str)] = &[
    ('0', "02424a0a02"),
    ('1', "!182a22"),
    ('2', "080a4a4603 !030242"),
    ('3', "090a4a4616 1646420203"),
    ('4', "!323a0444"),
    ('5', "!4a0a07 0747420203"),
    ('6', "3a0a0242470704"),
    ('7', "!0a4a12"),
    ('8', "060a4a4606 0602424606"),
    ('9', "12424a0a054548"),
    ('A', "!022a42 1535"),
    ('B', "0a02 0a4a4606 06464202"),
    ('C', "484a0a024244"),
    ('D', "0a02 0a4a4202"),
    ('E', "!4a0a0242 0636"),
    ('F', "!4a0a02 0636"),
    ('G', "484a0a024246 4626"),
    ('H', "0a02 4a42 0646"),
    ('I', "1a3a 2a22 1232"),
    ('J', "4a420204"),
    ('K', "0a02 4a05 1642"),
    ('L', "!0a0242"),
    ('M', "!020a254a42"),
    ('N', "!020a424a"),
    ('O', "02424a0a02"),
    ('P', "0a02 0a4a4505"),
    ('Q', "02424a0a02 2441"),
    ('R', "0a02 0a4a4606 2642"),
    ('S', "494a0a0646420203"),
    ('T', "0a4a 2a22"),
    ('U', "0a02424a"),
    ('V', "!0a224a"),
    ('W', "!0a1227324a"),
    ('X', "0a42 4a02"),
    ('Y', "!0a264a 2622"),
    ('Z', "!0a4a0242"),
    ('a', "174742 45050242"),
    ('b', "0a02 07474202"),
    ('c', "47070242"),
    ('d', "4a42 47070242"),
    ('e', "0545 4547070242"),
    ('f', "4a1a12 0737"),
    ('g', "474000 47070343"),
    ('h', "0a02 074742"),
    ('i', "2722 29"),
    ('j', "373000 39"),
    ('k', "0a02 3704 1542"),
    ('l', "1a1232"),
    ('m', "0702 072722 274742"),
    ('n', "0702 074742"),
    ('o', "0242470702"),
    ('p', "0700 07474202"),
    ('q', "4740 47070242"),
    ('r', "1712 141747"),
    ('s', "470705444202"),
    ('t', "191242 0737"),
    ('u', "070242 4742"),
    ('v', "!072247"),
    ('w', "!0712263247"),
    ('x', "0742 4702"),
    ('y', "0722 !471000"),
    ('z', "!07470242"),
    ('α', "473202073742"),
    ('β', "000a3a3616 16464202"),
    ('δ', "!4a1a37 0242470702"),
    ('θ', "02424a0a02 0646"),
    ('φ', "0242470702 2920"),
    (' ', ""),
    ('.', "22"),
    (',', "2311"),
    (':', "22 26"),
    ('-', "0545"),
    ('+', "0545 2723"),
    ('=', "0444 0747"),
    ('_', "0141"),
    ('/', "014a"),
    ('*', "1836 3816 0747"),
    ('^', "!072a47"),
    ('(', "3a181331"),
    (')', "1a383311"),
];

/// In px: lower capitals cannot be read on a screen.
pub(crate) const LEGIBLE_HEIGHT: f64 = 7.0;

/// What stands for a character that the font lacks.
const MISSING: &str = "!0242480802";
/// In the units of the glyphs.
const CAPITAL_HEIGHT: f64 = 8.0;
const GLYPH_WIDTH: f64 = 4.0;
const ADVANCE: f64 = 6.0;
const ROUNDING: f64 = 2.0;
const WEIGHT: f64 = 0.85;
const BASELINE: f64 = 2.0;
/// A dot looks as heavy as a line when it is this much wider.
const DOT_WEIGHT: f64 = 1.6;

/// The width of a text whose capitals are `height` high.
pub(crate) fn width(text: &str, height: f64) -> f64 {
    (text.chars().count() as f64 * ADVANCE - (ADVANCE - GLYPH_WIDTH)).max(0.0) * height / CAPITAL_HEIGHT
}

/// Writes a text from the left end of its baseline.
pub(crate) fn draw(canvas: &mut dyn Canvas, text: &str, start: Point<Px>, height: f64, color: Color) -> Result<()> {
    let unit = height / CAPITAL_HEIGHT;
    let pen = Pen { color, width: WEIGHT * unit };
    let digit = |byte: u8| f64::from(char::from(byte).to_digit(11).unwrap_or(0));
    for (index, character) in text.chars().enumerate() {
        let glyph = GLYPHS.iter().find(|glyph| glyph.0 == character).map_or(MISSING, |glyph| glyph.1);
        let place =
            |&[x, y]: &[u8; 2]| start + Point::new(index as f64 * ADVANCE + digit(x), BASELINE - digit(y)) * unit;
        for stroke in glyph.split_whitespace() {
            let points: Vec<Point<Px>> =
                stroke.trim_start_matches('!').as_bytes().as_chunks().0.iter().map(place).collect();
            let closed = points.len() > 2 && points.first() == points.last();
            let points = &points[..points.len() - usize::from(closed)];
            match points {
                [dot] => canvas.stroke(&[*dot], false, Pen { width: DOT_WEIGHT * pen.width, ..pen })?,
                _ if stroke.starts_with('!') => canvas.stroke(points, closed, pen)?,
                _ => canvas.rounded_stroke(points, closed, ROUNDING * unit, pen)?,
            }
        }
    }
    Ok(())
}
