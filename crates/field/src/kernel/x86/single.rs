//! Lanes of 32 bits below 2^23 as a single plane.
//!
//! Floats multiply and add in one instruction, and some processors start twice as many of those as
//! of integer multiplications.

use std::arch::x86_64::*;

use super::planes::{Planes, ROUNDER};
use crate::kernel::Mode;
use crate::kernel::vector::partial::{read, write};

/// A modulus below [`Single::LIMIT`].
pub(in crate::kernel) struct Single {
    q: f64,
    reciprocal: f64,
    /// 1/2^32 mod q.
    radix_inverse: f64,
}

impl Single {
    /// The moduli whose sums are exact.
    pub(in crate::kernel) const LIMIT: u32 = 1 << 23;

    pub(in crate::kernel) fn new(q: u32, radix_inverse: u32) -> Self {
        assert!(q < Self::LIMIT, "sums of products are exact");
        Self { q: q.into(), reciprocal: 1.0 / f64::from(q), radix_inverse: radix_inverse.into() }
    }

    /// From integers up to 2^53 in size to congruent ones within q/2 + 1.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn reduce(&self, value: __m256d) -> __m256d {
        let rounder = _mm256_set1_pd(ROUNDER);
        let quotient = _mm256_fmadd_pd(value, _mm256_set1_pd(self.reciprocal), rounder);
        _mm256_fnmadd_pd(_mm256_sub_pd(quotient, rounder), _mm256_set1_pd(self.q), value)
    }
}

impl Planes for Single {
    type Lane = u32;
    const MOST_DEPTH: usize = 128;

    #[inline(always)]
    fn count(&self) -> usize {
        1
    }

    #[inline(always)]
    unsafe fn split<const WIDTH: usize>(&self, lanes: &[u32], _: bool, to: *mut f64, _: usize) {
        // SAFETY: the caller vouches for the instructions and the plane. Only `lanes` are read.
        unsafe {
            unrolled!(j in [0 1] below WIDTH, {
                let words = read(lanes.as_ptr().add(4 * j), (lanes.len() - 4 * j).min(4));
                _mm256_storeu_pd(to.add(4 * j), _mm256_cvtepi32_pd(words));
            });
        }
    }

    #[inline(always)]
    unsafe fn join<const WIDTH: usize>(
        &self,
        from: *const f64,
        _: usize,
        out: &mut [u32],
        mode: Mode,
    ) {
        // SAFETY: the caller vouches for the instructions and the plane. Only `out` is touched.
        unsafe {
            let q = _mm_set1_epi32(self.q as i32);
            unrolled!(j in [0 1] below WIDTH, {
                let (to, count) = (out.as_mut_ptr().add(4 * j), (out.len() - 4 * j).min(4));
                let sum = self.reduce(_mm256_loadu_pd(from.add(4 * j)));
                let mut sum = _mm256_mul_pd(sum, _mm256_set1_pd(self.radix_inverse));
                if mode == Mode::Add {
                    sum = _mm256_add_pd(sum, _mm256_cvtepi32_pd(read(to, count)));
                }
                let lanes = _mm256_cvttpd_epi32(self.reduce(sum));
                write(to, count, _mm_min_epu32(lanes, _mm_add_epi32(lanes, q)));
            });
        }
    }
}
