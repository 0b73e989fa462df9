//! AVX-512 registers. Masks keep partial loads and stores inside their slices.
//!
//! `narrow` truncates and stores in one intrinsic. Given the two steps apart and a constant mask of
//! one lane, Rust 1.95 stores the untruncated lane, which ends past the slice.

use std::arch::x86_64::*;

use super::verbatim::verbatim;
use crate::kernel::vector::{Instructions, instructions};

/// The lowest `count` bits, for a `count` in `1..=32`.
#[inline(always)]
fn mask(count: usize) -> u32 {
    u32::MAX.wrapping_shr(32_u32.wrapping_sub(count as u32))
}

verbatim!(high_products = "vpmulhuw", "avx512f,avx512bw", __m512i, zmm_reg);
verbatim!(low_products = "vpmuludq", "avx512f", __m512i, zmm_reg);

/// 32 words of 16 bits.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Words16(__m512i);

impl Instructions for Words16 {
    type Word = u16;
    const WORDS: usize = 32;
    const DEPTH: usize = 2;
    const TILE_WIDTH: usize = 4;

    instructions! {
        "avx512f,avx512bw,avx512dq,avx512vl,avx512vnni,bmi2";
        fn zero() -> Self = Self(_mm512_setzero_si512());
        fn splat(word: u16) -> Self = Self(_mm512_set1_epi16(word as i16));
        fn splat_low(word: u16) -> Self = Self(_mm512_set1_epi32(word.into()));
        fn load(from: *const u16, count: usize) -> Self =
            Self(_mm512_maskz_loadu_epi16(mask(count), from.cast()));
        fn store(self, to: *mut u16, count: usize) =
            _mm512_mask_storeu_epi16(to.cast(), mask(count), self.0);
        fn widen(from: *const u16, count: usize) -> Self =
            Self(_mm512_cvtepu16_epi32(_mm256_maskz_loadu_epi16(mask(count) as u16, from.cast())));
        fn narrow(self, to: *mut u16, count: usize) =
            _mm512_mask_cvtepi32_storeu_epi16(to.cast(), mask(count) as u16, self.0);
        fn broadcast(from: *const u16) -> Self =
            Self(_mm512_set1_epi32(from.cast::<i32>().read_unaligned()));
        fn add(self, other: Self) -> Self = Self(_mm512_add_epi16(self.0, other.0));
        fn sub(self, other: Self) -> Self = Self(_mm512_sub_epi16(self.0, other.0));
        fn trim(self, q: Self) -> Self = Self(_mm512_min_epu16(self.0, self.sub(q).0));
        fn lift(self, q: Self) -> Self = Self(_mm512_min_epu16(self.0, self.add(q).0));
        fn keep(self, links: Self) -> Self =
            Self(_mm512_maskz_mov_epi16(_mm512_test_epi16_mask(links.0, links.0), self.0));
        fn raise(self) -> Self = Self(_mm512_slli_epi32::<16>(self.0));
        fn multiply_add(self, a: Self, b: Self) -> Self = Self(dot_pairs(self.0, a.0, b.0));
        fn dot_add(self, a: Self, b: Self) -> Self =
            Self(_mm512_add_epi32(self.0, _mm512_madd_epi16(a.0, b.0)));
        fn pair_sums(self, next: Self) -> Self = {
            let even = _mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
            let odd = _mm512_add_epi32(even, _mm512_set1_epi32(1));
            let even = _mm512_permutex2var_epi32(self.0, even, next.0);
            Self(_mm512_add_epi32(even, _mm512_permutex2var_epi32(self.0, odd, next.0)))
        };
        fn lower(self) -> Self = Self(_mm512_srli_epi32::<16>(self.0));
        fn merge(self, high: Self) -> Self = Self(_mm512_mask_blend_epi16(0xaaaa_aaaa, self.0, high.0));
        fn cancel(self, odd: Self, q: Self, q_inverse: Self) -> Self =
            Self(high_products(_mm512_mullo_epi16(self.merge(odd.raise()).0, q_inverse.0), q.0));
        fn multiply(self, other: Self, q: Self, q_inverse: Self) -> Self = {
            let factor = _mm512_mullo_epi16(self.0, _mm512_mullo_epi16(other.0, q_inverse.0));
            let high = high_products(self.0, other.0);
            Self(_mm512_sub_epi16(high, high_products(factor, q.0)))
        };
    }
}

