//! What the playground's controls need to know of a script.
//!
//! These methods are public only because the command is a separate crate. They are outside the library's promise of
//! stability: any release may change or remove them.

use std::io::Write;

use num_complex::Complex64;
use serde_json::{Value as Json, json};

use super::{Options, RenderOptions, Script};
use crate::diagnostic::{Error, Sources};
use crate::expr::Value;
use crate::figure::Figure;
use crate::figure::escape::Varies;
use crate::figure::turtle::{Command, Setup};
use crate::geometry::{Camera, Point, Wide};
use crate::output::{self, Format};
use crate::page::{Distance, Length, Margin, Page, Size, Unit};
use crate::paint::{DEFAULT_SIDE, Scene};
use crate::recipe::{PaletteFile, stored};
use crate::script::Outlined;
use crate::syntax;

/// A longer path cannot usefully be edited by hand.
const MOST_POINTS: usize = 1000;

#[doc(hidden)]
impl Script {
    /// The text that `load` would read in these bytes.
    pub fn playground_text(bytes: &[u8]) -> Result<String, Error> {
        syntax::decode(bytes).map_err(|fault| Error::new(&Sources::default(), [fault]))
    }

    /// Whether `load` would take these bytes for an SVG or PNG.
    pub fn playground_is_picture(bytes: &[u8]) -> bool {
        stored::is_picture(bytes)
    }

    /// The script in a picture, with its overrides and its palette file written into it. Of a series, it is the first.
    pub fn playground_source(picture: &[u8], options: &Options) -> Result<String, Error> {
        // What cannot be rewritten keeps its overrides as comments.
        let Some(script) = Self::load("", picture, options).ok().filter(|script| script.recipe.dialect.is_none())
        else {
            return Self::playground_text(&Self::source("", picture, options)?);
        };
        let mut overrides = script.recipe.at_start().overrides;
        overrides.settings.extend(script.recipe.palette.as_ref().map(PaletteFile::as_statement));
        Ok(overrides.inlined(&Self::playground_text(&script.recipe.text)?, &script.job.limits))
    }

    /// The statements and the figure's settings. Places count UTF-16 units of `text`, which the script was loaded from.
    pub fn playground_outline(&self, text: &str) -> Json {
        let units = utf16_offsets(text);
        // The statements of a pasted SVG have no places in its text.
        let own = if stored::is_picture(text.as_bytes()) { &[][..] } else { &self.resolved.outline.statements };
        let statements = own.iter().map(|statement| outlined(statement, &units));
        let figure = self.resolved.figure.as_ref();
        let turtle = if let Some(Figure::LSystem(system)) = figure { Some(&system.turtle) } else { None };
        let has_julia_sets =
            matches!(figure, Some(Figure::Escape(set)) if matches!(set.varies, Varies::Parameter { .. }));
        json!({
            "statements": statements.collect::<Vec<_>>(),
            "kind": figure.map(Figure::kind),
            "lines": figure.is_some_and(Figure::is_made_of_lines),
            "iterations": figure.and_then(Figure::iterations),
            "angle": turtle.map(|turtle| turtle.angle),
            "camera": turtle.and_then(|turtle| camera(turtle, self.resolved.page.framing.camera)),
            "hasJuliaSets": has_julia_sets,
        })
    }

    /// Writes a PNG for a pane `room` px wide and high with `density` pixels to the px, and says what it shows.
    ///
    /// A page whose size the script leaves open fills the pane. Any other is scaled to fit it.
    pub fn playground_picture(&self, room: [f64; 2], density: f64, mut writer: impl Write) -> Result<Json, Error> {
        self.attempt(|figure| {
            let (job, mut page) = (&self.job, self.resolved.page.clone());
            if page.size.is_none() && page.scale.is_none() {
                // Lengths on the page must keep the proportion to the figure that they have in a download.
                let factor = if has_page_lengths(&page) { DEFAULT_SIDE / room[0].min(room[1]) } else { 1.0 };
                let [width, height] = room.map(|side| Length { amount: side * factor, unit: Unit::Px });
                page.size = Some(Size::Exact { width, height });
            }
            let medium = RenderOptions::default().medium(Format::Png)?;
            let scene = Scene::new(figure.drawing(job)?, &page, medium, job)?;
            let paper = scene.layout.paper.clone();
            let density = density * (room[0] / paper.width).min(room[1] / paper.height);
            let scene = scene.with_density(density);
            let settings = output::Settings { density, ..Default::default() };
            output::write(Format::Png, &paper, &settings, &mut writer, job, &mut |canvas| scene.draw(canvas, job))?;

            let pair = |point: Point| [point.x, point.y];
            let (view, bounds) = (&scene.layout.view, scene.layout.extent.bounds);
            Ok(json!({
                "page": [paper.width, paper.height],
                "frame": ([view.frame.min, view.frame.max].map(|corner| [corner.x, corner.y])),
                "extent": [pair(bounds.min), pair(bounds.max)],
                "center": pair(view.center),
                "scale": view.scale,
                "unit": Wide::new(1.0, view.unit).to_f64(),
                "zoom": page.framing.zoom,
                "span": page.framing.span,
                "background": ([paper.background.r, paper.background.g, paper.background.b, paper.background.a]),
            }))
        })
    }
}

fn has_page_lengths(page: &Page) -> bool {
    matches!(page.margin, Some(Margin::Length(_)))
        || [page.width, page.corners].iter().any(|length| matches!(length, Some(Distance::Page(_))))
}

/// For each byte of the text, and for its end, the UTF-16 units before it.
fn utf16_offsets(text: &str) -> Vec<usize> {
    let mut offsets = Vec::with_capacity(text.len() + 1);
    let mut units = 0;
    for letter in text.chars() {
        offsets.extend(std::iter::repeat_n(units, letter.len_utf8()));
        units += letter.len_utf16();
    }
    offsets.push(units);
    offsets
}

fn outlined(statement: &Outlined, units: &[usize]) -> Json {
    let Outlined { keyword, name, place, value_place, value, range } = statement;
    let (number, path) = match value {
        Some(Value::Number(Complex64 { re, im: 0.0 })) => (Some(re), None),
        Some(Value::Path(points)) if points.len() <= MOST_POINTS => {
            (None, Some(points.iter().map(|point| [point.re, point.im]).collect::<Vec<_>>()))
        }
        _ => (None, None),
    };
    json!({
        "keyword": keyword,
        "name": name,
        "start": units.get(place.start),
        "end": units.get(place.end),
        "valueStart": units.get(value_place.start),
        "valueEnd": units.get(value_place.end),
        "number": number,
        "path": path,
        "range": range,
    })
}

/// The azimuth and the elevation, if the figure has depth.
fn camera(turtle: &Setup, camera: Camera) -> Option<[f64; 2]> {
    let angles = [camera.azimuth, camera.elevation];
    let has_depth = turtle.commands.iter().any(|command| matches!(command, Command::Pitch(_) | Command::Roll(_)))
        || turtle.tropism.is_some_and(|(pull, _)| pull.z != 0.0);
    (has_depth || angles != [0.0; 2]).then_some(angles)
}
