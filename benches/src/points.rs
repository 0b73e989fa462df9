//! Seeded input for interpolation and root finding alone, with no code and no metric.

use std::fmt;

use lpdec_field::{Field, poly};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The points 1, …, n on a message, of which some are wrong.
#[derive(Clone, Copy, Debug)]
pub struct Points {
    /// The length.
    pub n: usize,
    /// The dimension.
    pub k: usize,
    /// The points whose symbols all miss the message, evenly spread.
    pub errors: usize,
    /// The multiplicities of the symbols of each point, which follow one another in the field.
    pub multiplicities: &'static [u32],
}

impl fmt::Display for Points {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "n={} k={} m={:?}", self.n, self.k, self.multiplicities)
    }
}

impl Points {
    /// The message, and each (x, y, multiplicity).
    #[expect(clippy::type_complexity, reason = "the form that `Interpolator` takes")]
    pub fn on<F: Field>(&self, field: &F) -> (Vec<F::Element>, Vec<(F::Element, F::Element, u32)>) {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let message: Vec<_> =
            (0..self.k).map(|_| field.pow(field.element(rng.random()), 5)).collect();
        let mut points = Vec::new();
        for i in 0..self.n {
            let (x, is_wrong) =
                (field.element(i as u64 + 1), i * self.errors % self.n < self.errors);
            let error = if is_wrong { rng.random_range(1..200) } else { 0 };
            let first = field.add(poly::evaluate(field, &message, x), field.element(error));
            let symbol = |(&m, step)| (x, field.add(first, field.element(step)), m);
            points.extend(self.multiplicities.iter().zip(0..).map(symbol));
        }
        (message, points)
    }
}
