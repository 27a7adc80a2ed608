//! The script that a picture carries. `docs/formats.md` defines the format, and every version must open for good.

mod container;
mod record;

pub(super) use container::is_picture;

use super::recipe::Recipe;
use super::{Detail, Options, Script, Sweep, error_in};
use crate::diagnostic::{Code, Error, Fault, Result};
use crate::job::Job;
use crate::limits::Limit;

const VERSION: u32 = 1;
/// XML readers refuse a text of 10 MB.
const LONGEST_RECORD: usize = 9_000_000;

fn damaged(why: impl std::fmt::Display) -> Fault {
    Code::DamagedPicture.error(format!("this picture is damaged: {why}"))
}

fn checksum(json: &str) -> String {
    format!("{:08x}", zlib_rs::crc32::crc32(0, json.as_bytes()))
}

pub(super) fn write(recipe: &Recipe) -> Result<String> {
    // JSON may hold these two as they are, but XML may not.
    let json = record::write(recipe).to_string().replace('\u{fffe}', "\\ufffe").replace('\u{ffff}', "\\uffff");
    if json.len() > LONGEST_RECORD {
        return Err(Code::TooLongToStore.error("the script is too long to store in the picture"));
    }
    Ok(format!("{VERSION} {} {json}", checksum(&json)))
}

pub(super) fn read(picture: &[u8], job: &Job) -> Result<Recipe> {
    job.limits.check(Limit::PictureSize, picture.len() as u64)?;
    let stored = container::stored_text(picture)?;
    let mut parts = stored.trim().splitn(3, ' ');
    match (parts.next().and_then(|version| version.parse().ok()), parts.next(), parts.next()) {
        (Some(VERSION), Some(sum), Some(json)) if sum == checksum(json) => {
            let recipe = serde_json::from_str(json).ok().and_then(|record| record::read(&record));
            recipe.ok_or_else(|| damaged("its script is not stored as lsys stores it"))
        }
        (Some(version), ..) if version > VERSION => {
            let message =
                format!("this picture stores its script in format {version}, and this lsys reads up to {VERSION}");
            Err(Code::NewerFormat.error(message).help("use a newer lsys"))
        }
        _ => Err(damaged("its stored script does not match its checksum")),
    }
}

impl Script {
    /// The script or Fractint entry that is stored in an SVG or PNG, followed by its overrides as comments.
    ///
    /// The name is used in messages. Of the options, only the limits count.
    pub fn source(name: &str, picture: impl AsRef<[u8]>, options: &Options) -> std::result::Result<Vec<u8>, Error> {
        let recipe = options.job().and_then(|job| read(picture.as_ref(), &job));
        let recipe = recipe.map_err(|fault| error_in(name, fault))?;
        let (mut text, marker) = (recipe.text.to_vec(), if recipe.dialect.is_some() { ';' } else { '#' });
        for comment in comments(&recipe) {
            if !text.ends_with(b"\n") {
                text.push(b'\n');
            }
            for line in comment.split(['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}']) {
                text.extend(format!("{marker} {line}\n").bytes());
            }
        }
        Ok(text)
    }
}

/// Each flag as it would be typed, and the colours of a palette file.
fn comments(recipe: &Recipe) -> Vec<String> {
    let Recipe { overrides, render, .. } = recipe;
    let mut flags: Vec<(&str, String)> = Vec::new();
    flags.extend(overrides.iterations.map(|count| ("-n", count.to_string())));
    flags.extend(overrides.seed.map(|seed| ("--seed", seed.to_string())));
    flags.extend(overrides.size.clone().map(|size| ("--size", size)));
    flags.extend(overrides.defines.iter().map(|(name, value)| ("-D", format!("{name}={value}"))));
    flags.extend(overrides.settings.iter().map(|setting| ("--set", setting.clone())));
    flags.extend(recipe.sweeps.iter().map(|sweep| match sweep {
        Sweep::Iterations(first, last) => ("-n", format!("{first}..{last}")),
        Sweep::Seed(first, last) => ("--seed", format!("{first}..{last}")),
        Sweep::Define(name, first, last) => ("-D", format!("{name}={first}..{last}")),
    }));
    flags.extend(recipe.frames.map(|frames| ("--frames", frames.to_string())));
    flags.extend(render.fps.map(|fps| ("--fps", fps.to_string())));
    flags.extend(render.dpi.map(|dpi| ("--dpi", dpi.to_string())));
    let mut comments: Vec<String> = flags.iter().map(|(flag, value)| format!("{flag} {}", quoted(value))).collect();
    match render.detail {
        Detail::Auto => {}
        Detail::Exact => comments.push("--exact".to_owned()),
        Detail::Pixels(pixels) => comments.push(format!("--detail {pixels}")),
    }
    if let Some(plot) = render.plot {
        comments.push("--plot".to_owned());
        comments.extend(plot.pens.map(|pens| format!("--pens {pens}")));
        comments.extend(plot.hatch_mm.map(|hatch| format!("--hatch {hatch}mm")));
    }
    if let Some(file) = &recipe.palette {
        comments.push(format!("{} holds: {}", file.name, file.as_statement()));
    }
    comments
}

/// As one word for a shell.
fn quoted(value: &str) -> String {
    let is_plain = !value.is_empty() && value.chars().all(|c| c.is_alphanumeric() || "=+-._/,".contains(c));
    if is_plain { value.to_owned() } else { format!("'{}'", value.replace('\'', r"'\''")) }
}
