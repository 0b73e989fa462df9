//! Interpolation and root finding on their own, with no code and no metric.

use std::collections::BTreeMap;

use lpdec_field::kernel::{Kernel, KernelOf};
use lpdec_field::ring::Ring;
use lpdec_field::{Field, with_kernel};
use lpdec_grs::MAX_LENGTH;

use super::lift::{self, Parts};
use super::{Engine, Interpolation};
use crate::cost::{self, Cost, DEFAULT_MAX_MEMORY, DEFAULT_MAX_WORK};
use crate::error::{Error, require};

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
        let mut by_x: BTreeMap<F::Element, BTreeMap<F::Element, u32>> = BTreeMap::new();
        for &(x, y, m) in points {
            let order: &mut u32 =
                by_x.entry(field.reduce(x)).or_default().entry(field.reduce(y)).or_default();
            *order = m.max(*order);
        }
        let engine: Engine<F> = Engine::new(field, &by_x.keys().copied().collect::<Vec<_>>(), k);
        let constraints: u64 = cost::constraints(by_x.values().flat_map(BTreeMap::values).copied());
        let needed = Cost::new(constraints, by_x.len(), k, engine.memory(constraints, self.method));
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
        let multiplicities: Vec<Vec<(F::Element, u32)>> =
            by_x.into_values().map(Vec::from_iter).collect();
        let parts = engine.lanes.polynomial(field, &multiplicities, self.method);
        Ok(Bivariate::new(field, parts.map_err(|_| Error::Cancelled)?))
    }
}

/// A polynomial Q(x, y) = Σ_j Q_j(x)·y^j.
#[derive(Clone, Debug)]
pub struct Bivariate<F: Field> {
    field: F,
    parts: Vec<Vec<F::Element>>,
}

impl<F: Field> Bivariate<F> {
    /// From Q_0, Q_1, …, each with its constant term first.
    pub fn new(field: &F, mut parts: Vec<Vec<F::Element>>) -> Self {
        for part in &mut parts {
            part.iter_mut().for_each(|c| *c = field.reduce(*c));
            while part.pop_if(|top| *top == field.zero()).is_some() {}
        }
        while parts.pop_if(|top| top.is_empty()).is_some() {}
        Self { field: field.clone(), parts }
    }

    /// Q_0, Q_1, …, with no zeros at the top of any, nor of the list.
    pub fn parts(&self) -> &[Vec<F::Element>] {
        &self.parts
    }

    /// The (1, k−1)-weighted degree, or `None` for Q = 0. It saturates at `usize::MAX`.
    pub fn weighted_degree(&self, k: usize) -> Option<usize> {
        let degree = |(j, part): (usize, &Vec<F::Element>)| {
            Some(j.saturating_mul(k.saturating_sub(1)).saturating_add(part.len().checked_sub(1)?))
        };
        self.parts.iter().enumerate().filter_map(degree).max()
    }

    /// Every polynomial f of degree below k with Q(x, f(x)) = 0, once, as k coefficients. They are
    /// sorted by their coefficients, constant term first.
    ///
    /// # Errors
    /// If Q is zero, or if k is 0 or above the longest code.
    pub fn roots(&self, k: usize) -> Result<Vec<Vec<F::Element>>, Error> {
        let field: &F = &self.field;
        require((1..=MAX_LENGTH).contains(&k), "k", k as f64, "from 1 to 2^20")?;
        // No root has a higher degree than Q has in x.
        let longest: usize =
            self.parts.iter().map(Vec::len).max().ok_or(lpdec_field::Error::ZeroPolynomial)?;
        let mut roots: Vec<Vec<F::Element>> = with_kernel!(F, field, |kernel| {
            let q: Parts<_> =
                self.parts.iter().map(|part| kernel.import_all(field, part)).collect();
            let roots = exact_roots(&Ring::new(kernel.clone()), &q, k.min(longest));
            roots.iter().map(|root| kernel.export_all(field, root)).collect()
        });
        roots.sort_by_cached_key(|root| root.iter().map(|&c| field.to_big(c)).collect::<Vec<_>>());
        roots.iter_mut().for_each(|root| root.resize(k, field.zero()));
        Ok(roots)
    }
}

fn exact_roots<K: Kernel>(ring: &Ring<K>, q: &Parts<K::Lane>, k: usize) -> Vec<Vec<K::Lane>> {
    let is_root = |f: &Vec<K::Lane>| {
        let horner = |sum: Vec<K::Lane>, part: &Vec<K::Lane>| {
            let mut next: Vec<K::Lane> = ring.mul(ring.trimmed(&sum), ring.trimmed(f));
            ring.add_scaled(&mut next, ring.kernel().one(), part);
            next
        };
        ring.trimmed(&q.iter().rev().fold(Vec::new(), horner)).is_empty()
    };
    let low = |precision: usize| {
        q.iter().map(|part| part.iter().take(precision).copied().collect()).collect()
    };
    lift::candidates(ring, k, &low).into_iter().filter(is_root).collect()
}
