//! From multiplicities to a polynomial Q(x, y) that vanishes to those orders. It knows no metric.
//!
//! The polynomials of y-degree at most L that meet some of the constraints form a module over
//! F_q\[x\]. Both interpolation methods keep a *basis* of it, of L + 1 *vectors*, that is reduced for
//! the (1, k−1)-weighted degree. Once every constraint is in, the least vector is Q.

mod divide;
mod engine;
mod interpolator;
mod iterative;
mod leaf;
mod memory;
mod method;
mod problem;
mod reencode;
mod residual;
mod solver;
mod stages;
#[cfg(test)]
mod tests;
mod tuning;

pub(crate) use engine::{Engine, Roots};
pub use interpolator::Interpolator;
pub use method::Interpolation;
