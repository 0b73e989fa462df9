//! `simulate` and `merge`.

use std::fs;
use std::time::Duration;

use lpdec_weights::{AverageCase, Channel};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::{Run, command, lpdec, run};

const SMALL: &str = "simulate -q 17 -n 16 -k 3 --twists points --channel gaussian --max-work 5e3";

/// The command that wrote the shards of format version 1 in `fixtures/`, but for `--shard`.
const FIXTURE: &str = "simulate -q 17 -k 2 --points 1,2,3,5,8,13,4,7 --twists 1,2,1,2,1,2,1,2 \
    --channel laplace --discrete --width 1,2 --decoders paper,hard --alpha 0.5 --frames 40 \
    --errors 6 --seed 7 --max-work 2e3 --max-memory 1GiB";
const SHARDS: [&str; 2] = [
    include_str!("../fixtures/version-1-shard-1.json"),
    include_str!("../fixtures/version-1-shard-2.json"),
];

/// An empty folder to run commands in.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn lpdec(&self, arguments: &str) -> Run {
        run(command(arguments).current_dir(self.0.path()), "")
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap_or_default()
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), content).unwrap();
    }
}

fn counts(run: &Run) -> Value {
    let keys = ["decoder", "width", "frames", "list_misses", "frame_errors", "stop"];
    run.json()
        .iter()
        .map(|row| keys.iter().map(|&key| row[key].clone()).collect::<Value>())
        .collect()
}

#[test]
fn rows_do_not_depend_on_threads_or_shards() {
    for stop in ["--frames 61", "--frames 61 --errors 7", "--frames 2"] {
        let flags = format!("{SMALL} --width 1.5,5 --decoders posterior,hard {stop} --json");
        let whole = lpdec(&format!("{flags} --threads 1"), "");
        assert_eq!(lpdec(&format!("{flags} --threads 2"), "").ok(), whole.ok());
        let shards = [3, 1, 2].map(|i| lpdec(&format!("{flags} --shard {i}/3"), "").stdout);
        assert_eq!(lpdec("merge --json", shards.concat()).ok(), whole.ok());
        let rows = whole.json();
        let stopped = if stop.contains("errors") { "errors" } else { "frames" };
        assert_eq!((&rows[0]["stop"], &rows[3]["stop"]), (&json!("frames"), &json!(stopped)));
    }
}

#[test]
fn a_row_stops_at_its_last_allowed_error() {
    let row = |stop: &str| lpdec(&format!("{SMALL} --width 5 {stop} --json"), "").json().remove(0);
    let frames = row("--frames 1e12 --errors 5")["frames"].as_u64().unwrap();
    assert_eq!(row(&format!("--frames {frames}"))["frame_errors"], 5);
    assert_eq!(row(&format!("--frames {}", frames - 1))["frame_errors"], 4);
}

#[test]
fn a_killed_run_resumes_to_the_same_rows() {
    let folder = Folder::new();
    let flags = format!("{SMALL} --width 3:5:0.25 --frames 150 --json");
    let mut child =
        command(&flags).args(["--out", "a"]).current_dir(folder.0.path()).spawn().unwrap();
    while !folder.read("a").contains(r#""stop":"frames""#) {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(Duration::from_millis(1));
    }
    child.kill().and_then(|()| child.wait()).unwrap();
    let whole = lpdec(&flags, "");
    let resumed = folder.lpdec(&format!("{flags} --out a"));
    assert!(resumed.stderr.contains("resuming from a"));
    assert_eq!((resumed.ok(), folder.read("a").as_str()), (whole.ok(), whole.ok()));
}

