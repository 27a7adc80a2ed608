//! Several pictures from one script: apart, on a sheet, or as an animation.

mod film;
mod sheet;

use std::sync::PoisonError;

use super::Script;
use crate::diagnostic::{Code, Diagnostic, Error, Fault};
use crate::page::{Length, Page, Size, Unit};
use crate::paint::{Layout, Medium, Scene};
use crate::recipe::sweeps::PictureOrder;
use crate::view::Extent;

impl Script {
    /// How many pictures the [sweeps](crate::Options::sweeps) make: 1 if there are none.
    pub fn picture_count(&self) -> u64 {
        self.order(true).count()
    }

    /// One picture of the series, counted from 0, just as if the script were loaded with its values.
    ///
    /// Seeds change slowest, then iterations, and then all the `let`s together. Its jobs report no progress.
    pub fn picture(&self, index: u64) -> Result<Self, Error> {
        if index >= self.picture_count() {
            return Err(self.error(Code::BadOption.error(format!("the series has no picture {index}"))));
        }
        self.member(self.order(true), index)
    }

    fn order(&self, in_step: bool) -> PictureOrder<'_> {
        PictureOrder { ranges: &self.ranges, in_step }
    }

    fn member(&self, order: PictureOrder, index: u64) -> Result<Self, Error> {
        let (recipe, label) = order.pick(&self.recipe, index);
        let script = Self::build(&self.name, recipe, &|_| None, self.job.nested()).map_err(|error| error.at(&label))?;
        // The series has given the warnings of loading already.
        script.job.take_notes();
        Ok(Self { label, ..script })
    }

    /// Keeps the first note of each kind, as later pictures only repeat it with other numbers.
    fn pass_on(&self, notes: Vec<Diagnostic>) {
        let mut kept = self.passed_on.lock().unwrap_or_else(PoisonError::into_inner);
        for note in notes {
            if kept.iter().all(|other| (other.code(), other.location()) != (note.code(), note.location())) {
                kept.push(note);
            }
        }
    }

    fn page(&self) -> &Page {
        &self.resolved.page
    }

    /// How this picture would be laid out alone.
    fn layout(&self, medium: Medium) -> Result<Layout, Error> {
        let job = &self.job.nested();
        self.attempt(|figure| Ok(Scene::new(figure.drawing(job)?, self.page(), medium, job)?.layout))
    }

    /// Lays this picture out on another page, for `work` to draw. Also gives the notes that this raises.
    fn with_scene<T>(
        &self,
        shared: Option<Extent>,
        page: &Page,
        medium: Medium,
        is_last: bool,
        work: impl FnOnce(&Scene) -> Result<T, Fault>,
    ) -> Result<(T, Vec<Diagnostic>), Error> {
        let job = &self.job;
        self.attempt(|figure| {
            let scene = Scene::fitting(shared, figure.drawing(job)?, page, medium, job)?;
            let made = work(&scene)?;
            // It is no fault that the first generations draw nothing.
            let is_excused = scene.is_empty && !is_last;
            Ok((made, if is_excused { Vec::new() } else { self.take_diagnostics() }))
        })
    }
}

fn exactly(width: f64, height: f64) -> Option<Size> {
    let [width, height] = [width, height].map(|amount| Length { amount, unit: Unit::Px });
    Some(Size::Exact { width, height })
}