/// `vpdpwssd`. From the intrinsic, the compiler makes a `vpmaddwd` and a `vpaddd` to shorten a
/// dependency chain that a tile of sums hides anyway.
#[inline]
#[target_feature(enable = "avx512f,avx512vnni")]
fn dot_pairs(mut sums: __m512i, a: __m512i, b: __m512i) -> __m512i {
    // SAFETY: the instruction touches only these registers, and this function has its feature.
    unsafe {
        std::arch::asm!(
            "vpdpwssd {sums}, {a}, {b}",
            sums = inout(zmm_reg) sums,
            a = in(zmm_reg) a,
            b = in(zmm_reg) b,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    sums
}

/// 16 words of 32 bits.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Words32(__m512i);

impl Instructions for Words32 {
    type Word = u32;
    const WORDS: usize = 16;
    const DEPTH: usize = 1;
    const TILE_WIDTH: usize = 4;

    instructions! {
        "avx512f,avx512bw,avx512dq,avx512vl,avx512vnni,bmi2";
        fn zero() -> Self = Self(_mm512_setzero_si512());
        fn splat(word: u32) -> Self = Self(_mm512_set1_epi32(word as i32));
        fn splat_low(word: u32) -> Self = Self(_mm512_set1_epi64(word.into()));
        fn load(from: *const u32, count: usize) -> Self =
            Self(_mm512_maskz_loadu_epi32(mask(count) as u16, from.cast()));
        fn store(self, to: *mut u32, count: usize) =
            _mm512_mask_storeu_epi32(to.cast(), mask(count) as u16, self.0);
        fn widen(from: *const u32, count: usize) -> Self =
            Self(_mm512_cvtepu32_epi64(_mm256_maskz_loadu_epi32(mask(count) as u8, from.cast())));
        fn narrow(self, to: *mut u32, count: usize) =
            _mm512_mask_cvtepi64_storeu_epi32(to.cast(), mask(count) as u8, self.0);
        fn broadcast(from: *const u32) -> Self = Self::splat(from.read());
        fn add(self, other: Self) -> Self = Self(_mm512_add_epi32(self.0, other.0));
        fn sub(self, other: Self) -> Self = Self(_mm512_sub_epi32(self.0, other.0));
        fn trim(self, q: Self) -> Self = Self(_mm512_min_epu32(self.0, self.sub(q).0));
        fn lift(self, q: Self) -> Self = Self(_mm512_min_epu32(self.0, self.add(q).0));
        fn keep(self, links: Self) -> Self =
            Self(_mm512_maskz_mov_epi32(_mm512_test_epi32_mask(links.0, links.0), self.0));
        fn raise(self) -> Self = Self(_mm512_slli_epi64::<32>(self.0));
        fn multiply_add(self, a: Self, b: Self) -> Self =
            Self(_mm512_add_epi64(self.0, low_products(a.0, b.0)));
        fn dot_add(self, a: Self, b: Self) -> Self =
            self.multiply_add(a, b).multiply_add(a.lower(), b.lower());
        fn pair_sums(self, next: Self) -> Self = {
            let even = _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14);
            let odd = _mm512_add_epi64(even, _mm512_set1_epi64(1));
            let even = _mm512_permutex2var_epi64(self.0, even, next.0);
            Self(_mm512_add_epi64(even, _mm512_permutex2var_epi64(self.0, odd, next.0)))
        };
        fn lower(self) -> Self = Self(_mm512_srli_epi64::<32>(self.0));
        fn merge(self, high: Self) -> Self = Self(_mm512_mask_blend_epi32(0xaaaa, self.0, high.0));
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