#[test]
fn a_row_resumes_in_its_middle() {
    let folder = Folder::new();
    let flags = format!("{SMALL} --width 4.5 --errors 99 --shard 2/3 --json");
    let start = lpdec(&format!("{flags} --frames 60"), "");
    folder.write("a", start.ok().replace(r#""frames":60"#, r#""frames":150"#));
    let resumed = folder.lpdec(&format!("{flags} --frames 150 --out a"));
    assert!(resumed.stderr.contains("with 20 frames done"), "{resumed:?}");
    assert_eq!(resumed.ok(), lpdec(&format!("{flags} --frames 150"), "").ok());
}

#[test]
fn format_version_1_opens_whole() {
    let folder = Folder::new();
    for (i, shard) in (1..).zip(SHARDS) {
        folder.write(&i.to_string(), shard);
        let resumed = folder.lpdec(&format!("{FIXTURE} --shard {i}/2 --out {i} --json"));
        assert_eq!(resumed.json().len(), 4);
        for (row, stored) in resumed.json().iter().zip(shard.lines()) {
            let stored: Value = stored.parse().unwrap();
            let mut fields = stored.as_object().unwrap().iter();
            assert!(fields.all(|(key, value)| key == "release" || row[key] == *value), "{row}");
        }
    }
    let expected = json!([
        ["paper", 1.0, 40, 5, 5, "frames"],
        ["hard", 1.0, 40, 2, 2, "frames"],
        ["paper", 2.0, 7, 6, 6, "errors"],
        ["hard", 2.0, 7, 6, 6, "errors"],
    ]);
    assert_eq!(counts(&folder.lpdec("merge 1 2 --json")), expected);
    let utf16 = "\u{feff}".encode_utf16().chain(SHARDS[1].encode_utf16());
    folder.write("2", utf16.flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    assert_eq!(counts(&folder.lpdec("merge 1 2 --json")), expected);
}

#[test]
fn a_killed_run_of_format_version_1_opens() {
    let merged = lpdec("merge --json", include_str!("../fixtures/version-1-killed.json"));
    let expected = json!([
        ["posterior", 1.0, 1022, 365, 387, "incomplete"],
        ["posterior", 2.0, 0, 0, 0, "incomplete"],
    ]);
    assert_eq!(counts(&merged), expected);
}

#[test]
fn a_seed_gives_the_frames_of_format_version_1() {
    // With k = n the decoder can only round, so the failures depend on the stream alone.
    let flags = "-q 5 -n 2 -k 2 --channel gaussian --width 0.8 --frames 99 --errors 4 --seed 7";
    let row = lpdec(&format!("simulate {flags} --decoders hard --json"), "").json().remove(0);
    let frames: Vec<&Value> = row["failures"].as_array().unwrap().iter().map(|f| &f[0]).collect();
    assert_eq!(frames, [5, 13, 14, 15]);
}

#[test]
fn merge_refuses_what_does_not_add_up() {
    let [first, second] = SHARDS;
    let changed = |from: &str, to: &str| first.to_owned() + &second.replace(from, to);
    for (input, cause) in [
        ([first, second, first].concat(), "line 9: shard 1/2 is given twice"),
        (changed(r#""seed":7"#, r#""seed":8"#), "it has seed = 8, not 7"),
        (changed(r#""version":1"#, r#""version":3"#), "format version 3 is newer"),
        (changed(r#""shard":"2/2""#, r#""shard":"1/2""#), "damaged"),
        (changed(r#""frame_errors":6"#, r#""frame_errors":5"#), "damaged"),
        (changed(r#""errors":6"#, r#""errors":0"#), "--errors is 0"),
        (first[..first.len() - 9].to_owned(), "line 4"),
        ("decoder width frames".to_owned(), "is not the --json or --out of simulate"),
        (r#"{"word":1}"#.to_owned(), "no format version"),
        (String::new(), "no rows"),
    ] {
        lpdec("merge", input).fails(2, cause);
    }
    let shard = |shard| lpdec(&format!("{SMALL} --width 2 --frames 9 --shard {shard} --json"), "");
    lpdec("merge", shard("1/2").stdout + shard("2/3").ok()).fails(2, "different split");
    lpdec("merge no-such-file", "").fails(1, "cannot read no-such-file");
}

#[test]
fn merge_names_the_shards_that_it_lacks() {
    let shard =
        |i| lpdec(&format!("{SMALL} --width 1,2 --frames 70 --shard {i}/7 --json"), "").stdout;
    let partial = lpdec("merge --json", shard(2) + shard(6).lines().next().unwrap());
    assert!(partial.stderr.contains("missing shards: 1,3-5,7 of 7"), "{partial:?}");
    assert!(partial.stderr.contains("unfinished shards: 6 of 7"), "{partial:?}");
    let row = &partial.json()[0];
    assert_eq!((&row["frames"], &row["stop"]), (&json!(20), &json!("incomplete")));
    lpdec("merge", partial.ok()).fails(2, "incomplete merge");
}

#[test]
fn another_file_is_never_overwritten() {
    let folder = Folder::new();
    let newer = SHARDS[0].replace(r#""version":1"#, r#""version":3"#);
    let first = format!("{FIXTURE} --shard 1/2");
    for (content, flags, cause) in [
        (SHARDS[0], first.replace("--seed 7", "--seed 1"), "it has seed = 7, not 1"),
        (SHARDS[0], first.replace("2e3", "3e3"), "max_work"),
        (SHARDS[0], first.replace("13,4,7", "13,4,6"), "points"),
        (SHARDS[0], first.clone() + " --plot ./a.svg", "would overwrite"),
        (SHARDS[1], first.clone(), "it has shard 2/2"),
        (&newer, first.clone(), "upgrade lpdec"),
        ("my notes", first.clone(), "left as it is"),
    ] {
        folder.write("a.svg", content);
        folder.lpdec(&format!("{flags} --out a.svg")).fails(2, cause);
        assert_eq!(folder.read("a.svg"), content);
    }
    folder.lpdec(&format!("{first} --out .")).fails(1, "not a regular file");
    folder.lpdec(&format!("{first} --out no/folder")).fails(1, "cannot write no/folder");
}

#[test]
fn absurd_flags_are_refused() {
    for (flags, cause) in [
        ("--width 1 --frames 0", "--frames is 0"),
        ("--width 1 --frames 1e12", "without --errors"),
        ("--width 1 --frames 2.5", "whole number"),
        ("--width 1 --frames 9 --errors 1e9", "from 1 to 100000"),
        ("--width 1:2:0 --frames 9", "step"),
        ("--width 1:9:0.01 --frames 9", "from 1 to 200"),
        ("--width 1,1 --frames 9", "1 is listed twice"),
        ("--width 1e300 --frames 9", "the width is 1e300"),
        ("--width 1 --frames 9 --shard 0/3", "1 <= I <= N"),
        ("--width 1 --frames 9 --decoders soft", "soft"),
        ("--width 1 --frames 9 --alpha 0.5", "needs `paper`"),
        ("--width 1 --frames 9 --alpha 1 --decoders paper", "alpha"),
    ] {
        lpdec(&format!("{SMALL} {flags}"), "").fails(2, cause);
    }
}

#[test]
fn the_table_echoes_the_run_and_the_plot_shows_the_thresholds() {
    let folder = Folder::new();
    let flags = "--sigma 0.1,2 --frames 30 --decoders posterior,hard --out a --plot a.svg";
    folder.write("a", "");
    let table = folder.lpdec(&format!("{SMALL} {flags}"));
    assert_eq!(table.ok().lines().last().unwrap().split_whitespace().nth(2), Some("2"));
    assert!(table.stderr.contains("modulus=17 length=16 dimension=3 twists=points"));
    assert_eq!(table.ok().lines().count(), 5);
    assert_eq!(folder.lpdec("merge a --plot b.svg").ok(), table.ok());
    let svg = folder.read("a.svg");
    assert_eq!(svg, folder.read("b.svg"));
    for text in ["frame error rate", "hard", "posterior threshold, r = 5.66"] {
        assert!(svg.contains(text), "no '{text}'");
    }
}

/// The rows of `simulate` with `flags`, as their shares of list misses.
fn miss_rates(flags: &str) -> Vec<f64> {
    let rows = lpdec(&format!("simulate {flags} --json"), "").json();
    let share =
        |row: &Value| row["list_misses"].as_f64().unwrap() / row["frames"].as_f64().unwrap();
    rows.iter().map(share).collect()
}

#[test]
fn soft_decisions_decode_where_hard_ones_fail() {
    let code = "-q 127 -n 126 -k 16 --twists points --max-work 1e7";
    let noise = "--channel gaussian --width 4.2 --frames 20";
    let rates = miss_rates(&format!("{code} {noise} --decoders posterior,hard"));
    assert!(rates[0] <= 0.05 && rates[1] >= 0.9, "{rates:?}");
}

#[test]
fn the_papers_decoder_misses_less_often_than_its_theorem_allows() {
    for (p, width) in [(2.0, 3.5), (1.0, 2.0)] {
        let continuous = Channel::new(p, width).unwrap();
        for (channel, flag) in [(continuous, ""), (continuous.discrete(), "--discrete")] {
            let theorem = AverageCase::best(&channel, 61.0).unwrap();
            let bound = theorem.failure_bound(60, 3.0 / 60.0, 0.5).unwrap();
            let code = "-q 61 -n 60 -k 4 --twists points --decoders paper --alpha 0.5";
            let rates =
                miss_rates(&format!("{code} --channel {p} --width {width} {flag} --frames 60"));
            assert!(rates[0] < bound && bound < 0.1, "{channel:?}: {rates:?} against {bound}");
        }
    }
}
