//! Chaos games and orbits.

use crate::harness::{Folder, picture, stats};

const SIERPINSKI: &str = "map z -> z/2; map z -> z/2 + 1/2; map z -> z/2 + i/2";

fn csv(script: &str, args: &[&str]) -> String {
    Folder::with_script(script).ok(&[&["run", "a.lsys", "-f", "csv", "-o", "-"], args].concat()).stdout
}

#[test]
fn the_chaos_game_draws_the_attractor_in_the_colours_of_its_maps() {
    let script = format!("{SIERPINSKI}; size 64; margin 0; palette red, lime, blue; color by map");
    let picture = picture(&script, &[]);
    let main_channel = |x, y| (0..3).max_by_key(|&channel| picture.at(x, y)[channel]).unwrap();
    assert_eq!([main_channel(0, 63), main_channel(60, 63), main_channel(0, 3)], [0, 1, 2]);
    assert_eq!([picture.at(24, 40), picture.at(50, 10)], [[255; 3]; 2]);
}

#[test]
fn points_along_a_curve_are_wide_enough_to_see() {
    let thickness = |width: &str| {
        let [_, top, _, bottom] =
            picture(&format!("map z -> z/2; map z -> z/2 + 1; size 600x101; {width}"), &[]).ink_bounds().unwrap();
        bottom - top + 1
    };
    assert_eq!([thickness(""), thickness("width 1px")], [3, 1]);
}

#[test]
fn points_follow_the_seed_and_not_the_threads() {
    let script = format!("{SIERPINSKI}; map z -> sin(z)/3 + random(); points 40000");
    let first = csv(&script, &["--threads", "1"]);
    assert_eq!(first.lines().count(), 40_001);
    assert!(first == csv(&script, &["--threads", "3"]));
    assert!(first != csv(&script, &["--seed", "1"]));
}

#[test]
fn weights_set_how_often_each_map_is_used() {
    let points = csv("map z -> z/3 : 1; map z -> z/3 + 2/3 : 3; map z -> z/3 + 9 : 0; points 20000", &[]);
    let xs: Vec<f64> = points.lines().skip(1).map(|row| row.split(',').next().unwrap().parse().unwrap()).collect();
    assert!((4750..5250).contains(&xs.iter().filter(|&&x| x < 0.5).count()));
    assert!(xs.iter().all(|&x| x <= 1.0));
}

#[test]
fn maps_that_do_not_contract_are_pointed_at() {
    let said = Folder::with_script("map z -> z/2\nmap z -> 3*z + 1").fails(1, &["run", "a.lsys"]);
    assert!(said.contains("the maps do not contract") && said.contains("a.lsys:2:"), "{said}");
}

#[test]
fn a_few_points_are_discs_in_svg_and_many_are_an_image() {
    let svg = |points: u32| {
        let folder = Folder::with_script(&format!("{SIERPINSKI}; size 200; points {points}"));
        folder.ok(&["run", "a.lsys", "-f", "svg", "-o", "-"]).stdout
    };
    assert!(!svg(50).contains("<image"));
    assert!(svg(100_000).contains("data:image/png;base64,"));
}

#[test]
fn an_orbit_starts_at_its_start_and_ends_where_it_overflows() {
    assert_eq!(csv("orbit z -> i*z + 1; from 2; points 3", &[]), "x,y\n2,0\n1,2\n-1,1\n");
    let said = Folder::with_script("from 2\norbit z -> z^2").ok(&["run", "a.lsys"]).stderr;
    assert_eq!(said.matches("the orbit ends at point 10").count(), 1, "{said}");
    assert!(said.contains("a.lsys:2:"), "{said}");
}

#[test]
fn too_many_points_are_refused() {
    for figure in [SIERPINSKI, "orbit z -> i*z + 1"] {
        let said = Folder::with_script(&format!("{figure}\npoints 1e12")).fails(1, &["run", "a.lsys"]);
        assert!(said.contains("1,000,000,000,000 points") && said.contains("a.lsys:2:"), "{said}");
    }
}

#[test]
fn boxes_measure_the_dimension_of_a_chaos_game() {
    let measured = stats(&format!("{SIERPINSKI}; points 1e6"), &["--box-count"]);
    let difference = measured["box_dimension"].as_f64().unwrap() - measured["dimension"].as_f64().unwrap();
    assert!(difference.abs() < 0.03, "{measured}");
}
