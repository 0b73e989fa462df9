//! The rate of the optimal weights, which no other weights exceed.
//!
//! For a received value y and a price λ ≥ 0, let φ(y, λ) be the least ‖Π‖² + 2λ·E cost over the
//! distributions Π on the symbols. It is attained by Π(x) = max(0, a − λ·cost(x)), with the *level*
//! a that makes Π sum to 1. The rate is the maximum over λ of min_y φ(y, λ) − 2λ·δ^p, which is
//! concave in λ. Prices are carried as logarithms, since λ and δ^p overflow apart.

use crate::numeric::{Peak, maximize, maximize_between};
use crate::{Error, Metric, domain};

/// Outside these exponents the sums of costs cancel or change too fast for [`Pricing::sums`].
const EXPONENTS: (f64, f64) = (0.01, 100.0);

/// Costs on each side of y that are added one by one, before the Euler–Maclaurin formula.
const DIRECT_TERMS: f64 = 16.0;

/// Cells into which 0 ≤ y ≤ ½ is cut, to find each local minimum of φ.
const OFFSET_CELLS: usize = 8;

/// The precision of ln λ. The maximum can lie at a kink, where the rate has no more digits.
const PRICE_TOLERANCE: f64 = 1e-9;

/// The largest adjusted rate that any weights decode at the relative radius `delta`.
///
/// In the Hamming metric it is the q-ary Johnson bound, and in ℓ∞ it is 1/(⌊2δ⌋ + 1). It is never
/// below 1/q, at which the weights ignore the received word.
///
/// # Errors
/// Unless 0.01 ≤ p ≤ 100 for an ℓp metric, and see the [module](super).
pub fn optimal(metric: Metric, q: f64, delta: f64) -> Result<f64, Error> {
    let (q, delta): (f64, f64) = (domain::modulus(q)?, domain::delta(delta)?);
    let Some(p) = metric.p() else {
        return Ok(if metric == Metric::HAMMING {
            let delta: f64 = delta.min(1.0 - q.recip());
            ((1.0 - delta).powi(2) + delta * delta / (q - 1.0)).max(q.recip())
        } else {
            ((2.0 * delta).floor() + 1.0).min(q).recip()
        });
    };
    let bound = |pricing: &Pricing| pricing.least_value() - 2.0 * pricing.cost(delta);
    let p: f64 = domain::within("the exponent p", p, EXPONENTS)?;
    Ok(best_price(p, q, support_ratio(p) * delta, &bound).clamp(q.recip(), 1.0))
}

/// The inverse of [`optimal`]. For R* < 1/q every radius decodes, and the result is the δ that no
/// error exceeds: q/2, or 1 in the Hamming metric.
///
/// # Errors
/// As [`optimal`].
pub fn optimal_delta(metric: Metric, q: f64, adjusted_rate: f64) -> Result<f64, Error> {
    let (q, rate): (f64, f64) = (domain::modulus(q)?, domain::adjusted_rate(adjusted_rate)?);
    if rate < q.recip() {
        return Ok(if metric == Metric::HAMMING { 1.0 } else { q / 2.0 });
    }
    let Some(p) = metric.p() else {
        return Ok(if metric == Metric::HAMMING {
            (1.0 - q.recip()) * (1.0 - ((q * rate - 1.0).max(0.0) / (q - 1.0)).sqrt())
        } else {
            // A rate such as 1/49 must count as that, whichever way its reciprocal rounds.
            ((rate.recip() * (1.0 - 4.0 * f64::EPSILON)).ceil() - 1.0).max(1.0) / 2.0
        });
    };
    let p: f64 = domain::within("the exponent p", p, EXPONENTS)?;
    // The logarithm of δ^p. Prices too low to reach the rate rank below all others, in order.
    let ln_budget = |pricing: &Pricing| match pricing.least_value() - rate * (1.0 + 1e-13) {
        excess if excess > 0.0 => (excess / 2.0).ln() - pricing.ln_price,
        _ => pricing.ln_price - 1e6,
    };
    let support: f64 = (p + 1.0) / (2.0 * p + 1.0) / rate;
    Ok((best_price(p, q, support, &ln_budget) / p).exp().min(q / 2.0))
}

/// (2p + 1)^(1/p): for large δ, the weights end at this multiple of δ.
pub(super) fn support_ratio(p: f64) -> f64 {
    ((2.0 * p).ln_1p() / p).exp()
}

