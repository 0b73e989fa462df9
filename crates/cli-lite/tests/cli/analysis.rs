//! `lattice` and `rates`.

use lpdec_grs::{Norm, unique_rate};
use lpdec_weights::rates;
use serde_json::Value;

use crate::lpdec;

fn rows(arguments: &str) -> Vec<Value> {
    lpdec(&format!("{arguments} --json"), "").json()
}

#[track_caller]
fn assert_columns(row: &Value, expected: &[(&str, Option<f64>)]) {
    for &(key, expected) in expected {
        let close = match (row.get(key).map(Value::as_f64), expected) {
            (Some(Some(value)), Some(expected)) => (value - expected).abs() <= 1e-5 * expected,
            (found, expected) => found == Some(expected),
        };
        assert!(close, "{key} is not {expected:?} in {row}");
    }
}

#[test]
fn lattice_gives_the_sums_and_the_closed_forms_that_apply() {
    let sum = Some(2.748_215);
    let lee = [("sum", sum), ("closed_form", sum), ("h_roughness", Some(0.067_661_3))];
    assert_columns(&rows("lattice --metric lee -q 7 --scale 4")[0], &lee);
    let narrow = [("roughness", Some(27.0)), ("sum_bound", None), ("h_roughness_bound", None)];
    assert_columns(&rows("lattice -q 7 --scale 0.5")[0], &narrow);
    let heavy = [("sum", Some(2.998_409)), ("closed_form", None)];
    assert_columns(&rows("lattice --metric 0.25 -q 257 --scale 20")[0], &heavy);
    assert_columns(&rows("lattice -q bn254 --scale 1e6")[0], &[("sum", Some(707_106.8))]);
}

#[test]
fn rates_at_radii() {
    let euclidean = rows("rates -q 257 --delta 0.5,1");
    assert_columns(&euclidean[0], &[("mook_peikert", Some(0.5)), ("paper", Some(0.478_675))]);
    let expected = [
        ("delta", Some(1.0)),
        ("scale", Some(3.544_908)),
        ("optimal", Some(0.265_625)),
        ("closed_form", Some(0.241_971)),
        ("unique", Some(1.0 / 7.0)),
        ("mook_peikert", None),
        ("roth_siegel", None),
        ("wu_kuijper_udaya", None),
    ];
    assert_columns(&euclidean[1], &expected);
    let lee = [
        ("roth_siegel", Some(0.5)),
        ("wu_kuijper_udaya", Some(0.25)),
        ("width", Some(1.0)),
        ("channel_paper", Some(0.340_702)),
        ("posterior", Some(0.481_061)),
    ];
    assert_columns(&rows("rates --metric lee -q 257 --delta 0.5 --average-case")[0], &lee);
    let cubic = [("optimal", Some(0.298_495)), ("paper", None), ("scale", None), ("unique", None)];
    assert_columns(&rows("rates --metric 3 -q 257 --delta 1")[0], &cubic);
}

#[test]
fn rates_at_widths() {
    let row = &rows("rates --metric lee -q 257 --width 2")[0];
    let paper = Some(0.210_041);
    assert_columns(
        row,
        &[("paper", paper), ("closed_form", paper), ("posterior", Some(0.249_112))],
    );
    // The collision probability of the two-sided geometric law.
    let collision = 0.5_f64.tanh().powi(2) / 1.0_f64.tanh();
    let row = &rows("rates --metric lee -q 257 --width 2 --discrete")[0];
    assert_columns(row, &[("posterior", Some(collision)), ("scale", Some(2.0))]);
}

#[test]
fn the_radius_passes_unique_decoding_by_the_papers_factors() {
    for (p, factor) in [(2.0, "1.6764"), (1.0, "1.4715")] {
        let rate = unique_rate(Norm::Lp(p), 1e4).unwrap();
        assert_eq!(format!("{:.4}", rates::paper_delta(p, 1e18, rate).unwrap() / 1e4), factor);
    }
}

#[test]
fn a_range_has_both_ends_and_round_values() {
    let rows = rows("rates -q 17 --delta 0:0.3:0.1,5,0.3:0:-0.1");
    let deltas: Vec<f64> = rows.iter().map(|row| row["delta"].as_f64().unwrap()).collect();
    assert_eq!(deltas, [0.0, 0.1, 0.2, 0.3, 5.0, 0.3, 0.2, 0.1, 0.0]);
}

#[test]
fn absurd_flags_are_refused_before_any_row() {
    for (flags, cause) in [
        ("rates --delta 0:1:0", "step of from:to:step is 0"),
        ("rates --delta 0:1:1e-12", "limit of 10000 values"),
        ("rates --delta 1:0:1", "away from 0.0"),
        ("rates --delta 1:2", "neither a number"),
        ("rates --delta nan", "not a finite number"),
        ("rates --delta 1,1e300", "delta is 1e300"),
        ("rates --delta -1,1", "delta is -1.0"),
        ("rates --delta 1 --metric 1e-9", "p is 1e-9"),
        ("rates --delta 1 --metric 1e9", "from 0.01 to 100"),
        ("rates --width 0:1:0.5", "the width is 0.0"),
        ("rates --width 1 --metric 3", "at most 2"),
        ("rates --delta 1 --plot rates.png", "must end in .svg"),
        ("rates", "--delta"),
        ("lattice --scale 0", "the scale is 0.0"),
        ("lattice --scale 1 --metric hamming", "has no function f"),
    ] {
        let run = lpdec(&format!("{flags} -q 17"), "");
        run.fails(2, cause);
        assert_eq!(run.stdout, "", "{flags}");
    }
}

#[test]
fn a_plot_has_axes_and_a_legend_whatever_the_range() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("rates.svg");
    for deltas in ["0:2:0.1", "0", "1", "1e-320,2e-320", "1e90", "1,1.000000000000001"] {
        let flags = format!("rates --metric lee -q 257 --delta {deltas}");
        crate::run(crate::command(&flags).arg("--plot").arg(&file), "").ok();
        let svg = std::fs::read_to_string(&file).unwrap();
        for text in ["relative radius", "adjusted rate", "optimal weights", "</svg>"] {
            assert!(svg.contains(text), "no '{text}' for {deltas}");
        }
        assert!(!svg.contains("Mook"));
    }
    let mut command = crate::command("rates -q 17 --delta 1 --plot");
    crate::run(command.arg(folder.path().join("no/such.svg")), "").fails(1, "cannot write");
}
