//! Interpolation and root finding on the lanes of one kernel, for one set of points.

use std::sync::{Arc, Mutex, PoisonError};

use lpdec_field::kernel::Kernel;
use lpdec_field::ring::{PolyMatrix, Ring, Site};

use super::divide::{Divide, Table, compose};
use super::lift::{self, Parts};
use super::problem::Problem;
use super::{Cancelled, Control, Interpolation, degree_bound, iterative};

/// The most bytes of the Taylor table that is kept from word to word. Past it, building the rows
/// that are needed costs little next to using them.
const TABLE_BYTES: usize = 6 << 20;

#[derive(Debug)]
pub(super) struct Solver<K: Kernel> {
    pub(super) ring: Ring<K>,
    points: Vec<K::Lane>,
    k: usize,
    /// The most constraints that a leaf of several points has.
    pub(super) leaf_constraints: usize,
    table: Mutex<Option<Arc<Table<K::Lane>>>>,
}

/// Q, as a product of transition matrices and one column.
pub(super) struct Factored<L> {
    /// Its weighted degree.
    pub(super) degree: usize,
    factors: Vec<PolyMatrix<L>>,
    column: PolyMatrix<L>,
}

impl<K: Kernel> Solver<K> {
    pub(super) fn new(ring: Ring<K>, points: Vec<K::Lane>, k: usize) -> Self {
        // Chosen with the `decode` benchmark: wider registers make long rows cheaper.
        let leaf_constraints: usize = match K::COSTS.width {
            1 => 24,
            width => 10 * width,
        };
        Self { ring, points, k, leaf_constraints, table: Mutex::new(None) }
    }

    pub(super) fn memory(&self, constraints: u64, method: Interpolation) -> u64 {
        let vectors: f64 = degree_bound(constraints, self.k).1 as f64 + 1.0;
        let copies: f64 = match method {
            Interpolation::Fast => 6.0,
            Interpolation::Iterative => 3.0,
        };
        let lanes: f64 = copies * vectors * (constraints as f64 + vectors);
        (lanes * size_of::<K::Lane>() as f64 + (2 * TABLE_BYTES) as f64) as u64
    }

    pub(super) fn interpolate(
        &self,
        multiplicities: Vec<Vec<(K::Lane, u32)>>,
        method: Interpolation,
        control: Control<'_>,
    ) -> Result<Factored<K::Lane>, Cancelled> {
        let (ring, kernel) = (&self.ring, self.ring.kernel());
        let problem: Problem<K::Lane> = Problem::new(&self.points, multiplicities, self.k);
        let rows: usize = problem.start.each.len();
        let (factors, parts, degrees) = match method {
            Interpolation::Fast => {
                let (table, leaf_constraints) = (self.table(&problem), self.leaf_constraints);
                let divide = Divide {
                    ring,
                    problem: &problem,
                    table: table.as_deref(),
                    leaf_constraints,
                    control,
                };
                let (factors, degrees) = divide.run()?;
                let mut unit: Parts<K::Lane> = vec![Vec::new(); rows];
                unit[degrees.least()].push(kernel.one());
                (factors, unit, degrees)
            }
            Interpolation::Iterative => {
                let (parts, degrees) = iterative::interpolate(ring, &problem, control)?;
                (Vec::new(), parts, degrees)
            }
        };
        let length: usize = parts.iter().map(Vec::len).fold(0, usize::max);
        let coefficient =
            |index: usize| *parts[index % rows].get(index / rows).unwrap_or(&kernel.zero());
        let column =
            PolyMatrix { rows, columns: 1, data: (0..length * rows).map(coefficient).collect() };
        Ok(Factored { degree: degrees.each[degrees.least()], factors, column })
    }

    /// Q mod x^precision.
    pub(super) fn expand(&self, q: &Factored<K::Lane>, precision: usize) -> Parts<K::Lane> {
        let times =
            |column: PolyMatrix<K::Lane>, factor| compose(&self.ring, factor, &column, precision);
        let PolyMatrix { rows, data, .. } =
            q.factors.iter().rev().fold(q.column.corner(precision, 1), times);
        (0..rows).map(|j| data.iter().skip(j).step_by(rows).copied().collect()).collect()
    }

    /// Distinct lists of k coefficients, among them every y-root of Q of degree below k.
    pub(super) fn roots(&self, q: &Factored<K::Lane>) -> Vec<Vec<K::Lane>> {
        lift::candidates(&self.ring, self.k, &|precision| self.expand(q, precision))
    }

    /// The table that is kept between words, if its even number of orders suits `problem`.
    fn table(&self, problem: &Problem<K::Lane>) -> Option<Arc<Table<K::Lane>>> {
        let orders: usize = problem.sites.iter().map(|site| site.orders).max()?;
        let rows: usize = orders * self.points.len();
        let used: usize = problem.sites.iter().map(|site| site.orders).sum();
        // The first quarter of the constraints takes the degrees to about half of their bound.
        let length: usize = problem.start.bound * 9 / 16 + 2 * orders;
        if rows == 0 || used * 4 < rows * 3 || rows * length * size_of::<K::Lane>() > TABLE_BYTES {
            return None;
        }
        let mut kept = self.table.lock().unwrap_or_else(PoisonError::into_inner);
        let suits = |table: &Arc<Table<K::Lane>>| {
            table.sites[0].orders == orders && table.length * 16 >= length * 15
        };
        if !kept.as_ref().is_some_and(suits) {
            let sites: Vec<Site<K::Lane>> =
                self.points.iter().map(|&point| Site { point, orders }).collect();
            let rows: Vec<K::Lane> = self.ring.taylor_table(&sites, length);
            *kept = Some(Arc::new(Table { sites, length, rows }));
        }
        kept.clone()
    }
}
