//! The symbols around a received value, ranked by the size of their error.

/// The step from the nearest symbol to the symbol of `rank`, for a received value with `offset`.
#[must_use]
#[inline]
pub fn step(offset: f64, rank: usize) -> i64 {
    let size: i64 = rank.div_ceil(2) as i64;
    if (rank % 2 == 1) == (offset >= 0.0) { size } else { -size }
}

/// The error of the symbol of `rank`.
pub(crate) fn error(offset: f64, rank: usize) -> f64 {
    offset - step(offset, rank) as f64
}
