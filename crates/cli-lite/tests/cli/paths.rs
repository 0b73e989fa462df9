//! The paths of `--out` and `--plot`.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;

use crate::{Run, command, run};

const SIMULATE: &str =
    "simulate -q 7 -n 6 -k 2 --channel gaussian --width 1 --frames 3 --max-work 1e3";

fn lpdec(folder: &Path, arguments: &str, input: &str) -> Run {
    run(command(arguments).current_dir(folder), input)
}

#[test]
fn a_dangling_link_is_written_through() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name| folder.path().join(name);
    fs::create_dir(at("runs")).unwrap();
    for (target, link) in
        [("runs/next", "out"), ("rows.json", "runs/next"), ("runs/plot", "a.svg"), ("out", "b.svg")]
    {
        symlink(target, at(link)).unwrap();
    }
    lpdec(folder.path(), &format!("{SIMULATE} --out out --plot b.svg"), "")
        .fails(2, "would overwrite");
    let first = lpdec(folder.path(), &format!("{SIMULATE} --json --out out --plot a.svg"), "");
    assert_eq!(fs::read_to_string(at("runs/rows.json")).unwrap(), first.ok());
    assert!(at("out").is_symlink() && at("a.svg").is_symlink() && at("runs/plot").is_file());
    assert!(lpdec(folder.path(), &format!("{SIMULATE} --out out"), "").stderr.contains("resuming"));
}

#[test]
fn a_file_keeps_its_permissions() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("out");
    fs::write(&file, "").unwrap();
    fs::set_permissions(&file, PermissionsExt::from_mode(0o640)).unwrap();
    lpdec(folder.path(), &format!("{SIMULATE} --out out"), "").ok();
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_bad_path_is_found_before_any_work() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("folder.svg")).unwrap();
    symlink("loop.svg", folder.path().join("loop.svg")).unwrap();
    let rows = lpdec(folder.path(), &format!("{SIMULATE} --json"), "");
    for path in ["no/such.svg", "folder.svg", "loop.svg"] {
        for arguments in [
            &format!("{SIMULATE} --plot"),
            &format!("{SIMULATE} --out"),
            "merge --plot",
            "rates -q 7 --delta 1 --plot",
        ] {
            let run = lpdec(folder.path(), &format!("{arguments} {path}"), rows.ok());
            run.fails(1, &format!("cannot write {path}"));
            assert_eq!(run.stdout, "");
        }
    }
    lpdec(folder.path(), &format!("{SIMULATE} --out /dev/stdout"), "")
        .fails(1, "not a regular file");
    lpdec(folder.path(), &format!("{SIMULATE} --out absent/"), "").fails(1, "cannot write absent/");
    lpdec(folder.path(), "merge --plot new.svg", "no rows").fails(2, "not the --json");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}

#[test]
fn stored_names_cannot_break_a_plot() {
    let folder = tempfile::tempdir().unwrap();
    let rows = lpdec(folder.path(), &format!("{SIMULATE} --json"), "");
    lpdec(folder.path(), "merge --plot a.svg", &rows.ok().replace("posterior", r"a\u0001<&\uffff"))
        .ok();
    let svg = fs::read_to_string(folder.path().join("a.svg")).unwrap();
    assert!(svg.contains("a\u{fffd}&lt;&amp;\u{fffd}") && !svg.contains(['\u{1}', '\u{ffff}']));
}
