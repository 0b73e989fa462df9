//! The linear maps of a code: encoding, syndromes, messages, and error values from a locator.
//!
//! With the weights w_i = 1/∏_{j≠i}(x_i − x_j) and r = n − k, the *syndromes* of a word y are
//! S_l = Σ y_i·(w_i/t_i)·x_i^l for l < r. They all vanish exactly when y is a codeword. A *locator*
//! is a multiple of ∏(x − x_i) over some positions, so the point 0 is like any other.

use std::sync::Arc;

use lpdec_field::Lazy;
use lpdec_field::kernel::{Kernel, Mode, View};
use lpdec_field::ring::{Multipoint, Ring};

/// The most bytes of a dense table. A larger one would leave the second-level cache.
const DENSE_BYTES: usize = 1 << 18;

/// A word that is zero but for `values`, which are not, at `positions`.
pub(super) struct Errors<L> {
    pub(super) positions: Vec<usize>,
    pub(super) values: Vec<L>,
}

/// A code on lanes. Each table is built when first needed.
#[derive(Debug)]
pub(super) struct Tables<K: Kernel> {
    shared: Arc<(Ring<K>, Multipoint<K>)>,
    dimension: usize,
    /// `None` for twists of 1.
    twists: Option<Vec<K::Lane>>,
    inverse_twists: Vec<K::Lane>,
    checks: Lazy<Checks<K>>,
    inverse: Lazy<Inverse<K>>,
    reciprocals: Lazy<Vec<K::Lane>>,
}

/// What decoding needs.
#[derive(Debug)]
struct Checks<K: Kernel> {
    /// The kernel with its table of inverses, if it has one.
    divider: K,
    /// w_i/t_i.
    multipliers: Vec<K::Lane>,
    /// For a short code, x_i^l in row l, up to l = r.
    powers: Option<Vec<K::Lane>>,
}

/// The way from the first k symbols of a codeword to its polynomial.
#[derive(Debug)]
enum Inverse<K: Kernel> {
    /// The k × k matrix.
    Dense(Vec<K::Lane>),
    /// The first k points.
    Points(Box<Multipoint<K>>),
}

impl<K: Kernel> Tables<K> {
    pub(super) fn new(
        shared: Arc<(Ring<K>, Multipoint<K>)>,
        dimension: usize,
        [twists, inverse_twists]: [Vec<K::Lane>; 2],
    ) -> Self {
        let is_twisted = twists.iter().any(|&twist| twist != shared.0.kernel().one());
        Self {
            shared,
            dimension,
            twists: is_twisted.then_some(twists),
            inverse_twists,
            checks: Lazy::default(),
            inverse: Lazy::default(),
            reciprocals: Lazy::default(),
        }
    }

    pub(super) fn ring(&self) -> &Ring<K> {
        &self.shared.0
    }

    pub(super) fn kernel(&self) -> &K {
        self.ring().kernel()
    }

    pub(super) fn points(&self) -> &[K::Lane] {
        self.shared.1.points()
    }

    pub(super) fn redundancy(&self) -> usize {
        self.points().len() - self.dimension
    }

    /// The kernel, if it inverts by looking up a table.
    pub(super) fn divider(&self) -> Option<&K> {
        (size_of::<K::Lane>() == size_of::<u16>()).then(|| &self.checks().divider)
    }

    /// The inverses of nonzero `lanes`.
    pub(super) fn inverses(&self, lanes: &[K::Lane]) -> Vec<K::Lane> {
        match self.divider() {
            Some(divider) => lanes.iter().map(|&lane| divider.inv(lane)).collect(),
            None => self.ring().invert_all(lanes),
        }
    }

    /// 1/l for 1 ≤ l < r.
    pub(super) fn reciprocals(&self) -> &[K::Lane] {
        self.reciprocals.get_or_init(|| {
            let integers = (1..self.redundancy() as u64).map(|l| self.kernel().lane(l));
            self.inverses(&integers.collect::<Vec<_>>())
        })
    }

    /// w_i/t_i.
    pub(super) fn multipliers(&self) -> &[K::Lane] {
        &self.checks().multipliers
    }

    /// Whether a table of `entries` fits the cache, and is faster than a method of `rival` cycles.
    fn suits_table(entries: usize, rival: impl FnOnce() -> f64) -> bool {
        let cycles = entries as f64 * K::COSTS.multiply_add / K::COSTS.width as f64;
        entries <= DENSE_BYTES / size_of::<K::Lane>() && cycles <= rival()
    }

