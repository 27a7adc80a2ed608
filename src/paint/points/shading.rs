//! The colour and strength of each pixel of a [`Tally`].

use super::quantile;
use super::tally::Tally;
use crate::color::{Color, Palette};
use crate::marks::Spot;
use crate::page::{ColorBy, Page};

/// The most pixels that are looked at to fit the shading to a picture.
const SAMPLE: usize = 100_000;
/// The tones of up to this many hits are worked out once.
const TABLED: u32 = 4096;

enum Ink {
    Plain(Color),
    Density,
    Map(Vec<[f32; 4]>),
    Distance,
    Path { count: u64 },
}

pub(super) struct Shading {
    ink: Ink,
    palette: Palette,
    /// Whether the palette runs from dense to sparse.
    reversed: bool,
    /// Tone grows in step with hits up to about `knee`, then with their logarithm, and is 1 at `full`.
    knee: f64,
    full: f64,
    tones: Vec<f64>,
    /// The means that get the two ends of the palette.
    range: (f64, f64),
}

impl Shading {
    pub fn new(page: &Page, maps: u32, count: u64) -> Self {
        let palette = page.palette();
        let ink = match page.color_by {
            Some(ColorBy::Map) => {
                let channels = |Color { r, g, b, a }| [r, g, b, a].map(f32::from);
                Ink::Map((0..maps).map(|map| channels(palette.one_of(map, maps))).collect())
            }
            Some(ColorBy::Distance) => Ink::Distance,
            Some(ColorBy::Path) => Ink::Path { count },
            Some(ColorBy::Density) => Ink::Density,
            _ if page.palette.is_some() && page.stroke.is_none() => Ink::Density,
            _ => Ink::Plain(page.stroke.unwrap_or(page.plain_ink())),
        };
        // The default palettes run from dark to light, and on a light page the densest part should be darkest.
        let reversed = page.palette.is_none() && !page.background().is_dark();
        Self { ink, palette, reversed, knee: 1.0, full: 1.0, tones: Vec::new(), range: (0.0, 1.0) }
    }

    /// How many of the numbers from [`Shading::value`] matter.
    pub fn channels(&self) -> usize {
        match self.ink {
            Ink::Plain(_) | Ink::Density => 0,
            Ink::Distance | Ink::Path { .. } => 1,
            Ink::Map(_) => 4,
        }
    }

    /// What a point carries to its pixel.
    #[inline]
    pub fn value(&self, index: u64, spot: &Spot, pixel: f64) -> [f32; 4] {
        match &self.ink {
            Ink::Plain(_) | Ink::Density => [0.0; 4],
            Ink::Map(colors) => colors[spot.map as usize],
            Ink::Distance => [(spot.jump / pixel).min(1e30) as f32; 4],
            Ink::Path { count } => [index as f32 / *count as f32; 4],
        }
    }

    /// Spreads the tones and the palette over what the picture holds.
    pub fn fit(&mut self, tally: &Tally) {
        let hit = || (0..tally.hits().len()).filter(|&pixel| tally.hits()[pixel] > 0);
        let sample: Vec<usize> = hit().step_by(hit().count() / SAMPLE + 1).collect();
        let mut hits: Vec<f64> = sample.iter().map(|&pixel| f64::from(tally.hits()[pixel])).collect();
        let dense = quantile(&mut hits, if matches!(self.ink, Ink::Density) { 0.998 } else { 0.97 });
        self.knee = quantile(&mut hits, 0.5) / 2.0;
        // Less what chance adds to the densest pixels, so that an evenly filled figure is solid and not grainy.
        self.full = (dense - 2.5 * dense.sqrt()).max(dense / 2.0).max(1.0);
        self.tones = (0..TABLED).map(|hits| self.untabled_tone(hits)).collect();
        if self.channels() == 1 {
            let mut means: Vec<f64> = sample.iter().map(|&pixel| tally.mean(pixel, 0)).collect();
            self.range = (quantile(&mut means, 0.01), quantile(&mut means, 0.99));
        }
    }

    fn untabled_tone(&self, hits: u32) -> f64 {
        (libm::log1p(f64::from(hits) / self.knee) / libm::log1p(self.full / self.knee)).min(1.0)
    }

    fn tone(&self, hits: u32) -> f64 {
        self.tones.get(hits as usize).copied().unwrap_or_else(|| self.untabled_tone(hits))
    }

    /// The colour of a pixel at full strength.
    pub fn solid(&self, tally: &Tally, pixel: usize) -> Color {
        match self.ink {
            Ink::Plain(color) => color,
            Ink::Density => {
                let tone = self.tone(tally.hits()[pixel]);
                self.palette.at(if self.reversed { 1.0 - tone } else { tone })
            }
            Ink::Map(_) => {
                let [r, g, b, a] = std::array::from_fn(|channel| (tally.mean(pixel, channel) + 0.5) as u8);
                Color { r, g, b, a }
            }
            Ink::Distance | Ink::Path { .. } => {
                let (low, high) = self.range;
                // Means that differ only by rounding are one colour.
                let varies = high - low > 1e-3 * high;
                self.palette.at(if varies { (tally.mean(pixel, 0) - low) / (high - low) } else { 0.0 })
            }
        }
    }

    /// The colour of a pixel, fainter where it had few points, or where they are less than a pixel wide.
    pub fn shaded(&self, tally: &Tally, pixel: usize, width: f64) -> Color {
        let hits = tally.hits()[pixel];
        if hits == 0 {
            return Color::NONE;
        }
        let tone = self.tone(hits);
        let strength = if matches!(self.ink, Ink::Density) { 3.0 * tone } else { tone };
        // A lone point must still show, and more so if it was given a width.
        let least = if width > 1.5 { 0.5 } else { 0.08 };
        let alpha = (least + (1.0 - least) * strength).min(1.0) * (f64::from(hits) * width * width).min(1.0);
        let color = self.solid(tally, pixel);
        Color { a: (f64::from(color.a) * alpha + 0.5) as u8, ..color }
    }
}
