//! `lsys run`: names, formats, and what happens to files when things go wrong.

use std::io::Read;

use crate::harness::Folder;

const SNOWFLAKE: &str = "axiom F--F--F\nangle 60\niterations 3\nF -> F+F--F+F\n";

#[test]
fn the_picture_is_named_after_the_script_and_announced() {
    let folder = Folder::with_script(SNOWFLAKE);
    let said = folder.ok(&["run", "a.lsys"]);
    assert_eq!(folder.files(), ["a.lsys", "a.svg"]);
    let size = folder.read("a.svg").len() as f64 / 1000.0;
    assert_eq!(said.stderr, format!("wrote a.svg ({size:.2} kB, 1000 × 878 px)\n"));
    assert_eq!(said.stdout, "");
    assert_eq!(folder.ok(&["run", "a.lsys", "-q"]).stderr, "");
}

#[test]
fn the_format_follows_the_extension_unless_it_is_given() {
    let folder = Folder::with_script(SNOWFLAKE);
    folder.ok(&["run", "a.lsys", "-o", "b.PNG"]);
    assert!(folder.read("b.PNG").starts_with(b"\x89PNG"));
    folder.ok(&["run", "a.lsys", "-o", "b.txt", "-f", "csv"]);
    assert!(folder.text("b.txt").starts_with("stroke,x,y\n0,0,0\n0,0,1\n"));
    assert!(folder.fails(2, &["run", "a.lsys", "-o", "b.jpg"]).contains("`.jpg` is not a format"));
}

#[test]
fn a_dash_is_standard_input_and_output() {
    let folder = Folder::new();
    assert_eq!(
        folder.piped(&["run", "-", "-o", "-", "-f", "csv"], "axiom F+F; n = 0").stdout,
        "stroke,x,y\n0,0,0\n0,0,1\n0,-1,1\n"
    );
    assert!(folder.files().is_empty());
    folder.piped(&["run", "-"], SNOWFLAKE);
    assert_eq!(folder.files(), ["figure.svg"]);
}

#[test]
fn the_input_is_never_overwritten() {
    let folder = Folder::new();
    folder.write("a.svg", SNOWFLAKE);
    std::fs::hard_link(folder.path("a.svg"), folder.path("twin.svg")).unwrap();
    for args in [&["run", "a.svg"][..], &["run", "a.svg", "-o", "./a.svg"], &["run", "a.svg", "-o", "twin.svg"]] {
        assert!(folder.fails(1, args).contains("is never overwritten"));
    }
    assert_eq!(folder.text("a.svg"), SNOWFLAKE);
}

#[test]
fn a_failed_run_leaves_the_old_picture() {
    let folder = Folder::with_script("axiom F]\niterations 0");
    folder.write("a.csv", "old");
    folder.fails(1, &["run", "a.lsys", "-f", "csv"]);
    assert_eq!(folder.text("a.csv"), "old");
    assert_eq!(folder.files(), ["a.csv", "a.lsys"]);
}

#[test]
fn faults_of_files_are_named() {
    let folder = Folder::with_script(SNOWFLAKE);
    std::fs::create_dir(folder.path("sub")).unwrap();
    folder.write("junk.lsys", [0, 159, 146, 150, 0, 0, 1, 2, 3, 255, 0, 7]);
    assert_eq!(folder.fails(1, &["run", "sub"]), "error: sub is a folder, not a script\n");
    assert!(folder.fails(1, &["run", "a"]).ends_with("help: did you mean a.lsys?\n"));
    assert!(folder.fails(1, &["run", "snowflake.lsys"]).contains("lsys examples snowflake > snowflake.lsys"));
    assert!(folder.fails(1, &["run", "junk.lsys"]).contains("junk.lsys"));
    assert!(folder.fails(1, &["run", "a.lsys", "-o", "no/b.svg"]).ends_with("b.svg: its folder does not exist\n"));
    assert!(folder.fails(1, &["run", "a.lsys", "-o", "sub"]).starts_with("error: sub is a folder"));
    assert_eq!(folder.files(), ["a.lsys", "junk.lsys", "sub"]);
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    for args in [&["expand", "a.lsys", "-n", "12"][..], &["run", "a.lsys", "-n", "9", "-o", "-"]] {
        let folder = Folder::with_script(SNOWFLAKE);
        let mut child = folder.command(args).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
    }
}

#[test]
fn a_comment_does_not_make_a_misspelt_keyword_prose() {
    let said = Folder::with_script("axiom F\nangel 60   # a sixth of a turn").fails(1, &["run", "a.lsys"]);
    assert!(said.ends_with("help: did you mean `angle`?\n"), "{said}");
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::process::Command;

    use super::*;

    #[test]
    fn ctrl_c_leaves_the_old_picture_and_no_other_file() {
        let folder = Folder::with_script(SNOWFLAKE);
        folder.write("a.csv", "old");
        let mut child = folder.command(&["run", "a.lsys", "-n", "12", "-f", "csv"]).spawn().unwrap();
        while folder.files().len() < 3 {
            assert!(child.try_wait().unwrap().is_none());
            std::thread::yield_now();
        }
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(130));
        assert_eq!(folder.files(), ["a.csv", "a.lsys"]);
        assert_eq!(folder.text("a.csv"), "old");
    }

    #[test]
    fn a_write_that_fails_midway_leaves_the_old_picture() {
        let folder = Folder::with_script(SNOWFLAKE);
        folder.write("a.svg", "old");
        let mut shell = Command::new("sh");
        shell.args(["-c", "ulimit -f 8; \"$0\" run a.lsys -n 7", env!("CARGO_BIN_EXE_lsys")]);
        let output = shell.current_dir(folder.path("")).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr), "error: cannot write a.svg: file too large\n");
        assert_eq!(folder.files(), ["a.lsys", "a.svg"]);
        assert_eq!(folder.text("a.svg"), "old");
    }

    #[test]
    fn links_and_permissions_are_kept() {
        let folder = Folder::with_script(SNOWFLAKE);
        folder.write("real.svg", "old");
        std::fs::set_permissions(folder.path("real.svg"), PermissionsExt::from_mode(0o640)).unwrap();
        symlink("real.svg", folder.path("a.svg")).unwrap();
        folder.ok(&["run", "a.lsys"]);
        assert!(folder.path("a.svg").is_symlink() && folder.text("real.svg").contains("<path"));
        assert_eq!(folder.path("real.svg").metadata().unwrap().permissions().mode() & 0o777, 0o640);

        std::fs::set_permissions(folder.path("real.svg"), PermissionsExt::from_mode(0o440)).unwrap();
        assert_eq!(folder.fails(1, &["run", "a.lsys"]), "error: cannot write a.svg: the file is read-only\n");
    }
}
