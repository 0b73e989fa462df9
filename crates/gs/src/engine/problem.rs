//! The constraints of one interpolation, and the degrees of a basis on the way.

use lpdec_field::ring::Site;

use super::degree_bound;

/// What Q must meet.
pub(super) struct Problem<L> {
    /// Each point, with its greatest multiplicity.
    pub(super) sites: Vec<Site<L>>,
    /// The y-values at each point, with their multiplicities, none of which is 0.
    pub(super) symbols: Vec<Vec<Site<L>>>,
    /// The constraints before each point, and last all of them.
    pub(super) before: Vec<usize>,
    /// The degrees of the basis 1, y, …, y^L.
    pub(super) start: Degrees,
}

impl<L: Copy> Problem<L> {
    pub(super) fn new(points: &[L], multiplicities: Vec<Vec<(L, u32)>>, k: usize) -> Self {
        let site = |(point, m): (L, u32)| (m > 0).then_some(Site { point, orders: m as usize });
        let symbols: Vec<Vec<Site<L>>> = multiplicities
            .into_iter()
            .map(|at| at.into_iter().filter_map(site).collect())
            .collect();
        let mut before: Vec<usize> = vec![0];
        let mut sites: Vec<Site<L>> = Vec::with_capacity(points.len());
        for (&point, symbols) in points.iter().zip(&symbols) {
            let orders = symbols.iter().map(|symbol| symbol.orders);
            before
                .push(before[sites.len()] + orders.clone().map(|m| m * (m + 1) / 2).sum::<usize>());
            sites.push(Site { point, orders: orders.max().unwrap_or(0) });
        }
        let (bound, list_bound) = degree_bound(before[sites.len()] as u64, k);
        let each: Vec<usize> = (0..=list_bound as usize).map(|j| j * (k - 1)).collect();
        Self { sites, symbols, before, start: Degrees { each, bound: bound as usize, active: 0 } }
    }

    /// The share of the constraints that lie before `point`.
    pub(super) fn share(&self, point: usize) -> f64 {
        self.before[point] as f64 / self.before[self.sites.len()].max(1) as f64
    }
}

/// The weighted degrees of the vectors of a basis.
#[derive(Clone)]
pub(super) struct Degrees {
    pub(super) each: Vec<usize>,
    /// D. A vector past it can only ever be added to others that are past it, so it is set to zero.
    pub(super) bound: usize,
    /// No vector from this one on has been a pivot yet, so none has been added to another.
    pub(super) active: usize,
}

impl Degrees {
    /// The vector of least degree. Counting monomials shows that it is within the bound.
    pub(super) fn least(&self) -> usize {
        (0..self.each.len()).min_by_key(|&vector| self.each[vector]).unwrap_or(0)
    }

    /// Counts a multiplication by x − α, and tells whether the vector is still within the bound.
    pub(super) fn raise(&mut self, vector: usize) -> bool {
        self.each[vector] += 1;
        self.each[vector] <= self.bound
    }
}
