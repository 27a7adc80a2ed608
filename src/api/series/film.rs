//! A series as an animation. A few frames at a time are drawn in parallel, and then written.

use std::io::Write;

use rayon::prelude::*;

use super::exactly;
use crate::api::render::Drawn;
use crate::api::{RenderOptions, Script};
use crate::diagnostic::{Code, Diagnostic, Error, Fault};
use crate::geometry::Bounds;
use crate::output::Format;
use crate::output::animation::Coder;
use crate::output::canvas::Paper;
use crate::output::raster::{self, Picture};
use crate::page::{Focus, Page};
use crate::paint::{Layout, Medium};
use crate::view::Extent;

/// Frames a second: generations and seeds are looked at one by one, while a `let` moves.
const STEP_RATE: f64 = 2.0;
const MOTION_RATE: f64 = 25.0;
/// From how many frames a GIF takes its palette.
const PALETTE_SAMPLES: u64 = 7;
/// A figure that grows by more each generation would be a speck in most frames of a steady view.
const STEADY_GROWTH: f64 = 1.25;
/// So would one whose usual size is less than this part of the view.
const STEADY_SHARE: f64 = 1.0 / 6.0;

/// What all frames share.
struct Stage {
    paper: Paper,
    extent: Option<Extent>,
    medium: Medium,
    count: u64,
}

impl Script {
    pub(in crate::api) fn render_film(
        &self,
        format: Format,
        options: &RenderOptions,
        writer: &mut dyn Write,
    ) -> Result<Drawn, Error> {
        let own = |fault| self.error(fault);
        let (medium, rate) = (options.medium(format).map_err(own)?, self.rate(format, options).map_err(own)?);
        let count = self.picture_count();
        // Measuring a frame counts as one unit of work, and drawing it as four.
        self.job.begin(5 * count);
        let stage = self.stage(medium, count)?;

        let samples = if format == Format::Gif { PALETTE_SAMPLES.min(count) } else { 1 };
        let sample = |index: u64| Ok(self.frame(&stage, index * (count - 1) / (samples - 1).max(1))?.0);
        let coder = Coder::new(format, &in_parallel(0..samples, sample)?).map_err(own)?;

        let stored = self.stored(format, options).map_err(own)?;
        let settings = options.settings(stored.as_deref());
        let mut film = coder.begin(&stage.paper, &settings, count as u32, rate, writer).map_err(own)?;
        let at_once = 2 * rayon::current_num_threads();
        for first in (0..count).step_by(at_once) {
            let encode = |index| {
                let (picture, notes) = self.frame(&stage, index)?;
                let frame = coder.encode(&picture, &self.job).map_err(own)?;
                self.job.advance(4).map_err(own)?;
                Ok((frame, notes))
            };
            for (frame, notes) in in_parallel(first..count.min(first + at_once as u64), encode)? {
                film.add(frame).map_err(own)?;
                self.pass_on(notes);
            }
        }
        film.finish().map_err(own)?;
        Ok(Drawn { paper: stage.paper, medium, plot: None, parts: Some((count, "frame")) })
    }

    fn rate(&self, format: Format, options: &RenderOptions) -> Result<f64, Fault> {
        let moves = self.ranges.iter().any(|range| range.is_define()) || self.recipe.frames.is_some();
        let rate = options.fps.unwrap_or(if moves { MOTION_RATE } else { STEP_RATE });
        // Browsers slow down a GIF that asks for more.
        let most = if format == Format::Gif { 50.0 } else { 240.0 };
        if (0.01..=most).contains(&rate) {
            return Ok(rate);
        }
        Err(Code::BadOption.error(format!("a `.{}` shows from 0.01 to {most} frames a second", format.extension())))
    }

    /// Measures every frame, to choose the page and the view.
    fn stage(&self, medium: Medium, count: u64) -> Result<Stage, Error> {
        let layout = |index| self.member(self.order(true), index)?.layout(medium);
        // The last frame is usually the largest, so a series that is too large fails at once.
        let last = layout(count - 1)?;
        let measure = |index| {
            self.job.advance(1).map_err(|fault| self.error(fault))?;
            layout(index).map(|layout| layout.extent)
        };
        let mut frames = in_parallel(0..count - 1, measure)?;
        frames.push(last.extent);
        let page = &self.resolved.page;
        let extent = steady(&frames, self.ranges.last().is_some_and(|range| range.is_growth()), page);
        let paper = match extent {
            Some(extent) => {
                Layout::new(page, extent, None, &self.job.nested()).map_err(|fault| self.error(fault))?.paper
            }
            None => last.paper,
        };
        Ok(Stage { paper, extent, medium, count })
    }

    fn frame(&self, stage: &Stage, index: u64) -> Result<(Picture, Vec<Diagnostic>), Error> {
        let member = self.member(self.order(true), index)?;
        let page = Page { size: exactly(stage.paper.width, stage.paper.height), ..member.page().clone() };
        let job = &member.job;
        member.with_scene(stage.extent, &page, stage.medium, index + 1 == stage.count, |scene| {
            let paper = Paper { background: page.background(), ..stage.paper.clone() };
            raster::draw(&paper, stage.medium.density, job, &mut |canvas| scene.draw(canvas, job))
        })
    }
}

/// Of several errors it gives the first in order, whichever thread met it.
fn in_parallel<T: Send>(
    indices: std::ops::Range<u64>,
    work: impl Fn(u64) -> Result<T, Error> + Sync + Send,
) -> Result<Vec<T>, Error> {
    let (mut all, at_once) = (Vec::new(), 16 * rayon::current_num_threads() as u64);
    for first in indices.clone().step_by(at_once as usize) {
        let results: Vec<_> = (first..indices.end.min(first + at_once)).into_par_iter().map(&work).collect();
        all.extend(results.into_iter().collect::<Result<Vec<_>, _>>()?);
    }
    Ok(all)
}

/// Room for all the frames at once, unless they are better fitted one by one.
fn steady(frames: &[Extent], grows: bool, page: &Page) -> Option<Extent> {
    // These name a point of each frame's own figure.
    if matches!(page.framing.focus, Some(Focus::InBounds(_) | Focus::Along(_))) {
        return None;
    }
    let drawn: Vec<_> = frames.iter().filter(|frame| !frame.bounds.is_empty()).collect();
    let unit = drawn.iter().map(|frame| frame.unit).max()?;
    let extents = drawn.iter().map(|frame| frame.in_unit(unit).bounds);
    let extent = extents.clone().fold(Bounds::EMPTY, Bounds::union);
    let mut sizes: Vec<f64> = extents.map(Bounds::longer_side).collect();
    sizes.sort_by(f64::total_cmp);
    let multiplies = match sizes[..] {
        [.., earlier, _, largest] => largest > earlier * STEADY_GROWTH * STEADY_GROWTH,
        [earlier, largest] => largest > earlier * STEADY_GROWTH,
        _ => false,
    };
    let is_lost = (grows && multiplies) || sizes[sizes.len() / 2] < STEADY_SHARE * extent.longer_side();
    let overhang = drawn.iter().map(|frame| frame.overhang).fold(0.0, f64::max);
    let is_boundless = drawn[0].is_boundless;
    (page.scale.is_some() || !is_lost).then_some(Extent { bounds: extent, unit, overhang, is_boundless })
}
