//! What the page can ask about a script.

use std::collections::HashMap;
use std::io;

use lsys::{
    Error, ExpandOptions, FileReader, Format, Monitor, Options, PlotOptions, RenderOptions, Script, StatsOptions,
};
use serde_json::{Value as Json, json};

use super::limits;
use super::reply::{Buffer, NO_FILES, Refusal, Reply, messages, problem};

/// With no extension, a Fractint entry that is pasted in is known by its text.
const NAME: &str = "script";

pub enum Task {
    Outline,
    Draw { room: [f64; 2], density: f64 },
    Measure,
    Export { format: Format, is_plot: bool },
}

impl Task {
    pub fn parse(name: &str, query: &HashMap<String, String>) -> Result<Self, Refusal> {
        let number = |key: &str, least: f64, most: f64| {
            let value = query.get(key).and_then(|text| text.parse().ok());
            value
                .filter(|value| (least..=most).contains(value))
                .ok_or_else(|| Refusal::bad_request(format!("`{key}` must be a number from {least} to {most}")))
        };
        let export = |format, is_plot| Self::Export { format, is_plot };
        Ok(match name {
            "outline" => Self::Outline,
            "draw" => Self::Draw {
                room: [number("width", 1.0, limits::PANE_SIDE)?, number("height", 1.0, limits::PANE_SIDE)?],
                density: number("density", 0.01, limits::DENSITY)?,
            },
            "measure" => Self::Measure,
            "svg" => export(Format::Svg, false),
            "png" => export(Format::Png, false),
            "pdf" => export(Format::Pdf, false),
            "plot" => export(Format::Svg, true),
            _ => return Err(Refusal::bad_request("there is no such task")),
        })
    }

    /// The reply has a `result`, unless one of its `problems` is an error.
    pub fn run(&self, source: &[u8], monitor: Monitor) -> Reply {
        let mut picture = Buffer::default();
        let done = Script::load(NAME, source, &options(monitor)).and_then(|script| {
            let result = self.apply(&script, source, &mut picture)?;
            Ok((result, script.take_diagnostics()))
        });
        let (result, diagnostics, bytes) = match done {
            Ok((result, diagnostics)) => (result, diagnostics, picture.0),
            Err(error) => (Json::Null, error.diagnostics().to_vec(), Vec::new()),
        };
        let problems: Vec<_> = diagnostics.iter().map(problem).collect();
        Reply { facts: json!({ "result": result, "problems": problems }), bytes }
    }

    fn apply(&self, script: &Script, source: &[u8], picture: &mut Buffer) -> Result<Json, Error> {
        match *self {
            Self::Outline => {
                let mut outline = script.playground_outline(&Script::playground_text(source)?);
                outline["printed"] = script.printed().into();
                Ok(outline)
            }
            Self::Draw { room, density } => script.playground_picture(room, density, picture),
            Self::Measure => measure(script),
            Self::Export { format, is_plot } => {
                let mut options = RenderOptions::default();
                options.plot = is_plot.then(PlotOptions::default);
                Ok(script.render(format, &options, picture)?.summary.into())
            }
        }
    }
}

fn options(monitor: Monitor) -> Options {
    let mut options = Options::default();
    options.limits = limits::for_scripts();
    options.monitor = monitor;
    options.files = Some(FileReader::new(|_| Err(io::Error::other(NO_FILES))));
    options
}

fn measure(script: &Script) -> Result<Json, Error> {
    let stats = script.stats(&StatsOptions::default())?;
    let mut word = Vec::new();
    if stats.symbols().is_some() {
        let mut start = ExpandOptions::default();
        start.set_range(&format!("..{}", limits::WORD_MODULES))?;
        script.expand(&start, &mut word)?;
    }
    let is_cut = |count: String| count.parse().ok().is_none_or(|count: usize| count > limits::WORD_MODULES);
    let word = stats
        .symbols()
        .map(|count| format!("{}{}", String::from_utf8_lossy(&word).trim_end(), if is_cut(count) { "…" } else { "" }));
    Ok(json!({ "table": stats.to_string(), "word": word }))
}

/// The script in a file that was dropped on the page.
pub fn open(bytes: &[u8], monitor: Monitor) -> Result<Reply, Refusal> {
    let text = if Script::playground_is_picture(bytes) {
        Script::playground_source(bytes, &options(monitor))
    } else {
        Script::playground_text(bytes)
    };
    let text = text.map_err(|error| Refusal::bad_request(messages(&error)))?;
    if text.len() > limits::SCRIPT_BYTES {
        return Err(Refusal::too_large("this script", limits::SCRIPT_BYTES));
    }
    Ok(json!({ "text": text }).into())
}
