//! The meaning of a colour that the grammar has found.

use crate::color::Color;
use crate::diagnostic::{Code, Result, Span, brief, nearest};

/// No colour is this long, and the parser recurses on nested ones.
const LONGEST_COLOR: usize = 200;

/// Reads a CSS colour, or `none`.
pub(crate) fn read_color(text: &str, span: Span) -> Result<Color> {
    if text.eq_ignore_ascii_case("none") {
        return Ok(Color::NONE);
    }
    // The parser takes hex digits with no `#`, which would make colours of words such as `bad` and `face`.
    let is_bare_hex = text.trim().chars().all(|c| c.is_ascii_hexdigit());
    let parsed = (!is_bare_hex && text.len() <= LONGEST_COLOR).then(|| csscolorparser::parse(text).ok()).flatten();
    if let Some([r, g, b, a]) = parsed.map(|color| color.to_rgba8()) {
        return Ok(Color { r, g, b, a });
    }
    let fault = Code::UnknownColor.error(format!("`{}` is not a colour", brief(text))).at(span);
    let names = csscolorparser::NAMED_COLORS.entries().map(|(name, _)| name.as_str());
    Err(match nearest(text, names) {
        _ if is_bare_hex && matches!(text.len(), 3 | 4 | 6 | 8) => {
            fault.fix(format!("write `#{text}`"), [(span, format!("#{text}"))])
        }
        Some(name) => fault.suggest(span, name),
        None => {
            fault.help("colours are as in CSS: `teal`, `#08a`, `rgb(0, 128, 170)`, `hsl(195, 100%, 33%)`, or `none`")
        }
    })
}