    fn checks(&self) -> &Checks<K> {
        self.checks.get_or_init(|| {
            let ((ring, set), kernel) = (&*self.shared, self.kernel());
            let (length, rows) = (self.points().len(), self.redundancy() + 1);
            let mut multipliers = set.weights(ring).to_vec();
            ring.scale_each(&mut multipliers, &self.inverse_twists);
            let is_short =
                Self::suits_table(rows.saturating_mul(length), || set.cycles(ring, rows));
            let powers = is_short.then(|| {
                ring.horner_rows(vec![kernel.one(); length], set.points(), &kernel.zeros(rows - 1))
            });
            Checks { divider: kernel.clone().with_tables(), multipliers, powers }
        })
    }

    /// The codeword of a polynomial.
    pub(super) fn encode(&self, polynomial: &[K::Lane]) -> Vec<K::Lane> {
        let (ring, set) = &*self.shared;
        let mut codeword = set.evaluate(ring, polynomial);
        if let Some(twists) = &self.twists {
            ring.scale_each(&mut codeword, twists);
        }
        codeword
    }

    /// The polynomial of the codeword that starts with the k `symbols`.
    pub(super) fn through(&self, mut symbols: Vec<K::Lane>) -> Vec<K::Lane> {
        let (ring, kernel, k) = (self.ring(), self.kernel(), self.dimension);
        let inverse = self.inverse.get_or_init(|| {
            let first = Multipoint::new(self.points()[..k].to_vec());
            if !Self::suits_table(k.saturating_mul(k), || 2.0 * first.cycles(ring, k)) {
                return Inverse::Points(Box::new(first));
            }
            // The steps of Horner's rule on ∏(x − x_j) are its quotients by each x − x_i.
            let mut vanishing = ring.with_roots(first.points());
            vanishing.reverse();
            let mut steps =
                ring.horner_rows(vec![kernel.one(); k], first.points(), &vanishing[1..k]);
            let mut scales = first.weights(ring).to_vec();
            ring.scale_each(&mut scales, &self.inverse_twists);
            steps.chunks_mut(k).for_each(|row| ring.scale_each(row, &scales));
            Inverse::Dense(steps.rchunks(k).collect::<Vec<_>>().concat())
        });
        match inverse {
            Inverse::Dense(table) => {
                let mut polynomial = kernel.zeros(k);
                kernel.dots(&mut polynomial, View::dense(table, k, k), &symbols);
                polynomial
            }
            Inverse::Points(first) => {
                ring.scale_each(&mut symbols, &self.inverse_twists);
                first.interpolate(ring, &symbols)
            }
        }
    }

    /// Whether one transform gives the syndromes of a word and, if they vanish, its polynomial.
    pub(super) fn is_cyclic(&self) -> bool {
        let (ring, set) = &*self.shared;
        let k = self.dimension;
        set.is_whole_coset(ring)
            && !Self::suits_table(k.saturating_mul(k), || set.cycles(ring, set.points().len()))
    }

    /// The polynomial of a codeword.
    pub(super) fn message(&self, mut codeword: Vec<K::Lane>) -> Vec<K::Lane> {
        if self.is_cyclic() {
            return self.syndromes_and_message(codeword).1;
        }
        codeword.truncate(self.dimension);
        self.through(codeword)
    }

    /// For a code that [is cyclic](Self::is_cyclic): the syndromes, and the polynomial if they vanish.
    pub(super) fn syndromes_and_message(
        &self,
        mut word: Vec<K::Lane>,
    ) -> (Vec<K::Lane>, Vec<K::Lane>) {
        let (ring, set) = &*self.shared;
        ring.scale_each(&mut word, self.multipliers());
        let mut sums = set.power_sums(ring, &word, word.len());
        let message = sums.drain(self.redundancy()..).rev().collect();
        (sums, message)
    }

    pub(super) fn syndromes(&self, word: &[K::Lane]) -> Vec<K::Lane> {
        let ((ring, set), checks, count) = (&*self.shared, self.checks(), self.redundancy());
        let mut scaled = word.to_vec();
        ring.scale_each(&mut scaled, &checks.multipliers);
        let Some(powers) = &checks.powers else { return set.power_sums(ring, &scaled, count) };
        let mut syndromes = self.kernel().zeros(count);
        self.kernel().dots(&mut syndromes, View::dense(powers, count, word.len()), &scaled);
        syndromes
    }

