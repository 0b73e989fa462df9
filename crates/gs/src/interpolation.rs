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

/// Which interpolation algorithm runs. Both give a Q of the same, least, weighted degree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interpolation {
    /// Divide and conquer over the coordinates, on matrix products.
    #[default]
    Fast,
    /// Kötter's algorithm: one constraint at a time, quadratic in their number.
    Iterative,
}
