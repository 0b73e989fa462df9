//! Points s·ω^e, in any order, where the order of ω is a power of two. One of them may be 0 instead.
//!
//! A transform gives the values at the whole coset. Its matrix ω^(e·l) is symmetric, so the same
//! transform gives power sums.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::ops::Range;

use crate::Lazy;
use crate::kernel::{Kernel, Sweep};
use crate::ring::Ring;

/// The least size of a transform.
const LEAST_SIZE: usize = 4;

/// The most elements of the coset for each point. It bounds the memory.
const SPARSEST: usize = 32;

/// How many times faster a larger coset has to be than the other ways, to repay its tables.
const MARGIN: f64 = 1.5;

/// The exponent of each root of unity.
type Logarithms<L> = HashMap<L, u32, BuildHasherDefault<RootHasher>>;

pub(super) struct Coset<K: Kernel> {
    size: usize,
    shift: K::Lane,
    /// The points divided by s.
    roots: Vec<K::Lane>,
    /// The index of the point 0.
    zero: Option<usize>,
    tables: Lazy<Placement<K::Lane>>,
}

struct Placement<L> {
    /// For each point its e, which is the size for the point 0.
    exponents: Vec<u32>,
    /// Whether each point's e is its index.
    in_order: bool,
    /// For each e, where a spectrum holds the value at ω^e.
    slots: Vec<u32>,
    /// The powers of s, unless it is 1.
    shifts: Option<Vec<L>>,
}

impl<K: Kernel> Coset<K> {
    /// The least coset that holds the points, if its transform is well ahead of `rival` cycles.
    pub(super) fn of(
        ring: &Ring<K>,
        points: &[K::Lane],
        is_geometric: bool,
        rival: f64,
    ) -> Option<Self> {
        let kernel = ring.kernel();
        let zero = points.iter().position(|&x| x == kernel.zero());
        // A coset that holds two neighbours of a geometric progression holds all of it.
        let tested = if is_geometric { &points[..2] } else { points };
        let mut nonzero = tested.iter().copied().filter(|&x| x != kernel.zero());
        let first = nonzero.next().filter(|_| points.len() >= LEAST_SIZE)?;
        let is_affordable = |size: usize| {
            let is_cheap = size <= points.len() || MARGIN * Self::transform_cycles(size) < rival;
            is_cheap && size <= SPARSEST * points.len() && ring.has_ntt(size)
        };
        // x^size is the same at every point of a coset.
        let (mut size, mut common) = (1, first);
        let mut grow = |x: K::Lane, size: &mut usize| {
            let mut power = ring.raised(x, *size);
            while power != common || *size < LEAST_SIZE {
                *size = Some(2 * *size).filter(|&size| is_affordable(size))?;
                (power, common) = (kernel.mul(power, power), kernel.mul(common, common));
            }
            Some(())
        };
        // In a field that is one such coset with 0, no point can fail.
        let is_everything = |size: usize| size as u64 + 1 == ring.size;
        nonzero
            .try_for_each(|x| if is_everything(size) { Some(()) } else { grow(x, &mut size) })?;
        let shift = if ring.raised(first, size) == kernel.one() { kernel.one() } else { first };
        let mut roots = points.to_vec();
        if shift != kernel.one() {
            kernel.sweep(Sweep::Scale(&mut roots, kernel.inv(shift)));
        }
        (size >= LEAST_SIZE).then(|| Self { size, shift, roots, zero, tables: Lazy::default() })
    }

    fn transform_cycles(size: usize) -> f64 {
        Ring::<K>::cyclic_cycles(size) / 3.0
    }

    pub(super) fn cycles(&self) -> f64 {
        Self::transform_cycles(self.size) + 2.0 * self.roots.len() as f64
    }

    /// Whether the points are the coset, no more and no less.
    pub(super) fn is_whole(&self) -> bool {
        self.zero.is_none() && self.roots.len() == self.size
    }

    fn tables(&self, ring: &Ring<K>) -> &Placement<K::Lane> {
        self.tables.get_or_init(|| {
            let (kernel, size) = (ring.kernel(), self.size);
            let (logarithms, slots) = ring.logarithms(size, &self.roots[1..2]);
            let exponents: Vec<u32> = self.roots.iter().map(|root| logarithms[root]).collect();
            let in_order = self.zero.is_none() && exponents.iter().zip(0..).all(|(&e, i)| e == i);
            let is_shifted = self.shift != kernel.one();
            let shifts = is_shifted.then(|| ring.first_powers(self.shift, self.roots.len()));
            Placement { exponents, in_order, slots, shifts }
        })
    }