    /// The values at every point of `count` polynomials of one degree, at most r, that lie end to end.
    pub(super) fn values(&self, polynomials: &[K::Lane], count: usize) -> Vec<K::Lane> {
        let ((ring, set), length) = (&*self.shared, self.points().len());
        let terms = polynomials.len() / count;
        let Some(powers) = &self.checks().powers else {
            let each = polynomials.chunks(terms).map(|polynomial| set.evaluate(ring, polynomial));
            return each.collect::<Vec<_>>().concat();
        };
        let mut values = self.kernel().zeros(count * length);
        let (left, right) =
            (View::dense(polynomials, count, terms), View::dense(powers, terms, length));
        self.kernel().product(&mut values, length, left, right, Mode::Set);
        values
    }

    /// The positions whose points are roots of `polynomial`, of degree at most r.
    pub(super) fn roots(&self, polynomial: &[K::Lane]) -> Vec<usize> {
        let (values, zero) = (self.values(polynomial, 1), self.kernel().zero());
        let (mut roots, mut found) = (vec![0; polynomial.len()], 0);
        for (at, &value) in values.iter().enumerate() {
            // A branch here would be mispredicted at every root.
            roots[found] = at;
            found += usize::from(value == zero);
        }
        roots.truncate(found);
        roots
    }

    /// The monic locator of `positions`.
    pub(super) fn locator(&self, positions: &[usize]) -> Vec<K::Lane> {
        self.ring().with_roots(&picked(self.points(), positions))
    }

    /// Σ_m locator_m·S_{l+m}: the syndromes with each symbol multiplied by the locator's value.
    pub(super) fn without(&self, syndromes: &[K::Lane], locator: &[K::Lane]) -> Vec<K::Lane> {
        if locator.len() > syndromes.len() {
            return Vec::new();
        }
        self.ring().window(&reversed(locator), syndromes, locator.len() - 1..syndromes.len())
    }

    /// The errors at `positions`, whose locator is given, that have as many of the `syndromes`.
    ///
    /// This is Forney's formula. The polynomial part ω of locator·Σ S_l·x^(−l−1) is the numerator
    /// of Σ e_i·(w_i/t_i)/(x − x_i), so each residue is ω(x_i)/locator′(x_i).
    pub(super) fn errors_at(
        &self,
        syndromes: &[K::Lane],
        mut positions: Vec<usize>,
        locator: &[K::Lane],
    ) -> Errors<K::Lane> {
        let ((ring, set), count, length) = (&*self.shared, positions.len(), self.points().len());
        if count == 0 {
            return Errors { positions, values: Vec::new() };
        }
        let mut pair = ring.window(&reversed(locator), syndromes, 0..count);
        pair.reverse();
        pair.extend(ring.derivative(locator));
        let is_sparse = self.checks().powers.is_none()
            && Multipoint::<K>::horner_cycles(count, count) < set.cycles(ring, count);
        let [mut values, mut slopes] = if is_sparse {
            let points = picked(self.points(), &positions);
            [0, count].map(|start| ring.horner(&pair[start..][..count], &points))
        } else {
            let everywhere = self.values(&pair, 2);
            [0, length].map(|start| picked(&everywhere[start..], &positions))
        };
        ring.scale_each(&mut slopes, &picked(self.multipliers(), &positions));
        ring.scale_each(&mut values, &self.inverses(&slopes));
        let zero = self.kernel().zero();
        let mut is_error = values.iter().map(|&value| value != zero);
        positions.retain(|_| is_error.next() == Some(true));
        values.retain(|&value| value != zero);
        Errors { positions, values }
    }

    /// The errors at no other than the `positions`, at most r, that have the `syndromes`, if any do.
    pub(super) fn errors_within(
        &self,
        syndromes: &[K::Lane],
        positions: Vec<usize>,
    ) -> Option<Errors<K::Lane>> {
        let locator = self.locator(&positions);
        let is_explained = self.ring().trimmed(&self.without(syndromes, &locator)).is_empty();
        is_explained.then(|| self.errors_at(syndromes, positions, &locator))
    }
}

pub(super) fn picked<L: Copy>(lanes: &[L], positions: &[usize]) -> Vec<L> {
    positions.iter().map(|&at| lanes[at]).collect()
}

pub(super) fn reversed<L: Copy>(lanes: &[L]) -> Vec<L> {
    lanes.iter().rev().copied().collect()
}
