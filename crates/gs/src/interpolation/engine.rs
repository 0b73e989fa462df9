//! Interpolation and then root finding for one code, on whichever kernel its field has.

use std::fmt::Debug;

use lpdec_field::kernel::{Kernel, KernelOf};
use lpdec_field::ring::Ring;
use lpdec_field::{Field, with_kernel};

use super::Interpolation;
use super::solver::Solver;
use crate::progress::{Cancelled, Control};

/// What interpolation and root finding give.
#[derive(Debug)]
pub(crate) struct Roots<E> {
    /// The weighted degree of the Q found: at most the D of [`degree_bound`].
    pub(crate) degree: u64,
    /// Distinct messages of k coefficients. Every y-root of Q of degree below k is among them, and
    /// so is every message whose score exceeds `degree`. Others may be too.
    pub(crate) messages: Vec<Vec<E>>,
}

/// For each point, the distinct y-values (twist removed) with their multiplicities. A list may be
/// empty, and a multiplicity may be 0.
type Multiplicities<E> = [Vec<(E, u32)>];

/// Interpolation and root finding for one code, with the tables that depend on the code alone.
#[derive(Debug)]
pub(crate) struct Engine<F: Field> {
    field: F,
    pub(super) lanes: Box<dyn OnLanes<F>>,
}

impl<F: Field> Engine<F> {
    /// For distinct `points` and k ≥ 2. It is cheap: tables are built when first needed.
    pub(crate) fn new(field: &F, points: &[F::Element], k: usize) -> Self {
        let lanes: Box<dyn OnLanes<F>> = with_kernel!(F, field, |kernel| {
            let points = kernel.import_all(field, points);
            Box::new(Solver::new(Ring::new(kernel.with_tables()), points, k))
        });
        Self { field: field.clone(), lanes }
    }

    /// An upper estimate of the bytes that one call of [`Self::candidates`] holds at its peak.
    pub(crate) fn memory(&self, constraints: u64, method: Interpolation) -> u64 {
        self.lanes.memory(constraints, method)
    }

    /// Interpolates through the multiplicities, and finds the y-roots.
    pub(crate) fn candidates(
        &self,
        multiplicities: &Multiplicities<F::Element>,
        method: Interpolation,
        control: Control<'_>,
    ) -> Result<Roots<F::Element>, Cancelled> {
        self.lanes.candidates(&self.field, multiplicities, method, control)
    }
}

/// A [`Solver`] on whichever kernel the field has.
pub(super) trait OnLanes<F: Field>: Debug + Send + Sync {
    fn memory(&self, constraints: u64, method: Interpolation) -> u64;

    /// Q in full, as the polynomial in x that goes with each power of y.
    fn polynomial(
        &self,
        field: &F,
        multiplicities: &Multiplicities<F::Element>,
        method: Interpolation,
    ) -> Result<Vec<Vec<F::Element>>, Cancelled>;

    fn candidates(
        &self,
        field: &F,
        multiplicities: &Multiplicities<F::Element>,
        method: Interpolation,
        control: Control<'_>,
    ) -> Result<Roots<F::Element>, Cancelled>;
}

pub(super) fn import<F: Field, K: KernelOf<F>>(
    field: &F,
    kernel: &K,
    multiplicities: &Multiplicities<F::Element>,
) -> Vec<Vec<(K::Lane, u32)>> {
    let symbol = |&(y, m): &(F::Element, u32)| (kernel.import(field, y), m);
    multiplicities.iter().map(|symbols| symbols.iter().map(symbol).collect()).collect()
}

impl<F: Field, K: KernelOf<F>> OnLanes<F> for Solver<K> {
    fn memory(&self, constraints: u64, method: Interpolation) -> u64 {
        self.memory(constraints, method)
    }

    fn polynomial(
        &self,
        field: &F,
        multiplicities: &Multiplicities<F::Element>,
        method: Interpolation,
    ) -> Result<Vec<Vec<F::Element>>, Cancelled> {
        let kernel: &K = self.ring.kernel();
        let q =
            self.interpolate(import(field, kernel, multiplicities), (method, false), &|_| true)?;
        Ok(self
            .expand(&q, q.degree + 1)
            .iter()
            .map(|part| kernel.export_all(field, part))
            .collect())
    }

    fn candidates(
        &self,
        field: &F,
        multiplicities: &Multiplicities<F::Element>,
        method: Interpolation,
        control: Control<'_>,
    ) -> Result<Roots<F::Element>, Cancelled> {
        let (kernel, _task) = (self.ring.kernel(), self.ring.begin_task());
        let q = self.interpolate(import(field, kernel, multiplicities), (method, true), control)?;
        let messages = self.roots(&q).into_iter().map(|root| kernel.export_all(field, &root));
        Ok(Roots { degree: q.degree as u64, messages: messages.collect() })
    }
}
