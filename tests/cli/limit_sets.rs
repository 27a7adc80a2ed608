//! A figure keeps its look as it grows: past the size at which it is summarised, and past the size of a pixel.

use crate::harness::{Folder, Picture, picture, repository};

const TAPERED: &str = "axiom A(1); angle 35; size 400; A(s) -> !(s/4)F(s)[+A(s*0.6)][-A(s*0.6)]";
const TRIANGLES: &str = "shape [0, 1, polar(1, 60), 0]; map z -> z/2; map z -> (z+1)/2; map z -> (z+polar(1, 60))/2
    size 256; fill crimson";
const POLYGONS: &str = "axiom A; angle 120; heading 0; size 256; fill crimson
    A -> @scale(0.5) A f A +f- A -f+ @scale(2); interpret A -> [{f+f+f}]";
const CROWN: &str = "axiom A; angle 35; camera 30, 15; color by depth; size 100x100; width 2px; focus 40%; zoom 2e4
    A -> F[&@scale(0.65)A]/(120)[&@scale(0.65)A]/(120)[&@scale(0.65)A]";

fn example(name: &str) -> String {
    std::fs::read_to_string(repository(&format!("examples/{name}.lsys"))).unwrap()
}

fn count(picture: &Picture, is_such: impl Fn([i32; 3]) -> bool) -> usize {
    picture.pixels.iter().filter(|pixel| is_such(pixel.map(i32::from))).count()
}

fn is_crimson([red, green, _]: [i32; 3]) -> bool {
    red > 200 && green < 90
}

fn is_dark(pixel: [i32; 3]) -> bool {
    pixel.iter().all(|&channel| channel < 110)
}

fn is_green([red, green, blue]: [i32; 3]) -> bool {
    green > red + 20 && green > blue + 20
}

/// How many pixels differ by more than `near` in a channel.
#[track_caller]
fn unlike(a: &Picture, b: &Picture, near: u8) -> usize {
    assert_eq!((a.width, a.height), (b.width, b.height));
    a.pixels.iter().zip(&b.pixels).filter(|(a, b)| (0..3).any(|i| a[i].abs_diff(b[i]) > near)).count()
}

#[test]
fn a_tapered_tree_is_symmetric_and_framed_alike_walked_or_summarised() {
    let [walked, summarised] = ["12", "13"].map(|n| picture(TAPERED, &["-n", n]));
    assert!(walked.width.abs_diff(summarised.width) <= 1 && walked.height == summarised.height);
    let pixels = summarised.pixels.chunks(summarised.width).flat_map(|row| row.iter().rev().copied()).collect();
    assert_eq!(unlike(&summarised, &Picture { pixels, ..summarised }, 128), 0);
    let exact = |limits: &[&str]| picture(TAPERED, &[&["-n", "13", "--exact"], limits].concat());
    assert_eq!(unlike(&exact(&[]), &exact(&["--limit", "nodes=0"]), 8), 0);
}

#[test]
fn filled_shapes_under_a_pixel_show_their_set() {
    for script in [format!("{TRIANGLES}; stroke none"), TRIANGLES.to_owned(), POLYGONS.to_owned()] {
        for n in ["8", "10", "12", "18", "21", "25"] {
            // A side is 236 px, so the set touches about 236^1.585 pixels, or 5,800.
            let picture = picture(&script, &["-n", n]);
            let crimson = count(&picture, is_crimson);
            assert!((4000..12_000).contains(&crimson), "{crimson} pixels at {n} of {script}");
            assert_eq!(count(&picture, is_dark), 0, "at {n} of {script}");
        }
    }
}

#[test]
fn an_outline_stays_where_it_was_asked_for_or_is_needed() {
    for (more, n) in [("", "2"), ("stroke black", "8")] {
        assert!(count(&picture(&format!("{TRIANGLES}; {more}"), &["-n", n]), is_dark) > 1000, "{more}");
    }
    assert!(count(&picture(TRIANGLES, &["-n", "8", "--set", "fill ivory"]), is_dark) > 1000);
    assert_eq!(count(&picture(TRIANGLES, &["-n", "10", "--set", "stroke none", "--exact"]), is_crimson), 0);
}

