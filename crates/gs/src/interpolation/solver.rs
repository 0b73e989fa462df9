//! Interpolation and root finding on the lanes of one kernel, for one set of points.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use lpdec_field::kernel::{Kernel, heap};
use lpdec_field::ring::{Cosets, PolyMatrix, Ring, Site};
use lpdec_field::{Lazy, parallel};

use super::divide::{Divide, LEAST_BLOCKS, TABLE_BYTES, TaylorTable, Transition, compose};
use super::memory::Footprint;
use super::problem::{self, Coordinate, Degrees, Problem};
use super::reencode::{Reencoding, take_heaviest};
use super::residual::{Binomials, Residual};
use super::tuning::Tuning;
use super::{Interpolation, iterative};
use crate::factorisation::roth_ruckenstein::{self, Parts};
use crate::progress::{Cancelled, Control};

pub(super) struct Solver<K: Kernel> {
    pub(super) ring: Ring<K>,
    points: Vec<K::Lane>,
    k: usize,
    tuning: Tuning,
    cosets: Lazy<Option<Cosets>>,
    table: Latest<TaylorTable<K::Lane>>,
    reencoding: Latest<Reencoding<K>>,
}

impl<K: Kernel> fmt::Debug for Solver<K> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Solver").field("tuning", &self.tuning).finish_non_exhaustive()
    }
}

/// The value that was built last, which the next word can often use too.
struct Latest<T>(Mutex<Option<Arc<T>>>);

impl<T> Latest<T> {
    fn get(&self, suits: impl FnOnce(&T) -> bool, build: impl FnOnce() -> T) -> Arc<T> {
        let slot = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut kept = slot();
        if let Some(value) = kept.take().filter(|value| suits(value)) {
            return Arc::clone(kept.insert(value));
        }
        // Building can wait inside rayon, where this thread may take up another word.
        drop(kept);
        let value: Arc<T> = Arc::new(build());
        *slot() = Some(Arc::clone(&value));
        value
    }
}

/// Q(x, y + translation), as a product of the re-encoding's factors, transition matrices and one column.
pub(super) struct Factored<K: Kernel> {
    /// The weighted degree of Q.
    pub(super) degree: usize,
    pub(super) translation: Vec<K::Lane>,
    reencoding: Option<Arc<Reencoding<K>>>,
    transitions: Vec<PolyMatrix<K::Lane>>,
    column: PolyMatrix<K::Lane>,
}

impl<K: Kernel> Solver<K> {
    #[inline(never)]
    pub(super) fn new(kernel: K, points: Vec<K::Lane>, k: usize, tuning: Tuning) -> Self {
        let ring = Ring::with_cutoffs(kernel, tuning.cutoffs);
        let (table, reencoding) = (Latest(Mutex::default()), Latest(Mutex::default()));
        Self { ring, points, k, tuning, cosets: Lazy::default(), table, reencoding }
    }

    pub(super) fn footprint(&self) -> Footprint {
        Footprint {
            n: self.points.len(),
            k: self.k,
            lane: size_of::<K::Lane>(),
            plane_bytes: K::PLANE_BYTES,
            roots_of_unity: (0..30)
                .map(|layers| 1 << layers)
                .rfind(|&size| self.ring.has_ntt(size))
                .unwrap_or(1),
            reencoded_share: self.tuning.reencoded_share,
        }
    }

    fn cosets(&self) -> Option<&Cosets> {
        self.cosets.get_or_init(|| self.ring.cosets(&self.points)).as_ref()
    }

