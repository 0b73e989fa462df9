//! What can be wrong with a basis, or stop a search.

use crate::bkz::MAX_WINDOW;
use crate::integers::MAX_BITS;

/// Input that a lattice cannot take, or a search that could not be finished. Indices count from 0,
/// and messages show them from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The basis has no rows.
    #[error("a basis needs at least one row")]
    Empty,
    /// The basis is not square.
    #[error("row {} has {found} entries, but a basis of {expected} rows must be square", index + 1)]
    #[non_exhaustive]
    RowLength {
        /// The row.
        index: usize,
        /// The number of rows.
        expected: usize,
        /// The entries of that row.
        found: usize,
    },
    /// The determinant is 0.
    #[error("the rows are linearly dependent, so they are no basis")]
    Dependent,
    /// An entry of the basis or of the target is too wide for floats, or the radius is.
    #[error("a number has {bits} bits, and at most {MAX_BITS} are supported")]
    #[non_exhaustive]
    TooWide {
        /// Its bits.
        bits: u64,
    },
    /// The window of a reduction is out of range.
    #[error("the window {window} is outside the supported range, 2 to {MAX_WINDOW}")]
    #[non_exhaustive]
    Window {
        /// The window.
        window: usize,
    },
    /// The target does not have one entry for each row.
    #[error("the target has {found} entries, but the lattice has the dimension {expected}")]
    #[non_exhaustive]
    TargetLength {
        /// The dimension.
        expected: usize,
        /// The entries of the target.
        found: usize,
    },
    /// The squared radius is below 0.
    #[error("a squared radius cannot be negative")]
    NegativeRadius,
    /// The search passed [`Limits::max_nodes`](crate::Limits::max_nodes).
    #[error("the search needs more than {limit} nodes: lower the radius, or raise the limit")]
    #[non_exhaustive]
    TooManyNodes {
        /// The limit.
        limit: u64,
    },
    /// The list passed [`Limits::max_points`](crate::Limits::max_points).
    #[error("the list has more than {limit} points: lower the radius, or raise the limit")]
    #[non_exhaustive]
    TooManyPoints {
        /// The limit.
        limit: usize,
    },
    /// Floats could not reduce the basis, or could not prove a list complete.
    #[error(
        "floats are too coarse: the basis is too skew, or the radius too large beside its rows"
    )]
    Precision,
}
