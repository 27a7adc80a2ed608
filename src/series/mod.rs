//! Several pictures in one file: as the panels of a sheet, or as the frames of a film.

pub(crate) mod film;
pub(crate) mod sheet;

use rayon::prelude::*;

use crate::diagnostic::{Diagnostic, Error, Fault};
use crate::figure::Figure;
use crate::job::Job;
use crate::page::{Page, Size};
use crate::paint::{Medium, Scene};
use crate::picture::PictureRequest;
use crate::view::Extent;

/// How many pictures each thread measures before the errors are looked at.
const MEASURED_AT_ONCE: usize = 16;

/// Pictures that are made when they are asked for, so that a long series need not be held.
pub(crate) trait Series: Sync {
    fn count(&self) -> u64;

    /// The page of the series as a whole.
    fn page(&self) -> &Page;

    /// The job that reports the progress of the whole.
    fn job(&self) -> &Job;

    /// Does work on one picture, and also gives the notes that this raises.
    fn with_member<T>(
        &self,
        index: u64,
        work: impl FnOnce(Member) -> Result<T, Fault>,
    ) -> Result<(T, Vec<Diagnostic>), Error>;

    /// Keeps the notes of a picture for the user.
    fn pass_on(&self, notes: Vec<Diagnostic>);
}

/// One picture of a series.
#[derive(Clone, Copy)]
pub(crate) struct Member<'a> {
    pub figure: &'a Figure,
    pub page: &'a Page,
    /// Such as `n = 3`.
    pub label: &'a str,
    pub job: &'a Job,
}

pub(crate) enum SeriesError {
    /// Of the series as a whole.
    Whole(Fault),
    /// Of one picture, whose spans point into sources of its own.
    Member(Error),
}

impl From<Fault> for SeriesError {
    fn from(fault: Fault) -> Self {
        Self::Whole(fault)
    }
}

impl From<Error> for SeriesError {
    fn from(error: Error) -> Self {
        Self::Member(error)
    }
}

impl Member<'_> {
    /// Lays the picture out on a page only to measure it, and so keeps no notes.
    fn measure<T>(self, page: &Page, medium: Medium, read: impl FnOnce(Scene, &Job) -> T) -> Result<T, Fault> {
        let job = &self.job.nested();
        PictureRequest::new(self.figure, page, medium).with_scene(job, |scene| Ok(read(scene, job)))
    }
}

/// Measures every picture, as one unit of work each.
fn measure_all<T: Send>(
    series: &impl Series,
    measure: impl Fn(Member) -> Result<T, Fault> + Sync,
) -> Result<Vec<T>, SeriesError> {
    let measure_one = |index| {
        series.job().advance(1)?;
        Ok(series.with_member(index, &measure)?.0)
    };
    // The last picture is usually the largest, so a series that is too large fails at once.
    let last = measure_one(series.count() - 1)?;
    let (mut all, earlier) = (Vec::new(), Vec::from_iter(0..series.count() - 1));
    for indices in earlier.chunks(MEASURED_AT_ONCE * rayon::current_num_threads()) {
        all.extend(in_parallel(indices, measure_one)?);
    }
    all.push(last);
    Ok(all)
}

/// Of several errors it gives the first in order, whichever thread met it.
fn in_parallel<T: Send>(
    indices: &[u64],
    work: impl Fn(u64) -> Result<T, SeriesError> + Sync + Send,
) -> Result<Vec<T>, SeriesError> {
    indices.par_iter().copied().map(work).collect::<Vec<_>>().into_iter().collect()
}

/// Lays a picture out on the page that `page_for` gives it, for `draw` to draw. Also gives the notes worth telling.
fn draw_member<T>(
    series: &impl Series,
    index: u64,
    shared: Option<Extent>,
    medium: Medium,
    page_for: impl FnOnce(&Page) -> Page,
    draw: impl FnOnce(Scene, Member) -> Result<T, Fault>,
) -> Result<(T, Vec<Diagnostic>), Error> {
    let ((drawn, is_empty), notes) = series.with_member(index, |member| {
        let page = page_for(member.page);
        PictureRequest { shared, ..PictureRequest::new(member.figure, &page, medium) }.with_scene(member.job, |scene| {
            let is_empty = scene.is_empty;
            Ok((draw(scene, member)?, is_empty))
        })
    })?;
    // It is no fault that the first generations draw nothing.
    let is_excused = is_empty && index + 1 < series.count();
    Ok((drawn, if is_excused { Vec::new() } else { notes }))
}

fn resized(page: &Page, width: f64, height: f64) -> Page {
    Page { size: Some(Size::in_px(width, height)), ..page.clone() }
}
