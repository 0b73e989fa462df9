//! A received word as costs: its distance from a codeword, and its likelihood.

use lpdec_grs::Norm;
use lpdec_weights::{Channel, Losses, Metric};

use super::tolerance::sum;
use crate::outcome::Fit;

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

/// A received word without its symbols, and how it is compared with codewords.
#[derive(Debug)]
pub(crate) struct Word {
    /// Each received value less its nearest symbol. It is empty if all values are integers.
    pub(crate) offsets: Vec<f64>,
    pub(crate) metric: Metric,
    pub(crate) outliers: usize,
    /// The number of coordinates that are neither erased nor outliers.
    pub(crate) good: usize,
    /// If codewords go by their likelihood. The metric is then the channel's own.
    pub(crate) channel: Option<(Channel, Losses)>,
}

impl Word {
    pub(crate) fn is_integer(&self) -> bool {
        self.offsets.is_empty()
    }

    pub(crate) fn offset(&self, index: usize) -> f64 {
        self.offsets.get(index).copied().unwrap_or(0.0)
    }

    /// Roughly the δ of some noise in the word's metric, as a share of its δ in the Euclidean one. It
    /// serves estimates, and no proof.
    pub(crate) fn delta_beside_euclidean(&self) -> f64 {
        self.metric.p().map_or(1.0, |p| (0.4 + 0.3 * p).min(1.0))
    }

    /// How well a codeword with errors of these `sizes` fits in an ℓp metric, and its key.
    pub(super) fn fit(&self, q: f64, sizes: &mut [f64]) -> (Fit, f64) {
        let distance = length(self.metric, sizes, self.outliers);
        let fit = Fit { distance: Some(distance), ..Fit::default() };
        let Some((channel, losses)) = &self.channel else { return (fit, distance) };
        let loss = sum(sizes, &|size| losses.of(size));
        let peak = channel.ln_likelihood(0.0, q).unwrap_or(f64::NEG_INFINITY);
        let log_likelihood = Some(sizes.len() as f64 * peak - loss * losses.unit());
        (Fit { log_likelihood, ..fit }, loss)
    }
}

/// The length of errors of these `sizes` in an ℓp metric, without the `outliers` largest.
fn length(metric: Metric, sizes: &mut [f64], outliers: usize) -> f64 {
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
