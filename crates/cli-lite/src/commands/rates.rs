//! `lpdec rates`.

use std::path::PathBuf;

use clap::{ArgGroup, Args};
use lpdec_field::{Field, with_field};
use lpdec_grs::{Norm, unique_rate};
use lpdec_weights::{AverageCase, Channel, Metric, WorstCase, euclidean, lee, rates};
use serde::Serialize;

use super::lattice::exponent;
use crate::destination;
use crate::error::Error;
use crate::modulus::ModulusArgs;
use crate::output::{Output, number};
use crate::plot::{self, Curve, Plot};
use crate::progress::Task;
use crate::values::Values;

const EXAMPLES: &str = "\
Example:
  lpdec rates --metric lee -q 257 --delta 0:2:0.1 --plot lee.svg
  lpdec rates --metric euclidean -q 257 --width 1,2,5";

/// The largest adjusted rates (k − 1)/n that decode at given radii or channel widths
#[derive(Args, Debug)]
#[command(after_help = EXAMPLES, group(ArgGroup::new("axis").required(true)))]
pub(crate) struct Rates {
    /// euclidean, lee, or a number p; with --delta also hamming or inf
    #[arg(long, value_name = "P", default_value = "euclidean")]
    metric: Metric,

    #[command(flatten)]
    field: ModulusArgs,

    /// Relative radii, as a,b,c or from:to:step
    #[arg(long, value_name = "LIST", group = "axis", allow_hyphen_values = true)]
    delta: Option<Values>,

    /// Widths of the channel with the metric's p, as a,b,c or from:to:step
    #[arg(long, value_name = "LIST", group = "axis", allow_hyphen_values = true)]
    width: Option<Values>,

    /// The channel's noise is on the integers
    #[arg(long, conflicts_with = "delta")]
    discrete: bool,

    /// Add the rates under the channel whose noise concentrates at each radius
    #[arg(long, conflicts_with = "width")]
    average_case: bool,

    /// Draw the rates
    #[arg(long, value_name = "FILE.svg", value_parser = plot::svg_path)]
    plot: Option<PathBuf>,
}

#[derive(Serialize)]
struct RadiusRow {
    delta: f64,
    paper: Option<f64>,
    scale: Option<f64>,
    optimal: f64,
    closed_form: Option<f64>,
    corollary: Option<f64>,
    unique: Option<f64>,
    mook_peikert: Option<f64>,
    roth_siegel: Option<f64>,
    wu_kuijper_udaya: Option<f64>,
    #[serde(flatten)]
    channel: Option<MatchingChannel>,
}

/// The channel whose noise concentrates at a radius. There is none at radius 0.
#[derive(Serialize)]
struct MatchingChannel {
    width: Option<f64>,
    channel_paper: Option<f64>,
    posterior: Option<f64>,
}

#[derive(Serialize)]
struct WidthRow {
    width: f64,
    paper: f64,
    scale: f64,
    posterior: f64,
    closed_form: Option<f64>,
    corollary: Option<f64>,
}

