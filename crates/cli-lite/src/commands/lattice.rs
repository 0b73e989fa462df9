//! `lpdec lattice`.

use clap::Args;
use lpdec_field::{Field, with_field};
use lpdec_weights::{LpFunction, Metric, euclidean, lee};
use serde::Serialize;

use crate::error::Error;
use crate::modulus::ModulusArgs;
use crate::output::Output;

/// Sum f_s over the lattice L_q, with its roughness and the paper's bounds
#[derive(Args, Debug)]
#[command(after_help = "Example:\n  lpdec lattice --metric lee -q 257 --scale 4")]
pub(crate) struct Lattice {
    /// euclidean, lee, or a number p from 0.05 to 2
    #[arg(long, value_name = "P", default_value = "euclidean")]
    metric: Metric,

    #[command(flatten)]
    field: ModulusArgs,

    /// The scale s of f_s(x) = exp(−(c_p·|x|/s)^p)
    #[arg(long, value_name = "S")]
    scale: f64,
}

#[derive(Serialize)]
struct Sums {
    sum: f64,
    roughness: f64,
    h_roughness: f64,
    integer_roughness: f64,
    norm_lower_bound: f64,
    closed_form: Option<f64>,
    sum_bound: Option<f64>,
    factor: Option<f64>,
    h_roughness_bound: Option<f64>,
}

/// The p of a `metric` that the paper's f must exist for.
pub(super) fn exponent(metric: Metric) -> Result<f64, Error> {
    metric.p().ok_or_else(|| {
        Error::Invalid(format!(
            "--metric {metric} has no function f: use euclidean, lee, or p <= 2"
        ))
    })
}

impl Lattice {
    pub(crate) fn run(&self, output: &mut Output) -> Result<(), Error> {
        let (q, s): (f64, f64) =
            (with_field!(self.field.modulus, |field| field.modulus_f64()), self.scale);
        let f = LpFunction::new(exponent(self.metric)?, s)?;
        let [closed_form, sum_bound, factor] = match f.p() {
            2.0 => [euclidean::lattice_sum, euclidean::lattice_sum_bound, euclidean::joint_factor]
                .map(|formula| formula(q, s).ok()),
            1.0 => [lee::lattice_sum(q, s), lee::lattice_sum_bound(q, s), lee::factor(q / s)]
                .map(Result::ok),
            _ => [None; 3],
        };
        output.fields(&Sums {
            sum: f.lattice_sum(q)?,
            roughness: f.roughness(q)?,
            h_roughness: f.h_roughness(q)?,
            integer_roughness: f.integer_roughness(),
            norm_lower_bound: f.weight_norm_bounds(q)?.0,
            closed_form,
            sum_bound,
            factor,
            h_roughness_bound: euclidean::roughness_bound(s).ok().filter(|_| f.p() == 2.0),
        })
    }
}
