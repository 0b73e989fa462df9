//! A received word as costs: its distance from a codeword, and its likelihood.

use lpdec_field::Field;
use lpdec_grs::Norm;
use lpdec_weights::{Channel, Losses, Metric};

use super::tolerance::sum;
use crate::Received;

/// The norm in which `metric` measures the difference of two codewords.
pub(crate) fn norm(metric: Metric) -> Norm {
    if metric == Metric::HAMMING {
        Norm::Hamming
    } else {
        Norm::Lp(metric.p().unwrap_or(f64::INFINITY))
    }
}

/// A radius that holds every word of `good` coordinates mod `q`.
pub(crate) fn farthest(metric: Metric, q: f64, good: usize) -> f64 {
    metric.radius(if metric == Metric::HAMMING { 1.0 } else { q / 2.0 }, good).unwrap_or(f64::MAX)
}

/// A received word, and how it is compared with codewords.
#[derive(Debug)]
pub(crate) struct Word<'a, E> {
    pub(crate) values: &'a [Received<E>],
    pub(crate) metric: Metric,
    pub(crate) outliers: usize,
    /// The coordinates that are neither erased nor outliers.
    pub(crate) good: usize,
    pub(crate) is_integer: bool,
    /// If codewords go by their likelihood. The metric is then the channel's own.
    pub(crate) channel: Option<(Channel, Losses)>,
}

impl<E: Copy> Word<'_, E> {
    /// The size of the error at each coordinate that is not erased.
    pub(super) fn sizes<F: Field<Element = E>>(
        &self,
        field: &F,
        q: f64,
        codeword: &[E],
    ) -> Vec<f64> {
        let mut sizes = Vec::with_capacity(codeword.len());
        let errors = self.values.iter().zip(codeword).filter_map(|(y, &c)| y.error(field, q, c));
        sizes.extend(errors.map(f64::abs));
        sizes
    }
}

/// The length of errors of these `sizes` in an ℓp metric, without the `outliers` largest.
pub(super) fn length(metric: Metric, sizes: &mut [f64], outliers: usize) -> f64 {
    let good = sizes.len() - outliers;
    if outliers > 0 {
        sizes.select_nth_unstable_by(good, f64::total_cmp);
    }
    let sizes = &sizes[..good];
    let plain = match metric.p() {
        Some(2.0) => sum(sizes, &|size| size * size),
        Some(1.0) => sum(sizes, &|size| size),
        Some(_) => sum(sizes, &|size| metric.cost(size)),
        None => 0.0,
    };
    // The plain sum is exact on small integers, but a large p takes it out of range.
    if (1e-290..=f64::MAX).contains(&plain) {
        return metric.root(plain);
    }
    match sizes.iter().copied().fold(0.0, f64::max) {
        largest if largest == 0.0 || metric == Metric::INFINITY => largest,
        largest => largest * metric.root(sum(sizes, &|size| metric.cost(size / largest))),
    }
}