    /// Q, with a translation only if `may_reencode`.
    #[inline(never)]
    pub(super) fn interpolate(
        &self,
        multiplicities: Vec<Vec<(K::Lane, u32)>>,
        (method, may_reencode): (Interpolation, bool),
        control: Control<'_>,
    ) -> Result<Factored<K>, Cancelled> {
        let (ring, kernel) = (&self.ring, self.ring.kernel());
        // Q does not depend on the order of the points.
        let order = self.cosets().map(|cosets| &cosets.order[..]);
        let mut coordinates = problem::coordinates(&self.points, multiplicities, order);
        let mut start: Degrees = Degrees::new(&coordinates, self.k);
        let vectors: usize = start.each.len();
        let (mut reencoding, mut translation) = (None, Vec::new());
        let (transitions, parts, degrees) = match method {
            Interpolation::Fast => {
                if may_reencode {
                    (reencoding, translation) = self.reencode(&mut coordinates, &mut start);
                }
                let (transitions, degrees) =
                    self.divide(&Problem::new(coordinates, start), reencoding.as_deref(), control)?;
                let mut unit: Parts<K::Lane> = vec![Vec::new(); vectors];
                unit[degrees.least()].push(kernel.one());
                (transitions, unit, degrees)
            }
            Interpolation::Iterative => {
                let (parts, degrees) =
                    iterative::interpolate(ring, &Problem::new(coordinates, start), control)?;
                (Vec::new(), parts, degrees)
            }
        };
        let column: PolyMatrix<K::Lane> = PolyMatrix::from_entries(kernel, vectors, &parts);
        Ok(Factored {
            degree: degrees.each[degrees.least()],
            translation,
            reencoding,
            transitions,
            column,
        })
    }

    /// Takes the heaviest points out of `coordinates` and into the degrees of `start`, if that pays.
    /// Returns the tables and the translation.
    fn reencode(
        &self,
        coordinates: &mut Vec<Coordinate<K::Lane>>,
        start: &mut Degrees,
    ) -> (Option<Arc<Reencoding<K>>>, Vec<K::Lane>) {
        let Some(taken) = take_heaviest(coordinates, self.k, self.tuning.reencoded_share) else {
            return (None, Vec::new());
        };
        let sites = [&taken, &*coordinates].map(|some| some.iter().map(|each| each.site).collect());
        let build = || Reencoding::new(&self.ring, sites.clone());
        let tables: Arc<Reencoding<K>> = self.reencoding.get(|kept| kept.sites == sites, build);
        for (degree, factor) in start.each.iter_mut().zip(&tables.factors) {
            *degree += factor.len() - 1;
        }
        let translation: Vec<K::Lane> = tables.shift(&self.ring, &taken, coordinates);
        (Some(tables), translation)
    }

    fn divide(
        &self,
        problem: &Problem<K::Lane>,
        reencoding: Option<&Reencoding<K>>,
        control: Control<'_>,
    ) -> Result<(Vec<Transition<K>>, Degrees), Cancelled> {
        let (ring, vectors) = (&self.ring, problem.start.each.len());
        let lanes: usize = vectors * problem.before[problem.sites.len()];
        heap::keep(4 * lanes * size_of::<K::Lane>());
        let orders = problem.sites.iter().map(|site| site.orders).fold(0, usize::max);
        let binomials = Binomials::new(ring.kernel(), orders, vectors);
        let residual = |index: usize| {
            let factors: &[K::Lane] = reencoding.map_or(&[], |tables| &tables.expansions[index]);
            Residual::new(ring.kernel(), &problem.symbols[index], factors, &binomials)
        };
        let points: usize = problem.sites.len();
        let residuals: Vec<Residual<K::Lane>> = if ring.worth_splitting(lanes as f64) {
            parallel::map(points, points.div_ceil(4 * ring.threads()), residual)
        } else {
            (0..points).map(residual).collect()
        };
        // A product costs about (L + 1)³ for each degree, and an application (L + 1)², except that
        // one down a remainder tree costs as much as a product. Applications run beside the leaves,
        // so idle threads are worth more of them.
        let blocks = if let Some(blocks) = self.tuning.blocks {
            blocks.max(2)
        } else if ring.needs_tree(problem.start.bound / 4) {
            LEAST_BLOCKS
        } else if ring.threads() > 1 {
            (vectors / 5).clamp(LEAST_BLOCKS, 12)
        } else {
            (vectors / 6).clamp(LEAST_BLOCKS, 8)
        };
        let table: Option<Arc<TaylorTable<K::Lane>>> = self.table(problem, blocks);
        let leaf_constraints: usize = self.tuning.leaf.0 + self.tuning.leaf.1 * vectors;
        Divide {
            ring,
            problem,
            table: table.as_deref(),
            cosets: self.cosets(),
            leaf_constraints,
            blocks,
            control,
        }
        .run(residuals)
    }

