//! AVX2 registers. Partial loads and stores go through a buffer on the stack.

use std::arch::x86_64::*;
use std::ptr::copy_nonoverlapping;

use super::{Instructions, instructions, verbatim};

verbatim!(high_products = "vpmulhuw", "avx2", __m256i, ymm_reg);
verbatim!(low_products = "vpmuludq", "avx2", __m256i, ymm_reg);

/// Copies `bytes` bytes, an even number from 2 to 32, as two overlapping moves and with no call.
///
/// # Safety
/// That many bytes can be read at `from` and written at `to`, and the two do not overlap.
#[inline(always)]
unsafe fn copy_short(from: *const u8, to: *mut u8, bytes: usize) {
    macro_rules! both_ends {
        ($size:literal) => {{
            copy_nonoverlapping(from, to, $size);
            copy_nonoverlapping(from.add(bytes - $size), to.add(bytes - $size), $size);
        }};
    }
    // SAFETY: each move is no longer than `bytes`, and starts or ends with the range.
    unsafe {
        match bytes {
            16.. => both_ends!(16),
            8.. => both_ends!(8),
            4.. => both_ends!(4),
            _ => both_ends!(2),
        }
    }
}

/// The register `R` that starts with `count` words, and is zero after them.
///
/// # Safety
/// `R` is a vector of integers, `count` words fit it, and they can be read at `from`.
#[inline(always)]
unsafe fn read<W, R>(from: *const W, count: usize) -> R {
    let bytes: usize = count * size_of::<W>();
    // SAFETY: at most `count` words are read, and any bits are a valid `R`.
    unsafe {
        if bytes == size_of::<R>() {
            return from.cast::<R>().read_unaligned();
        }
        let mut register: R = std::mem::zeroed();
        copy_short(from.cast(), (&raw mut register).cast(), bytes);
        register
    }
}

/// Stores the first `count` words of a register.
///
/// # Safety
/// `count` words fit `R`, and can be written at `to`.
#[inline(always)]
unsafe fn write<W, R>(to: *mut W, count: usize, register: R) {
    let bytes: usize = count * size_of::<W>();
    // SAFETY: at most `count` words are written.
    unsafe {
        if bytes == size_of::<R>() {
            to.cast::<R>().write_unaligned(register);
        } else {
            copy_short((&raw const register).cast(), to.cast(), bytes);
        }
    }
}

/// 16 words of 16 bits.
#[derive(Clone, Copy)]
pub(super) struct Words16(__m256i);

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
        fn load(from: *const u16, count: usize) -> Self = Self(read(from, count));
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
        fn min(self, other: Self) -> Self = Self(_mm256_min_epu16(self.0, other.0));
        fn keep(self, links: Self) -> Self =
            Self(_mm256_andnot_si256(_mm256_cmpeq_epi16(links.0, Self::zero().0), self.0));
        fn raise(self) -> Self = Self(_mm256_slli_epi32::<16>(self.0));
        fn multiply_add(self, a: Self, b: Self) -> Self =
            Self(_mm256_add_epi32(self.0, _mm256_madd_epi16(a.0, b.0)));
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
pub(super) struct Words32(__m256i);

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
        fn load(from: *const u32, count: usize) -> Self = Self(read(from, count));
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
        fn min(self, other: Self) -> Self = Self(_mm256_min_epu32(self.0, other.0));
        fn keep(self, links: Self) -> Self =
            Self(_mm256_andnot_si256(_mm256_cmpeq_epi32(links.0, Self::zero().0), self.0));
        fn raise(self) -> Self = Self(_mm256_slli_epi64::<32>(self.0));
        fn multiply_add(self, a: Self, b: Self) -> Self =
            Self(_mm256_add_epi64(self.0, low_products(a.0, b.0)));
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