#[test]
fn a_camera_leaves_a_flat_figure_exact() {
    let folder = Folder::with_script(&example("sierpinski-triangle"));
    let run = |more: &[&str]| {
        folder.ok(&[&["run", "a.lsys", "-n", "300", "--size", "200x200", "-f", "png", "-o", "-"], more].concat())
    };
    let (front, aside) = (run(&[]), run(&["--set", "camera 1, 0"]));
    assert!(!aside.stderr.contains("precision"), "{}", aside.stderr);
    assert_eq!(unlike(&Picture::decode(&front.bytes), &Picture::decode(&aside.bytes), 96), 0);
}

#[test]
fn a_dense_crown_in_colour_is_drawn_from_what_is_in_front() {
    let limited = ["-n", "30", "--limit", "segments=30000"];
    Folder::with_script(CROWN).fails(1, &[&["run", "a.lsys", "-o", "a.png", "--detail", "16"], &limited[..]].concat());
    assert!(unlike(&picture(CROWN, &limited), &picture(CROWN, &["-n", "30", "--exact"]), 32) < 10);
}

#[test]
fn parts_that_shrink_in_one_direction_only_are_drawn_once() {
    let uneven = example("cantor").replace("Part(s*rest) f(s*gap)", "Part(s*0.25) f(s*(0.75 - rest))");
    for script in [example("cantor"), uneven] {
        let picture = picture(&script, &["-n", "60", "--size", "400"]);
        let [_, top, _, bottom] = picture.ink_bounds().unwrap();
        assert!(top < 30 && bottom > 370, "the rows run from {top} to {bottom}");
    }
}

#[test]
fn depth_colours_spread_over_the_depths_that_show() {
    let plant = picture(&example("plant"), &["-n", "60", "--size", "300"]);
    let (green, brown) = (count(&plant, is_green), count(&plant, |[red, green, _]| red < 120 && red > green));
    assert!(green > 3 * brown && brown > 200, "{green} green and {brown} brown");

    let tree = "axiom A(1); angle 35; size 200; color by depth; A(s) -> F(s)[+A(s/2)][-A(s/2)]; iterations 14";
    assert_eq!(unlike(&picture(tree, &["--exact"]), &picture(tree, &["--exact", "--limit", "nodes=0"]), 8), 0);
}

#[test]
fn a_plant_with_no_palette_is_green_and_a_tiling_is_not() {
    let bush = "axiom A; angle 22.5; iterations 5; size 200; A -> [&FL!A]/////'[&FL!A]///////'[&FL!A]
        F -> S/////F; S -> FL; L -> ['''^^{-f+f+f-|-f+f+f}]";
    let (bush, is_purple) = (picture(bush, &[]), |[red, green, blue]: [i32; 3]| red > green + 20 && blue > green + 20);
    assert!(count(&bush, is_green) > 1000 && count(&bush, is_purple) == 0);
    assert!(count(&picture("axiom ['F]+[''F]; iterations 0; size 200; width 3px", &[]), is_purple) > 300);
}

#[test]
fn the_generation_that_is_offered_for_a_blank_picture_draws() {
    let folder = Folder::with_script("axiom A; A -> B; B -> C; C -> F; F -> A");
    let said = folder.ok(&["run", "a.lsys", "-n", "4"]).stderr;
    assert!(said.contains("try `-n 7`"), "{said}");
    assert!(!folder.ok(&["run", "a.lsys", "-n", "7"]).stderr.contains("nothing is drawn"));
    let said = Folder::with_script("axiom A; A -> A; B -> F").ok(&["run", "a.lsys", "-n", "4"]).stderr;
    assert!(said.contains("nothing is drawn") && !said.contains("try `-n"), "{said}");
}
