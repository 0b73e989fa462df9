//! `lpdec rates`.

use std::path::PathBuf;

use clap::{ArgGroup, Args};
use lpdec_field::{Field, with_field};
use lpdec_gs::Metric;
use lpdec_gs::frontend::{Figures, radius_rates, width_rates};

use crate::code::ModulusArgs;
use crate::error::Error;
use crate::output::{Output, number, object};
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

/// A curve's label, and its key in a row.
type Column = (&'static str, &'static str);

const RADIUS_CURVES: [Column; 8] = [
    ("optimal weights", "optimal"),
    ("paper's weights", "paper"),
    ("random noise, posterior weights", "posterior"),
    ("random noise, paper's weights", "channel_paper"),
    ("unique decoding bound", "unique"),
    ("Mook–Peikert", "mook_peikert"),
    ("Roth–Siegel", "roth_siegel"),
    ("Wu–Kuijper–Udaya", "wu_kuijper_udaya"),
];

const WIDTH_CURVES: [Column; 3] = [
    ("posterior weights", "posterior"),
    ("paper's weights", "paper"),
    ("paper's corollary", "corollary"),
];

impl Rates {
    pub(crate) fn run(&self, output: &mut Output) -> Result<(), Error> {
        plot::check_path(self.plot.as_deref(), &[])?;
        let field = &self.field.modulus;
        let (x_label, curves) = match (&self.delta, &self.width) {
            (Some(deltas), _) => {
                let row = |delta| radius_rates(field, self.metric, delta, self.average_case);
                ("relative radius δ", tabulate(deltas, &row, &RADIUS_CURVES, output)?)
            }
            (None, widths) => {
                let widths = widths.as_deref().unwrap_or_default();
                let row = |width| width_rates(field, self.metric, width, self.discrete);
                ("channel width r", tabulate(widths, &row, &WIDTH_CURVES, output)?)
            }
        };
        let Some(path) = &self.plot else { return Ok(()) };
        let name: String = match self.metric {
            Metric::EUCLIDEAN => "Euclidean metric".to_owned(),
            Metric::LEE => "Lee metric".to_owned(),
            Metric::HAMMING => "Hamming metric".to_owned(),
            other => format!("p = {other}"),
        };
        let title: String =
            format!("{name}, q = {}", number(with_field!(field, |field| field.modulus_f64())));
        let y_label: &str = "adjusted rate (k − 1)/n";
        Plot { title, x_label: x_label.to_owned(), y_label, logarithmic: false, curves }.save(path)
    }
}

/// Prints the `row` of each value, and returns those of the `columns` that have any points.
fn tabulate(
    values: &[f64],
    row: &dyn Fn(f64) -> Result<Figures, lpdec_gs::Error>,
    columns: &[Column],
    output: &mut Output,
) -> Result<Vec<Curve>, Error> {
    // The valid values are an interval, so its ends refuse a bad list before any row is printed.
    for end in [f64::min, f64::max] {
        values.iter().copied().reduce(end).map(row).transpose()?;
    }
    let mut curves: Vec<Curve> =
        columns.iter().map(|column| Curve { label: column.0.into(), ..Curve::default() }).collect();
    let task = Task::new("rates");
    for (index, &value) in values.iter().enumerate() {
        task.report(index as f64 / values.len() as f64, || number(value));
        let row = object(&row(value)?);
        output.row(&row)?;
        for (curve, (_, key)) in curves.iter_mut().zip(columns) {
            curve.points.extend(row[key].as_f64().map(|rate| (value, rate)));
        }
    }
    curves.retain(|curve| !curve.points.is_empty());
    Ok(curves)
}
