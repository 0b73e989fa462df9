//! NEON registers.
//!
//! A widening multiplication takes its factors from one half of a register, not from every other
//! word. So the panel of a product keeps a step's first row in the low half of each register, and
//! its second row in the high half.
#![allow(unsafe_code)]

use std::arch::aarch64::*;

use super::vector::partial::{read, write};
use super::vector::{Instructions, instructions};

/// 8 words of 16 bits.
#[derive(Clone, Copy)]
pub(super) struct Words16(uint16x8_t);

/// 4 words of 32 bits.
#[derive(Clone, Copy)]
pub(super) struct Words32(uint32x4_t);

impl Words16 {
    #[inline(always)]
    unsafe fn sums(self) -> uint32x4_t {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { vreinterpretq_u32_u16(self.0) }
    }

    #[inline(always)]
    unsafe fn of(sums: uint32x4_t) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { Self(vreinterpretq_u16_u32(sums)) }
    }

    /// The high half of the product of each pair of words.
    #[inline(always)]
    unsafe fn high_products(self, other: Self) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        unsafe {
            let first = Self::of(vmull_u16(vget_low_u16(self.0), vget_low_u16(other.0)));
            Self(vuzp2q_u16(first.0, Self::of(vmull_high_u16(self.0, other.0)).0))
        }
    }
}

impl Words32 {
    #[inline(always)]
    unsafe fn sums(self) -> uint64x2_t {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { vreinterpretq_u64_u32(self.0) }
    }

    #[inline(always)]
    unsafe fn of(sums: uint64x2_t) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { Self(vreinterpretq_u32_u64(sums)) }
    }

    /// The high half of the product of each pair of words.
    #[inline(always)]
    unsafe fn high_products(self, other: Self) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        unsafe {
            let first = Self::of(vmull_u32(vget_low_u32(self.0), vget_low_u32(other.0)));
            Self(vuzp2q_u32(first.0, Self::of(vmull_high_u32(self.0, other.0)).0))
        }
    }
}

impl Instructions for Words16 {
    type Word = u16;
    const WORDS: usize = 8;
    const DEPTH: usize = 2;
    const TILE_WIDTH: usize = 4;

    instructions! {
        "neon";
        fn zero() -> Self = Self(vdupq_n_u16(0));
        fn splat(word: u16) -> Self = Self(vdupq_n_u16(word));
        fn splat_low(word: u16) -> Self = Self::of(vdupq_n_u32(word.into()));
        fn load(from: *const u16, count: usize) -> Self = Self(read(from, count));
        fn store(self, to: *mut u16, count: usize) = write(to, count, self.0);
        fn widen(from: *const u16, count: usize) -> Self =
            Self::of(vmovl_u16(vget_low_u16(read(from, count))));
        fn narrow(self, to: *mut u16, count: usize) = write(to, count, vuzp1q_u16(self.0, self.0));
        fn broadcast(from: *const u16) -> Self =
            Self::of(vdupq_n_u32(from.cast::<u32>().read_unaligned()));
        fn add(self, other: Self) -> Self = Self(vaddq_u16(self.0, other.0));
        fn sub(self, other: Self) -> Self = Self(vsubq_u16(self.0, other.0));
        fn trim(self, q: Self) -> Self = Self(vminq_u16(self.0, self.sub(q).0));
        fn lift(self, q: Self) -> Self = Self(vminq_u16(self.0, self.add(q).0));
        fn keep(self, links: Self) -> Self = Self(vandq_u16(self.0, vtstq_u16(links.0, links.0)));
        fn raise(self) -> Self = Self::of(vshlq_n_u32::<16>(self.sums()));
        fn arrange(self) -> Self =
            Self(vcombine_u16(vmovn_u32(self.sums()), vshrn_n_u32::<16>(self.sums())));
        fn multiply_add(self, a: Self, b: Self) -> Self = {
            let first = vmlal_laneq_u16::<0>(self.sums(), vget_low_u16(b.0), a.0);
            Self::of(vmlal_high_laneq_u16::<1>(first, b.0, a.0))
        };
        fn dot_add(self, a: Self, b: Self) -> Self = {
            let first = vmlal_u16(self.sums(), vget_low_u16(a.0), vget_low_u16(b.0));
            Self::of(vmlal_high_u16(first, a.0, b.0))
        };
        fn pair_sums(self, next: Self) -> Self = Self::of(vpaddq_u32(self.sums(), next.sums()));
        fn lower(self) -> Self = Self::of(vshrq_n_u32::<16>(self.sums()));
        fn merge(self, high: Self) -> Self =
            Self(vbslq_u16(Self::splat_low(u16::MAX).0, self.0, high.0));
        fn cancel(self, odd: Self, q: Self, q_inverse: Self) -> Self =
            Self(vmulq_u16(vtrn1q_u16(self.0, odd.0), q_inverse.0)).high_products(q);
        fn multiply(self, other: Self, q: Self, q_inverse: Self) -> Self = {
            let factor = Self(vmulq_u16(self.0, vmulq_u16(other.0, q_inverse.0)));
            self.high_products(other).sub(factor.high_products(q))
        };
    }
}

