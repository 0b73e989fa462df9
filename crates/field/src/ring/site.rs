//! Where a polynomial is expanded.

/// A point, and how many Taylor coefficients are wanted there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Site<L> {
    /// The point.
    pub point: L,
    /// The number of coefficients.
    pub orders: usize,
}
