//! Ink that must be even: fills that share an edge, and translucent lines that meet.

use crate::harness::{Folder, Picture, picture};

const PAGE: &str = "n = 0; heading 0; size 200x200; center 0; span 4";
const BLUE: [u8; 3] = [0, 0, 255];
const RED: [u8; 3] = [255, 0, 0];
/// One and two layers of `HALF` on white.
const HALF: &str = "#0000ff80";
const ONCE: [u8; 3] = [127, 127, 255];
const TWICE: [u8; 3] = [63, 63, 255];

/// Two shapes that together cover the unit disc, and meet along the turtle's heading.
const HALVES: [[&str; 2]; 5] = [
    // Triangles that wind the same way, and opposite ways.
    ["[f(-2){+(45)f(sqrt(8))-(90)f(sqrt(8))}]", "[f(2)|{+(45)f(sqrt(8))-(90)f(sqrt(8))}]"],
    ["[f(-2){+(45)f(sqrt(8))-(90)f(sqrt(8))}]", "[f(-2){-(45)f(sqrt(8))+(90)f(sqrt(8))}]"],
    // No corner is shared.
    ["[f(-1.2){f(2.4)+f(1.2)+f(2.4)}]", "[f(-1.4){f(1.5)-f(1.2)-f(1.5)}][f(0.1){f(1.5)-f(1.3)-f(1.5)}]"],
    // A hook, which cannot all be seen from its middle.
    ["[f(-1.2){f(2.4)+f(1.2)+f(2.2)-f(3)-f(2)+f(0.1)+f(2.2)}]", "[f(-1.2){f(2.4)-f(1.2)-f(2.4)}]"],
    // Closed strokes.
    ["[f(-1.2)@color(none)F(2.4)+F(1.2)+F(2.4)+F(1.2)]", "[f(1.2)|@color(none)F(2.4)+F(1.2)+F(2.4)+F(1.2)]"],
];

/// What is drawn between the two halves: nothing, or a line away from them.
const BETWEEN: [&str; 2] = ["", "[|f(1.7)+f(1.4)@color(red)F(0.1)]"];

fn halves(color: &str, [first, second]: [&str; 2], between: &str) -> String {
    format!("axiom +(17){first}{between}{second}; fill {color}; {PAGE}")
}

/// The colours of the pixels within a radius of the middle, in units.
fn colors_within(picture: &Picture, radius: f64) -> Vec<[u8; 3]> {
    let offset = |pixel: usize| (pixel as f64 + 0.5 - 100.0) / 50.0;
    let is_within = |&at: &usize| libm::hypot(offset(at % 200), offset(at / 200)) < radius;
    let mut colors: Vec<_> = (0..200 * 200).filter(is_within).map(|at| picture.pixels[at]).collect();
    colors.sort_unstable();
    colors.dedup();
    colors
}

fn file(script: &str, format: &str) -> Vec<u8> {
    Folder::with_script(script).ok(&["run", "a.lsys", "--no-source", "-f", format, "-o", "-"]).bytes
}

/// Points in the whole steps of a vector file.
type Outline = Vec<[i64; 2]>;

/// The parts of a `path` element that has no arcs.
pub fn svg_outlines(element: &str) -> Vec<Outline> {
    let data = element.strip_prefix("<path d=\"").and_then(|rest| rest.split('"').next()).unwrap_or("");
    let (mut outlines, mut at) = (Vec::<Outline>::new(), [0, 0]);
    for (command, numbers) in data.matches(char::is_alphabetic).zip(data.split(char::is_alphabetic).skip(1)) {
        match command {
            "m" => outlines.push(Vec::new()),
            "z" => at = outlines.last().unwrap()[0],
            _ => {}
        }
        let numbers: Vec<i64> = numbers.replace('-', " -").split_whitespace().map(|n| n.parse().unwrap()).collect();
        for step in numbers.chunks(if "hv".contains(command) { 1 } else { 2 }) {
            at[usize::from(command == "v")..].iter_mut().zip(step).for_each(|(at, step)| *at += step);
            outlines.last_mut().unwrap().push(at);
        }
    }
    outlines
}

