//! AVX2 registers.

use std::arch::x86_64::*;

use super::verbatim::verbatim;
use crate::kernel::vector::partial::{read, write};
use crate::kernel::vector::{Instructions, instructions};

verbatim!(high_products = "vpmulhuw", "avx2", __m256i, ymm_reg);
verbatim!(pub(super) low_products = "vpmuludq", "avx2", __m256i, ymm_reg);

/// The register that starts with `count` words, and is zero after them.
///
/// # Safety
/// The processor has AVX2. `count` words fit a register, and can be read at `from`.
#[inline(always)]
pub(super) unsafe fn read_both<W>(from: *const W, count: usize) -> __m256i {
    let half = 16 / size_of::<W>();
    // SAFETY: at most `count` words are read.
    unsafe {
        if count == 2 * half {
            _mm256_loadu_si256(from.cast())
        } else if count > half {
            _mm256_set_m128i(read(from.add(half), count - half), read(from, half))
        } else {
            _mm256_zextsi128_si256(read(from, count))
        }
    }
}

/// 16 words of 16 bits.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Words16(__m256i);

impl Instructions for Words16 {
    type Word = u16;
    const WORDS: usize = 16;
    const DEPTH: usize = 2;
    const TILE_WIDTH: usize = 2;

    instructions! {
        "avx2,bmi2";
        fn zero() -> Self = Self(_mm256_setzero_si256());
        fn splat(word: u16) -> Self = Self(_mm256_set1_epi16(word as i16));
        fn splat_low(word: u16) -> Self = Self(_mm256_set1_epi32(word.into()));
        fn load(from: *const u16, count: usize) -> Self = Self(read_both(from, count));
        fn store(self, to: *mut u16, count: usize) = write(to, count, self.0);
        fn widen(from: *const u16, count: usize) -> Self =
            Self(_mm256_cvtepu16_epi32(read(from, count)));
        fn narrow(self, to: *mut u16, count: usize) = {
            let upper = _mm256_extracti128_si256::<1>(self.0);
            write(to, count, _mm_packus_epi32(_mm256_castsi256_si128(self.0), upper));
        };
        fn broadcast(from: *const u16) -> Self =
            Self(_mm256_set1_epi32(from.cast::<i32>().read_unaligned()));
        fn add(self, other: Self) -> Self = Self(_mm256_add_epi16(self.0, other.0));
        fn sub(self, other: Self) -> Self = Self(_mm256_sub_epi16(self.0, other.0));
        fn trim(self, q: Self) -> Self = Self(_mm256_min_epu16(self.0, self.sub(q).0));
        fn lift(self, q: Self) -> Self = Self(_mm256_min_epu16(self.0, self.add(q).0));
        fn keep(self, links: Self) -> Self =
            Self(_mm256_andnot_si256(_mm256_cmpeq_epi16(links.0, Self::zero().0), self.0));
        fn raise(self) -> Self = Self(_mm256_slli_epi32::<16>(self.0));
        fn multiply_add(self, a: Self, b: Self) -> Self =
            Self(_mm256_add_epi32(self.0, _mm256_madd_epi16(a.0, b.0)));
        fn dot_add(self, a: Self, b: Self) -> Self = self.multiply_add(a, b);
        fn pair_sums(self, next: Self) -> Self =
            Self(_mm256_permute4x64_epi64::<0xd8>(_mm256_hadd_epi32(self.0, next.0)));
        fn lower(self) -> Self = Self(_mm256_srli_epi32::<16>(self.0));
        fn merge(self, high: Self) -> Self = Self(_mm256_blend_epi16::<0xaa>(self.0, high.0));
        fn cancel(self, odd: Self, q: Self, q_inverse: Self) -> Self =
            Self(high_products(_mm256_mullo_epi16(self.merge(odd.raise()).0, q_inverse.0), q.0));
        fn multiply(self, other: Self, q: Self, q_inverse: Self) -> Self = {
            let factor = _mm256_mullo_epi16(self.0, _mm256_mullo_epi16(other.0, q_inverse.0));
            let high = high_products(self.0, other.0);
            Self(_mm256_sub_epi16(high, high_products(factor, q.0)))
        };
    }
}

/// 8 words of 32 bits.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Words32(__m256i);

impl Instructions for Words32 {
    type Word = u32;
    const WORDS: usize = 8;
    const DEPTH: usize = 1;
    const TILE_WIDTH: usize = 2;

    instructions! {
        "avx2,bmi2";
        fn zero() -> Self = Self(_mm256_setzero_si256());
        fn splat(word: u32) -> Self = Self(_mm256_set1_epi32(word as i32));
        fn splat_low(word: u32) -> Self = Self(_mm256_set1_epi64x(word.into()));
        fn load(from: *const u32, count: usize) -> Self = Self(read_both(from, count));
        fn store(self, to: *mut u32, count: usize) = write(to, count, self.0);
        fn widen(from: *const u32, count: usize) -> Self =
            Self(_mm256_cvtepu32_epi64(read(from, count)));
        fn narrow(self, to: *mut u32, count: usize) = {
            let lows = _mm256_permutevar8x32_epi32(self.0, _mm256_setr_epi32(0, 2, 4, 6, 0, 0, 0, 0));
            write(to, count, _mm256_castsi256_si128(lows));
        };
        fn broadcast(from: *const u32) -> Self = Self::splat(from.read());
        fn add(self, other: Self) -> Self = Self(_mm256_add_epi32(self.0, other.0));
        fn sub(self, other: Self) -> Self = Self(_mm256_sub_epi32(self.0, other.0));
        fn trim(self, q: Self) -> Self = Self(_mm256_min_epu32(self.0, self.sub(q).0));
        fn lift(self, q: Self) -> Self = Self(_mm256_min_epu32(self.0, self.add(q).0));
        fn keep(self, links: Self) -> Self =
            Self(_mm256_andnot_si256(_mm256_cmpeq_epi32(links.0, Self::zero().0), self.0));
        fn raise(self) -> Self = Self(_mm256_slli_epi64::<32>(self.0));
        fn multiply_add(self, a: Self, b: Self) -> Self =
            Self(_mm256_add_epi64(self.0, low_products(a.0, b.0)));
        fn dot_add(self, a: Self, b: Self) -> Self =
            self.multiply_add(a, b).multiply_add(a.lower(), b.lower());
        fn pair_sums(self, next: Self) -> Self = {
            let even = _mm256_unpacklo_epi64(self.0, next.0);
            let odd = _mm256_unpackhi_epi64(self.0, next.0);
            Self(_mm256_permute4x64_epi64::<0xd8>(_mm256_add_epi64(even, odd)))
        };
        fn lower(self) -> Self = Self(_mm256_srli_epi64::<32>(self.0));
        fn merge(self, high: Self) -> Self = Self(_mm256_blend_epi32::<0xaa>(self.0, high.0));
        fn cancel(self, odd: Self, q: Self, q_inverse: Self) -> Self = {
            let even = Self(low_products(low_products(self.0, q_inverse.0), q.0));
            even.lower().merge(Self(low_products(low_products(odd.0, q_inverse.0), q.0)))
        };
        fn multiply(self, other: Self, q: Self, q_inverse: Self) -> Self = {
            let even = Self(low_products(self.0, other.0));
            let odd = Self(low_products(self.lower().0, other.lower().0));
            even.lower().merge(odd).sub(even.cancel(odd, q, q_inverse))
        };
    }
}
