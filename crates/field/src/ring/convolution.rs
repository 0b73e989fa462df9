//! Schoolbook products by a scalar polynomial, as products with a Hankel matrix.
//!
//! A Hankel matrix is a [`View`] whose rows overlap, so it is never written out.

use super::Ring;
use crate::kernel::{Costs, Kernel, Mode, Sweep, View};

/// A factor this short takes one sweep a coefficient.
const SWEPT_LENGTH: usize = 8;

impl<K: Kernel> Ring<K> {
    /// The coefficients in a row of the result of a convolution.
    fn convolution_width(short: usize) -> usize {
        (short / 2).next_multiple_of(K::COSTS.width).clamp(K::COSTS.width, 4 * K::COSTS.width)
    }

    pub(super) fn convolution_cycles(short: usize, long: usize) -> f64 {
        if K::COSTS.width == 1 {
            return K::COSTS.product(long, short, 1) + short as f64 * K::COSTS.reduction;
        }
        let width: usize = Self::convolution_width(short);
        K::COSTS.product((short + long).div_ceil(width), short + width, width) + 3.0 * Costs::CALL
    }

    /// `a` backwards, between `before` and `after` zeros.
    fn mirrored(&self, a: &[K::Lane], before: usize, after: usize) -> Vec<K::Lane> {
        let mut mirrored: Vec<K::Lane> = self.kernel.zeros(before + a.len() + after);
        mirrored[before..].iter_mut().zip(a.iter().rev()).for_each(|(to, &c)| *to = c);
        mirrored
    }

    /// Sets `out`, which is zero, to a·b. On single lanes it may be shorter than that.
    pub(super) fn convolve(&self, out: &mut [K::Lane], a: &[K::Lane], b: &[K::Lane]) {
        let kernel: &K = &self.kernel;
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if K::COSTS.width == 1 {
            let mirrored: Vec<K::Lane> = self.mirrored(short, 0, 0);
            for (e, out) in out.iter_mut().enumerate() {
                let (first, end) = ((e + 1).saturating_sub(short.len()), long.len().min(e + 1));
                *out = kernel.dot(&long[first..end], &mirrored[first + short.len() - 1 - e..]);
            }
        } else if short.len() <= SWEPT_LENGTH {
            for (e, &c) in short.iter().enumerate() {
                kernel.sweep(Sweep::AddScaled(&mut out[e..][..long.len()], c, long));
            }
        } else {
            // Coefficient t·width + j is Σ_s long[t·width − s]·short[s + j], for −width < s < len.
            // Its left factor runs backwards through `long`, so the rows come out last first.
            let width: usize = Self::convolution_width(short.len());
            let (rows, depth) = (out.len().div_ceil(width), short.len() + width - 1);
            let left: Vec<K::Lane> = self.mirrored(long, rows * width - long.len(), short.len());
            let padding: Vec<K::Lane> = kernel.zeros(width - 1);
            let right: Vec<K::Lane> = [&padding, short, &padding].concat();
            let mut product: Vec<K::Lane> = kernel.zeros(rows * width);
            let (left, right) =
                (View::new(&left, rows, depth, width), View::new(&right, depth, width, 1));
            kernel.product(&mut product, width, left, right, Mode::Set);
            for (out, row) in out.chunks_mut(width).zip(product.rchunks(width)) {
                out.copy_from_slice(&row[..out.len()]);
            }
        }
    }

    /// Sets `out` to `a` times the polynomial whose coefficients are `rows` of `width` lanes.
    pub(super) fn convolve_rows(
        &self,
        out: &mut [K::Lane],
        a: &[K::Lane],
        rows: &[K::Lane],
        width: usize,
    ) {
        /// Rows of the result at a time. Within a band, the zeros outside `a` are multiplied too.
        const BAND: usize = 24;
        let length: usize = rows.len() / width;
        let mirrored: Vec<K::Lane> = self.mirrored(a, BAND, BAND);
        let mut band: Vec<K::Lane> = self.kernel.zeros(BAND.min(out.len() / width) * width);
        for (index, out) in out.chunks_mut(BAND * width).enumerate() {
            let (top, height) = (index * BAND, out.len() / width);
            let (first, end) = ((top + 1).saturating_sub(a.len()), length.min(top + height));
            // As in `convolve`, the Hankel matrix gives the band's rows last first.
            let start: usize = BAND + a.len() + first - (top + height);
            let left = View::new(&mirrored[start..], height, end - first, 1);
            let right = View::dense(&rows[first * width..], end - first, width);
            self.kernel.product(&mut band, width, left, right, Mode::Set);
            for (out, row) in out.chunks_mut(width).zip(band[..height * width].rchunks(width)) {
                out.copy_from_slice(row);
            }
        }
    }
}