/// The outlines of each filled path of an SVG.
fn svg_fills(script: &str) -> Vec<Vec<Outline>> {
    let svg = String::from_utf8(file(script, "svg")).unwrap();
    svg.lines().filter(|line| line.starts_with("<path") && line.contains("fill=")).map(svg_outlines).collect()
}

/// The dictionary and the operators of each stream of a PDF.
fn pdf_streams(script: &str) -> Vec<(String, String)> {
    let pdf = file(script, "pdf");
    let text: String = pdf.iter().map(|&byte| if byte.is_ascii() { char::from(byte) } else { '?' }).collect();
    let stream = |(at, start): (usize, &str)| {
        let mut operators = vec![0; 1 << 22];
        let (operators, _) = zlib_rs::decompress_slice(&mut operators, &pdf[at + start.len()..], Default::default());
        (text[..at].rsplit(" obj").next().unwrap().to_owned(), String::from_utf8(operators.to_vec()).unwrap())
    };
    text.match_indices(">>\nstream\n").map(stream).collect()
}

/// The outlines of each filled path of a PDF, after the background.
fn pdf_fills(script: &str) -> Vec<Vec<Outline>> {
    let (mut fills, mut path) = (Vec::new(), Vec::<Outline>::new());
    for line in pdf_streams(script).iter().flat_map(|(_, operators)| operators.lines()) {
        match line.split(' ').collect::<Vec<_>>()[..] {
            [x, y, "m"] => path.push(vec![[x, y].map(|n| n.parse().unwrap())]),
            [x, y, "l"] => path.last_mut().unwrap().push([x, y].map(|n| n.parse().unwrap())),
            ["f"] => fills.push(std::mem::take(&mut path)),
            ["S"] => path.clear(),
            _ => {}
        }
    }
    fills.split_off(1)
}

/// Whether a path is one outline that goes round the middle of the page and keeps most of a unit away from it, so
/// that it has no edge there to show as a seam.
fn is_whole_in_the_middle(path: &[Outline]) -> bool {
    const STEPS_IN_UNIT: f64 = 500_000.0;
    let points: Vec<_> = path[0].iter().map(|at| at.map(|steps| steps as f64 / STEPS_IN_UNIT - 2.0)).collect();
    let edges = || points.iter().zip(points.iter().cycle().skip(1));
    let crossings =
        edges().filter(|(a, b)| (a[1] > 0.0) != (b[1] > 0.0) && (a[0] * b[1] > a[1] * b[0]) == (b[1] > 0.0));
    let is_clear = edges().all(|(a, b)| {
        let along = |axis: usize, step: i32| a[axis] + (b[axis] - a[axis]) * f64::from(step) / 100.0;
        (0..100).all(|step| libm::hypot(along(0, step), along(1, step)) > 0.9)
    });
    path.len() == 1 && crossings.count() % 2 == 1 && is_clear
}

#[test]
fn fills_that_share_an_edge_are_one() {
    for (shapes, between) in HALVES.into_iter().flat_map(|shapes| BETWEEN.map(|between| (shapes, between))) {
        for (color, expected) in [("blue", BLUE), (HALF, ONCE)] {
            let script = halves(color, shapes, between);
            assert_eq!(colors_within(&picture(&script, &[]), 1.0), [expected], "{script}");
            assert!(
                [svg_fills(&script), pdf_fills(&script)].iter().all(|fills| is_whole_in_the_middle(&fills[0])),
                "{script}"
            );
        }
    }
}

#[test]
fn a_triangle_of_4096_tiles_is_one_triangle() {
    let script = "shape [0, 1, i, 0]; map z -> z/2; map z -> (z + 1)/2; map z -> (z + i)/2; map z -> (1 + i - z)/2; \
                  n = 6; fill blue; stroke none";
    for fills in [svg_fills(script), pdf_fills(script)] {
        assert_eq!((fills.len(), fills[0].len(), fills[0][0].len()), (1, 1, 3));
    }
}

