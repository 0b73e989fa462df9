//! The linear maps of a code: encoding, syndromes, messages, and error values from a locator.
//!
//! With the weights w_i = 1/∏_{j≠i}(x_i − x_j) and r = n − k, the *syndromes* of a word y are
//! S_l = Σ y_i·(w_i/t_i)·x_i^l for l < r. They all vanish exactly when y is a codeword. A *locator*
//! is a multiple of ∏(x − x_i) over some positions, so the point 0 is like any other.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use lpdec_field::Lazy;
use lpdec_field::kernel::{Kernel, Sweep};
use lpdec_field::ring::{Multipoint, Ring};

use super::dense::{Dense, Powers};

/// A word that is zero but for `values`, which are not, at `positions`.
pub(super) struct Errors<L> {
    pub(super) positions: Vec<usize>,
    pub(super) values: Vec<L>,
}

impl<L> Errors<L> {
    pub(super) fn none() -> Self {
        Self { positions: Vec::new(), values: Vec::new() }
    }
}

/// A code on lanes. Each table is built when first needed.
pub(super) struct LinearMaps<K: Kernel> {
    shared: Arc<(Ring<K>, Multipoint<K>)>,
    dimension: usize,
    /// `None` for twists of 1.
    twists: Option<Vec<K::Lane>>,
    inverse_twists: Vec<K::Lane>,
    checks: Lazy<Checks<K>>,
    inverse: Lazy<Inverse<K>>,
    reciprocals: Lazy<Vec<K::Lane>>,
    /// For each logarithm of a size, the order of the values in a spectrum.
    slots: Vec<Lazy<Vec<u32>>>,
}

impl<K: Kernel> fmt::Debug for LinearMaps<K> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("LinearMaps").finish_non_exhaustive()
    }
}

/// What decoding needs.
struct Checks<K: Kernel> {
    /// The kernel with its table of inverses, if it has one.
    divider: K,
    /// w_i/t_i.
    multipliers: Vec<K::Lane>,
    /// For a short code, x_i^l up to l = r.
    powers: Option<Powers<K>>,
}

/// The way from the first k symbols of a codeword to its polynomial.
enum Inverse<K: Kernel> {
    /// The k × k matrix.
    Dense(Dense<K>),
    /// The first k points.
    Points(Box<Multipoint<K>>),
}

