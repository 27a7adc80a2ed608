//! GIF. Frames of few colours keep them exactly; the rest share one palette, so that nothing flickers.

use std::io::Write;

use gif::{DisposalMethod, Encoder, Frame, Repeat};
use rustc_hash::FxHashMap;

use super::quantize::{Rgb, closest, reduce};
use super::raster::Picture;
use crate::diagnostic::{Code, Fault, Result};
use crate::job::Job;

/// One more index is kept for clear pixels.
const COLORS: usize = 255;
/// A pixel is either clear or opaque. The threshold is low, to keep thin lines.
const FAINTEST: u8 = 64;
/// A colour weighs the root of its count of pixels, so that a large plain area does not take the whole palette,
/// and this share of the count itself, so that such an area keeps its own colour true.
const AREA_WEIGHT: f64 = 1.0 / 16.0;

pub(super) struct GifPalette {
    shared: Vec<Rgb>,
    /// Whether frames may have palettes of their own: a mix of exact and shared ones would flicker.
    exact: bool,
}

impl GifPalette {
    pub fn learn(samples: &[Picture]) -> Self {
        let mut counts = FxHashMap::<Rgb, u64>::default();
        let mut exact = true;
        for sample in samples {
            let color_counts = color_counts(sample);
            exact &= color_counts.len() <= COLORS;
            color_counts.into_iter().for_each(|(color, count)| *counts.entry(color).or_default() += count);
        }
        let weight = |count: u64| (count as f64).sqrt() + count as f64 * AREA_WEIGHT;
        let shared = reduce(counts.into_iter().map(|(color, count)| (color, weight(count))).collect(), COLORS);
        Self { shared, exact }
    }

    pub fn encode(&self, picture: &Picture, job: &Job) -> Result<Frame<'static>> {
        let [width, height] = size(picture.size())?;
        let own = self.exact.then(|| color_counts(picture)).filter(|color_counts| color_counts.len() <= COLORS).map(
            |color_counts| {
                let mut colors: Vec<Rgb> = color_counts.into_keys().collect();
                colors.sort_unstable();
                colors
            },
        );
        let colors = own.as_ref().unwrap_or(&self.shared);
        let clear = colors.len() as u8;
        let mut known = FxHashMap::default();
        let mut indices = Vec::with_capacity(usize::from(width) * usize::from(height));
        runs(picture, |color, length| {
            let index =
                color.map_or(clear, |color| *known.entry(color).or_insert_with(|| closest(colors, color) as u8));
            indices.resize(indices.len() + length, index);
        });
        job.check()?;
        let mut frame = Frame {
            width,
            height,
            dispose: DisposalMethod::Background,
            transparent: (!picture.is_opaque()).then_some(clear),
            palette: own.as_deref().map(table),
            buffer: indices.into(),
            ..Frame::default()
        };
        frame.make_lzw_pre_encoded();
        Ok(frame)
    }
}

/// The colours, and a last entry for clear pixels.
fn table(colors: &[Rgb]) -> Vec<u8> {
    [colors.as_flattened(), &[255; 3]].concat()
}

fn size(size: [u32; 2]) -> Result<[u16; 2]> {
    match size.map(u16::try_from) {
        [Ok(width), Ok(height)] => Ok([width, height]),
        _ => Err(Code::PageTooLarge
            .error("a GIF cannot be more than 65,535 pixels wide or high")
            .help("use `.apng`, or a smaller `size`")),
    }
}

/// Visits each run of equal pixels. Clear ones have no colour.
fn runs(picture: &Picture, mut each: impl FnMut(Option<Rgb>, usize)) {
    let [columns, rows] = picture.size();
    let mut pixels = vec![[0; 4]; columns as usize];
    for row in 0..rows as usize {
        picture.read(row, &mut pixels);
        for run in pixels.chunk_by(|a, b| a == b) {
            let [r, g, b, alpha] = run[0];
            each((alpha >= FAINTEST).then_some([r, g, b]), run.len());
        }
    }
}

fn color_counts(picture: &Picture) -> FxHashMap<Rgb, u64> {
    let mut counts = FxHashMap::default();
    runs(picture, |color, length| {
        if let Some(color) = color {
            *counts.entry(color).or_default() += length as u64;
        }
    });
    counts
}

/// An animated GIF that repeats for ever.
pub(crate) struct GifWriter<'a> {
    file: Encoder<&'a mut dyn Write>,
    rate: f64,
    written: u32,
}

impl<'a> GifWriter<'a> {
    pub(super) fn begin(pixels: [u32; 2], palette: &GifPalette, rate: f64, writer: &'a mut dyn Write) -> Result<Self> {
        let [width, height] = size(pixels)?;
        let mut file = Encoder::new(writer, width, height, &table(&palette.shared))?;
        file.set_repeat(Repeat::Infinite)?;
        Ok(Self { file, rate, written: 0 })
    }

    pub fn add(&mut self, mut frame: Frame) -> Result<()> {
        // Delays are whole hundredths of a second. Rounding the times, not the delays, keeps the rate.
        let time = |frames: u32| (f64::from(frames) * 100.0 / self.rate).round();
        frame.delay = (time(self.written + 1) - time(self.written)) as u16;
        self.written += 1;
        Ok(self.file.write_lzw_pre_encoded_frame(&frame)?)
    }

    pub fn finish(self) -> Result<()> {
        Ok(self.file.into_inner()?.flush()?)
    }
}

impl From<gif::EncodingError> for Fault {
    fn from(error: gif::EncodingError) -> Self {
        match error {
            gif::EncodingError::Io(error) => error.into(),
            error => Code::Internal.error(format!("cannot make the GIF: {error}")),
        }
    }
}
