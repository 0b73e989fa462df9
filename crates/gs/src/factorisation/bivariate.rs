//! Root finding on its own, with no code and no metric.

use std::cmp::Ordering;

use lpdec_field::kernel::{Kernel, KernelOf};
use lpdec_field::ring::Ring;
use lpdec_field::{Field, sort, with_kernel};
use lpdec_grs::MAX_LENGTH;

use super::roth_ruckenstein::{self, Parts};
use crate::error::{Error, require};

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
        roots.iter_mut().for_each(|root| root.resize(k, field.zero()));
        sort::by(&mut roots, |a, b| {
            let mut orders = a.iter().zip(b).map(|(&x, &y)| field.compare(x, y));
            orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        });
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
    roth_ruckenstein::candidates(ring, k, &low).into_iter().filter(is_root).collect()
}
