//! `lpdec lattice`.

use clap::Args;
use lpdec_gs::Metric;
use lpdec_gs::frontend::lattice_sums;

use crate::code::ModulusArgs;
use crate::error::Error;
use crate::output::{Output, object};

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

impl Lattice {
    pub(crate) fn run(&self, output: &mut Output) -> Result<(), Error> {
        output.fields(&object(&lattice_sums(&self.field.modulus, self.metric, self.scale)?))
    }
}