impl Instructions for Words32 {
    type Word = u32;
    const WORDS: usize = 4;
    const DEPTH: usize = 2;
    const TILE_WIDTH: usize = 4;

    instructions! {
        "neon";
        fn zero() -> Self = Self(vdupq_n_u32(0));
        fn splat(word: u32) -> Self = Self(vdupq_n_u32(word));
        fn splat_low(word: u32) -> Self = Self::of(vdupq_n_u64(word.into()));
        fn load(from: *const u32, count: usize) -> Self = Self(read(from, count));
        fn store(self, to: *mut u32, count: usize) = write(to, count, self.0);
        fn widen(from: *const u32, count: usize) -> Self =
            Self::of(vmovl_u32(vget_low_u32(read(from, count))));
        fn narrow(self, to: *mut u32, count: usize) = write(to, count, vuzp1q_u32(self.0, self.0));
        fn broadcast(from: *const u32) -> Self =
            Self::of(vdupq_n_u64(from.cast::<u64>().read_unaligned()));
        fn add(self, other: Self) -> Self = Self(vaddq_u32(self.0, other.0));
        fn sub(self, other: Self) -> Self = Self(vsubq_u32(self.0, other.0));
        fn trim(self, q: Self) -> Self = Self(vminq_u32(self.0, self.sub(q).0));
        fn lift(self, q: Self) -> Self = Self(vminq_u32(self.0, self.add(q).0));
        fn keep(self, links: Self) -> Self = Self(vandq_u32(self.0, vtstq_u32(links.0, links.0)));
        fn raise(self) -> Self = Self::of(vshlq_n_u64::<32>(self.sums()));
        fn arrange(self) -> Self =
            Self(vcombine_u32(vmovn_u64(self.sums()), vshrn_n_u64::<32>(self.sums())));
        fn multiply_add(self, a: Self, b: Self) -> Self = {
            let first = vmlal_laneq_u32::<0>(self.sums(), vget_low_u32(b.0), a.0);
            Self::of(vmlal_high_laneq_u32::<1>(first, b.0, a.0))
        };
        fn dot_add(self, a: Self, b: Self) -> Self = {
            let first = vmlal_u32(self.sums(), vget_low_u32(a.0), vget_low_u32(b.0));
            Self::of(vmlal_high_u32(first, a.0, b.0))
        };
        fn pair_sums(self, next: Self) -> Self = Self::of(vpaddq_u64(self.sums(), next.sums()));
        fn lower(self) -> Self = Self::of(vshrq_n_u64::<32>(self.sums()));
        fn merge(self, high: Self) -> Self =
            Self(vbslq_u32(Self::splat_low(u32::MAX).0, self.0, high.0));
        fn cancel(self, odd: Self, q: Self, q_inverse: Self) -> Self =
            Self(vmulq_u32(vtrn1q_u32(self.0, odd.0), q_inverse.0)).high_products(q);
        fn multiply(self, other: Self, q: Self, q_inverse: Self) -> Self = {
            let factor = Self(vmulq_u32(self.0, vmulq_u32(other.0, q_inverse.0)));
            self.high_products(other).sub(factor.high_products(q))
        };
    }
}
