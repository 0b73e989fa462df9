//! The constraints of one interpolation, and the degrees of a basis on the way.

use lpdec_field::ring::Site;

use crate::counting::{self, degree_bound};

/// A point with its greatest multiplicity, and its y-values with theirs. None of them is 0.
pub(super) struct Coordinate<L> {
    pub(super) site: Site<L>,
    pub(super) symbols: Vec<Site<L>>,
}

/// The points that have constraints, in the given `order` if there is one.
pub(super) fn coordinates<L: Copy>(
    points: &[L],
    multiplicities: Vec<Vec<(L, u32)>>,
    order: Option<&[usize]>,
) -> Vec<Coordinate<L>> {
    let symbol = |&(point, m): &(L, u32)| (m > 0).then_some(Site { point, orders: m as usize });
    let coordinate = |position: usize| {
        let index = order.map_or(position, |order| order[position]);
        let point = points[index];
        let symbols: Vec<Site<L>> = multiplicities.get(index)?.iter().filter_map(symbol).collect();
        let orders: usize = symbols.iter().map(|symbol| symbol.orders).max()?;
        Some(Coordinate { site: Site { point, orders }, symbols })
    };
    (0..points.len()).filter_map(coordinate).collect()
}

pub(super) fn constraints<L>(coordinate: &Coordinate<L>) -> usize {
    counting::constraints(coordinate.symbols.iter().map(|symbol| symbol.orders as u32)) as usize
}

/// What is left for a basis to meet.
pub(super) struct Problem<L> {
    pub(super) sites: Vec<Site<L>>,
    pub(super) symbols: Vec<Vec<Site<L>>>,
    /// The constraints before each point, and last all of them.
    pub(super) before: Vec<usize>,
    /// The degrees of the basis to start from.
    pub(super) start: Degrees,
}

impl<L: Copy> Problem<L> {
    pub(super) fn new(coordinates: Vec<Coordinate<L>>, start: Degrees) -> Self {
        let mut before: Vec<usize> = vec![0];
        for (index, coordinate) in coordinates.iter().enumerate() {
            before.push(before[index] + constraints(coordinate));
        }
        let (sites, symbols) =
            coordinates.into_iter().map(|each| (each.site, each.symbols)).unzip();
        Self { sites, symbols, before, start }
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
    /// Those of the basis 1, y, …, y^L, for a Q that is to meet all of `coordinates`.
    pub(super) fn new<L>(coordinates: &[Coordinate<L>], k: usize) -> Self {
        let (bound, list_bound) =
            degree_bound(coordinates.iter().map(constraints).sum::<usize>() as u64, k);
        let each: Vec<usize> = (0..=list_bound as usize).map(|j| j * (k - 1)).collect();
        Self { each, bound: bound as usize, active: 0 }
    }

    /// How far the least degree rises under `constraints` more, if each falls on the least vector.
    pub(super) fn rise(&self, constraints: usize) -> usize {
        let mut sorted: Vec<usize> = self.each.clone();
        sorted.sort_unstable();
        let mut total: usize = constraints;
        let level = |(index, &degree): (usize, &usize)| {
            total += degree;
            total.div_ceil(index + 1)
        };
        sorted.iter().enumerate().map(level).min().map_or(0, |level| level - sorted[0])
    }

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
