//! The choice between the two interpolation algorithms.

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