#[test]
fn a_mark_between_two_fills_stays_over_one_and_under_the_other() {
    let across = "[+f(-0.8)@color(red)!(0.2)F(1.6)]";
    for (color, under) in [("blue", BLUE), (HALF, [127, 0, 128])] {
        let picture = picture(&halves(color, HALVES[0], across), &[]);
        assert_eq!([picture.at(93, 76), picture.at(107, 124)], [RED, under], "{color}");
    }
    // To either side of the line, opaque fills still have no seam.
    let picture = picture(&halves("blue", HALVES[0], across), &[]);
    assert!((115..140).all(|x| (70..110).all(|y| picture.at(x, y) == BLUE)));
}

#[test]
fn a_shape_keeps_its_hole_and_its_lobes_beside_another() {
    let neighbour = "[f(-1.5){f(3)-f(1)-f(3)}]";
    let ring = "[f(-1.5){f(3)+f(1.5)+f(3)+f(1)+f(1)+f(0.5)-f(1)-f(0.5)-f(2)}]";
    for (color, ink) in [("blue", BLUE), (HALF, ONCE)] {
        let picture = picture(&format!("axiom {ring}{neighbour}; fill {color}; {PAGE}"), &[]);
        assert_eq!([picture.at(100, 62), picture.at(150, 62), picture.at(100, 120)], [[255; 3], ink, ink]);
    }
    // The small lobe of this bow winds backwards, over the neighbour, and would cancel it in one path.
    let bow = "[f(-1.5){f(2)-f(0.5)+f(0.5)+f(1.5)+f(2.5)}]";
    let script = format!("axiom {bow}{neighbour}; fill blue; {PAGE}");
    for fills in [svg_fills(&script), pdf_fills(&script)] {
        let corners: Vec<_> = fills[1..].iter().map(|path| path[0].len()).collect();
        assert_eq!(corners, [6, 4], "each is drawn again, alone");
    }
}

#[test]
fn translucent_shapes_still_build_up() {
    let at = |axiom: &str, x, y| picture(&format!("axiom {axiom}; stroke {HALF}; {PAGE}"), &[]).at(x, y);
    assert_eq!(at("@dot(1)f(0.5)@dot(1)", 110, 100), TWICE);
    assert_eq!(at("[{f+f+f}]f(0.5){f+f+f}", 135, 75), TWICE);
    // Five quarters round a point each share an edge with the next, and the last lies on the first.
    let quarters = "[{f+f+f}]+".repeat(5);
    assert_eq!([at(&quarters, 125, 75), at(&quarters, 75, 75)], [TWICE, ONCE]);
}

const FORK: &str = "f(-1)!(0.8)F[+(40)!(0.5)F DOT][-(40)!(0.3)F DOT]";

#[test]
fn translucent_branches_of_any_widths_are_even() {
    for dot in ["", "f(0.5)@dot(0.1)"] {
        let script = format!("axiom {}; stroke {HALF}; {PAGE}", FORK.replace("DOT", dot));
        let picture = picture(&script, &[]);
        assert_eq!(colors_within(&picture, 0.35), [ONCE], "{script}");
        assert_eq!(picture.pixels.iter().min(), Some(&ONCE), "{script}");

        let svg = String::from_utf8(file(&script, "svg")).unwrap();
        let group = svg.split("<g opacity=\"0.502\">").nth(1).unwrap().split("</g>").next().unwrap();
        assert!(group.matches("stroke-width").count() == 3 && !group.contains("opacity"), "{svg}");

        let streams = pdf_streams(&script);
        let [(form, lines), (_, page)] = &streams[..] else { panic!("{streams:?}") };
        assert!(form.contains("/Transparency") && lines.matches(" w\n").count() == 3 && !lines.contains("gs"));
        assert!(lines.contains("1 J 1 j"), "{lines}");
        assert!(page.contains("/A128 gs") && page.matches(" Do\n").count() == 1 && !page.contains(" w\n"), "{page}");
    }
}
