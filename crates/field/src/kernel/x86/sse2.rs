//! SSE2 registers, which every x86-64 processor has: its portable kernels.
//!
//! There is no unsigned minimum, so corrections by q go by the sign of a word.

use std::arch::x86_64::*;

use super::verbatim::verbatim;
use crate::kernel::vector::partial::{read, write};
use crate::kernel::vector::{Instructions, instructions};

verbatim!(high_products = "pmulhuw");
verbatim!(low_products = "pmuludq");

/// 8 words of 16 bits.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Words16(__m128i);

impl Instructions for Words16 {
    type Word = u16;
    const WORDS: usize = 8;
    const DEPTH: usize = 2;
    const TILE_WIDTH: usize = 2;

    instructions! {
        "sse2";
        fn zero() -> Self = Self(_mm_setzero_si128());
        fn splat(word: u16) -> Self = Self(_mm_set1_epi16(word as i16));
        fn splat_low(word: u16) -> Self = Self(_mm_set1_epi32(word.into()));
        fn load(from: *const u16, count: usize) -> Self = Self(read(from, count));
        fn store(self, to: *mut u16, count: usize) = write(to, count, self.0);
        fn widen(from: *const u16, count: usize) -> Self =
            Self(_mm_unpacklo_epi16(read(from, count), Self::zero().0));
        fn narrow(self, to: *mut u16, count: usize) =
            write(to, count, _mm_packs_epi32(self.0, self.0));
        fn broadcast(from: *const u16) -> Self =
            Self(_mm_set1_epi32(from.cast::<i32>().read_unaligned()));
        fn add(self, other: Self) -> Self = Self(_mm_add_epi16(self.0, other.0));
        fn sub(self, other: Self) -> Self = Self(_mm_sub_epi16(self.0, other.0));
        fn trim(self, q: Self) -> Self = self.sub(q).lift(q);
        fn lift(self, q: Self) -> Self =
            self.add(Self(_mm_and_si128(_mm_srai_epi16::<15>(self.0), q.0)));
        fn keep(self, links: Self) -> Self =
            Self(_mm_andnot_si128(_mm_cmpeq_epi16(links.0, Self::zero().0), self.0));
        fn raise(self) -> Self = Self(_mm_slli_epi32::<16>(self.0));
        fn multiply_add(self, a: Self, b: Self) -> Self =
            Self(_mm_add_epi32(self.0, _mm_madd_epi16(a.0, b.0)));
        fn dot_add(self, a: Self, b: Self) -> Self = self.multiply_add(a, b);
        fn pair_sums(self, next: Self) -> Self = {
            let (a, b) = (_mm_castsi128_ps(self.0), _mm_castsi128_ps(next.0));
            let (even, odd) = (_mm_shuffle_ps::<0x88>(a, b), _mm_shuffle_ps::<0xdd>(a, b));
            Self(_mm_add_epi32(_mm_castps_si128(even), _mm_castps_si128(odd)))
        };
        fn lower(self) -> Self = Self(_mm_srli_epi32::<16>(self.0));
        fn merge(self, high: Self) -> Self = {
            let low = _mm_set1_epi32(0xffff);
            Self(_mm_or_si128(_mm_and_si128(low, self.0), _mm_andnot_si128(low, high.0)))
        };
        fn cancel(self, odd: Self, q: Self, q_inverse: Self) -> Self =
            Self(high_products(_mm_mullo_epi16(self.merge(odd.raise()).0, q_inverse.0), q.0));
        fn multiply(self, other: Self, q: Self, q_inverse: Self) -> Self = {
            let factor = _mm_mullo_epi16(self.0, _mm_mullo_epi16(other.0, q_inverse.0));
            Self(_mm_sub_epi16(high_products(self.0, other.0), high_products(factor, q.0)))
        };
    }
}

/// 4 words of 32 bits.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Words32(__m128i);

impl Instructions for Words32 {
    type Word = u32;
    const WORDS: usize = 4;
    const DEPTH: usize = 1;
    const TILE_WIDTH: usize = 2;

    instructions! {
        "sse2";
        fn zero() -> Self = Self(_mm_setzero_si128());
        fn splat(word: u32) -> Self = Self(_mm_set1_epi32(word as i32));
        fn splat_low(word: u32) -> Self = Self(_mm_set1_epi64x(word.into()));
        fn load(from: *const u32, count: usize) -> Self = Self(read(from, count));
        fn store(self, to: *mut u32, count: usize) = write(to, count, self.0);
        fn widen(from: *const u32, count: usize) -> Self =
            Self(_mm_unpacklo_epi32(read(from, count), Self::zero().0));
        fn narrow(self, to: *mut u32, count: usize) =
            write(to, count, _mm_shuffle_epi32::<0x08>(self.0));
        fn broadcast(from: *const u32) -> Self = Self::splat(from.read());
        fn add(self, other: Self) -> Self = Self(_mm_add_epi32(self.0, other.0));
        fn sub(self, other: Self) -> Self = Self(_mm_sub_epi32(self.0, other.0));
        fn trim(self, q: Self) -> Self = self.sub(q).lift(q);
        fn lift(self, q: Self) -> Self =
            self.add(Self(_mm_and_si128(_mm_srai_epi32::<31>(self.0), q.0)));
        fn keep(self, links: Self) -> Self =
            Self(_mm_andnot_si128(_mm_cmpeq_epi32(links.0, Self::zero().0), self.0));
        fn raise(self) -> Self = Self(_mm_slli_epi64::<32>(self.0));
        fn multiply_add(self, a: Self, b: Self) -> Self =
            Self(_mm_add_epi64(self.0, low_products(b.0, a.0)));
        fn dot_add(self, a: Self, b: Self) -> Self =
            self.multiply_add(a, b).multiply_add(a.lower(), b.lower());
        fn pair_sums(self, next: Self) -> Self = Self(_mm_add_epi64(
            _mm_unpacklo_epi64(self.0, next.0),
            _mm_unpackhi_epi64(self.0, next.0),
        ));
        fn lower(self) -> Self = Self(_mm_srli_epi64::<32>(self.0));
        fn merge(self, high: Self) -> Self = {
            let low = _mm_set1_epi64x(0xffff_ffff);
            Self(_mm_or_si128(_mm_and_si128(low, self.0), _mm_andnot_si128(low, high.0)))
        };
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
