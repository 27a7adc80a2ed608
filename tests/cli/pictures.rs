//! What line figures look like: fitting, ink and order.

use crate::harness::{Folder, Picture, picture};

const WHITE: [u8; 3] = [255; 3];
const RED: [u8; 3] = [255, 0, 0];
const BLUE: [u8; 3] = [0, 0, 255];

fn svg(script: &str) -> String {
    Folder::with_script(script).ok(&["run", "a.lsys", "-o", "-"]).stdout
}

/// The letters of all path data.
fn path_commands(svg: &str) -> String {
    svg.split(" d=\"")
        .skip(1)
        .flat_map(|rest| rest.split('"').next())
        .flat_map(str::chars)
        .filter(char::is_ascii_alphabetic)
        .collect()
}

fn ink_in_column(picture: &Picture, x: usize) -> usize {
    (0..picture.height).filter(|&y| picture.at(x, y)[1] < 128).count()
}

#[test]
fn a_figure_is_fitted_centred_and_unclipped() {
    let scripts = [
        "axiom F+F+F; angle 120; n = 0",
        "axiom F; heading 0; n = 0",
        "axiom F; n = 0",
        "axiom F+F; width 60px; n = 0",
        "axiom !(0.8)F+F; n = 0",
        "axiom F@dot(2); n = 0",
        "axiom F; F -> F+F-F-F+F; n = 30",
    ];
    for script in scripts {
        for size in ["300", "300x200"] {
            let picture = picture(script, &["--size", size]);
            let [left, top, right, bottom] = picture.ink_bounds().unwrap();
            let (right, bottom) = (picture.width - 1 - right, picture.height - 1 - bottom);
            assert!(left.abs_diff(right) <= 1 && top.abs_diff(bottom) <= 1, "{script} is off centre");
            assert!((5..=14).contains(&left.min(top)), "{script} has a margin of {}", left.min(top));
        }
    }
}

#[test]
fn connected_steps_make_one_stroke_and_straight_ones_merge() {
    assert_eq!(path_commands(&svg("axiom FFF+FF+FFF+FF; n = 0")), "mvhvz");
    assert_eq!(path_commands(&svg("axiom FFfFF; n = 0")), "mvmv");
}

#[test]
fn scale_gives_the_true_size() {
    let text = svg("axiom FFFF+FF; scale 10mm; margin 5mm; width 2mm; n = 0");
    assert!(text.contains("width=\"32mm\"") && text.contains("height=\"52mm\""), "{text}");
}

#[test]
fn a_figure_that_draws_nothing_says_why() {
    let said = Folder::with_script("axiom A; A -> FA; n = 0").ok(&["run", "a.lsys"]).stderr;
    assert!(said.contains("nothing is drawn") && said.contains("`-n 1`"), "{said}");
    for ink in ["stroke none", "stroke white", "stroke navy; background navy"] {
        let said = Folder::with_script(&format!("axiom F; n = 0; {ink}")).ok(&["run", "a.lsys"]).stderr;
        assert!(said.contains("nothing shows"), "{ink}: {said}");
    }
}

#[test]
fn colours_follow_the_path_the_depth_and_the_turtle() {
    let line = |script: &str| {
        picture(&format!("{script}; heading 0; palette red, blue; width 6px; size 200x20; margin 0; n = 0"), &[])
    };
    let path = line("axiom F; color by path");
    // The round end of each later piece reaches back by half the width.
    assert!(path.at(5, 10)[0] > 245 && path.at(195, 10)[2] > 245 && path.at(97, 10)[0].abs_diff(128) < 5);
    for script in ["axiom F[F]; color by depth", "axiom F'F", "axiom F'(3)F", "axiom F@color(blue)F"] {
        assert_eq!([line(script).at(50, 10), line(script).at(150, 10)], [RED, BLUE], "{script}");
    }
}

#[test]
fn a_branch_tapers_to_its_own_width() {
    let picture = picture("axiom !(0.2)F!(0.1)F; heading 0; center 1; span 2; size 400x100; n = 0", &[]);
    let widths = [100, 230, 260, 310].map(|x| ink_in_column(&picture, x));
    assert_eq!([widths[0], widths[3]], [40, 20]);
    assert!(widths.is_sorted_by(|wider, narrower| wider > narrower), "{widths:?}");
}

#[test]
fn fills_lie_under_their_outlines() {
    for axiom in ["F+F+F+F", "{F+F+F+F}"] {
        let picture =
            picture(&format!("axiom {axiom}; fill red; stroke blue; width 20px; margin 0; size 100; n = 0"), &[]);
        assert_eq!([picture.at(50, 50), picture.at(17, 50), picture.at(3, 50)], [RED, BLUE, BLUE]);
    }
    assert_eq!(picture("axiom F+F+F; fill red; size 100; n = 0", &[]).at(50, 50), WHITE);
}

#[test]
fn nearer_parts_cover_farther_ones() {
    let cross = "axiom [^f&@color(red)F|FF][+@color(blue)F|FF]; width 10px; size 100x100; n = 0";
    assert_eq!(picture(cross, &[]).at(50, 50), RED);
    assert_eq!(picture(cross, &["--set", "camera 180, 0"]).at(50, 50), BLUE);
}

#[test]
fn a_seed_gives_the_same_bytes_on_any_number_of_threads() {
    let folder = Folder::with_script(
        "axiom AFB; ignore +-F; n = 11; A -> AF[+B]A : 1; A -> B-FA : 1; A < B -> F(random())BA; B -> BA",
    );
    let run = |args: &[&str]| folder.ok(&[&["run", "a.lsys", "-f", "png", "-o", "-"], args].concat()).bytes;
    assert!(run(&["--threads", "1"]) == run(&["--threads", "5"]));
    assert!(run(&[]) != run(&["--seed", "1"]));
}
