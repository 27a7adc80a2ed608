//! Fractint's `.l`, `.ifs` and `.map` files, from the command's side.

use crate::harness::{Folder, Picture};

const LIBRARY: &[u8] = b"Notes by Ren\xe9, outside any entry.\r\n\
    { a block with no name }\r\n\
    Comment { Axiom F }\r\n\
    Ridge { ; a brace in a comment: }\r\n  ANGLE=6\r\n  axiom f\r\n  F=F+F-\r\n  X=\r\n  f -F+F\r\n}\r\n\
    Broken {\r\n  Angle 4\r\n}\r\n\
    ../up:high (ignored) {\r\n  Angle 4\r\n  Axiom +F\r\n}\r\n\
    RIDGE {\r\n  Angle 4\r\n  Axiom F\r\n}\r\n\x1aAfter {\r\n}";

fn library() -> Folder {
    let folder = Folder::new();
    folder.write("shapes.L", LIBRARY);
    folder
}

/// The last point that an entry draws, to nine places.
fn end_of(angle: u32, lines: &str) -> [f64; 2] {
    let folder = Folder::new();
    folder.write("a.l", format!("Test {{\nAngle {angle}\n{lines}\n}}\n"));
    let table = folder.ok(&["run", "a.l", "-n", "1", "-f", "csv", "-o", "-"]).stdout;
    let row: Vec<f64> = table.lines().last().unwrap().split(',').map(|value| value.parse().unwrap()).collect();
    [row[1], row[2]].map(|value| (value * 1e9).round() / 1e9)
}

#[test]
fn entries_are_listed_once_and_picked_in_any_case() {
    let folder = library();
    assert_eq!(folder.ok(&["list", "shapes.L"]).stdout, "Ridge\nBroken\n../up:high\n");
    assert_eq!(folder.ok(&["expand", "shapes.L", "--entry", "ridge", "-n", "1"]).stdout, "F+F--F+F\n");
    let first = folder.ok(&["expand", "shapes.L", "-n", "0"]);
    assert!(first.stdout == "F\n" && first.stderr.contains("first of 3"), "{}", first.stderr);
    assert!(folder.fails(1, &["stats", "shapes.L", "--entry", "Broken"]).contains("shapes.L:11:1"));
}

#[test]
fn a_file_saved_again_by_an_editor_is_the_same() {
    let text = "Ridge {\nAngle 6 ; é\nAxiom F\nF=F+F\n}";
    let marked = format!("\u{feff}{text}");
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
    let others = [utf16(&marked, u16::to_le_bytes), utf16(text, u16::to_be_bytes), text.replace('\n', "\r").into()];
    for bytes in others.into_iter().chain([marked.into()]) {
        assert_eq!(Folder::new().piped(&["expand", "-", "--entry", "Ridge", "-n", "1"], bytes).stdout, "F+F\n");
    }
}

#[test]
fn standard_input_is_known_by_its_content() {
    let folder = Folder::new();
    assert_eq!(folder.piped(&["expand", "-", "-n", "1"], LIBRARY).stdout, "F+F--F+F\n");
    assert!(
        folder.piped(&["stats", "-", "--json"], "Dust {\n.5 0 0 .5 0 0 .5\n.5 0 0 .5 1 1 .5 }").stdout.contains("ifs")
    );
    assert_eq!(folder.piped(&["expand", "-", "-n", "1"], "A (1) -> {\nangle 4\naxiom AB\nB -> }").stdout, "{}\n");
    assert_eq!(folder.piped(&["expand", "-", "-n", "1"], "constants {\nangle 4\naxiom B\nB -> }").stdout, "}\n");
    assert_eq!(folder.piped(&["expand", "-", "-n", "1"], "A -> {\nangle 4\naxiom AB\nB -> }").stdout, "{}\n");
}

#[test]
fn an_entrys_name_cannot_lead_out_of_the_folder() {
    let folder = library();
    folder.ok(&["run", "shapes.L", "--entry", "../up:high"]);
    let written: Vec<_> = folder.files().into_iter().filter(|name| name != "shapes.L").collect();
    assert!(matches!(&written[..], [name] if name.ends_with(".svg") && !name.contains(':') && !name.starts_with('.')));
}

#[test]
fn the_turtle_is_fractints() {
    for (angle, lines, end) in [
        (4, "Axiom GF+f", [2.0, 1.0]),
        (4, "Axiom !+F", [0.0, -1.0]),
        (4, "Axiom @2F@IQ4F@1.5.5F", [4.5, 0.0]),
        (4, "Axiom @1XF\nX=5", [1.0, 0.0]),
        (4, "Axiom X\nX=@1\nX=2F", [12.0, 0.0]),
        (4, "Axiom +\\90D/180M@3D", [0.0, -3.0]),
        (4, "Axiom +F\\180D[+\\90@2]FD", [-2.0, 2.0]),
        (4, "Axiom XF\nX=F]+F", [2.0, 0.0]),
        (4, "Axiom XF\nX=[+F", [1.0, 0.0]),
        (3, "Axiom !|F", [-0.5, -0.866025404]),
    ] {
        assert_eq!(end_of(angle, lines), end, "{lines}");
    }
    assert_eq!(end_of(4, "Axiom F%&F^$(1)'F"), [3.0, 0.0], "the commands of scripts are idle here");
}

#[test]
fn colours_are_the_vgas_on_black() {
    let folder = Folder::new();
    folder.write("a.l", "Pens {\nAngle 4\nAxiom FC4F<10F>13F[C2]F\n}");
    let arguments = ["run", "a.l", "--size", "500x40", "--set", "width 20px; margin 0", "-f", "png", "-o", "-"];
    let picture = Picture::decode(&folder.ok(&arguments).bytes);
    assert_eq!(picture.at(250, 1), [0; 3]);
    let pens = [50, 150, 250, 350, 450].map(|x| picture.at(x, 20));
    assert_eq!(pens, [[255; 3], [170, 0, 0], [255, 255, 85], [0, 0, 170], [0, 0, 170]], "pens 15, 4, 14, 1 and 1");
}

#[test]
fn a_system_in_space_is_seen_through_the_camera() {
    let folder = Folder::new();
    folder.write("a.IFS", "Rod (3d) {\n.5 0 0, 0 .5 0, 0 0 .5, 0 0 0, .5\n.5 0 0 0 .5 0\n0 0 .5 1 0 2 .5\n}");
    let width = |camera: &str| {
        let json = folder.ok(&["stats", "a.IFS", "--json", "--set", camera, "--set", "points 20000"]).stdout;
        let bounds = &serde_json::from_str::<serde_json::Value>(&json).unwrap()["bounds"];
        (bounds[2].as_f64().unwrap() - bounds[0].as_f64().unwrap()).round()
    };
    assert_eq!((width("camera 0, 0"), width("camera 90, 0")), (2.0, 4.0));
}

#[test]
fn a_palette_is_found_beside_its_script() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("art")).unwrap();
    folder.write("art/two.map", "0 0 0 black\r\n10 200 30\r\n");
    folder.write("art/a.lsys", "axiom '(1)F; palette \"two.map\"; width 20px; size 40x40");
    assert_eq!(
        Picture::decode(&folder.ok(&["run", "art/a.lsys", "-f", "png", "-o", "-"]).bytes).at(20, 20),
        [10, 200, 30]
    );
    folder.write("art/two.map", "no colours here");
    assert!(folder.fails(1, &["check", "art/a.lsys"]).contains("no colours"));
}
