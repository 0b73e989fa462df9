//! The search for cheap multiplicities. It knows no field, and is never trusted: the certificate
//! checks whatever comes out.
//!
//! The *multiplicity* M_i(x) of the symbol x at coordinate i imposes M(M + 1)/2 *constraints* on
//! Q(x, y). The *score* of a word c is Σ M_i(c_i), and a codeword is a root of Q if its score
//! exceeds the weighted degree of Q. Symbols go by their *rank* at a coordinate, from the cheapest up.

mod constant;
mod level;
mod optimal;
mod planner;
mod scaled;
mod trial;

pub(crate) use planner::{Planner, Scales, cheapest};
pub(crate) use scaled::{Scaled, proportional};

/// What the limits leave for multiplicities: at most `constraints`, for a code of dimension `k`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    pub(crate) k: usize,
    pub(crate) constraints: u64,
}
