//! Random errors of a given length, for trying a decoder at the edge of its radius.
//!
//! Every power here is that of `libm`, so that a seed gives the same bits on every machine.

use rand::Rng;

use crate::draw::{self, Gamma};
use crate::error::non_negative;
use crate::{Error, Metric, domain};

/// The largest integer up to which an `f64` holds every integer.
const MAX_EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// The longest error: 2 GiB of numbers.
const MAX_LENGTH: f64 = (1_u64 << 28) as f64;

/// How far the length of an error may be from the radius, in proportion.
const LENGTH_TOLERANCE: f64 = 1e-10;

/// A random error on `n` coordinates whose length mod `q` is `radius`.
///
/// In ℓp and ℓ∞ it is a uniform point of the ball, moved out to the sphere. A coordinate that would
/// pass q/2 stops there, and the others grow. In the Hamming metric, ⌊radius⌋ random coordinates
/// get uniform nonzero integers, of at most 53 bits.
///
/// ```
/// use lpdec_weights::{Metric, random_error};
/// use rand::SeedableRng;
///
/// let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
/// let error = random_error(Metric::LEE, 17.0, 16, 20.0, &mut rng)?;
/// assert!((Metric::LEE.distance(&error, 0) - 20.0).abs() < 1e-9);
/// # Ok::<(), lpdec_weights::Error>(())
/// ```
///
/// # Errors
/// Unless q is an integer of at least 2 and 1 ≤ n ≤ 2^28, if no error is that long, or if p is so
/// small that the coordinates underflow.
pub fn random_error<R: Rng + ?Sized>(
    metric: Metric,
    q: f64,
    n: usize,
    radius: f64,
    rng: &mut R,
) -> Result<Vec<f64>, Error> {
    let q: f64 = domain::modulus(q)?;
    Ok(with_signs(random_sizes(metric, q / 2.0, n, radius, rng)?, rng))
}

/// As [`random_error`], with integer coordinates: each is rounded toward 0, and then away from 0
/// wherever the length stays within `radius`. In the Lee metric the length is ⌊radius⌋.
///
/// # Errors
/// As [`random_error`].
pub fn random_integer_error<R: Rng + ?Sized>(
    metric: Metric,
    q: f64,
    n: usize,
    radius: f64,
    rng: &mut R,
) -> Result<Vec<f64>, Error> {
    let largest: f64 = (domain::modulus(q)? / 2.0).floor();
    let mut sizes: Vec<f64> = random_sizes(metric, largest, n, radius, rng)?;
    sizes.sort_by(|a, b| b.fract().total_cmp(&a.fract()));
    sizes.iter_mut().for_each(|size| *size = size.floor());
    if metric.p().is_some() && radius > 0.0 {
        let share = |size: f64| metric.cost_by(libm::pow, size / radius);
        let spent: f64 = sizes.iter().map(|&size| share(size)).sum();
        let mut left: f64 = 1.0 + LENGTH_TOLERANCE.min(0.25 / radius) - spent;
        for size in sizes.iter_mut().filter(|size| **size < largest && **size + 1.0 <= radius) {
            let extra: f64 = share(*size + 1.0) - share(*size);
            if extra <= left {
                left -= extra;
                *size += 1.0;
            }
        }
    }
    Ok(with_signs(sizes, rng))
}

/// The `sizes` in a random order, with random signs.
fn with_signs<R: Rng + ?Sized>(mut sizes: Vec<f64>, rng: &mut R) -> Vec<f64> {
    draw::shuffle(&mut sizes, rng);
    sizes.into_iter().map(|size| draw::signed(size, rng)).collect()
}

/// The absolute values of an error, each at most `largest`, in no particular order.
fn random_sizes<R: Rng + ?Sized>(
    metric: Metric,
    largest: f64,
    n: usize,
    radius: f64,
    rng: &mut R,
) -> Result<Vec<f64>, Error> {
    domain::within("the length n", n as f64, (1.0, MAX_LENGTH))?;
    let longest: f64 = match metric.p() {
        Some(_) => largest * metric.root_by(libm::pow, n as f64),
        None if metric == Metric::HAMMING => n as f64,
        None => largest,
    };
    if non_negative("the radius", radius)? > longest {
        let requirement: String = format!("at most {longest:?}, the longest error on {n} symbols");
        return Err(Error::range("the radius", radius, requirement));
    }
    if metric == Metric::HAMMING || radius == 0.0 {
        let mut size = || (1 + draw::below(largest.min(MAX_EXACT) as u64, rng)) as f64;
        return Ok((0..n).map(|i| if i < radius as usize { size() } else { 0.0 }).collect());
    }
    let too_small = || Error::NotApplicable {
        subject: format!("a random error of length {radius:?}"),
        reason: format!("its coordinates underflow on {n} symbols in metric {metric}"),
    };
    // Checked first, so that a refusal does not depend on the draw.
    if !metric.delta(radius, n.max(2)).is_normal() {
        return Err(too_small());
    }
    // Noise proportional to exp(−|x|^p) is uniform within a gamma-distributed bound.
    let shape: f64 = metric.p().map_or(0.0, f64::recip);
    let bound = Gamma { shape: 1.0 + shape, scale: (1.0 + shape).recip() };
    let mut size = || draw::open_unit(rng) * libm::pow(bound.sample(rng), shape);
    let mut sizes: Vec<f64> = (0..n).map(|_| size()).collect();
    stretch(&mut sizes, metric, largest, radius);
    let exact: bool =
        (metric.distance_by(libm::pow, &sizes, 0) / radius - 1.0).abs() < LENGTH_TOLERANCE;
    exact.then_some(sizes).ok_or_else(too_small)
}

/// Scales `sizes` to the length `radius`, holding those that would pass `largest` at that value.
fn stretch(sizes: &mut [f64], metric: Metric, largest: f64, radius: f64) {
    sizes.sort_by(|a, b| b.total_cmp(a));
    let mut held: usize = 0;
    loop {
        let spent: f64 =
            if held == 0 { 0.0 } else { held as f64 * metric.cost_by(libm::pow, largest / radius) };
        let left: f64 = radius * metric.root_by(libm::pow, (1.0 - spent).max(0.0));
        let free: &mut [f64] = &mut sizes[held..];
        let length: f64 = metric.distance_by(libm::pow, free, 0);
        free.iter_mut().for_each(|size| *size = *size / length * left);
        let over: usize = free.partition_point(|&size| size > largest);
        if over == 0 {
            return;
        }
        free[..over].fill(largest);
        held += over;
    }
}
