//! Product trees, and the scaled remainder tree down them (Bernstein, 2004).
//!
//! A node has a monic *modulus* M of degree d. The *scaled remainder* of a polynomial A there is
//! the d coefficients of x^−d, …, x^−1 in the series A/M. A child's is a window of the product with
//! its sibling's modulus, and A mod M is the top half of the product with M.

use std::borrow::Cow;
use std::ops::Range;

use super::division::reversed;
use super::parallel::both;
use super::{Ring, Site};
use crate::kernel::{Kernel, Sweep};

#[derive(Clone, Debug)]
pub(super) struct Tree<L> {
    /// The product of (x − point)^orders over the sites.
    pub(super) modulus: Vec<L>,
    /// Which sites lie under this node.
    pub(super) sites: Range<usize>,
    pub(super) children: Option<Box<[Tree<L>; 2]>>,
}

impl<L> Tree<L> {
    fn degree(&self) -> usize {
        self.modulus.len() - 1
    }
}

/// Is given a leaf, the items of its sites, and a scaled remainder there, without its top zeros.
/// Returns whether to go on.
pub(super) type Visit<'a, L, T> = &'a (dyn Fn(&Tree<L>, &mut [T], &[L]) -> bool + Sync);

impl<K: Kernel> Ring<K> {
    /// The product of x − root over a few roots.
    pub(super) fn vanishing(&self, roots: impl Iterator<Item = K::Lane>) -> Vec<K::Lane> {
        roots.fold(vec![self.kernel.one()], |product, root| self.times_linear(&product, root))
    }

    /// The product of (x − point)^orders over `sites`.
    pub fn modulus_of(&self, sites: &[Site<K::Lane>]) -> Vec<K::Lane> {
        self.tree(sites).modulus
    }

    #[inline(never)]
    pub(super) fn tree(&self, sites: &[Site<K::Lane>]) -> Tree<K::Lane> {
        let mut bounds: Vec<usize> = vec![0];
        let mut degree: usize = 0;
        for (index, site) in sites.iter().enumerate() {
            if degree > 0 && degree + site.orders > self.cutoffs.leaf_degree {
                bounds.push(index);
                degree = 0;
            }
            degree += site.orders;
        }
        bounds.push(sites.len());
        self.subtree(sites, &bounds)
    }

    /// The tree whose leaves lie between neighbouring `bounds`.
    fn subtree(&self, sites: &[Site<K::Lane>], bounds: &[usize]) -> Tree<K::Lane> {
        let (leaves, range) = (bounds.len() - 1, bounds[0]..bounds[bounds.len() - 1]);
        if leaves == 1 {
            let roots =
                sites[range.clone()].iter().flat_map(|s| std::iter::repeat_n(s.point, s.orders));
            return Tree { modulus: self.vanishing(roots), sites: range, children: None };
        }
        // Left subtrees are full, so that degrees fall just under the sizes of the transforms.
        let middle: usize = leaves.next_power_of_two() / 2;
        let (left, right) = self.join_if(
            K::COSTS.product(leaves, self.cutoffs.leaf_degree, self.cutoffs.leaf_degree),
            || self.subtree(sites, &bounds[..=middle]),
            || self.subtree(sites, &bounds[middle..]),
        );
        let modulus: Vec<K::Lane> = self.mul(&left.modulus, &right.modulus);
        Tree { modulus, sites: range, children: Some(Box::new([left, right])) }
    }

    /// The length past which a remainder tree evaluates faster than a table does.
    pub fn needs_tree(&self, length: usize) -> bool {
        /// How much longer the table stays ahead where products cannot use roots of unity.
        const WITHOUT_NTT: usize = 8;
        let factor: usize = if self.has_ntt(length.next_power_of_two()) { 1 } else { WITHOUT_NTT };
        length > factor * self.cutoffs.tree_length
    }

    /// The estimated cycles of expanding a matrix of `length` down a tree, for `rows` orders in all.
    pub(super) fn tree_cycles(&self, length: usize, rows: usize, entries: usize) -> f64 {
        let leaf = self.cutoffs.leaf_degree.min(length);
        let squared_layers = |size: usize| f64::from(size.max(1).ilog2().pow(2));
        let butterflies = 1.5 * (squared_layers(2 * length) - squared_layers(leaf));
        K::COSTS.product(rows, leaf, entries)
            + (rows * entries) as f64 * butterflies * K::COSTS.butterfly
    }

