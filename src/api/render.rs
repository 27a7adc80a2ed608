//! Drawing a script.

use std::io::Write;

use super::Script;
use crate::diagnostic::{Code, Error, Fault};
use crate::figure::Figure;
use crate::job::Job;
use crate::limits::grouped;
use crate::marks::Drawing;
use crate::measure::USUAL_PIXELS;
use crate::output::canvas::Paper;
use crate::output::{self, Format, csv, plot};
use crate::page::Unit;
use crate::paint::{Medium, Scene};
use crate::recipe::{Recipe, stored};

/// How [`Script::render`] draws. For a script that came from a picture, what is left at its default is as it was there.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RenderOptions {
    /// How much of a very detailed figure to keep.
    pub detail: Detail,
    /// Pixels to the inch of the page, for raster formats and embedded images. The default is 96, where a pixel is a px.
    pub dpi: Option<f64>,
    /// Frames a second, in an animation. The default is 25 if a `let` is swept or the frames are counted, and else 2.
    pub fps: Option<f64>,
    /// Makes the SVG one for a pen plotter.
    pub plot: Option<PlotOptions>,
    /// Whether to leave the script out of an SVG or PNG.
    pub omit_source: bool,
}

/// How a picture is prepared for a pen plotter.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PlotOptions {
    /// The most pens to use. The default is 8.
    pub pens: Option<u32>,
    /// The space between the lines that stand for a fill, in millimetres. The default is 0.5.
    pub hatch_mm: Option<f64>,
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

/// What the summary of a picture tells.
pub(super) struct Drawn {
    pub paper: Paper,
    pub medium: Medium,
    pub plot: Option<plot::Report>,
    /// How many panels or frames there are, and the word for one.
    pub parts: Option<(u64, &'static str)>,
}

impl Drawn {
    fn summary(&self) -> String {
        let counted =
            |count: u64, noun: &str| format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" });
        let unit = if self.plot.is_some() { Unit::Mm } else { self.paper.unit };
        let mut facts = vec![page_size(&Paper { unit, ..self.paper.clone() }, self.medium)];
        facts.extend(self.parts.map(|(count, noun)| counted(count, noun)));
        if let Some(plot::Report { pens, strokes, pen_down, pen_up }) = self.plot {
            facts.extend([counted(pens as u64, "pen"), counted(strokes, "stroke")]);
            facts.extend([("down", pen_down), ("up", pen_up)].map(|(way, mm)| format!("pen {way} {mm:.1} mm")));
        }
        facts.join(", ")
    }
}

impl RenderOptions {
    /// These options, with what they leave open taken from a stored picture.
    fn over(&self, stored: &Self, format: Format) -> Self {
        let earlier = stored.plot.filter(|_| format == Format::Svg);
        let plot = self.plot.or(earlier).map(|plot| {
            let earlier = earlier.unwrap_or_default();
            PlotOptions { pens: plot.pens.or(earlier.pens), hatch_mm: plot.hatch_mm.or(earlier.hatch_mm) }
        });
        let detail = if self.detail == Detail::Auto { stored.detail } else { self.detail };
        Self { detail, dpi: self.dpi.or(stored.dpi), fps: self.fps.or(stored.fps), plot, omit_source: self.omit_source }
    }

    pub(super) fn settings<'a>(&self, stored: Option<&'a str>) -> output::Settings<'a> {
        let plot = self.plot.map(|PlotOptions { pens, hatch_mm }| plot::Options {
            pens: pens.map(|pens| pens as usize),
            hatch: hatch_mm.map(|mm| mm * Unit::Mm.px()),
        });
        output::Settings { density: self.dpi.unwrap_or(96.0) / 96.0, plot, stored }
    }

    pub(super) fn medium(&self, format: Format) -> Result<Medium, Fault> {
        let positive = |value: f64, name: &str| {
            Some(value)
                .filter(|value| value.is_normal() && *value > 0.0)
                .ok_or_else(|| Code::BadOption.error(format!("{name} must be above 0")))
        };
        let detail = match self.detail {
            Detail::Auto => None,
            Detail::Exact => Some(0.0),
            Detail::Pixels(pixels) => Some(positive(pixels, "the detail")?),
        };
        let density = positive(self.dpi.unwrap_or(96.0), "the dpi")? / 96.0;
        let is_raster = matches!(format, Format::Png | Format::Gif | Format::Apng);
        Ok(Medium { is_raster, is_plot: self.plot.is_some(), density, detail })
    }
}

