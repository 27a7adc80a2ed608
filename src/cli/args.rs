//! The command line, and its help.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueHint, value_parser};
use lsys::{Detail, ExpandOptions, Format, Options, RenderOptions};

/// Draws L-systems and their fractal relatives from short scripts.
#[derive(Parser)]
#[command(
    name = "lsys",
    version,
    arg_required_else_help = true,
    after_help = "\
Start here:
  lsys examples snowflake > snowflake.lsys
  lsys run snowflake.lsys"
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Report only warnings and errors
    #[arg(short, long, global = true, help_heading = "General")]
    pub quiet: bool,
    /// Use this many threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = value_parser!(u16).range(1..=1024), help_heading = "General")]
    pub threads: Option<u16>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Draw a script as SVG, PNG, PDF or CSV
    #[command(after_help = "\
Examples:
  lsys run snowflake.lsys
  lsys run snowflake.lsys -n 1000 -o limit.png
  lsys run snowflake.lsys --size a4 --set 'stroke navy' -o print.pdf
  lsys examples dragon | lsys run - -o dragon.svg")]
    Run(RunArgs),
    /// Print an L-system's word
    #[command(after_help = "\
Examples:
  lsys expand snowflake.lsys -n 2
  lsys expand snowflake.lsys -n 100 --range 1000000..1000060")]
    Expand {
        /// The script, or - for standard input
        #[arg(value_hint = ValueHint::FilePath)]
        file: PathBuf,
        /// Print only modules A up to B, counted from 0 and without B
        #[arg(long, value_name = "A..B", value_parser = range)]
        range: Option<ExpandOptions>,
        /// Apply the `interpret` rules first
        #[arg(long)]
        interpret: bool,
        #[command(flatten)]
        script: ScriptArgs,
    },
    /// Measure a figure without drawing it
    #[command(after_help = "\
Examples:
  lsys stats snowflake.lsys -n 100
  lsys stats snowflake.lsys --box-count --crossings --json")]
    Stats {
        /// The script, or - for standard input
        #[arg(value_hint = ValueHint::FilePath)]
        file: PathBuf,
        /// Print one JSON object instead of a table
        #[arg(long)]
        json: bool,
        /// Also measure the dimension by counting boxes
        #[arg(long)]
        box_count: bool,
        /// Also find whether any two segments cross
        #[arg(long)]
        crossings: bool,
        #[command(flatten)]
        script: ScriptArgs,
    },
    /// Report the errors and warnings in scripts
    #[command(after_help = "Example:\n  lsys check *.lsys")]
    Check {
        /// The scripts, or - for standard input
        #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
        files: Vec<PathBuf>,
        #[command(flatten)]
        script: ScriptArgs,
    },
    /// List the bundled examples, or print one
    #[command(after_help = "Example:\n  lsys examples dragon > dragon.lsys")]
    Examples {
        /// The example to print
        name: Option<String>,
    },
    /// List the entries of a Fractint .l or .ifs file
    #[command(after_help = "Examples:\n  lsys list plants.l\n  lsys run plants.l --entry Bush -n 5")]
    List {
        /// The file, or - for standard input
        #[arg(value_hint = ValueHint::FilePath)]
        file: PathBuf,
    },
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(lsys completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct RunArgs {
    /// The script, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    /// The file to write, or - for standard output [default: the script's name, in the current folder]
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// svg, png, pdf, csv, gif or apng [default: by the extension of OUT, or else svg for lines and png for the rest]
    #[arg(short, long, value_parser = format)]
    pub format: Option<Format>,
    /// Draw every segment, however small
    #[arg(long, conflicts_with = "detail")]
    exact: bool,
    /// Simplify parts smaller than this many pixels
    #[arg(long, value_name = "PX", value_parser = positive)]
    detail: Option<f64>,
    /// Pixels to the inch of the page [default: 96]
    #[arg(long, value_name = "N", value_parser = positive)]
    dpi: Option<f64>,
    #[command(flatten)]
    pub script: ScriptArgs,
}

#[derive(Args)]
#[command(next_help_heading = "Changing the script")]
pub struct ScriptArgs {
    /// The number of generations, or the escape limit
    #[arg(short = 'n', long, value_name = "N")]
    iterations: Option<u32>,
    /// The seed for chance
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// The page: 800, 800x600, '120mm x 80mm', a4, 'letter landscape'
    #[arg(long, value_name = "S")]
    size: Option<String>,
    /// Replace the value of a `let`
    #[arg(short = 'D', long = "define", value_name = "NAME=VALUE", value_parser = assignment)]
    defines: Vec<(String, String)>,
    /// Add or replace a setting, as in --set 'angle 45'
    #[arg(long = "set", value_name = "STATEMENT")]
    settings: Vec<String>,
    /// The entry of a Fractint file
    #[arg(long, value_name = "NAME")]
    entry: Option<String>,
    /// Raise or lower a limit, as in --limit segments=1e9
    #[arg(long = "limit", value_name = "NAME=N", value_parser = limit)]
    limits: Vec<(String, u64)>,
}

impl ScriptArgs {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.iterations = self.iterations;
        options.seed = self.seed;
        options.size.clone_from(&self.size);
        options.defines.clone_from(&self.defines);
        options.settings.clone_from(&self.settings);
        options.entry.clone_from(&self.entry);
        options.limits.clone_from(&self.limits);
        options
    }
}

impl RunArgs {
    pub fn render_options(&self) -> RenderOptions {
        let mut options = RenderOptions::default();
        options.detail = if self.exact { Detail::Exact } else { self.detail.map_or(Detail::Auto, Detail::Pixels) };
        options.dpi = self.dpi;
        options
    }
}

pub const FORMATS: &str = "the formats are svg, png, pdf, csv, gif and apng";

fn format(text: &str) -> Result<Format, &'static str> {
    Format::from_extension(text).ok_or(FORMATS)
}

fn positive(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|number: &f64| number.is_normal() && *number > 0.0).ok_or("expected a number above 0")
}

fn range(text: &str) -> Result<ExpandOptions, lsys::Error> {
    let mut options = ExpandOptions::default();
    options.set_range(text).map(|()| options)
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let parts = text.split_once('=').map(|(name, value)| (name.trim().to_owned(), value.trim().to_owned()));
    parts.filter(|(name, value)| !name.is_empty() && !value.is_empty()).ok_or("expected a name, `=` and a value")
}

fn limit(text: &str) -> Result<(String, u64), &'static str> {
    let (name, value) = assignment(text)?;
    let value = value.parse().ok().filter(|value: &f64| *value >= 0.0 && value.fract() == 0.0);
    Ok((name, value.ok_or("expected a whole number after `=`")? as u64))
}
