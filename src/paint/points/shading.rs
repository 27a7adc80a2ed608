//! The colour and strength of each pixel of a [`Histogram`].

use super::WIDE;
use super::framing::quantile;
use super::histogram::Histogram;
use crate::color::{Color, Palette};
use crate::marks::Spot;
use crate::page::{ColorBy, Page};

/// The most pixels that are looked at to fit the shading to a picture.
const SAMPLE: usize = 100_000;
/// The tones of up to this many hits are worked out once.
const TABLED: u32 = 4096;
/// The share of the pixels that stay below the full tone. A palette can tell more tones apart than one colour can.
const BELOW_FULL: f64 = 0.97;
const BELOW_FULL_IN_PALETTE: f64 = 0.998;
/// The hits of an evenly filled figure vary by chance. The full tone is set this many standard deviations below the
/// densest pixels, so that the figure is solid and not grainy.
const CHANCE_DEVIATIONS: f64 = 2.5;
/// The share of the means that may lie past each end of the palette, so that a few do not squeeze the rest.
const PAST_PALETTE: f64 = 0.01;
/// Means that differ by less than this share differ only by rounding, and are one colour.
const SAME_MEAN: f64 = 1e-3;
/// In pixels. The sum of many such jumps still fits a 32-bit float.
const LONGEST_JUMP: f64 = 1e30;
/// Where the palette shows the density, opacity rises this much faster than tone, or it would hide the colours.
const PALETTE_OPACITY_GAIN: f64 = 3.0;
/// A lone point must still show, and more so if it was given a width.
const LEAST_OPACITY: f64 = 0.08;
const LEAST_OPACITY_IF_WIDE: f64 = 0.5;

enum Coloring {
    Plain(Color),
    Density,
    Map(Vec<[f32; 4]>),
    Distance,
    Path { count: u64 },
}

pub(super) struct Shading {
    coloring: Coloring,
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
        let coloring = match page.color_by {
            Some(ColorBy::Map) => {
                let channels = |Color { r, g, b, a }| [r, g, b, a].map(f32::from);
                Coloring::Map((0..maps).map(|map| channels(palette.one_of(map, maps))).collect())
            }
            Some(ColorBy::Distance) => Coloring::Distance,
            Some(ColorBy::Path) => Coloring::Path { count },
            Some(ColorBy::Density) => Coloring::Density,
            _ if page.palette.is_some() && page.stroke.is_none() => Coloring::Density,
            _ => Coloring::Plain(page.stroke.unwrap_or(page.plain_ink())),
        };
        // The default palettes run from dark to light, and on a light page the densest part should be darkest.
        let reversed = page.palette.is_none() && !page.background().is_dark();
        Self { coloring, palette, reversed, knee: 1.0, full: 1.0, tones: Vec::new(), range: (0.0, 1.0) }
    }

    /// How many of the numbers from [`Shading::value`] matter.
    pub fn channels(&self) -> usize {
        match self.coloring {
            Coloring::Plain(_) | Coloring::Density => 0,
            Coloring::Distance | Coloring::Path { .. } => 1,
            Coloring::Map(_) => 4,
        }
    }

    /// What a point carries to its pixel.
    #[inline]
    pub fn value(&self, index: u64, spot: &Spot, pixel: f64) -> [f32; 4] {
        match &self.coloring {
            Coloring::Plain(_) | Coloring::Density => [0.0; 4],
            Coloring::Map(colors) => colors[spot.map as usize],
            Coloring::Distance => [(spot.jump / pixel).min(LONGEST_JUMP) as f32; 4],
            Coloring::Path { count } => [index as f32 / *count as f32; 4],
        }
    }

    /// Spreads the tones and the palette over what the picture holds.
    pub fn fit(&mut self, histogram: &Histogram) {
        let hit = || (0..histogram.hits().len()).filter(|&pixel| histogram.hits()[pixel] > 0);
        let sample: Vec<usize> = hit().step_by(hit().count() / SAMPLE + 1).collect();
        let mut hits: Vec<f64> = sample.iter().map(|&pixel| f64::from(histogram.hits()[pixel])).collect();
        let dense = quantile(
            &mut hits,
            if matches!(self.coloring, Coloring::Density) { BELOW_FULL_IN_PALETTE } else { BELOW_FULL },
        );
        // Half the median.
        self.knee = quantile(&mut hits, 0.5) / 2.0;
        self.full = (dense - CHANCE_DEVIATIONS * dense.sqrt()).max(dense / 2.0).max(1.0);
        self.tones = (0..TABLED).map(|hits| self.untabled_tone(hits)).collect();
        if self.channels() == 1 {
            let mut means: Vec<f64> = sample.iter().map(|&pixel| histogram.mean(pixel, 0)).collect();
            self.range = (quantile(&mut means, PAST_PALETTE), quantile(&mut means, 1.0 - PAST_PALETTE));
        }
    }

    fn untabled_tone(&self, hits: u32) -> f64 {
        (libm::log1p(f64::from(hits) / self.knee) / libm::log1p(self.full / self.knee)).min(1.0)
    }

    fn tone(&self, hits: u32) -> f64 {
        self.tones.get(hits as usize).copied().unwrap_or_else(|| self.untabled_tone(hits))
    }

    /// The colour of a pixel at full strength.
    pub fn solid(&self, histogram: &Histogram, pixel: usize) -> Color {
        match self.coloring {
            Coloring::Plain(color) => color,
            Coloring::Density => {
                let tone = self.tone(histogram.hits()[pixel]);
                self.palette.at(if self.reversed { 1.0 - tone } else { tone })
            }
            Coloring::Map(_) => {
                let [r, g, b, a] = std::array::from_fn(|channel| (histogram.mean(pixel, channel) + 0.5) as u8);
                Color { r, g, b, a }
            }
            Coloring::Distance | Coloring::Path { .. } => {
                let (low, high) = self.range;
                let varies = high - low > SAME_MEAN * high;
                self.palette.at(if varies { (histogram.mean(pixel, 0) - low) / (high - low) } else { 0.0 })
            }
        }
    }

    /// The colour of a pixel, fainter where it had few points, or where they are less than a pixel wide.
    pub fn shaded(&self, histogram: &Histogram, pixel: usize, width: f64) -> Color {
        let hits = histogram.hits()[pixel];
        if hits == 0 {
            return Color::NONE;
        }
        let tone = self.tone(hits);
        let strength = if matches!(self.coloring, Coloring::Density) { PALETTE_OPACITY_GAIN * tone } else { tone };
        let least = if width > WIDE { LEAST_OPACITY_IF_WIDE } else { LEAST_OPACITY };
        let alpha = (least + (1.0 - least) * strength).min(1.0) * (f64::from(hits) * width * width).min(1.0);
        let color = self.solid(histogram, pixel);
        Color { a: (f64::from(color.a) * alpha + 0.5) as u8, ..color }
    }
}
