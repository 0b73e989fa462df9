//! How far past a bound a cost still counts, and the exponents for which floats keep to that.

/// A distance counts as within a radius if it exceeds it by at most this share.
pub(super) use lpdec_grs::RADIUS_TOLERANCE;
use lpdec_weights::Metric;

use crate::error::{Error, require};

/// Covers the rounding of one cost, and of one distance.
pub(super) const ROUNDING: f64 = 1e-13;

/// A distance is a p-th root, which magnifies the rounding of its sum 1/p times. From this p up,
/// that stays under a tenth of the tolerance.
const LEAST_EXPONENT: f64 = 1e-5;

/// The largest value that counts as equal to `bound`.
pub(super) fn tolerated(bound: f64) -> f64 {
    (bound + RADIUS_TOLERANCE * bound.abs()).min(f64::MAX)
}

/// The largest integer that counts as within `radius`.
pub(crate) fn whole_radius(radius: f64) -> usize {
    tolerated(radius) as usize
}

/// Checks that distances in `metric` can be computed to the tolerance.
pub(crate) fn check_exponent(metric: Metric) -> Result<(), Error> {
    let p = metric.p().unwrap_or(1.0);
    let requirement = "at least 1e-5, for a 64-bit float to hold a distance to nine digits";
    require(p >= LEAST_EXPONENT, "the exponent p", p, requirement)
}

/// Whether an `offset` that stands for a smaller one than a float can hold would change a distance
/// in `metric`. Only an exponent below about 0.03 gives so small an error a cost that counts.
pub(crate) fn is_too_small(metric: Metric, offset: f64) -> bool {
    offset.abs() == f64::MIN_POSITIVE
        && metric.p().is_some_and(|p| metric.cost(offset) > p * RADIUS_TOLERANCE)
}

/// The sum of `terms`, which are not negative, to a few roundings however many they are.
pub(super) fn sum(terms: &[f64], cost: &impl Fn(f64) -> f64) -> f64 {
    if terms.len() > 64 {
        let (left, right) = terms.split_at(terms.len() / 2);
        return sum(left, cost) + sum(right, cost);
    }
    let mut sums = [0.0; 8];
    for chunk in terms.chunks(sums.len()) {
        sums.iter_mut().zip(chunk).for_each(|(sum, &term)| *sum += cost(term));
    }
    sums.iter().sum()
}