impl<K: Kernel> LinearMaps<K> {
    #[inline(never)]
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
            slots: vec![Lazy::default(); u32::BITS as usize],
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
        if let Some(divider) = self.divider() {
            return lanes.iter().map(|&lane| divider.inv(lane)).collect();
        }
        if K::COSTS.width == 1 || lanes.len() < 2 * K::COSTS.width {
            return self.ring().invert_all(lanes);
        }
        // 1/a = b/ab and 1/b = a/ab, for a in one half and b in the other, take whole registers.
        let (low, high) = lanes.split_at(lanes.len().div_ceil(2));
        let mut products = low.to_vec();
        self.ring().scale_each(&mut products[..high.len()], high);
        let mut inverses = self.inverses(&products);
        inverses.extend_from_within(..high.len());
        self.ring().scale_each(&mut inverses[..high.len()], high);
        self.ring().scale_each(&mut inverses[low.len()..], low);
        inverses
    }

    /// A `window` of the coefficients of the polynomial that has the `spectrum`.
    pub(super) fn coefficients(&self, spectrum: &[K::Lane], window: Range<usize>) -> Vec<K::Lane> {
        let (ring, size) = (self.ring(), spectrum.len());
        let slots = self.slots[size.ilog2() as usize].get_or_init(|| ring.spectrum_slots(size));
        ring.coefficients(spectrum, slots, window)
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

    fn checks(&self) -> &Checks<K> {
        self.checks.get_or_init(|| {
            let ((ring, set), kernel) = (&*self.shared, self.kernel());
            let (length, rows) = (self.points().len(), self.redundancy() + 1);
            let mut multipliers = set.weights(ring).to_vec();
            ring.scale_each(&mut multipliers, &self.inverse_twists);
            let is_short = Dense::<K>::suits(rows, length, || set.cycles(ring, rows));
            let powers = is_short.then(|| Powers::new(ring, set.points(), rows));
            Checks { divider: kernel.clone().with_tables(), multipliers, powers }
        })
    }

    /// The codeword of a polynomial.
    #[inline(never)]
    pub(super) fn encode(&self, polynomial: &[K::Lane]) -> Vec<K::Lane> {
        let (ring, set) = &*self.shared;
        let mut codeword = set.evaluate(ring, polynomial);
        if let Some(twists) = &self.twists {
            ring.scale_each(&mut codeword, twists);
        }
        codeword
    }

    /// The polynomial of the codeword that starts with the k `symbols`.
    #[inline(never)]
    pub(super) fn through(&self, mut symbols: Vec<K::Lane>) -> Vec<K::Lane> {
        let (ring, kernel, k) = (self.ring(), self.kernel(), self.dimension);
        let inverse = self.inverse.get_or_init(|| {
            let first = Multipoint::new(self.points()[..k].to_vec());
            if !Dense::<K>::suits(k, k, || 2.0 * first.cycles(ring, k)) {
                return Inverse::Points(Box::new(first));
            }
            // The steps of Horner's rule on ∏(x − x_j) are its quotients by each x − x_i.
            let (mut table, mut quotients) = (Dense::zeros(kernel, k, k), kernel.zeros(k));
            let mut scales = first.weights(ring).to_vec();
            ring.scale_each(&mut scales, &self.inverse_twists);
            for (degree, &c) in ring.with_roots(first.points())[1..].iter().enumerate().rev() {
                ring.scale_each(&mut quotients, first.points());
                kernel.sweep(Sweep::AddScaled(&mut quotients, c, &scales));
                table.set_row(degree, &quotients);
            }
            Inverse::Dense(table)
        });
        match inverse {
            Inverse::Dense(table) => table.times(kernel, k, &symbols),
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
            && !Dense::<K>::suits(k, k, || set.cycles(ring, set.points().len()))
    }

    /// The polynomial of a codeword.
    #[inline(never)]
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

    #[inline(never)]
    pub(super) fn syndromes(&self, mut word: Vec<K::Lane>) -> Vec<K::Lane> {
        let ((ring, set), checks) = (&*self.shared, self.checks());
        ring.scale_each(&mut word, &checks.multipliers);
        match &checks.powers {
            Some(powers) => powers.sums(self.kernel(), &word, self.redundancy()),
            None => set.power_sums(ring, &word, self.redundancy()),
        }
    }

    /// The values at every point of a `polynomial` of degree at most r.
    pub(super) fn values(&self, polynomial: &[K::Lane]) -> Vec<K::Lane> {
        let (ring, set) = &*self.shared;
        match &self.checks().powers {
            Some(powers) => powers.values(self.kernel(), polynomial),
            None => set.evaluate(ring, polynomial),
        }
    }

    /// The values at `positions` of two polynomials with as many terms as there are positions.
    fn values_at(&self, pair: [&[K::Lane]; 2], positions: &[usize]) -> [Vec<K::Lane>; 2] {
        let ((ring, set), count) = (&*self.shared, positions.len());
        if let Some(powers) = &self.checks().powers {
            return powers.values_at(self.kernel(), pair, positions);
        }
        let is_sparse = Multipoint::<K>::horner_cycles(count, count) < set.cycles(ring, count);
        pair.map(|polynomial| match is_sparse {
            true => ring.horner(polynomial, &picked(self.points(), positions)),
            false => picked(&set.evaluate(ring, polynomial), positions),
        })
    }

    /// The positions whose points are roots of `polynomial`, of degree at most r.
    pub(super) fn roots(&self, polynomial: &[K::Lane]) -> Vec<usize> {
        let (values, zero) = (self.values(polynomial), self.kernel().zero());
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

    /// The polynomial part of locator·Σ S_l·x^(−l−1).
    pub(super) fn evaluator(&self, syndromes: &[K::Lane], locator: &[K::Lane]) -> Vec<K::Lane> {
        let mut evaluator = self.ring().window(&reversed(locator), syndromes, 0..locator.len() - 1);
        evaluator.reverse();
        evaluator
    }

    /// The errors at `positions`, from their locator and its evaluator, by Forney's formula.
    ///
    /// The evaluator ω is the numerator of Σ e_i·(w_i/t_i)/(x − x_i), so each residue there is
    /// ω(x_i)/locator′(x_i).
    pub(super) fn errors_at(
        &self,
        mut positions: Vec<usize>,
        locator: &[K::Lane],
        evaluator: &[K::Lane],
    ) -> Errors<K::Lane> {
        if positions.is_empty() {
            return Errors::none();
        }
        let ring = self.ring();
        let [mut values, mut slopes] =
            self.values_at([evaluator, &ring.derivative(locator)], &positions);
        ring.scale_each(&mut slopes, &picked(self.multipliers(), &positions));
        ring.scale_each(&mut values, &self.inverses(&slopes));
        let zero = self.kernel().zero();
        if values.contains(&zero) {
            let mut is_error = values.iter().map(|&value| value != zero);
            positions.retain(|_| is_error.next() == Some(true));
            values.retain(|&value| value != zero);
        }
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
        is_explained
            .then(|| self.errors_at(positions, &locator, &self.evaluator(syndromes, &locator)))
    }
}

pub(super) fn picked<L: Copy>(lanes: &[L], positions: &[usize]) -> Vec<L> {
    positions.iter().map(|&at| lanes[at]).collect()
}

pub(super) fn reversed<L: Copy>(lanes: &[L]) -> Vec<L> {
    lanes.iter().rev().copied().collect()
}
