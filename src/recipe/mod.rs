//! All that goes into a picture. With a recipe, a script can be loaded again and needs no file.

pub(crate) mod stored;
pub(crate) mod sweeps;

use std::sync::Arc;

use self::sweeps::Sweep;
use crate::fractint::{self, Dialect};
use crate::script::Overrides;
use crate::{Options, RenderOptions};

#[derive(Clone, Debug, Default)]
pub(crate) struct Recipe {
    pub text: Arc<[u8]>,
    /// `None` for a script.
    pub dialect: Option<Dialect>,
    pub entry: Option<String>,
    pub overrides: Overrides,
    pub sweeps: Vec<Sweep>,
    pub frames: Option<u32>,
    pub palette: Option<PaletteFile>,
    /// How a stored picture was drawn.
    pub render: RenderOptions,
}

#[derive(Clone, Debug)]
pub(crate) struct PaletteFile {
    /// Without its folder.
    pub name: String,
    /// Only the file's numbers.
    pub text: String,
}

impl PaletteFile {
    /// A `palette` statement that lists its colours.
    pub fn as_statement(&self) -> String {
        let colors = self.text.lines().filter_map(|line| {
            let channels: Vec<u8> = line.split(' ').filter_map(|number| number.parse().ok()).collect();
            <[u8; 3]>::try_from(channels).ok().map(|[r, g, b]| format!("#{r:02x}{g:02x}{b:02x}"))
        });
        format!("palette {}", colors.collect::<Vec<_>>().join(", "))
    }
}

impl Recipe {
    pub fn of_text(name: &str, bytes: &[u8]) -> Self {
        Self { text: bytes.into(), dialect: fractint::detect(name, bytes), ..Self::default() }
    }

    /// Puts the options over whatever a stored picture says about the same things.
    pub fn apply(&mut self, options: &Options) {
        let (old, new) = (&mut self.overrides, options.overrides());
        if !new.settings.is_empty() {
            // Settings apply first, so the other stored flags would win over the new ones.
            old.settings.extend(old.defines.drain(..).map(|(name, value)| format!("let {name} = {value}")));
            old.settings.extend(old.size.take().map(|size| format!("size {size}")));
            old.settings.extend(old.iterations.take().map(|count| format!("iterations {count}")));
            old.settings.extend(old.seed.take().map(|seed| format!("seed {seed}")));
        }
        self.sweeps.retain(|sweep| match sweep {
            Sweep::Iterations(..) => new.iterations.is_none(),
            Sweep::Seed(..) => new.seed.is_none(),
            Sweep::Define(name, ..) => new.defines.iter().all(|(other, _)| other != name),
        });
        for sweep in &options.sweeps {
            self.sweeps.retain(|other| other.rank() != sweep.rank());
            self.sweeps.push(sweep.clone());
        }
        self.sweeps.sort_by_key(|sweep| sweep.rank().0);
        self.frames = options.frames.or(self.frames.filter(|_| !self.sweeps.is_empty()));
        self.entry.clone_from(&options.entry);
        old.iterations = new.iterations.or(old.iterations);
        old.seed = new.seed.or(old.seed);
        old.size = new.size.or(old.size.take());
        old.settings.extend(new.settings);
        new.defines.into_iter().for_each(|(name, value)| self.define(name, value));
    }

    /// The recipe of the picture in which every sweep has its first value.
    pub fn at_start(&self) -> Self {
        let mut start = Self { sweeps: Vec::new(), frames: None, ..self.clone() };
        for sweep in &self.sweeps {
            match sweep {
                Sweep::Iterations(first, _) => start.overrides.iterations = Some(*first),
                Sweep::Seed(first, _) => start.overrides.seed = Some(*first),
                Sweep::Define(name, first, _) => start.define(name.clone(), first.clone()),
            }
        }
        start
    }

    /// Definitions are kept in order of name, so that equal pictures are equal files.
    pub fn define(&mut self, name: String, value: String) {
        let defines = &mut self.overrides.defines;
        defines.retain(|(other, _)| *other != name);
        defines.insert(defines.partition_point(|(other, _)| *other < name), (name, value));
    }
}

pub(crate) fn without_folder(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// Where the path of each `palette "…"` is.
fn palette_paths(text: &str) -> Vec<std::ops::Range<usize>> {
    const KEYWORD: &str = "palette";
    let path_after = |(at, _): (usize, &str)| {
        let value = text[at + KEYWORD.len()..].trim_start_matches(|c: char| c.is_whitespace() || ":=.".contains(c));
        let path = value.strip_prefix('"')?;
        let length = path.find(['"', '\n']).filter(|&end| path[end..].starts_with('"'))?;
        Some(text.len() - path.len()..text.len() - path.len() + length)
    };
    text.to_ascii_lowercase().match_indices(KEYWORD).filter_map(path_after).collect()
}

pub(crate) fn names_palette(text: &str, path: &str) -> bool {
    palette_paths(text).into_iter().any(|place| text[place] == *path)
}

/// The same text, with the folder taken out of each `palette "…"`.
pub(crate) fn without_palette_folders(text: &str) -> String {
    let (mut kept, mut done) = (String::new(), 0);
    for path in palette_paths(text) {
        kept.extend([&text[done..path.start], without_folder(&text[path.clone()])]);
        done = path.end;
    }
    kept + &text[done..]
}
