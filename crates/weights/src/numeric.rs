//! The numerical methods behind the analysis. They know nothing of codes.

mod gamma;
mod quadrature;
mod search;

pub(crate) use gamma::ln_upper_gamma_ratio;
pub(crate) use quadrature::integrate;
pub(crate) use search::{Peak, maximize, maximize_between, solve_decreasing};
