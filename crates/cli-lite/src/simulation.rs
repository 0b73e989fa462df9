//! The rows of a simulation as a table and as a plot.

use std::path::Path;

use lpdec_sim::{Report, Run};
use lpdec_weights::{Channel, rates};
use serde_json::json;

use crate::error::Error;
use crate::output::{Output, number};
use crate::plot::{Curve, Plot};

/// A threshold further than this factor beyond the widths would squeeze the curves out of the plot.
const THRESHOLD_RANGE: f64 = 3.0;

/// Prints the row at `index`, which under `--json` is in the stored format.
pub(crate) fn print(report: &Report, index: usize, output: &mut Output) -> Result<(), Error> {
    let Some((mut row, line)) = report.row(index).zip(report.line(index)) else { return Ok(()) };
    if output.is_json() {
        return output.line(&line);
    }
    // The first row sets the widths of the columns.
    let longest: usize = report.run().decoders.iter().map(String::len).max().unwrap_or(0);
    row.decoder = format!("{:>longest$}", row.decoder);
    output.row(&json!(row))
}

pub(crate) fn plot(report: &Report, path: &Path) -> Result<(), Error> {
    let run: &Run = report.run();
    let named = |label: &String| Curve { label: label.clone(), ..Curve::default() };
    let mut curves: Vec<Curve> = run.decoders.iter().map(named).collect();
    for (index, row) in report.rows().enumerate() {
        let curve = &mut curves[index % run.decoders.len()];
        if let Some(rate) = row.error_rate {
            curve.points.push((row.width, rate));
            curve.intervals.push((row.width, row.ci_low, row.ci_high));
        }
    }
    curves.extend(thresholds(run)?);
    let (title, x_label): (String, String) = (title(run), "channel width r".into());
    Plot { title, x_label, y_label: "frame error rate", logarithmic: true, curves }.save(path)
}

/// The code and the kind of noise.
fn title(run: &Run) -> String {
    let noise: String = match run.channel {
        2.0 => "Gaussian noise".into(),
        1.0 => "Laplacian noise".into(),
        p => format!("Noise with p = {p}"),
    };
    let integers: &str = if run.discrete { " on Z" } else { "" };
    let q: String = run.modulus.parse().map_or_else(|_| run.modulus.clone(), number);
    format!("{noise}{integers}, q = {q}, n = {}, k = {}", run.length, run.dimension)
}

/// The widths up to which long codes of this rate decode, given any amount of work.
fn thresholds(run: &Run) -> Result<Vec<Curve>, Error> {
    let channel: Channel = run.channel(run.widths[0])?;
    let q: f64 = run.modulus.parse().unwrap_or(f64::NAN);
    let rate: f64 = (run.dimension as f64 - 1.0) / run.length as f64;
    let widest: f64 = run.widths.iter().copied().fold(0.0, f64::max);
    let limits: [(&str, f64); 2] = [
        ("paper", rates::paper_width(&channel, q, rate)?),
        ("posterior", rates::posterior_width(&channel, q, rate)?),
    ];
    let finite = limits.into_iter().filter(|(_, width)| width.is_finite());
    let curve = |(name, width): (&str, f64)| Curve {
        label: format!("{name} threshold, r = {width:.2}"),
        threshold: Some(width).filter(|&width| width <= THRESHOLD_RANGE * widest),
        ..Curve::default()
    };
    Ok(finite.map(curve).collect())
}
