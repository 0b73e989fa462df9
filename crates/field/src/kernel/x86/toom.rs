//! Lanes of one word as five planes, after Toom and Cook.
//!
//! A lane is x0 + x1·z + x2·z² at z = 2^22, with |x0| and |x1| at most 2^21 and x2 at most 2^20.
//! Its planes are the values of that polynomial at 0, ∞, 1, −1 and 2. The last is the largest, at
//! most 5·2^21, and 80 products of such values stay below 2^53.

use std::arch::x86_64::*;

use super::planes::{Planes, ROUNDER, floats};
use super::words64::Words64;
use crate::kernel::Mode;
use crate::kernel::pack::Pack;

const BITS: i32 = 22;

/// What makes a digit nonnegative.
const HALF: u64 = 1 << (BITS - 1);

impl Planes for Words64 {
    type Lane = u64;
    const MOST_DEPTH: usize = 80;

    #[inline(always)]
    fn count(&self) -> usize {
        5
    }

    #[inline(always)]
    unsafe fn split<const WIDTH: usize>(
        &self,
        lanes: &[u64],
        _: bool,
        to: *mut f64,
        stride: usize,
    ) {
        // SAFETY: the caller vouches for the instructions and the planes. Only `lanes` are read.
        unsafe {
            let splat = |value: u64| _mm256_set1_epi64x(value as i64);
            unrolled!(j in [0 1] below WIDTH, {
                let x = self.load(lanes.as_ptr().add(4 * j), (lanes.len() - 4 * j).min(4));
                let mask = splat((1 << BITS) - 1);
                let low = _mm256_add_epi64(_mm256_and_si256(x, mask), splat(HALF));
                let high = _mm256_add_epi64(_mm256_srli_epi64::<BITS>(x), splat(HALF));
                let high = _mm256_add_epi64(high, _mm256_srli_epi64::<BITS>(low));
                let x0 = floats(_mm256_and_si256(low, mask), HALF);
                let x1 = floats(_mm256_and_si256(high, mask), HALF);
                let x2 = floats(_mm256_srli_epi64::<BITS>(high), 0);
                let (even, two) = (_mm256_add_pd(x0, x2), _mm256_set1_pd(2.0));
                let at_two = _mm256_fmadd_pd(_mm256_fmadd_pd(x2, two, x1), two, x0);
                let values = [x0, x2, _mm256_add_pd(even, x1), _mm256_sub_pd(even, x1), at_two];
                unrolled!(k in [0 1 2 3 4] below 5, _mm256_storeu_pd(to.add(k * stride + 4 * j), values[k]));
            });
        }
    }

    #[inline(always)]
    unsafe fn join<const WIDTH: usize>(
        &self,
        from: *const f64,
        stride: usize,
        out: &mut [u64],
        mode: Mode,
    ) {
        // SAFETY: the caller vouches for the instructions and the planes. Only `out` is touched.
        unsafe {
            unrolled!(j in [0 1] below WIDTH, {
                let (to, count) = (out.as_mut_ptr().add(4 * j), (out.len() - 4 * j).min(4));
                let sum = self.reduce(carried(coefficients(from.add(4 * j), stride)));
                self.store(to, count, if mode == Mode::Add { self.add(sum, self.load(to, count)) } else { sum });
            });
        }
    }
}

/// The five coefficients in z of a sum of products, each below 2^50 in size, plus [`ROUNDER`].
/// Every value on the way is an integer no larger than the bound on the planes, and so exact.
///
/// # Safety
/// The processor has AVX2 and FMA, and five planes can be read.
#[inline(always)]
unsafe fn coefficients(from: *const f64, stride: usize) -> [__m256d; 5] {
    // SAFETY: the caller vouches for everything.
    unsafe {
        let (c0, c4) = (_mm256_loadu_pd(from), _mm256_loadu_pd(from.add(stride)));
        let at_one = _mm256_loadu_pd(from.add(2 * stride));
        let at_minus_one = _mm256_loadu_pd(from.add(3 * stride));
        let odd = _mm256_mul_pd(_mm256_sub_pd(at_one, at_minus_one), _mm256_set1_pd(0.5));
        let c2 = _mm256_sub_pd(_mm256_sub_pd(at_one, odd), _mm256_add_pd(c0, c4));
        let mut rest = _mm256_sub_pd(_mm256_loadu_pd(from.add(4 * stride)), c0);
        rest = _mm256_fnmadd_pd(c4, _mm256_set1_pd(16.0), rest);
        rest = _mm256_fnmadd_pd(c2, _mm256_set1_pd(4.0), rest);
        rest = _mm256_fnmadd_pd(odd, _mm256_set1_pd(2.0), rest);
        // What is left is 6·c3.
        let rounder = _mm256_set1_pd(ROUNDER);
        let c3 = _mm256_fmadd_pd(rest, _mm256_set1_pd(1.0 / 6.0), rounder);
        let c1 = _mm256_sub_pd(odd, _mm256_sub_pd(c3, rounder));
        let (c0, c1) = (_mm256_add_pd(c0, rounder), _mm256_add_pd(c1, rounder));
        [c0, c1, _mm256_add_pd(c2, rounder), c3, _mm256_add_pd(c4, rounder)]
    }
}

/// The three words of the sum, which is not negative.
///
/// # Safety
/// The processor has AVX2.
#[inline(always)]
unsafe fn carried(coefficients: [__m256d; 5]) -> [__m256i; 3] {
    /// Each coefficient borrows this from the next, so that its carry is not negative.
    const LOAN: u64 = 1 << 51;
    // SAFETY: the caller vouches for the instructions.
    unsafe {
        let (mut digits, mut last) = ([_mm256_setzero_si256(); 5], _mm256_setzero_si256());
        unrolled!(k in [0 1 2 3 4] below 5, {
            let (borrowed, lent) = (if k < 4 { LOAN } else { 0 }, if k > 0 { LOAN >> BITS } else { 0 });
            let offset = _mm256_set1_epi64x((ROUNDER.to_bits() - borrowed + lent) as i64);
            let value = _mm256_sub_epi64(_mm256_castpd_si256(coefficients[k]), offset);
            last = _mm256_add_epi64(value, _mm256_srli_epi64::<BITS>(last));
            let mask = _mm256_set1_epi64x((1 << BITS) - 1);
            digits[k] = if k < 4 { _mm256_and_si256(last, mask) } else { last };
        });
        let [d0, d1, d2, d3, d4] = digits;
        let low = _mm256_or_si256(_mm256_slli_epi64::<22>(d1), _mm256_slli_epi64::<44>(d2));
        let middle = _mm256_or_si256(_mm256_srli_epi64::<20>(d2), _mm256_slli_epi64::<2>(d3));
        let middle = _mm256_or_si256(middle, _mm256_slli_epi64::<24>(d4));
        [_mm256_or_si256(d0, low), middle, _mm256_srli_epi64::<40>(d4)]
    }
}
