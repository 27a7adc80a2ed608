//! From a figure to a scene that can be drawn; and if that is refused, the largest generation that would not be.

use crate::diagnostic::{Fact, Fault, Result};
use crate::figure::Figure;
use crate::fitting::{EVERY_TRIAL, Fit, offer_fitting};
use crate::job::Job;
use crate::limits::Limit;
use crate::page::Page;
use crate::paint::{Medium, Scene};
use crate::view::Extent;

#[derive(Clone, Copy)]
pub(crate) struct PictureRequest<'a> {
    pub figure: &'a Figure,
    pub page: &'a Page,
    pub medium: Medium,
    /// Room to leave in place of the figure's own, so that several pictures can have one view.
    pub shared: Option<Extent>,
}

impl<'a> PictureRequest<'a> {
    pub fn new(figure: &'a Figure, page: &'a Page, medium: Medium) -> Self {
        Self { figure, page, medium, shared: None }
    }

    /// Grows the figure and lays it out, for `work` to draw or measure.
    pub fn with_scene<T>(self, job: &Job, work: impl FnOnce(Scene) -> Result<T>) -> Result<T> {
        self.scene(self.figure, job).and_then(work).map_err(|fault| {
            let fault = self.offer_largest(fault, job);
            // After cancelling, every trial fails.
            job.check().err().unwrap_or(fault)
        })
    }

    fn scene<'b>(self, figure: &'b Figure, job: &Job) -> Result<Scene<'b>>
    where
        'a: 'b,
    {
        Scene::new(figure.drawing(job)?, self.page, self.medium, self.shared, job)
    }

    /// Asks something of the scene of another generation; with none, of a small one. `None` if that fails.
    fn trial<T>(
        self,
        generation: Option<u32>,
        job: &Job,
        ask: impl FnOnce(&Figure, &Scene, &Job) -> Option<T>,
    ) -> Option<T> {
        let job = &job.nested();
        let figure = self.figure.at_generation(generation, job).ok()?;
        ask(&figure, &self.scene(&figure, job).ok()?, job)
    }

    fn offer_largest(self, refusal: Fault, job: &Job) -> Fault {
        let Some(asked) = self.figure.iterations().filter(|_| self.figure.is_made_of_lines()) else { return refusal };
        let fit = |generation| {
            Fit::from(self.trial(Some(generation), job, |_, scene, job| scene.check_size(job).ok()).is_some())
        };
        let offered = |fact: &Fact| match *fact {
            Fact::LargestIterations(generation) | Fact::FittingIterations(generation) => Some(generation),
            _ => None,
        };
        if let Some(walkable) = refusal.facts().iter().find_map(offered) {
            // That many marks can be made, but a picture that must hold them all may have room for fewer.
            let holding = self.trial(None, job, |small, scene, _| small.iterations().filter(|_| scene.holds_marks()));
            let Some(small) = holding else { return refusal };
            let refusal = refusal.without_facts(|fact| offered(fact).is_some());
            return offer_fitting(refusal, walkable + 1, small.min(walkable), EVERY_TRIAL, fit);
        }
        // A file's own needs, such as a raster's, may be what passed the limit.
        let is_of_marks = [Limit::Segments, Limit::Memory].iter().any(|limit| limit.is_cause_of(&refusal));
        if is_of_marks && asked > 0 && fit(asked) == Fit::Never {
            offer_fitting(refusal, asked, 0, EVERY_TRIAL, fit)
        } else {
            refusal
        }
    }
}
