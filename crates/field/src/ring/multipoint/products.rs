//! The products that point sets are made of: windows of a product, and polynomials from roots.

use std::ops::Range;

use crate::Lazy;
use crate::kernel::{Kernel, Sweep};
use crate::ring::Ring;

/// How much more a window costs in a field that lacks the roots of unity for it.
const WITHOUT_NTT: f64 = 5.0;

/// A polynomial that multiplies many others, with its spectra.
pub(super) struct Factor<K: Kernel> {
    coefficients: Vec<K::Lane>,
    /// By the logarithm of the size: the spectrum of as many coefficients as fit.
    spectra: Vec<Lazy<Vec<K::Lane>>>,
}

impl<K: Kernel> Factor<K> {
    pub(super) fn new(coefficients: Vec<K::Lane>) -> Self {
        Self { coefficients, spectra: vec![Lazy::default(); u32::BITS as usize] }
    }

    /// As [`Ring::window`], for an `a` that is not longer than the window's end.
    pub(super) fn window(
        &self,
        ring: &Ring<K>,
        a: &[K::Lane],
        window: Range<usize>,
    ) -> Vec<K::Lane> {
        let b = &self.coefficients[..];
        // What wraps around has to land below the window.
        let mut size = window.end.max(4).next_power_of_two();
        while a.len() + b.len().min(size) > size + window.start + 1 {
            size *= 2;
        }
        let schoolbook = Ring::<K>::schoolbook_window_cycles(a.len(), window.len());
        if !ring.has_ntt(size) || schoolbook < Ring::<K>::cyclic_cycles(size) * 2.0 / 3.0 {
            return ring.window(a, b, window);
        }
        let spectrum = self.spectra[size.trailing_zeros() as usize]
            .get_or_init(|| ring.spectrum(&b[..b.len().min(size)], size));
        ring.cut(ring.mul_cyclic(a, spectrum), window)
    }
}

impl<K: Kernel> Ring<K> {
    /// Multiplies each of the `values` by its factor. Spare factors are ignored.
    #[inline]
    pub fn scale_each(&self, values: &mut [K::Lane], factors: &[K::Lane]) {
        let kernel = self.kernel();
        kernel.sweep(Sweep::Horner(values, &factors[..values.len()], kernel.zero()));
    }

    /// `base` to the power `exponent`.
    pub(super) fn raised(&self, base: K::Lane, exponent: usize) -> K::Lane {
        let kernel = self.kernel();
        (0..usize::BITS - exponent.leading_zeros()).rev().fold(kernel.one(), |power, bit| {
            let square = kernel.mul(power, power);
            if exponent >> bit & 1 == 1 { kernel.mul(square, base) } else { square }
        })
    }

    /// The first `count` powers of `base`, from 1.
    pub(super) fn first_powers(&self, base: K::Lane, count: usize) -> Vec<K::Lane> {
        let kernel = self.kernel();
        let (mut powers, mut step) = (vec![kernel.one(); count.min(1)], base);
        while powers.len() < count {
            let known = powers.len();
            powers.extend_from_within(..known.min(count - known));
            kernel.sweep(Sweep::Scale(&mut powers[known..], step));
            step = kernel.mul(step, step);
        }
        powers
    }

    fn cut(&self, mut product: Vec<K::Lane>, window: Range<usize>) -> Vec<K::Lane> {
        product.resize(window.end, self.kernel().zero());
        product.drain(..window.start);
        product
    }

    fn schoolbook_window_cycles(inputs: usize, outputs: usize) -> f64 {
        let products = inputs as f64 * (inputs + outputs) as f64;
        products * K::COSTS.multiply_add / K::COSTS.width as f64
    }

    /// The estimated cycles of a Toeplitz product by a [`Factor`].
    pub(super) fn window_cycles(&self, inputs: usize, outputs: usize) -> f64 {
        let size = (inputs + outputs).max(4).next_power_of_two();
        let penalty = if self.has_ntt(size) { 1.0 } else { WITHOUT_NTT };
        let cyclic = penalty * Self::cyclic_cycles(size) * 2.0 / 3.0;
        let passes = 2.0 * (inputs + outputs) as f64 * K::COSTS.butterfly;
        passes + cyclic.min(Self::schoolbook_window_cycles(inputs, outputs))
    }

    /// The coefficients of a·b whose degrees are in `window`.
    #[inline(never)]
    pub fn window(&self, a: &[K::Lane], b: &[K::Lane], window: Range<usize>) -> Vec<K::Lane> {
        if window.is_empty() {
            return Vec::new();
        }
        let (a, b) = (&a[..a.len().min(window.end)], &b[..b.len().min(window.end)]);
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let unused = (window.start + 1).saturating_sub(short.len().max(1)).min(long.len());
        let (long, window) = (&long[unused..], window.start - unused..window.end - unused);
        // A cyclic product will do if what wraps around lands below the window.
        let whole = (short.len() + long.len()).saturating_sub(1);
        let size = window.end.max(whole.saturating_sub(window.start)).max(4).next_power_of_two();
        let schoolbook = Self::schoolbook_window_cycles(short.len(), window.len());
        if size < whole && self.has_ntt(size) && Self::cyclic_cycles(size) < schoolbook {
            return self.cut(self.mul_cyclic(short, &self.spectrum(long, size)), window);
        }
        self.cut(self.mul(short, long), window)
    }

    /// The product of x − root over `roots`.
    #[inline(never)]
    pub fn with_roots(&self, roots: &[K::Lane]) -> Vec<K::Lane> {
        let (kernel, degree) = (self.kernel(), roots.len());
        // The roots that are taken one at a time.
        let leaf = 8 * K::COSTS.width;
        if degree <= leaf {
            // The coefficients so far end the buffer, so a product with x moves nothing.
            let (mut product, mut before) = (kernel.zeros(degree + 1), kernel.zeros(degree));
            product[degree] = kernel.one();
            for (done, &root) in roots.iter().enumerate() {
                let before = &mut before[..=done];
                before.copy_from_slice(&product[degree - done..]);
                let lower = &mut product[degree - done - 1..degree];
                kernel.sweep(Sweep::AddScaled(lower, kernel.neg(root), before));
            }
            return product;
        }
        let (left, right) = roots.split_at(degree.next_power_of_two() / 2);
        let (a, b) = (self.with_roots(left), self.with_roots(right));
        // Without the leading ones, the product fits a transform of half the size.
        let mut product = self.mul(&a[..left.len()], &b[..right.len()]);
        product.resize(degree + 1, kernel.zero());
        kernel.sweep(Sweep::Add(&mut product[left.len()..], &b));
        kernel.sweep(Sweep::Add(&mut product[right.len()..degree], &a[..left.len()]));
        product
    }
}