/// A curve's label, and its value in a row.
type Column<Row> = (&'static str, fn(&Row) -> Option<f64>);

const RADIUS_CURVES: [Column<RadiusRow>; 8] = [
    ("optimal weights", |row| Some(row.optimal)),
    ("paper's weights", |row| row.paper),
    ("random noise, posterior weights", |row| row.channel.as_ref()?.posterior),
    ("random noise, paper's weights", |row| row.channel.as_ref()?.channel_paper),
    ("unique decoding bound", |row| row.unique),
    ("Mook–Peikert", |row| row.mook_peikert),
    ("Roth–Siegel", |row| row.roth_siegel),
    ("Wu–Kuijper–Udaya", |row| row.wu_kuijper_udaya),
];

const WIDTH_CURVES: [Column<WidthRow>; 3] = [
    ("posterior weights", |row| Some(row.posterior)),
    ("paper's weights", |row| Some(row.paper)),
    ("paper's corollary", |row| row.corollary),
];

impl Rates {
    pub(crate) fn run(&self, output: &mut Output) -> Result<(), Error> {
        destination::check_plot(self.plot.as_deref(), &[])?;
        let q: f64 = with_field!(self.field.modulus, |field| field.modulus_f64());
        let (x_label, curves) = match (&self.delta, &self.width) {
            (Some(deltas), _) => {
                let row = |delta: f64| self.radius_row(q, delta);
                ("relative radius δ", tabulate(deltas, row, &RADIUS_CURVES, output)?)
            }
            (None, widths) => {
                let (widths, row) =
                    (widths.as_deref().unwrap_or_default(), |r| self.width_row(q, r));
                ("channel width r", tabulate(widths, row, &WIDTH_CURVES, output)?)
            }
        };
        let Some(path) = &self.plot else { return Ok(()) };
        let name: String = match self.metric {
            Metric::EUCLIDEAN => "Euclidean metric".to_owned(),
            Metric::LEE => "Lee metric".to_owned(),
            Metric::HAMMING => "Hamming metric".to_owned(),
            other => format!("p = {other}"),
        };
        let title: String = format!("{name}, q = {}", number(q));
        let y_label: &str = "adjusted rate (k − 1)/n";
        Plot { title, x_label: x_label.to_owned(), y_label, logarithmic: false, curves }.save(path)
    }

    fn radius_row(&self, q: f64, delta: f64) -> Result<RadiusRow, Error> {
        let metric: Metric = self.metric;
        let optimal: f64 = rates::optimal(metric, q, delta)?;
        let paper: Option<WorstCase> = metric.p().and_then(|p| WorstCase::best(p, q, delta).ok());
        let [closed_form, corollary] = match metric {
            Metric::EUCLIDEAN => [euclidean::worst_case_rate, euclidean::worst_case_corollary]
                .map(|formula| formula(q, delta).ok()),
            Metric::LEE => [lee::worst_case_rate, lee::worst_case_corollary]
                .map(|formula| formula(q, delta).ok()),
            _ => [None; 2],
        };
        let norm: Option<Norm> =
            metric.p().map(Norm::Lp).or((metric == Metric::HAMMING).then_some(Norm::Hamming));
        let is_lee: bool = metric == Metric::LEE;
        Ok(RadiusRow {
            delta,
            paper: paper.map(|theorem| theorem.rate()),
            scale: paper.map(|theorem| theorem.function().scale()),
            optimal,
            closed_form,
            corollary,
            unique: norm.and_then(|norm| unique_rate(norm, delta).ok()),
            mook_peikert: rates::mook_peikert(delta).ok().filter(|_| metric == Metric::EUCLIDEAN),
            roth_siegel: rates::roth_siegel(delta).ok().filter(|_| is_lee),
            wu_kuijper_udaya: rates::wu_kuijper_udaya(q, delta).ok().filter(|_| is_lee),
            channel: self.average_case.then(|| {
                let channel = metric.p().and_then(|p| Channel::with_delta(p, delta).ok());
                let row = channel.and_then(|channel| self.width_row(q, channel.width()).ok());
                MatchingChannel {
                    width: row.as_ref().map(|row| row.width),
                    channel_paper: row.as_ref().map(|row| row.paper),
                    posterior: row.as_ref().map(|row| row.posterior),
                }
            }),
        })
    }

    fn width_row(&self, q: f64, width: f64) -> Result<WidthRow, Error> {
        let channel = Channel::new(exponent(self.metric)?, width)?;
        let channel: Channel = if self.discrete { channel.discrete() } else { channel };
        let paper = AverageCase::best(&channel, q)?;
        let [closed_form, corollary] = match self.metric {
            Metric::EUCLIDEAN => [euclidean::average_case_rate, euclidean::average_case_corollary]
                .map(|formula| formula(q, width).ok()),
            Metric::LEE => [lee::average_case_rate, lee::average_case_corollary]
                .map(|formula| formula(q, width).ok()),
            _ => [None; 2],
        };
        Ok(WidthRow {
            width,
            paper: paper.rate(),
            scale: paper.function().scale(),
            posterior: rates::posterior(&channel, q)?,
            closed_form,
            corollary,
        })
    }
}

/// Prints the `row` of each value, and returns those of the `columns` that have any points.
fn tabulate<Row: Serialize>(
    values: &[f64],
    row: impl Fn(f64) -> Result<Row, Error>,
    columns: &[Column<Row>],
    output: &mut Output,
) -> Result<Vec<Curve>, Error> {
    // The valid values are an interval, so its ends refuse a bad list before any row is printed.
    for end in [f64::min, f64::max] {
        values.iter().copied().reduce(end).map(&row).transpose()?;
    }
    let mut curves: Vec<Curve> =
        columns.iter().map(|column| Curve { label: column.0.into(), ..Curve::default() }).collect();
    let task = Task::new("rates");
    for (index, &value) in values.iter().enumerate() {
        task.report(index as f64 / values.len() as f64, || number(value));
        let row: Row = row(value)?;
        output.row(&row)?;
        for (curve, (_, rate)) in curves.iter_mut().zip(columns) {
            curve.points.extend(rate(&row).map(|rate| (value, rate)));
        }
    }
    curves.retain(|curve| !curve.points.is_empty());
    Ok(curves)
}