    /// A Taylor table for all the applications of one word, if it is small and wastes few rows.
    fn table(
        &self,
        problem: &Problem<K::Lane>,
        blocks: usize,
    ) -> Option<Arc<TaylorTable<K::Lane>>> {
        let orders: usize = problem.sites.iter().map(|site| site.orders).max()?;
        let rows: usize = orders * problem.sites.len();
        let used: usize = problem.sites.iter().map(|site| site.orders).sum();
        let length: usize =
            problem.start.rise(problem.before[problem.sites.len()] / blocks) * 9 / 8 + 2 * orders;
        if used * 4 < rows * 3 || rows * length * size_of::<K::Lane>() > TABLE_BYTES {
            return None;
        }
        let sites: Vec<Site<K::Lane>> =
            problem.sites.iter().map(|&site| Site { orders, ..site }).collect();
        let suits =
            |table: &TaylorTable<K::Lane>| table.sites == sites && table.length * 16 >= length * 15;
        let build = || TaylorTable {
            rows: self.ring.taylor_table(&sites, length),
            sites: sites.clone(),
            length,
        };
        Some(self.table.get(suits, build))
    }

    /// Q(x, y + translation) mod x^precision.
    #[inline(never)]
    pub(super) fn expand(&self, q: &Factored<K>, precision: usize) -> Parts<K::Lane> {
        let times =
            |column: PolyMatrix<K::Lane>, matrix| compose(&self.ring, matrix, &column, precision);
        let PolyMatrix { rows, data, .. } =
            q.transitions.iter().rev().fold(q.column.corner(precision, 1), times);
        let mut parts: Parts<K::Lane> =
            (0..rows).map(|j| data.iter().skip(j).step_by(rows).copied().collect()).collect();
        for (part, factor) in
            parts.iter_mut().zip(q.reencoding.iter().flat_map(|tables| &tables.factors))
        {
            *part = self.ring.mul_low(part, factor, precision);
        }
        parts
    }

    /// Distinct lists of k coefficients, among them every y-root of Q of degree below k.
    #[inline(never)]
    pub(super) fn roots(&self, q: &Factored<K>) -> Vec<Vec<K::Lane>> {
        let mut roots = roth_ruckenstein::candidates(&self.ring, self.k, &|precision| {
            self.expand(q, precision)
        });
        roots
            .iter_mut()
            .for_each(|root| self.ring.add_scaled(root, self.ring.kernel().one(), &q.translation));
        roots
    }
}

/// Compiles the solver here for the kernels of the run-time fields. Later crates link to these
/// instances, because the functions are `#[inline(never)]`.
#[cfg(not(test))]
#[expect(dead_code, reason = "naming the functions is what compiles them")]
static PREBUILT: [fn() -> [*const (); 4]; 5] = {
    use lpdec_field::kernel::{Lane16, Lane32, Lane64, Lane256, Wide};
    fn entry_points<K: Kernel>() -> [*const (); 4] {
        [
            Solver::<K>::new as _,
            Solver::<K>::interpolate as _,
            Solver::<K>::expand as _,
            Solver::<K>::roots as _,
        ]
    }
    [
        entry_points::<Lane16>,
        entry_points::<Lane32>,
        entry_points::<Lane64>,
        entry_points::<Lane256>,
        entry_points::<Wide<lpdec_field::Prime576>>,
    ]
};
