//! Minimum distances, and the radii and rates at which decoding is unique.
//!
//! A symbol's size is that of its representative in [−q/2, q/2). When the twists are proportional
//! to the points, a nonzero codeword takes each value at most k times, and 0 at most k − 1 times.
//! Peikert and Veliche Hostetler (ITCS 2026) derive from this that its
//!
//! - ℓ1 norm is at least ((n + 1)² − k²) / 4k, and its
//! - squared ℓ2 norm is at least ((n + 1)² − k²)(n + 1) / 12k².
//!
//! For nonzero points and twists proportional to 1/∏_{j≠i}(α_i − α_j), Roth and Siegel (1994) show
//! that the ℓ1 norm is at least 2r, where r = n − k. In a prime field this holds for every r:
//!
//! 1. Fill a codeword with zeros to all of F_q. Its sums Σ c_x·x^l vanish for l < r, so it is a
//!    polynomial in x of degree at most q − 1 − r. It is not constant, so it has no more zeros.
//! 2. If integers that are not all zero add up to 0, and have such vanishing sums, then their
//!    positive ones add up to r or more. Otherwise Newton's identities would equate the product of
//!    (y − x)^|c_x| over the positive ones with that over the negative ones.
//! 3. So a codeword of norm below 2r < 2q adds up to q, or its negative does. With negative symbols
//!    of total size d, its norm is q + 2d. Step 2 applies to the integers 1 − c_x, whose positive
//!    ones add up to at most (q − 1 − r) + 2d. So q + 2d > 2r after all.

use lpdec_field::Field;

use crate::{Code, Error};

/// The largest n·q^k for which [`Code::min_distance`] goes through the
/// code: 2^28, a few seconds.
pub const MAX_ENUMERATED_SYMBOLS: u64 = 1 << 28;

/// Decoders list codewords up to this far beyond a radius, relative to it. Not part of the stable
/// interface.
#[doc(hidden)]
pub const RADIUS_TOLERANCE: f64 = 1e-9;

/// Uniqueness must reach as far as decoders list, with as much again for rounding.
const RADIUS_SLACK: f64 = 1.0 + 2.0 * RADIUS_TOLERANCE;

/// How the size of a word is measured.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Norm {
    /// The number of nonzero symbols.
    Hamming,
    /// The ℓp norm for p > 0, where `f64::INFINITY` gives the largest symbol.
    Lp(f64),
}

impl Norm {
    /// The ℓ1 norm.
    pub const LEE: Self = Self::Lp(1.0);
    /// The ℓ2 norm.
    pub const EUCLIDEAN: Self = Self::Lp(2.0);
}

/// The rate k/n below which decoding to the relative radius `delta` is unique, at every length.
///
/// It is 1 − 2δ in the Hamming metric. For twists equal to the points it is √(16δ² + 1) − 4δ in ℓ1,
/// and 1/√(48δ² + 1) in ℓ2.
///
/// # Errors
/// For any other norm, and if `delta` is negative or not finite.
pub fn unique_rate(norm: Norm, delta: f64) -> Result<f64, Error> {
    if !(delta.is_finite() && delta >= 0.0) {
        return Err(Error::Delta { delta });
    }
    match norm {
        Norm::Hamming => Ok((1.0 - 2.0 * delta).max(0.0)),
        // The reciprocal form does not cancel for large δ.
        Norm::Lp(1.0) => Ok(1.0 / ((4.0 * delta).hypot(1.0) + 4.0 * delta)),
        Norm::Lp(2.0) => Ok(1.0 / (48_f64.sqrt() * delta).hypot(1.0)),
        Norm::Lp(exponent) => Err(Error::NoBound { exponent }),
    }
}

impl<F: Field> Code<F> {
    /// A lower bound on the minimum distance, or `None` where none applies.
    ///
    /// It is n − k + 1 in the Hamming metric. In ℓ1 and ℓ2 it is the paper's bound, which needs
    /// twists proportional to the points. In ℓ1 it is also at least 2(n − k), for the codes that
    /// [`RothSiegel`](crate::RothSiegel) decodes.
    pub fn min_distance_bound(&self, norm: Norm) -> Option<f64> {
        self.punctured_distance_bound(norm, 0)
    }

    /// Half of [`Code::min_distance_bound`]: a ball of any smaller radius holds at most one codeword.
    pub fn unique_radius(&self, norm: Norm) -> Option<f64> {
        self.min_distance_bound(norm).map(|distance| distance / 2.0)
    }

