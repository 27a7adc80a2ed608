//! How a mark is to look.

use crate::color::Color;

/// The colour that the figure itself asks for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Hash)]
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

    /// Fractint's step through its 256 pens, in the direction of `sign`. It passes over pen 0, the background.
    pub fn shifted(self, sign: i32, pens: i32) -> Self {
        match (self.pen() + sign * pens).rem_euclid(256) {
            0 => Self::Pen(if sign > 0 { 1 } else { 255 }),
            pen => Self::Pen(pen),
        }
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
    /// In figure units, or 0 for a width that is the page's to decide.
    #[inline]
    pub fn in_figure_units(self) -> f64 {
        if self.absolute { self.factor } else { 0.0 }
    }

    /// This width, replaced by an absolute one or multiplied by a relative one.
    #[inline]
    pub fn then(self, change: Self) -> Self {
        if change.absolute { change } else { Self { factor: self.factor * change.factor, ..self } }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Style {
    pub tint: Tint,
    pub width: Width,
    /// The width of the segment that this one grows from, for tapering.
    pub joint: Option<Width>,
    /// How many branches deep it is; on a curve, how many times its edge was replaced.
    pub depth: u32,
    /// In a `shape` system, the last map that was applied.
    pub map: u32,
}

impl Style {
    /// The width that a segment starts at, if that is not its own.
    #[inline]
    pub fn tapers_from(&self) -> Option<Width> {
        self.joint.filter(|&joint| joint != self.width)
    }
}

/// What the styles of some marks have in common, when they start from the default style.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct StyleRange {
    pub deepest: u32,
    /// The largest factor on the line width that they start with.
    pub widest_factor: f64,
    /// The largest width that they set, in figure units.
    pub widest_absolute: f64,
    pub varies_width: bool,
    /// Whether any has a colour of the figure's choosing, and whether such a colour is translucent.
    pub is_tinted: bool,
    pub is_translucent: bool,
}

impl StyleRange {
    pub fn of_segment() -> Self {
        Self { widest_factor: 1.0, ..Self::default() }
    }

    /// The range of the same marks when they start from another style.
    #[inline]
    pub fn under(self, style: &Style) -> Self {
        let inherited = style.width.factor * self.widest_factor;
        Self {
            deepest: self.deepest.saturating_add(style.depth),
            widest_factor: if style.width.absolute { 0.0 } else { inherited },
            widest_absolute: self.widest_in_figure_units(style.width),
            varies_width: self.varies_width || (self.widest_factor > 0.0 && style.width != Width::default()),
            is_tinted: self.is_tinted || style.tint != Tint::Plain,
            is_translucent: self.is_translucent || matches!(style.tint, Tint::Color(color) if !color.is_opaque()),
        }
    }

    /// The largest width that is in figure units, when they start with this one.
    #[inline]
    pub fn widest_in_figure_units(&self, start: Width) -> f64 {
        self.widest_absolute.max(start.in_figure_units() * self.widest_factor)
    }

    #[inline]
    pub fn include(&mut self, other: Self) {
        self.deepest = self.deepest.max(other.deepest);
        self.widest_factor = self.widest_factor.max(other.widest_factor);
        self.widest_absolute = self.widest_absolute.max(other.widest_absolute);
        self.varies_width |= other.varies_width;
        self.is_tinted |= other.is_tinted;
        self.is_translucent |= other.is_translucent;
    }
}
