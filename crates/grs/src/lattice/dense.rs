//! The lattice points that a word near a codeword has around it, and a random word would not have.
//!
//! They are that codeword plus short ones. Small points and twists give a code many of those, and
//! its lattice is then called *dense*. These are estimates for `model.rs`, and need not be right.

use lpdec_lattice::parts::{Ball, Count};

use super::model::Request;
use crate::ln_binomial;

/// The error of a word near a dense lattice takes part of the ball. The points are about those of a
/// ball with this share of the radius, times the second figure.
const NEAR: (f64, f64) = (0.67, 0.6);

/// The logarithms of the Gram–Schmidt lengths of some short rows of a code's lattice, for one
/// coordinate, from a sample of its `points` and `twists` as integers. It is empty unless those are
/// small beside `q`.
///
/// The binomial coefficient C(x, j) is a polynomial of degree j with integer values, so for j below
/// the `dimension` it gives a row t·C(x, j). Its Gram–Schmidt vector is that of t·x^j over j!, and
/// those follow the three-term recurrence of orthogonal polynomials. Where t = x, the rows
/// C(x, j + 1) are shorter still.
pub(super) fn short_rows(points: &[f64], twists: Vec<f64>, dimension: usize, q: f64) -> Vec<f64> {
    let (mut ln_lengths, mut ln_length) = (Vec::new(), -libm::log(points.len() as f64) / 2.0);
    let shift = usize::from(points == twists);
    let (mut row, mut previous) = (twists, vec![0.0; points.len()]);
    for degree in 0..dimension.min(points.len() / 2) {
        let length = row.iter().map(|entry| entry * entry).sum::<f64>().sqrt();
        ln_length += libm::log(length / (degree + shift).max(1) as f64);
        // Random entries mod q have the size q/3.5.
        if !(ln_length.is_finite() && ln_length < libm::log(q / 8.0)) {
            break;
        }
        ln_lengths.push(ln_length);
        row.iter_mut().for_each(|entry| *entry /= length);
        let mean: f64 = row.iter().zip(points).map(|(entry, x)| entry * entry * x).sum();
        for ((previous, entry), x) in previous.iter_mut().zip(&row).zip(points) {
            *previous = (x - mean) * entry - length * *previous;
        }
        std::mem::swap(&mut row, &mut previous);
    }
    ln_lengths
}

/// The points in `ball` that the `short` rows give, on a block of `size`.
pub(super) fn points_of_rows(request: &Request, size: usize, ball: Ball, short: &[f64]) -> f64 {
    if short.is_empty() {
        return 0.0;
    }
    let (m, ln_q) = (size as f64, libm::log(request.q));
    // On few points the rows are shorter, and common factors give rows that are shorter still.
    let spare = m - request.dimension as f64 + 1.0;
    let ln_factor = libm::log(request.length as f64) / (spare * spare);
    let ln_length = |i: usize| {
        short.get(i).map_or(ln_q, |ln| ln + libm::log(m - i as f64 / 2.0) / 2.0 - ln_factor)
    };
    let ln_lengths: Vec<f64> = (0..size).map(ln_length).collect();
    let (left, share) = NEAR;
    let ball = Ball { radius: left * ball.radius, euclidean: left * ball.euclidean, ..ball };
    share * Count::near(ball, &ln_lengths).points
}

/// The same for vectors of 0 and ±1, which are codewords as often as any others.
pub(super) fn points_of_ones(request: &Request, size: usize, ball: Ball) -> f64 {
    let m = size as f64;
    let budget = if ball.p.is_finite() { libm::pow(ball.radius, ball.p).ceil() } else { 0.0 };
    // The error takes part of the Euclidean ball. Below p = 2 that part is small.
    let free = if ball.p < 2.0 { 1.0 } else { 0.6 };
    let ones = (free * ball.euclidean * ball.euclidean).min(budget).min(m / 2.0).floor();
    let ln_vectors = ln_binomial(m, ones) + ones * std::f64::consts::LN_2;
    let ln_share = (request.dimension as f64 - m) * libm::log(request.q);
    if ones > 0.0 { libm::exp(ln_vectors + ln_share) } else { 0.0 }
}