    /// Visits every leaf with the scaled remainder of the polynomial whose coefficients are `rows`
    /// of `width` lanes. There is one item for each site.
    pub(super) fn reduce_down<T: Send>(
        &self,
        tree: &Tree<K::Lane>,
        (rows, width): (&[K::Lane], usize),
        items: &mut [T],
        visit: Visit<'_, K::Lane, T>,
    ) -> bool {
        let length: usize = rows.len() / width;
        // Start at the largest nodes that fit the transform which the polynomial needs anyway.
        let room: usize = (length + length * 2 / 5).next_power_of_two() + 1 - length;
        if let Some([left, right]) = tree.children.as_deref().filter(|_| tree.degree() > room) {
            let (first, second) = items.split_at_mut(left.sites.len());
            // One at a time, as each needs a whole transform's memory, and can use every thread.
            return self.reduce_down(left, (rows, width), first, visit)
                && self.reduce_down(right, (rows, width), second, visit);
        }
        let series = self.div_series(&[self.kernel.one()], &reversed(&tree.modulus), length);
        let window: Range<usize> = length - 1..length - 1 + length.min(tree.degree());
        let [scaled] = self.windows(rows.into(), width, [(&reversed(&series), window)]);
        self.descend(tree, scaled, width, items, visit)
    }

    fn descend<T: Send>(
        &self,
        tree: &Tree<K::Lane>,
        scaled: Vec<K::Lane>,
        width: usize,
        items: &mut [T],
        visit: Visit<'_, K::Lane, T>,
    ) -> bool {
        let Some([left, right]) = tree.children.as_deref() else {
            return visit(tree, items, &scaled);
        };
        let length: usize = scaled.len() / width;
        let cycles: f64 = Self::ntt_cycles(scaled.len(), length.next_power_of_two());
        let factors = [(left, right), (right, left)].map(|(child, sibling)| {
            (&sibling.modulus[..], sibling.degree()..sibling.degree() + length.min(child.degree()))
        });
        let [on_left, on_right] = self.windows(scaled.into(), width, factors);
        let (first, second) = items.split_at_mut(left.sites.len());
        both(
            self.worth_splitting(cycles),
            || self.descend(left, on_left, width, first, visit),
            || self.descend(right, on_right, width, second, visit),
        )
    }

    /// For each factor, a window of the coefficients of its product with `rows`.
    #[inline(never)]
    pub(super) fn windows<const N: usize>(
        &self,
        rows: Cow<'_, [K::Lane]>,
        width: usize,
        factors: [(&[K::Lane], Range<usize>); N],
    ) -> [Vec<K::Lane>; N] {
        let (kernel, length) = (&self.kernel, rows.len() / width);
        let cut = |mut product: Vec<K::Lane>, window: Range<usize>| -> Vec<K::Lane> {
            product.resize(window.end * width, kernel.zero());
            product.drain(..window.start * width);
            product.shrink_to_fit();
            product
        };
        // A cyclic product will do if what wraps around lands below the window.
        let needs = |(factor, window): &(&[K::Lane], Range<usize>)| -> usize {
            window
                .end
                .max((factor.len() + length - 1).saturating_sub(window.start))
                .max(factor.len())
        };
        let size: usize =
            factors.iter().map(needs).fold(length.max(4), usize::max).next_power_of_two();
        if self.has_ntt(size) && width == 1 {
            let spectrum: Vec<K::Lane> = self.spectrum(&rows, size);
            return factors.map(|(factor, window)| cut(self.mul_cyclic(factor, &spectrum), window));
        }
        if !self.has_ntt(size) || width < K::COSTS.width {
            return factors
                .map(|(factor, window)| cut(self.mul_rows(factor, &rows, width), window));
        }
        let transformed = |coefficients: &[K::Lane], width: usize| -> Vec<K::Lane> {
            let mut values: Vec<K::Lane> = kernel.zeros(size * width);
            values[..coefficients.len()].copy_from_slice(coefficients);
            self.ntt(&mut values, size, coefficients.len() / width);
            values
        };
        let mut values: Vec<K::Lane> = transformed(&rows, width);
        drop(rows);
        let (scale, mut remaining) = (self.ntt_scale(size), N);
        factors.map(|(factor, window)| {
            remaining -= 1;
            let mut product =
                if remaining == 0 { std::mem::take(&mut values) } else { values.clone() };
            for (row, value) in product.chunks_exact_mut(width).zip(transformed(factor, 1)) {
                kernel.sweep(Sweep::Scale(row, kernel.mul(value, scale)));
            }
            self.inverse_ntt(&mut product, size);
            cut(product, window)
        })
    }
}
