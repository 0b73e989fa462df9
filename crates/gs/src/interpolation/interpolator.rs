//! Interpolation on its own, with no code and no metric.

use lpdec_field::Field;
use lpdec_grs::MAX_LENGTH;

use super::Interpolation;
use super::stages::Stages;
use super::tuning::Tuning;
use crate::error::{Error, require};
use crate::factorisation::Bivariate;
use crate::limits::{Cost, DEFAULT_MAX_MEMORY, DEFAULT_MAX_WORK};

/// Finds the polynomial Q(x, y) of least (1, k−1)-weighted degree that vanishes at given points to
/// given orders.
///
/// ```
/// use lpdec_gs::{Interpolator, Prime};
///
/// // Four of the six points lie on y = 3 + 2x.
/// let points = [(0, 3, 2), (1, 5, 2), (2, 7, 2), (3, 9, 2), (4, 0, 1), (5, 1, 1)];
/// let q = Interpolator::new(&Prime::new(17)?, 2).interpolate(&points)?;
/// assert!(q.roots(2)?.contains(&vec![3, 2]));
/// # Ok::<(), lpdec_gs::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Interpolator<F: Field> {
    field: F,
    k: usize,
    method: Interpolation,
    max_work: f64,
    max_memory: u64,
}

impl<F: Field> Interpolator<F> {
    /// For the weighted degree in which y weighs k − 1, with the default method and limits.
    pub fn new(field: &F, k: usize) -> Self {
        let (max_work, max_memory) = (DEFAULT_MAX_WORK, DEFAULT_MAX_MEMORY);
        Self { field: field.clone(), k, method: Interpolation::default(), max_work, max_memory }
    }

    /// Chooses the algorithm.
    pub fn method(self, method: Interpolation) -> Self {
        Self { method, ..self }
    }

    /// Limits the [work](Cost::work).
    pub fn max_work(self, max_work: f64) -> Self {
        Self { max_work, ..self }
    }

    /// Limits the memory, in bytes.
    pub fn max_memory(self, max_memory: u64) -> Self {
        Self { max_memory, ..self }
    }

    /// A Q ≠ 0 of least weighted degree with a zero of multiplicity m at each (x, y, m). A point
    /// that is listed twice gets the greater multiplicity.
    ///
    /// # Errors
    /// If k is below 2 or above the longest code, or if a limit would be passed.
    pub fn interpolate(
        &self,
        points: &[(F::Element, F::Element, u32)],
    ) -> Result<Bivariate<F>, Error> {
        let (field, k) = (&self.field, self.k);
        require((2..=MAX_LENGTH).contains(&k), "k", k as f64, "from 2 to 2^20")?;
        require(self.max_work >= 0.0, "the limit on work", self.max_work, "at least 0")?;
        let stages = self.stages(points, &|_| {});
        let (Stages { engine, multiplicities, .. }, constraints) = (&stages, stages.constraints());
        let needed = Cost::new(
            constraints,
            multiplicities.len(),
            k,
            engine.memory(constraints, self.method),
        );
        if needed.work() > self.max_work {
            return Err(Error::WorkLimit { needed: needed.work(), limit: self.max_work });
        }
        if needed.memory() > self.max_memory {
            return Err(Error::MemoryLimit {
                subject: "the interpolation",
                needed: needed.memory(),
                limit: self.max_memory,
            });
        }
        let parts = engine.lanes.polynomial(field, multiplicities, self.method);
        Ok(Bivariate::new(field, parts.map_err(|_| Error::Cancelled)?))
    }

    /// The same points for a benchmark, which may `adjust` the cut-offs, for k ≥ 2. Not part of the
    /// stable interface.
    #[doc(hidden)]
    pub fn stages(
        &self,
        points: &[(F::Element, F::Element, u32)],
        adjust: &dyn Fn(&mut Tuning),
    ) -> Stages<F> {
        Stages::new(&self.field, self.k, self.method, points, adjust)
    }
}
