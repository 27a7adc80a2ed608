//! GIF and APNG behind one face. Any thread may encode a frame; one writes them in order.

use std::io::Write;

use super::canvas::Paper;
use super::raster::Picture;
use super::{Format, Settings, gif, png};
use crate::diagnostic::{Code, Fault, Result};
use crate::job::Job;

/// What all the frames of one animation share.
pub(crate) struct Coder {
    size: [u32; 2],
    /// Only a GIF has one.
    palette: Option<gif::Palette>,
}

pub(crate) struct Frame(Encoded);

enum Encoded {
    Gif(::gif::Frame<'static>),
    Png(Vec<Vec<u8>>),
}

pub(crate) struct Film<'a>(Reel<'a>);

enum Reel<'a> {
    Gif(gif::Film<'a>),
    Png(png::Film<'a>),
}

fn mismatch() -> Fault {
    Code::UnevenFrames
        .error("the frames of an animation must all be of one size")
        .help("give both sides, as in `size 800x600`")
}

impl Coder {
    /// The samples are frames from across the animation, from which a GIF takes its palette.
    pub fn new(format: Format, samples: &[Picture]) -> Result<Self> {
        let size = samples.first().ok_or_else(|| Code::Internal.error("an animation needs a frame"))?.size();
        Ok(Self { size, palette: (format == Format::Gif).then(|| gif::Palette::learn(samples)) })
    }

    pub fn encode(&self, picture: &Picture, job: &Job) -> Result<Frame> {
        if picture.size() != self.size {
            return Err(mismatch());
        }
        Ok(Frame(match &self.palette {
            Some(palette) => Encoded::Gif(palette.encode(picture, job)?),
            None => Encoded::Png(png::frame(picture, job)?),
        }))
    }

    /// Starts a file of so many frames, shown at `rate` a second.
    pub fn begin<'a>(
        &self,
        paper: &Paper,
        settings: &Settings,
        frames: u32,
        rate: f64,
        writer: &'a mut dyn Write,
    ) -> Result<Film<'a>> {
        Ok(Film(match &self.palette {
            Some(palette) => Reel::Gif(gif::Film::begin(self.size, palette, rate, writer)?),
            None => Reel::Png(png::Film::begin(self.size, &png::Facts::of(paper, settings), frames, rate, writer)?),
        }))
    }
}

impl Film<'_> {
    pub fn add(&mut self, frame: Frame) -> Result<()> {
        match (&mut self.0, frame.0) {
            (Reel::Gif(film), Encoded::Gif(frame)) => film.add(frame),
            (Reel::Png(film), Encoded::Png(pieces)) => film.add(&pieces),
            _ => Err(Code::Internal.error("the frame was encoded for another format")),
        }
    }

    pub fn finish(self) -> Result<()> {
        match self.0 {
            Reel::Gif(film) => film.finish(),
            Reel::Png(film) => film.finish(),
        }
    }
}
