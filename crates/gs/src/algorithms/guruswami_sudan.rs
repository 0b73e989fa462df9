//! The paper's decoder: multiplicities, interpolation, and root finding.

mod climb;
mod face;
mod round;

pub(crate) use face::GuruswamiSudan;