    /// Whether the bound proves that at most one codeword lies within `radius` of any word, when
    /// `erasures` coordinates are erased and the distance ignores the `outliers` worst of the rest.
    pub fn is_unique_within(
        &self,
        norm: Norm,
        radius: f64,
        erasures: usize,
        outliers: usize,
    ) -> bool {
        // Two codewords may each have their own outliers.
        let ignored: usize = outliers.saturating_mul(2).saturating_add(erasures);
        let bound = self.punctured_distance_bound(norm, ignored);
        bound.is_some_and(|distance| 2.0 * radius * RADIUS_SLACK < distance)
    }

    /// The bound for the code without any `ignored` of its coordinates. Not part of the stable
    /// interface.
    #[doc(hidden)]
    pub fn punctured_distance_bound(&self, norm: Norm, ignored: usize) -> Option<f64> {
        let redundancy = (self.length() - self.dimension()).checked_sub(ignored)? as f64;
        let (m, k) = ((self.length() - ignored + 1) as f64, self.dimension() as f64);
        let of_paper = |bound: f64| self.has_point_twists().then_some(bound);
        match norm {
            Norm::Hamming => Some(redundancy + 1.0),
            Norm::Lp(1.0) => {
                let paper = of_paper((m * m - k * k) / (4.0 * k));
                let is_roth_siegel = ignored == 0
                    && 2.0 * redundancy > paper.unwrap_or(0.0)
                    && self.zero_point().is_none()
                    && self.has_roth_siegel_twists();
                if is_roth_siegel { Some(2.0 * redundancy) } else { paper }
            }
            Norm::Lp(2.0) => of_paper(((m * m - k * k) * m / (12.0 * k * k)).sqrt()),
            Norm::Lp(_) => None,
        }
    }

    /// The exact minimum distance. In an ℓp norm it is found by going through every codeword.
    ///
    /// # Errors
    /// If p is not positive, or if n·q^k is above [`MAX_ENUMERATED_SYMBOLS`] in an ℓp norm.
    pub fn min_distance(&self, norm: Norm) -> Result<f64, Error> {
        let Norm::Lp(exponent) = norm else {
            return Ok((self.length() - self.dimension() + 1) as f64);
        };
        if exponent.is_nan() || exponent <= 0.0 {
            return Err(Error::Exponent { exponent });
        }
        let (field, n, k) = (self.field(), self.length(), self.dimension());
        let q: u64 = field.modulus_u64().ok_or(Error::TooLargeToEnumerate)?;
        let count: u64 = q.saturating_pow(k as u32);
        if count.saturating_mul(n as u64) > MAX_ENUMERATED_SYMBOLS {
            return Err(Error::TooLargeToEnumerate);
        }
        let mut rows: Vec<Vec<F::Element>> = vec![self.twists().to_vec()];
        for j in 1..k {
            rows.push(
                rows[j - 1].iter().zip(self.points()).map(|(&c, &x)| field.mul(c, x)).collect(),
            );
        }
        // A q-ary Gray code: step t adds the row whose index is the power of q in t.
        let mut word: Vec<F::Element> = vec![field.zero(); n];
        let mut sizes: Vec<f64> = vec![0.0; n];
        let mut least: f64 = f64::INFINITY;
        for step in 1..count {
            let row: usize = (1..k as u32).take_while(|&j| step.is_multiple_of(q.pow(j))).count();
            for ((symbol, size), &c) in word.iter_mut().zip(&mut sizes).zip(&rows[row]) {
                *symbol = field.add(*symbol, c);
                *size = field.lift(*symbol).abs();
            }
            least = least.min(lp_norm(&sizes, exponent));
        }
        Ok(least)
    }
}

/// The ℓp norm of non-negative `sizes`, not all zero.
fn lp_norm(sizes: &[f64], exponent: f64) -> f64 {
    match exponent {
        1.0 => sizes.iter().sum(),
        2.0 => sizes.iter().map(|x| x * x).sum::<f64>().sqrt(),
        _ => {
            // Scaling by the largest keeps the powers finite, and makes p = ∞ a plain limit.
            let largest: f64 = sizes.iter().copied().fold(0.0, f64::max);
            let sum: f64 = sizes.iter().map(|x| (x / largest).powf(exponent)).sum();
            largest * sum.powf(exponent.recip())
        }
    }
}
