//! From multiplicities to candidate messages: interpolation, then root finding.
//!
//! The polynomials of y-degree at most L that meet some of the constraints form a module over
//! F_q\[x\]. Both interpolation methods keep a *basis* of it, of L + 1 *vectors*, that is reduced for
//! the (1, k−1)-weighted degree. Once every constraint is in, the least vector is Q.

mod bivariate;
mod divide;
mod iterative;
mod leaf;
mod lift;
mod problem;
mod reencode;
mod residual;
mod solver;
#[cfg(test)]
mod tests;

use std::fmt::Debug;

pub use bivariate::{Bivariate, Interpolator};
use lpdec_field::kernel::{Kernel, KernelOf};
use lpdec_field::ring::Ring;
use lpdec_field::{Field, with_kernel};
use solver::Solver;

/// Which interpolation algorithm runs. Both give a Q of the same, least, weighted degree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interpolation {
    /// Divide and conquer over the coordinates, on matrix products.
    #[default]
    Fast,
    /// Kötter's algorithm: one constraint at a time, quadratic in their number.
    Iterative,
}

/// Told the share of the work that is done, in [0, 1]. Returns `false` to cancel.
pub(crate) type Control<'a> = &'a (dyn Fn(f64) -> bool + Sync);

/// The [`Control`] asked to stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cancelled;

/// The least (1, k−1)-weighted degree D with more than `constraints` monomials, and the y-degree L
/// that goes with it. For k = 1, D is 0 and L is `constraints`.
pub(crate) fn degree_bound(constraints: u64, k: usize) -> (u64, u64) {
    let weight: u128 = k.saturating_sub(1) as u128;
    if weight == 0 {
        return (0, constraints);
    }
    let constraints: u128 = constraints.into();
    // Below degree (l + 1)·weight there are weight·(l + 1)(l + 2)/2 monomials.
    let below = |l: u128| weight * (l * (l + 1) / 2);
    let mut l: u128 = (2 * constraints / weight).isqrt();
    while below(l) > constraints {
        l -= 1;
    }
    let degree: u128 = l * weight + (constraints - below(l)) / (l + 1);
    (degree as u64, l as u64)
}

/// What interpolation and root finding give.
#[derive(Debug)]
pub(crate) struct Candidates<E> {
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
    lanes: Box<dyn OnLanes<F>>,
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
    ) -> Result<Candidates<F::Element>, Cancelled> {
        self.lanes.candidates(&self.field, multiplicities, method, control)
    }
}

/// A [`Solver`] on whichever kernel the field has.
trait OnLanes<F: Field>: Debug + Send + Sync {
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
    ) -> Result<Candidates<F::Element>, Cancelled>;
}

fn import<F: Field, K: KernelOf<F>>(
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
    ) -> Result<Candidates<F::Element>, Cancelled> {
        let (kernel, _task) = (self.ring.kernel(), self.ring.begin_task());
        let q = self.interpolate(import(field, kernel, multiplicities), (method, true), control)?;
        let messages = self.roots(&q).into_iter().map(|root| kernel.export_all(field, &root));
        Ok(Candidates { degree: q.degree as u64, messages: messages.collect() })
    }
}