impl Script {
    /// SVG for figures made of lines, and PNG for the rest.
    pub fn default_format(&self) -> Format {
        if self.resolved.figure.as_ref().is_none_or(Figure::is_made_of_lines) { Format::Svg } else { Format::Png }
    }

    /// Draws the figure. After an error, the writer may hold part of a picture.
    ///
    /// A script with [sweeps](crate::Options::sweeps) is an animation as GIF or APNG, and otherwise a sheet of panels.
    pub fn render(&self, format: Format, options: &RenderOptions, mut writer: impl Write) -> Result<Rendered, Error> {
        let options = &options.over(&self.recipe.render, format);
        let is_series = !self.ranges.is_empty();
        let drawn = match format {
            _ if options.plot.is_some() && format != Format::Svg => {
                let fault = Code::PlotFormat.error(format!("a plot is SVG, not {}", format.extension().to_uppercase()));
                Err(self.error(fault))
            }
            Format::Csv if is_series => {
                let fault = Code::SeriesFormat.error("a CSV file holds one figure, and this is a series");
                Err(self.error(fault))
            }
            Format::Csv => {
                let summary = self.attempt(|figure| self.write_csv(figure, options, &mut writer))?;
                return Ok(Rendered { summary });
            }
            Format::Gif | Format::Apng if is_series => self.render_film(format, options, &mut writer),
            _ if is_series => self.render_sheet(format, options, &mut writer),
            _ => self.attempt(|figure| self.render_one(figure, format, options, &mut writer)),
        };
        drawn.map(|drawn| Rendered { summary: drawn.summary() })
    }

    fn render_one(
        &self,
        figure: &Figure,
        format: Format,
        options: &RenderOptions,
        writer: &mut dyn Write,
    ) -> Result<Drawn, Fault> {
        let (job, stored) = (&self.job, self.stored(format, options)?);
        let (medium, scene) = (options.medium(format)?, self.scene(figure, format, options, job)?);
        let (paper, settings) = (&scene.layout.paper, options.settings(stored.as_deref()));
        let plot = output::write(format, paper, &settings, writer, job, &mut |canvas| scene.draw(canvas, job))
            .map_err(|fault| if medium.is_plot { fault } else { fault.at(self.resolved.page.places.size) })?;
        Ok(Drawn { paper: paper.clone(), medium, plot, parts: None })
    }

    /// The text for the picture to carry.
    pub(super) fn stored(&self, format: Format, options: &RenderOptions) -> Result<Option<String>, Fault> {
        let recipe = || {
            let text = self.recipe.text[self.used.clone()].into();
            Recipe { text, render: options.clone(), ..self.recipe.clone() }
        };
        let is_stored = !options.omit_source && matches!(format, Format::Svg | Format::Png | Format::Apng);
        is_stored.then(|| stored::write(&recipe())).transpose()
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
                let strokes = csv::lines(&*lines, &self.resolved.page.framing.camera, writer, job)?;
                if strokes == 0 {
                    job.tell(lines.explain_empty(Code::NothingDrawn.warning("there are no lines to list"), job));
                }
                Ok(format!("{strokes} stroke{}", if strokes == 1 { "" } else { "s" }))
            }
            Drawing::Points(points) => {
                csv::points(points, points.count(USUAL_PIXELS), writer, job).map(|count| format!("{count} points"))
            }
            Drawing::Field(field) => {
                let medium = options.medium(Format::Csv)?;
                let (grid, _) = Scene::new(Drawing::Field(field), &self.resolved.page, medium, job)?
                    .layout
                    .view
                    .grid(medium.density);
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
