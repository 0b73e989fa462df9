//! Metrics on words mod q.
//!
//! The *error* at a coordinate is the received value less the symbol, lifted to [−q/2, q/2). A
//! metric gives each error a *cost*, and a *radius* d bounds the total cost by a *budget*. The
//! relative radius δ is d on the scale of one coordinate out of g.
//!
//! | Metric | Cost | Budget | Radius |
//! | --- | --- | --- | --- |
//! | ℓp | \|e\|^p | d^p | δ·g^(1/p) |
//! | Hamming | 0 if e = 0, else 1 | d | δ·g |
//! | ℓ∞ | \|e\| | d, on each coordinate alone | δ |

use std::fmt;
use std::str::FromStr;

use crate::Error;
use crate::error::{non_negative, positive};

/// An ℓp metric for any p > 0 (a semimetric below 1), the ℓ∞ metric, or the Hamming metric.
///
/// It parses from and displays as `euclidean`, `lee`, `hamming`, `inf`, or the number p.
///
/// ```
/// use lpdec_weights::Metric;
///
/// let metric: Metric = "2".parse()?;
/// assert_eq!(metric, Metric::EUCLIDEAN);
/// assert_eq!(metric.distance(&[3.0, -4.0, 9.0], 1), 5.0);
/// assert_eq!(metric.radius(1.5, 16)?, 6.0);
/// # Ok::<(), lpdec_weights::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Metric(Kind);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Lp(f64),
    Infinity,
    Hamming,
}

impl Metric {
    /// ℓ2.
    pub const EUCLIDEAN: Self = Self(Kind::Lp(2.0));
    /// ℓ1.
    pub const LEE: Self = Self(Kind::Lp(1.0));
    /// ℓ∞: the largest error.
    pub const INFINITY: Self = Self(Kind::Infinity);
    /// The number of errors that are not 0.
    pub const HAMMING: Self = Self(Kind::Hamming);

    /// The ℓp metric. An infinite `p` gives [`Self::INFINITY`].
    ///
    /// # Errors
    /// Unless p > 0.
    pub fn lp(p: f64) -> Result<Self, Error> {
        if p == f64::INFINITY {
            return Ok(Self::INFINITY);
        }
        positive("the exponent p", p).map(|p| Self(Kind::Lp(p)))
    }

    /// The exponent p, or `None` for ℓ∞ and Hamming.
    #[must_use]
    pub fn p(self) -> Option<f64> {
        match self.0 {
            Kind::Lp(p) => Some(p),
            Kind::Infinity | Kind::Hamming => None,
        }
    }

    /// The cost of one error: |e|^p, |e| for ℓ∞, and 0 or 1 for Hamming.
    #[must_use]
    #[inline]
    pub fn cost(self, error: f64) -> f64 {
        self.cost_by(f64::powf, error)
    }

    /// As [`Self::cost`], with a choice of `power`: the platform's is faster, and that of `libm` is
    /// the same everywhere.
    #[inline]
    pub(crate) fn cost_by(self, power: impl Fn(f64, f64) -> f64, error: f64) -> f64 {
        match self.0 {
            Kind::Lp(2.0) => error * error,
            Kind::Lp(1.0) | Kind::Infinity => error.abs(),
            Kind::Lp(p) => power(error.abs(), p),
            Kind::Hamming => f64::from(error != 0.0),
        }
    }

    /// The radius whose budget is `cost`: cost^(1/p), and `cost` itself for ℓ∞ and Hamming.
    #[must_use]
    pub fn root(self, cost: f64) -> f64 {
        self.root_by(f64::powf, cost)
    }

    pub(crate) fn root_by(self, power: impl Fn(f64, f64) -> f64, cost: f64) -> f64 {
        match self.0 {
            Kind::Lp(2.0) => cost.sqrt(),
            Kind::Lp(1.0) | Kind::Infinity | Kind::Hamming => cost,
            Kind::Lp(p) => power(cost, p.recip()),
        }
    }