    /// For a polynomial of no more coefficients than there are points.
    pub(super) fn evaluate(&self, ring: &Ring<K>, a: &[K::Lane]) -> Vec<K::Lane> {
        let (kernel, tables) = (ring.kernel(), self.tables(ring));
        let mut scaled = a.to_vec();
        if let Some(shifts) = &tables.shifts {
            ring.scale_each(&mut scaled, shifts);
        }
        if a.len() > self.size {
            scaled[0] = kernel.add(scaled[0], scaled[self.size]);
        }
        let spectrum = ring.spectrum(&scaled[..a.len().min(self.size)], self.size);
        let constant = a.first().copied().unwrap_or(kernel.zero());
        let value = |&slot: &u32| spectrum.get(slot as usize).copied().unwrap_or(constant);
        if tables.in_order {
            return tables.slots[..self.roots.len()].iter().map(value).collect();
        }
        tables.exponents.iter().map(|&e| value(&tables.slots[e as usize])).collect()
    }

    pub(super) fn power_sums(
        &self,
        ring: &Ring<K>,
        values: &[K::Lane],
        count: usize,
    ) -> Vec<K::Lane> {
        let (kernel, tables) = (ring.kernel(), self.tables(ring));
        let spectrum = if tables.in_order {
            ring.spectrum(values, self.size)
        } else {
            let mut sorted = kernel.zeros(self.size + 1);
            tables.exponents.iter().zip(values).for_each(|(&e, &v)| sorted[e as usize] = v);
            ring.spectrum(&sorted[..self.size], self.size)
        };
        let slots = &tables.slots[..count.min(self.size)];
        let mut sums: Vec<_> = slots.iter().map(|&slot| spectrum[slot as usize]).collect();
        if count > self.size {
            sums.push(sums[0]);
        }
        if let Some(shifts) = &tables.shifts {
            ring.scale_each(&mut sums, shifts);
        }
        if let (Some(zero), Some(first)) = (self.zero, sums.first_mut()) {
            *first = kernel.add(*first, values[zero]);
        }
        sums
    }
}

impl<K: Kernel> Ring<K> {
    /// For a root ω of order `size`, if possible a `preferred` one: the e of each ω^e, and for each e
    /// its slot in a spectrum. The size stands for the e of 0, and for its slot.
    fn logarithms(&self, size: usize, preferred: &[K::Lane]) -> (Logarithms<K::Lane>, Vec<u32>) {
        let kernel = self.kernel();
        // The spectrum of x lists the roots of unity in the transform's own order.
        let listed = self.spectrum(&[kernel.zero(), kernel.one()], size);
        let is_primitive =
            |&&root: &&K::Lane| self.raised(root, size / 2) == kernel.neg(kernel.one());
        let root = preferred.iter().chain(listed.iter().rev()).find(is_primitive);
        let powers = self.first_powers(*root.expect("the group is cyclic"), size);
        let logarithms: Logarithms<_> =
            powers.into_iter().chain([kernel.zero()]).zip(0..).collect();
        let mut slots = vec![size as u32; size + 1];
        listed.iter().zip(0..).for_each(|(root, slot)| slots[logarithms[root] as usize] = slot);
        (logarithms, slots)
    }

    /// The table that [`Self::coefficients`] needs for spectra of `size`.
    #[inline(never)]
    pub fn spectrum_slots(&self, size: usize) -> Vec<u32> {
        self.logarithms(size, &[]).1
    }

    /// A `window` of the polynomial that has the `spectrum`: its power sums, backwards.
    #[inline(never)]
    pub fn coefficients(
        &self,
        spectrum: &[K::Lane],
        slots: &[u32],
        window: Range<usize>,
    ) -> Vec<K::Lane> {
        let size = spectrum.len();
        let backwards = std::iter::once(&slots[0]).chain(slots[1..size].iter().rev());
        let mut sorted = Vec::with_capacity(size);
        sorted.extend(backwards.map(|&slot| spectrum[slot as usize]));
        let sums = self.spectrum(&sorted, size);
        let mut result: Vec<_> = slots[window].iter().map(|&slot| sums[slot as usize]).collect();
        self.kernel().sweep(Sweep::Scale(&mut result, self.ntt_scale(size)));
        result
    }
}

/// One product a word. The keys are roots of unity, which no caller chooses, and the default hasher
/// would take longer than many transforms.
#[derive(Default)]
struct RootHasher(u64);

impl Hasher for RootHasher {
    #[inline]
    fn finish(&self) -> u64 {
        self.0 ^ self.0 >> 32
    }

    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        /// 2^64 over the golden ratio.
        const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;
        for chunk in bytes.chunks(size_of::<u64>()) {
            let mut word = [0; size_of::<u64>()];
            word[..chunk.len()].copy_from_slice(chunk);
            self.0 = (self.0 ^ u64::from_le_bytes(word)).wrapping_mul(MULTIPLIER);
        }
    }
}
