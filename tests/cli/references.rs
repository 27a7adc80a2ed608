//! The scripts in `tests/references` must draw the pictures beside them, and give the bytes that `hashes.txt` lists.
//!
//! `LSYS_RENEW` renews references instead of comparing them. It takes names with commas between, such as
//! `taper.png,curve.svg`, or `all`. To add a picture, add its script and renew it.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::harness::{Folder, decode_rgba, repository};

const RENEW: &str = "LSYS_RENEW";
const HASHES: &str = "hashes.txt";

fn reference(name: &str) -> PathBuf {
    repository("tests/references").join(name)
}

fn is_to_be_renewed(name: &str) -> bool {
    env::var(RENEW).is_ok_and(|names| names.split(',').any(|asked| asked == "all" || asked == name))
}

/// The standard output of a command, which is given one of the scripts.
fn output(command: &str, script: &str, flags: &[&str]) -> Result<Vec<u8>, String> {
    let folder = Folder::new();
    folder.write(script, fs::read(reference(script)).unwrap());
    let outcome = folder.lsys(&[&[command, script], flags].concat());
    if outcome.status == 0 { Ok(outcome.bytes) } else { Err(outcome.stderr) }
}

#[track_caller]
fn report(failures: &[String]) {
    let advice = format!("If a change is meant, run this test with {RENEW}=NAME,NAME or {RENEW}=all.");
    assert!(failures.is_empty(), "\n{}\n{advice}\n", failures.join("\n"));
}

#[derive(PartialEq)]
struct Image {
    width: usize,
    height: usize,
    pixels: Vec<[u8; 4]>,
}

impl Image {
    fn decode(png: &[u8]) -> Self {
        let (width, height, pixels) = decode_rgba(png);
        Self { width, height, pixels }
    }

    fn from_fn(width: usize, height: usize, pixel: impl Fn(usize, usize) -> [u8; 4]) -> Self {
        Self { width, height, pixels: (0..width * height).map(|index| pixel(index % width, index / width)).collect() }
    }

    fn at(&self, x: usize, y: usize) -> Option<[u8; 4]> {
        (x < self.width && y < self.height).then(|| self.pixels[y * self.width + x])
    }

    fn save(&self, path: &Path) {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        let mut encoder = png::Encoder::new(fs::File::create(path).unwrap(), self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Rgba);
        encoder.write_header().unwrap().write_image_data(self.pixels.as_flattened()).unwrap();
    }
}

const SAME: [u8; 4] = [255; 4];

/// White where the pixels are the same, and from yellow to red as they differ more.
fn difference(expected: &Image, actual: &Image) -> Image {
    Image::from_fn(expected.width.max(actual.width), expected.height.max(actual.height), |x, y| {
        let largest_step = |(a, b): ([u8; 4], [u8; 4])| (0..4).map(|at| a[at].abs_diff(b[at])).max().unwrap();
        match expected.at(x, y).zip(actual.at(x, y)).map_or(u8::MAX, largest_step) {
            0 => SAME,
            step => [255, 200_u8.saturating_sub(step), 0, 255],
        }
    })
}

fn side_by_side(images: [&Image; 3]) -> Image {
    const GAP: usize = 8;
    const GREY: [u8; 4] = [128, 128, 128, 255];
    let column = images.iter().map(|image| image.width).max().unwrap() + GAP;
    let height = images.iter().map(|image| image.height).max().unwrap();
    Image::from_fn(images.len() * column - GAP, height, |x, y| images[x / column].at(x % column, y).unwrap_or(GREY))
}

/// A script gives its own flags in a comment, as in `# flags: -n 0..3`.
fn check_picture(script: &str, name: &str) -> Result<(), String> {
    let text = fs::read_to_string(reference(script)).unwrap();
    let own_flags = text.lines().find_map(|line| line.split_once(" flags: ")).map_or("", |(_, flags)| flags);
    let flags: Vec<_> =
        ["--no-source", "-f", "png", "-o", "-"].into_iter().chain(own_flags.split_whitespace()).collect();
    let png = output("run", script, &flags)?;
    if is_to_be_renewed(name) {
        fs::write(reference(name), &png).unwrap();
    }
    let expected = Image::decode(&fs::read(reference(name)).map_err(|error| error.to_string())?);
    let actual = Image::decode(&png);
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("references").join(name);
    if expected == actual {
        // It is there only if an earlier run failed.
        _ = fs::remove_file(path);
        return Ok(());
    }
    let difference = difference(&expected, &actual);
    side_by_side([&expected, &actual, &difference]).save(&path);
    let count = difference.pixels.iter().filter(|&&pixel| pixel != SAME).count();
    Err(format!("{count} pixels differ; expected, actual and difference are in {}", path.display()))
}

#[test]
fn scripts_draw_their_reference_pictures() {
    let files = fs::read_dir(reference("")).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let (pictures, mut scripts): (Vec<_>, Vec<_>) =
        files.filter(|name| name != HASHES).partition(|name| name.ends_with(".png"));
    scripts.sort();
    let names: Vec<_> = scripts.iter().map(|script| format!("{}.png", script.rsplit_once('.').unwrap().0)).collect();
    assert!(!pictures.is_empty() && pictures.iter().all(|picture| names.contains(picture)), "a script is missing");
    let failure = |(script, name): (&String, &String)| Some(format!("{name}: {}", check_picture(script, name).err()?));
    report(&scripts.iter().zip(&names).filter_map(failure).collect::<Vec<_>>());
}

/// The 64-bit FNV-1a hash. The standard library's hash may change between releases of Rust.
fn hash(bytes: &[u8]) -> String {
    let mix = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", bytes.iter().fold(0xcbf2_9ce4_8422_2325, mix))
}

/// A line of the list is a name, a hash, and the arguments that give the bytes.
#[test]
fn outputs_have_the_same_bytes_everywhere() {
    let list = fs::read_to_string(reference(HASHES)).unwrap();
    assert!(!list.is_empty());
    let (mut renewed, mut failures) = (String::new(), Vec::new());
    for line in list.lines() {
        let words: Vec<_> = line.split_whitespace().collect();
        let [name, mut expected, command, script, ref flags @ ..] = words[..] else { panic!("too short: {line}") };
        let actual = output(command, script, flags).map(|bytes| hash(&bytes));
        match &actual {
            Ok(actual) if is_to_be_renewed(name) || actual == expected => expected = actual,
            Ok(actual) => failures.push(format!("{name}: the hash is {actual}, not {expected}")),
            Err(said) => failures.push(format!("{name}: {said}")),
        }
        writeln!(renewed, "{name:<20} {expected} {}", words[2..].join(" ")).unwrap();
    }
    if env::var_os(RENEW).is_some() {
        fs::write(reference(HASHES), renewed).unwrap();
    }
    report(&failures);
}
