//! Interpolation and then root finding for one code, on whichever kernel its field has.

use std::fmt::Debug;

use lpdec_field::kernel::{Kernel, KernelOf};
use lpdec_field::{Field, with_kernel};

use super::Interpolation;
use super::memory::Footprint;
use super::solver::Solver;
use super::tuning::Tuning;
use crate::progress::{Cancelled, Control};

/// What interpolation and root finding give.
#[derive(Debug)]
pub(crate) struct Roots<E> {
    /// The weighted degree of the Q found: at most the D of [`degree_bound`](crate::counting::degree_bound).
    pub(crate) degree: u64,
    /// Distinct messages of k coefficients. Every y-root of Q of degree below k is among them, and
    /// so is every message whose score exceeds `degree`. Others may be too.
    pub(crate) messages: Vec<Vec<E>>,
}

/// For each point, the distinct y-values (twist removed) with their multiplicities. A list may be
/// empty, and a multiplicity may be 0.
type Multiplicities<E> = [Vec<(E, u32)>];

/// Holds a Q, and finds its y-roots.
type RootFinder<'a, E> = Box<dyn Fn() -> Roots<E> + 'a>;

/// Interpolation and root finding for one code, with the tables that depend on the code alone.
#[derive(Debug)]
pub(crate) struct Engine<F: Field> {
    field: F,
    pub(super) lanes: Box<dyn AnySolver<F>>,
}

impl<F: Field> Engine<F> {
    /// For distinct `points` and k ≥ 2. It is cheap: tables are built when first needed.
    pub(crate) fn new(field: &F, points: &[F::Element], k: usize) -> Self {
        Self::tuned(field, points, k, &|_| {})
    }

    /// The same after `adjust` has changed the choices that only affect speed.
    pub(super) fn tuned(
        field: &F,
        points: &[F::Element],
        k: usize,
        adjust: &dyn Fn(&mut Tuning),
    ) -> Self {
        fn solver<K: Kernel>(
            kernel: K,
            points: Vec<K::Lane>,
            k: usize,
            adjust: &dyn Fn(&mut Tuning),
        ) -> Solver<K> {
            let mut tuning = Tuning::of::<K>();
            adjust(&mut tuning);
            Solver::new(kernel.with_tables(), points, k, tuning)
        }
        let lanes: Box<dyn AnySolver<F>> = with_kernel!(F, field, |kernel| {
            let points = kernel.import_all(field, points);
            Box::new(solver(kernel, points, k, adjust))
        });
        Self { field: field.clone(), lanes }
    }

    /// An upper estimate of the bytes that one call of [`Self::candidates`] holds at its peak.
    pub(crate) fn memory(&self, constraints: u64, method: Interpolation) -> u64 {
        self.lanes.footprint().bytes(constraints, method)
    }

    /// The same for multiplicities that have at most one y-value above 0 at each point. At high
    /// rates it is far less, since re-encoding is then certain.
    pub(crate) fn memory_with_single_symbols(
        &self,
        constraints: u64,
        method: Interpolation,
    ) -> u64 {
        self.lanes.footprint().bytes_with_single_symbols(constraints, method)
    }

    /// Interpolates through the multiplicities, and finds the y-roots.
    pub(crate) fn candidates(
        &self,
        multiplicities: &Multiplicities<F::Element>,
        method: Interpolation,
        control: Control<'_>,
    ) -> Result<Roots<F::Element>, Cancelled> {
        Ok(self.interpolate(multiplicities, method, control)?())
    }

    /// Only interpolates.
    pub(super) fn interpolate(
        &self,
        multiplicities: &Multiplicities<F::Element>,
        method: Interpolation,
        control: Control<'_>,
    ) -> Result<RootFinder<'_, F::Element>, Cancelled> {
        self.lanes.interpolate(&self.field, multiplicities, method, control)
    }
}

/// A [`Solver`] on whichever kernel the field has.
pub(super) trait AnySolver<F: Field>: Debug + Send + Sync {
    fn footprint(&self) -> Footprint;

    /// Q in full, as the polynomial in x that goes with each power of y.
    fn polynomial(
        &self,
        field: &F,
        multiplicities: &Multiplicities<F::Element>,
        method: Interpolation,
    ) -> Result<Vec<Vec<F::Element>>, Cancelled>;

    fn interpolate<'a>(
        &'a self,
        field: &'a F,
        multiplicities: &Multiplicities<F::Element>,
        method: Interpolation,
        control: Control<'_>,
    ) -> Result<RootFinder<'a, F::Element>, Cancelled>;
}

pub(super) fn import<F: Field, K: KernelOf<F>>(
    field: &F,
    kernel: &K,
    multiplicities: &Multiplicities<F::Element>,
) -> Vec<Vec<(K::Lane, u32)>> {
    let symbol = |&(y, m): &(F::Element, u32)| (kernel.import(field, y), m);
    multiplicities.iter().map(|symbols| symbols.iter().map(symbol).collect()).collect()
}

impl<F: Field, K: KernelOf<F>> AnySolver<F> for Solver<K> {
    fn footprint(&self) -> Footprint {
        self.footprint()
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

    fn interpolate<'a>(
        &'a self,
        field: &'a F,
        multiplicities: &Multiplicities<F::Element>,
        method: Interpolation,
        control: Control<'_>,
    ) -> Result<RootFinder<'a, F::Element>, Cancelled> {
        let (kernel, task) = (self.ring.kernel(), self.ring.begin_task());
        let q = self.interpolate(import(field, kernel, multiplicities), (method, true), control)?;
        Ok(Box::new(move || {
            let _task = &task;
            let messages = self.roots(&q).into_iter().map(|root| kernel.export_all(field, &root));
            Roots { degree: q.degree as u64, messages: messages.collect() }
        }))
    }
}
