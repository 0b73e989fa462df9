//! The rows of a run as a table, as stored JSON lines, and as a plot.

use std::path::Path;

use lpdec_weights::{Channel, rates, wilson_interval};
use serde::Serialize;

use super::{Run, Shard, Stop, Tally};
use crate::error::Error;
use crate::output::{Output, json};
use crate::plot::{Curve, Plot};

/// The latest version of the stored format. A change to it, or to the frames that a seed gives, needs a
/// new one, and every earlier one must still be read.
pub(super) const VERSION: u64 = 2;

/// The release of lpdec. Another's decoder may choose other multiplicities within the same work.
pub(super) const RELEASE: &str = env!("CARGO_PKG_VERSION");

/// A threshold further than this factor beyond the widths would squeeze the curves out of the plot.
const THRESHOLD_RANGE: f64 = 3.0;

/// The tally of each row of a run.
pub(crate) struct Report {
    pub(crate) run: Run,
    /// `None` for a sum of shards with gaps, which nothing can be added to.
    pub(crate) shard: Option<Shard>,
    pub(crate) rows: Vec<(Tally, Stop)>,
}

/// The columns of the table.
#[derive(Serialize)]
struct Row<'a> {
    decoder: &'a str,
    width: f64,
    sigma: f64,
    frames: u64,
    list_misses: u64,
    frame_errors: u64,
    error_rate: Option<f64>,
    ci_low: f64,
    ci_high: f64,
    stop: Stop,
}

/// A line of `--json` or `--out`.
#[derive(Serialize)]
struct Line<'a> {
    #[serde(flatten)]
    row: Row<'a>,
    version: u64,
    release: &'a str,
    shard: Option<Shard>,
    run: &'a Run,
    #[serde(skip_serializing_if = "Option::is_none")]
    failures: Option<&'a [(u64, bool)]>,
}

impl Report {
    /// The report of a `shard` that has decoded nothing.
    pub(crate) fn new(run: &Run, shard: Shard) -> Self {
        let empty: (Tally, Stop) = (Tally::default(), Tally::default().stop(run, shard));
        Self {
            run: run.clone(),
            shard: Some(shard),
            rows: run.rows().map(|_| empty.clone()).collect(),
        }
    }

    fn row(&self, index: usize) -> Result<Row<'_>, Error> {
        let (decoders, (tally, stop)) = (&self.run.decoders, &self.rows[index]);
        let Tally { frames, list_misses, frame_errors, .. } = *tally;
        let (ci_low, ci_high): (f64, f64) = wilson_interval(frame_errors, frames)?;
        let width: f64 = self.run.widths[index / decoders.len()];
        Ok(Row {
            decoder: &decoders[index % decoders.len()],
            width,
            sigma: self.run.channel(width)?.sigma(),
            frames,
            list_misses,
            frame_errors,
            error_rate: (frames > 0).then(|| frame_errors as f64 / frames as f64),
            ci_low,
            ci_high,
            stop: *stop,
        })
    }

    /// The row at `index` in the stored format.
    pub(super) fn line(&self, index: usize) -> Result<String, Error> {
        Ok(json(&Line {
            row: self.row(index)?,
            version: self.run.version(),
            release: RELEASE,
            shard: self.shard,
            run: &self.run,
            failures: self.run.errors.map(|_| self.rows[index].0.failures.as_slice()),
        }))
    }

    pub(crate) fn print(&self, index: usize, output: &mut Output) -> Result<(), Error> {
        if output.is_json() {
            return output.line(&self.line(index)?);
        }
        // The first row sets the widths of the columns.
        let longest: usize = self.run.decoders.iter().map(String::len).max().unwrap_or(0);
        let row: Row = self.row(index)?;
        output.row(&Row { decoder: &format!("{:>longest$}", row.decoder), ..row })
    }

    pub(crate) fn plot(&self, path: &Path) -> Result<(), Error> {
        let named = |label: &String| Curve { label: label.clone(), ..Curve::default() };
        let mut curves: Vec<Curve> = self.run.decoders.iter().map(named).collect();
        for index in 0..self.rows.len() {
            let (row, curve) = (self.row(index)?, &mut curves[index % self.run.decoders.len()]);
            if let Some(rate) = row.error_rate {
                curve.points.push((row.width, rate));
                curve.intervals.push((row.width, row.ci_low, row.ci_high));
            }
        }
        curves.extend(self.thresholds()?);
        let (title, x_label): (String, String) = (self.run.title(), "channel width r".into());
        Plot { title, x_label, y_label: "frame error rate", logarithmic: true, curves }.save(path)
    }

    /// The widths up to which long codes of this rate decode, given any amount of work.
    fn thresholds(&self) -> Result<Vec<Curve>, Error> {
        let run: &Run = &self.run;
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
}