    /// The length of a vector of lifted `errors`, leaving out the `outliers` largest.
    #[must_use]
    pub fn distance(self, errors: &[f64], outliers: usize) -> f64 {
        self.distance_by(f64::powf, errors, outliers)
    }

    pub(crate) fn distance_by(
        self,
        power: impl Fn(f64, f64) -> f64,
        errors: &[f64],
        outliers: usize,
    ) -> f64 {
        let mut sizes: Vec<f64> = errors.iter().map(|error| error.abs()).collect();
        if outliers > 0 {
            sizes.sort_unstable_by(f64::total_cmp);
            sizes.truncate(sizes.len().saturating_sub(outliers));
        }
        let largest: f64 = sizes.iter().copied().fold(0.0, f64::max);
        if self == Self::INFINITY || largest == 0.0 {
            return largest;
        }
        let total =
            |unit: f64| sizes.iter().map(|size| self.cost_by(&power, size / unit)).sum::<f64>();
        // The plain sum is exact on small integers, but a large p takes it out of range.
        match total(1.0) {
            plain if plain.is_normal() => self.root_by(&power, plain),
            _ => largest * self.root_by(&power, total(largest)),
        }
    }

    /// The radius d that the relative radius `delta` stands for on `coordinates` coordinates.
    ///
    /// # Errors
    /// If `delta` is negative or not finite, or d is too large for an `f64`.
    pub fn radius(self, delta: f64, coordinates: usize) -> Result<f64, Error> {
        if non_negative("delta", delta)? == 0.0 {
            return Ok(0.0);
        }
        let radius: f64 = delta * self.unit_radius(coordinates);
        let requirement = || {
            format!("small enough for a finite radius on {coordinates} symbols in metric {self}")
        };
        radius
            .is_finite()
            .then_some(radius)
            .ok_or_else(|| Error::range("delta", delta, requirement()))
    }

    /// The relative radius δ of `radius` on `coordinates` coordinates, or 0 if there are none.
    #[must_use]
    pub fn delta(self, radius: f64, coordinates: usize) -> f64 {
        if coordinates == 0 { 0.0 } else { radius / self.unit_radius(coordinates) }
    }

    /// The radius at δ = 1. Seeded errors of a relative length depend on its last bit.
    fn unit_radius(self, coordinates: usize) -> f64 {
        if self == Self::INFINITY { 1.0 } else { self.root_by(libm::pow, coordinates as f64) }
    }
}

impl Default for Metric {
    /// [`Self::EUCLIDEAN`].
    fn default() -> Self {
        Self::EUCLIDEAN
    }
}

impl fmt::Display for Metric {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Kind::Lp(2.0) => formatter.pad("euclidean"),
            Kind::Lp(1.0) => formatter.pad("lee"),
            Kind::Lp(p) if (1e-4..1e6).contains(&p) => formatter.pad(&p.to_string()),
            Kind::Lp(p) => formatter.pad(&format!("{p:e}")),
            Kind::Infinity => formatter.pad("inf"),
            Kind::Hamming => formatter.pad("hamming"),
        }
    }
}

impl FromStr for Metric {
    type Err = Error;

    /// Takes any letter case, and also `l2`, `l0.5`, `linf` and the like.
    fn from_str(name: &str) -> Result<Self, Error> {
        match name.trim().to_ascii_lowercase().as_str() {
            "euclidean" => Ok(Self::EUCLIDEAN),
            "lee" => Ok(Self::LEE),
            "hamming" => Ok(Self::HAMMING),
            other => match other.strip_prefix('l').unwrap_or(other).parse::<f64>() {
                Ok(p) => Self::lp(p),
                Err(_) => Err(Error::UnknownName {
                    kind: "metric",
                    name: name.to_owned(),
                    choices: "euclidean, lee, hamming, inf, or a number p > 0",
                }),
            },
        }
    }
}