/// The largest `objective` over the prices, starting where the weights end near `support`.
fn best_price(p: f64, q: f64, support: f64, objective: &dyn Fn(&Pricing) -> f64) -> f64 {
    let guess: f64 = ((p + 1.0) / (2.0 * p)).ln() - (p + 1.0) * support.clamp(1.0, q / 2.0).ln();
    // Further out, every cost that matters is either nothing or everything beside 1.
    let range: (f64, f64) = (guess - 50.0 - p, guess + 50.0 + 2.0 * p);
    maximize(&|ln_price| objective(&Pricing { p, q, ln_price }), guess, range, PRICE_TOLERANCE)
        .value
}

/// The costs of an ℓp metric mod q, multiplied by a price.
struct Pricing {
    p: f64,
    q: f64,
    ln_price: f64,
}

impl Pricing {
    fn cost(&self, distance: f64) -> f64 {
        (self.p * distance.ln() + self.ln_price).exp()
    }

    /// min_y φ(y, λ).
    fn least_value(&self) -> f64 {
        // For p ≤ 1 each cost is concave in y, and so is φ.
        if self.p <= 1.0 {
            return self.value(0.0).min(self.value(0.5));
        }
        let grid: [Peak; OFFSET_CELLS + 1] = std::array::from_fn(|i| {
            let at: f64 = 0.5 * i as f64 / OFFSET_CELLS as f64;
            Peak { at, value: -self.value(at) }
        });
        let dips = (0..=OFFSET_CELLS).filter_map(|i| {
            let (left, right) = (grid[i.saturating_sub(1)], grid[(i + 1).min(OFFSET_CELLS)]);
            (grid[i].value >= left.value.max(right.value))
                .then(|| maximize_between(&|y| -self.value(y), grid[i], (left.at, right.at), 1e-5))
        });
        dips.map(|dip| -dip.value).fold(1.0, f64::min)
    }

    /// φ(y, λ), or a number above 1 if it is above 1: it is at most 1 at y = 0.
    fn value(&self, y: f64) -> f64 {
        let nearest: f64 = self.cost(y);
        if nearest > 1.0 {
            return 1.0 + 2.0 * nearest;
        }
        // Any count of the nearest symbols gives a level that is too high, and the symbols that cost
        // less than that level give a lower one. This is Newton's method, so it ends quickly.
        let ln_support: f64 =
            (((self.p + 1.0) / (2.0 * self.p)).ln() - self.ln_price) / (self.p + 1.0);
        let (mut level, mut value): (f64, f64) = (1.0 + nearest, 1.0 + 2.0 * nearest);
        let mut count: f64 = self.count_within(y, ln_support.exp());
        for round in 0.. {
            let near: (f64, f64) = self.sums(y, (count / 2.0).ceil());
            let far: (f64, f64) = self.sums(1.0 - y, (count / 2.0).floor());
            let (sum, squares): (f64, f64) = (near.0 + far.0, near.1 + far.1);
            let next: f64 = (1.0 + sum) / count;
            if next < level * (1.0 - 1e-12) {
                (level, value) = (next, next * (1.0 + sum) - squares);
            } else if round > 0 {
                break;
            }
            let better: f64 = self.count_within(y, ((level.ln() - self.ln_price) / self.p).exp());
            if std::mem::replace(&mut count, better) == better {
                break;
            }
        }
        value
    }

    /// How many symbols lie within `distance` of y, and at least 1.
    fn count_within(&self, y: f64, distance: f64) -> f64 {
        ((distance - y).floor() + 1.0 + (distance + y).floor()).clamp(1.0, self.q)
    }

    /// The sums of the costs, and of their squares, at `count` distances from `first` on.
    fn sums(&self, first: f64, count: f64) -> (f64, f64) {
        let direct: f64 = if count <= 2.0 * (DIRECT_TERMS + self.p) { count } else { DIRECT_TERMS };
        let costs = (0..direct as u32).map(|j| self.cost(first + f64::from(j)));
        let mut sums: (f64, f64) = costs.fold((0.0, 0.0), |(a, b), c| (a + c, b + c * c));
        if direct < count {
            for (x, sign) in [(first + count, 1.0), (first + direct, -1.0)] {
                let cost: f64 = self.cost(x);
                sums.0 += sign * cost * antidifference(self.p, x);
                sums.1 += sign * cost * (cost * antidifference(2.0 * self.p, x));
            }
        }
        sums
    }
}

/// F(x)/x^power, where F(x + 1) − F(x) = x^power, by the Euler–Maclaurin formula.
fn antidifference(power: f64, x: f64) -> f64 {
    let first: f64 = power / x;
    let third: f64 = first * (power - 1.0) * (power - 2.0) / (x * x);
    let fifth: f64 = third * (power - 3.0) * (power - 4.0) / (x * x);
    x / (power + 1.0) - 0.5 + first / 12.0 - third / 720.0 + fifth / 30_240.0
}
