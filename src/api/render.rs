//! Drawing a script.

use std::io::Write;

use super::Script;
use crate::diagnostic::{Error, Fault};
use crate::figure::Figure;
use crate::job::Job;
use crate::marks::Drawing;
use crate::measure::USUAL_PIXELS;
use crate::output::canvas::Paper;
use crate::output::{self, Format, csv};
use crate::page::Unit;
use crate::paint::{Medium, Scene};

/// How [`Script::render`] draws.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RenderOptions {
    /// How much of a very detailed figure to keep.
    pub detail: Detail,
    /// Pixels to the inch of the page, for raster formats and embedded images. The default is 96, where a pixel is a px.
    pub dpi: Option<f64>,
}

/// How much of a very detailed figure a picture keeps.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Detail {
    /// Everything that can be seen, and in vector formats every segment up to five million.
    #[default]
    Auto,
    /// Every segment.
    Exact,
    /// Parts smaller than this many pixels need not be expanded.
    Pixels(f64),
}

/// What [`Script::render`] made.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rendered {
    /// A short account for a person, such as `800 × 600 px`. The wording may change between releases.
    pub summary: String,
}

impl RenderOptions {
    fn medium(&self, format: Format) -> Result<Medium, Fault> {
        let positive = |value: f64, name: &str| {
            Some(value)
                .filter(|value| value.is_normal() && *value > 0.0)
                .ok_or_else(|| Fault::error(format!("{name} must be above 0")))
        };
        let detail = match self.detail {
            Detail::Auto => None,
            Detail::Exact => Some(0.0),
            Detail::Pixels(pixels) => Some(positive(pixels, "the detail")?),
        };
        let density = positive(self.dpi.unwrap_or(96.0), "the dpi")? / 96.0;
        let is_raster = matches!(format, Format::Png | Format::Gif | Format::Apng);
        Ok(Medium { is_raster, is_plot: false, density, detail })
    }
}

impl Script {
    /// SVG for figures made of lines, and PNG for the rest.
    pub fn default_format(&self) -> Format {
        if self.resolved.figure.as_ref().is_none_or(Figure::is_made_of_lines) { Format::Svg } else { Format::Png }
    }

    /// Draws the figure. After an error, the writer may hold part of a picture.
    pub fn render(&self, format: Format, options: &RenderOptions, mut writer: impl Write) -> Result<Rendered, Error> {
        self.attempt(|figure| {
            let job = &self.job;
            if format == Format::Csv {
                return self.write_csv(figure, options, &mut writer).map(|summary| Rendered { summary });
            }
            let (medium, scene) = (options.medium(format)?, self.scene(figure, format, options, job)?);
            let (paper, settings) =
                (&scene.layout.paper, output::Settings { density: medium.density, ..Default::default() });
            output::write(format, paper, &settings, &mut writer, job, &mut |canvas| scene.draw(canvas, job))
                .map_err(|fault| fault.at(self.resolved.page.places.size))?;
            Ok(Rendered { summary: page_size(paper, medium) })
        })
    }

    pub(super) fn scene<'a>(
        &'a self,
        figure: &'a Figure,
        format: Format,
        options: &RenderOptions,
        job: &Job,
    ) -> Result<Scene<'a>, Fault> {
        Scene::new(figure.drawing(job)?, &self.resolved.page, options.medium(format)?, job)
    }

    fn write_csv(&self, figure: &Figure, options: &RenderOptions, writer: &mut dyn Write) -> Result<String, Fault> {
        let job = &self.job;
        match figure.drawing(job)? {
            Drawing::Lines(lines) => {
                let strokes = csv::lines(&*lines, writer, job)?;
                if strokes == 0 {
                    job.tell(Fault::warning("there are no lines to list").help(lines.why_empty()));
                }
                Ok(format!("{strokes} stroke{}", if strokes == 1 { "" } else { "s" }))
            }
            Drawing::Points(points) => {
                csv::points(points, points.count(USUAL_PIXELS), writer, job).map(|count| format!("{count} points"))
            }
            Drawing::Field(field) => {
                let medium = options.medium(Format::Csv)?;
                let (grid, _) =
                    Scene::new(Drawing::Field(field), &self.resolved.page, medium, job)?.layout.grid(medium.density);
                csv::counts(&field.counts(&grid, job)?, grid.columns as usize, writer)?;
                Ok(format!("{} × {} counts", grid.columns, grid.rows))
            }
        }
    }
}

fn page_size(paper: &Paper, medium: Medium) -> String {
    let (unit, per_px) =
        if medium.is_raster { (Unit::Px, medium.density) } else { (paper.unit, 1.0 / paper.unit.px()) };
    let steps = if medium.is_raster { 1.0 } else { 100.0 };
    let [width, height] = [paper.width, paper.height].map(|side| (side * per_px * steps).round().max(1.0) / steps);
    format!("{width} × {height} {}", unit.name())
}
