//! The exponential and the logarithm, rounded to the nearest float.
//!
//! A recurrence hands each rounding error on to the rest of its table. With these functions the
//! table is defined by the mathematics alone, and not by the last bit of some library.

/// A number of about 104 bits, as a float and what its rounding left out.
#[derive(Clone, Copy)]
struct Pair(f64, f64);

impl Pair {
    /// The sum of `large` and `small`, exactly.
    fn sum(large: f64, small: f64) -> Self {
        let rounded = large + small;
        Self(rounded, small - (rounded - large))
    }

    fn times(self, other: Self) -> Self {
        let product = self.0 * other.0;
        let lost = libm::fma(self.0, other.0, -product);
        Self::sum(product, lost + (self.0 * other.1 + self.1 * other.0))
    }

    /// e^x for |x| < 10: Taylor's series at x/64, squared six times.
    fn exp(x: f64) -> Self {
        let x = x / 64.0;
        let series = (1..=20).rev().map(f64::from).fold(Self(1.0, 0.0), |tail, order| {
            let ratio = x / order;
            let term = tail.times(Self(ratio, libm::fma(-ratio, order, x) / order));
            let head = Self::sum(1.0, term.0);
            Self::sum(head.0, head.1 + term.1)
        });
        (0..6).fold(series, |power, _| power.times(power))
    }
}

/// e^x for |x| < 10.
pub(super) fn exp(x: f64) -> f64 {
    Pair::exp(x).0
}

/// ln y for |ln y| < 10, by one step of Newton's method.
pub(super) fn ln(y: f64) -> f64 {
    let guess = libm::log(y);
    let Pair(high, low) = Pair::exp(guess);
    guess + (y - high - low) / high
}
