//! Cyclic products of single polynomials.
//!
//! The last layers of a transform of one column have blocks shorter than a register. So the
//! coefficients are laid out as a square, whose columns are transformed. Each row is then a residue
//! mod x^w − θ^w, which x → θ·x turns into one mod x^w − 1; after a transposition, those are columns
//! to transform again.

use super::Ring;
use super::base::Twists;
use crate::kernel::{Costs, Kernel, Sweep, View, transpose};

impl<K: Kernel> Ring<K> {
    /// The rows and the columns of the square.
    fn square(size: usize) -> (usize, usize) {
        let rows: usize = 1 << (size.trailing_zeros() / 2);
        (rows, size / rows)
    }

    /// The estimated cycles of a cyclic product of `size`.
    pub fn cyclic_cycles(size: usize) -> f64 {
        let (rows, columns) = Self::square(size);
        let passes: f64 = size as f64 * (2.0 + K::COSTS.butterfly);
        3.0 * (Self::ntt_cycles(size, size) + passes + (rows + columns) as f64 * Costs::CALL / 2.0)
    }

    fn twists(&self, size: usize) -> &Twists<K::Lane> {
        let (kernel, (rows, columns)) = (&self.kernel, Self::square(size));
        self.twists[size.trailing_zeros() as usize].get_or_init(|| {
            // θ is the first of the points that the row would be split into.
            let pairs = self.twiddles(size).pairs.iter().step_by(columns / 2).copied();
            <[Vec<K::Lane>; 2]>::from(pairs.unzip::<_, _, Vec<_>, Vec<_>>()).map(|thetas| {
                self.horner_rows(vec![kernel.one(); rows], &thetas, &kernel.zeros(columns - 1))
            })
        })
    }

    /// The values of `a` at the roots of unity of order `size`, which is at least 4, in an order of
    /// this module's own.
    #[inline(never)]
    pub fn spectrum(&self, a: &[K::Lane], size: usize) -> Vec<K::Lane> {
        let (kernel, (rows, columns)) = (&self.kernel, Self::square(size));
        let (mut square, mut values) = (kernel.zeros(size), kernel.zeros(size));
        square[..a.len()].copy_from_slice(a);
        self.ntt(&mut square, rows, a.len().div_ceil(columns));
        transpose(&mut values, rows, View::dense(&square, rows, columns));
        kernel.sweep(Sweep::Horner(&mut values, &self.twists(size)[0], kernel.zero()));
        self.ntt(&mut values, columns, columns);
        values
    }

    /// a·b mod x^size − 1, from `a` and the spectrum of b.
    #[inline(never)]
    pub fn mul_cyclic(&self, a: &[K::Lane], spectrum: &[K::Lane]) -> Vec<K::Lane> {
        let (kernel, size) = (&self.kernel, spectrum.len());
        let (rows, columns) = Self::square(size);
        let mut values: Vec<K::Lane> = self.spectrum(a, size);
        kernel.sweep(Sweep::Horner(&mut values, spectrum, kernel.zero()));
        self.inverse_ntt(&mut values, columns);
        kernel.sweep(Sweep::Horner(&mut values, &self.twists(size)[1], kernel.zero()));
        let mut product: Vec<K::Lane> = kernel.zeros(size);
        transpose(&mut product, columns, View::dense(&values, columns, rows));
        self.inverse_ntt(&mut product, rows);
        kernel.sweep(Sweep::Scale(&mut product, self.ntt_scale(size)));
        product
    }
}
