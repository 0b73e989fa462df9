//! The 16-bit and 32-bit kernels on AVX2 and AVX-512. Wider lanes are in [`ifma`].
//!
//! Each instruction set gives its [`Instructions`] for each lane width. The modular arithmetic, the
//! sweeps and the matrix product are written once on top of them, and are inlined into entry points
//! that enable the instruction set.
#![allow(unsafe_code)]

mod avx2;
mod avx512;
pub(super) mod ifma;
mod product;

use std::hint::black_box;

use super::sweep::{self, Pack};
use super::{Job, Mode, Sweep, View};
use crate::{Field, Prime, Simd};

/// A vector instruction set that this processor has.
#[derive(Clone, Copy)]
pub(super) enum Level {
    Avx2,
    Avx512,
}

impl Level {
    /// A field only ever holds an instruction set that was detected.
    #[inline]
    pub(super) fn of(prime: Prime) -> Option<Self> {
        match prime.simd() {
            Simd::Portable => None,
            Simd::Avx2 => Some(Self::Avx2),
            Simd::Avx512 => Some(Self::Avx512),
        }
    }
}

/// A register seen as *words* of w bits, or as half as many *sums* of 2w bits. Word arithmetic
/// wraps and is unsigned.
///
/// # Safety
/// Every function needs the instruction set. Those with a pointer need `count` words there, where
/// `count` is at least 1 and at most the words, or for `widen` and `narrow` the sums, of a register.
trait Instructions: Copy {
    type Word: Copy + PartialEq;
    /// The words in a register.
    const WORDS: usize;
    /// The products that `multiply_add` adds to each sum.
    const DEPTH: usize;
    /// The registers across a tile of the matrix product: 2 of 16 registers, or 4 of 32.
    const TILE_WIDTH: usize;

    /// Runs a closure, which must be `#[inline(always)]`, compiled for the instruction set.
    unsafe fn enabled<R>(task: impl FnOnce() -> R) -> R;
    unsafe fn zero() -> Self;
    unsafe fn splat(word: Self::Word) -> Self;
    /// `word` in the low half of every sum.
    unsafe fn splat_low(word: Self::Word) -> Self;
    unsafe fn load(from: *const Self::Word, count: usize) -> Self;
    unsafe fn store(self, to: *mut Self::Word, count: usize);
    /// Loads words into the low halves of sums; the rest is zero.
    unsafe fn widen(from: *const Self::Word, count: usize) -> Self;
    /// Stores the low halves of sums whose high halves are zero.
    unsafe fn narrow(self, to: *mut Self::Word, count: usize);
    /// Loads `DEPTH` words into every sum, for `multiply_add`.
    unsafe fn broadcast(from: *const Self::Word) -> Self;
    unsafe fn add(self, other: Self) -> Self;
    unsafe fn sub(self, other: Self) -> Self;
    unsafe fn min(self, other: Self) -> Self;
    /// The words where those of `links` are not zero.
    unsafe fn keep(self, links: Self) -> Self;
    /// Moves the low half of each sum to its high half.
    unsafe fn raise(self) -> Self;
    /// Adds to each sum the products of its first `DEPTH` words in `a` and `b`, each below 2^(w−1).
    unsafe fn multiply_add(self, a: Self, b: Self) -> Self;
    /// Moves the high half of each sum to its low half.
    unsafe fn lower(self) -> Self;
    /// The low halves of `self`, with the high halves of `high`.
    unsafe fn merge(self, high: Self) -> Self;
    /// For each sum, the high half of the multiple of q that has the same low half: in the even
    /// words for the sums of `self`, and in the odd words for those of `odd`.
    unsafe fn cancel(self, odd: Self, q: Self, q_inverse: Self) -> Self;
    /// From words a and b in `0..q` to a·b/2^w mod q in (−q, q).
    unsafe fn multiply(self, other: Self, q: Self, q_inverse: Self) -> Self;
}

/// A modulus in registers. It exists only where the instructions `I` do.
#[derive(Clone, Copy)]
struct Modulus<I> {
    q: I,
    q_inverse: I,
}

impl<I: Instructions> Modulus<I> {
    /// From words in (−q, q) to `0..q`: a negative word wraps to above 2^(w−1).
    #[inline(always)]
    fn normalise(self, a: I) -> I {
        // SAFETY: `self` proves the instruction set.
        unsafe { a.min(a.add(self.q)) }
    }

    /// From sums t below 2q·2^w to t/2^w mod q, in `0..q`: in the even and in the odd words.
    #[inline(always)]
    fn reduce(self, even: I, odd: I) -> I {
        // SAFETY: `self` proves the instruction set.
        unsafe {
            let high: I = even.lower().merge(odd);
            self.sub(high.min(high.sub(self.q)), even.cancel(odd, self.q, self.q_inverse))
        }
    }
}

impl<I: Instructions> Pack for Modulus<I> {
    type Lane = I::Word;
    type Register = I;
    const LANES: usize = I::WORDS;

    #[inline(always)]
    unsafe fn load(self, from: *const I::Word, count: usize) -> I {
        // SAFETY: `self` proves the instruction set, and the caller the memory.
        unsafe { I::load(from, count) }
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut I::Word, count: usize, value: I) {
        // SAFETY: `self` proves the instruction set, and the caller the memory.
        unsafe { value.store(to, count) }
    }

    #[inline(always)]
    fn splat(self, lane: I::Word) -> I {
        // SAFETY: `self` proves the instruction set.
        unsafe { I::splat(lane) }
    }

    #[inline(always)]
    fn add(self, a: I, b: I) -> I {
        // SAFETY: `self` proves the instruction set.
        unsafe { a.add(b).min(a.add(b).sub(self.q)) }
    }

    #[inline(always)]
    fn sub(self, a: I, b: I) -> I {
        // SAFETY: `self` proves the instruction set.
        self.normalise(unsafe { a.sub(b) })
    }

    #[inline(always)]
    fn mul(self, a: I, b: I) -> I {
        // SAFETY: `self` proves the instruction set.
        self.normalise(unsafe { a.multiply(b, self.q, self.q_inverse) })
    }

    #[inline(always)]
    fn keep(self, a: I, links: I) -> I {
        // SAFETY: `self` proves the instruction set.
        unsafe { a.keep(links) }
    }
}

/// The entry points of one kernel.
macro_rules! entry_points {
    ($module:ident, $kernel:ty, $word:ty, $register:ident) => {
        pub(super) mod $module {
            use super::*;

            pub(in crate::kernel) fn sweep(
                level: Level,
                kernel: &$kernel,
                pass: &mut Sweep<'_, $word>,
            ) {
                on_level!(level, I = $register, {
                    let (q, q_inverse) = (I::splat(kernel.q), I::splat(kernel.q_inverse));
                    sweep::run(Modulus { q, q_inverse }, pass)
                })
            }

            pub(in crate::kernel) fn products(
                level: Level,
                kernel: &$kernel,
                jobs: &mut [Job<'_, $word>],
                right: &View<'_, $word>,
                mode: Mode,
            ) {
                on_level!(level, I = $register, {
                    let (q, q_inverse) = (I::splat(kernel.q), I::splat(kernel.q_inverse));
                    product::run(Modulus { q, q_inverse }, kernel.run, jobs, *right, mode)
                })
            }
        }
    };
}

/// Evaluates `$body` compiled for `$level`, with `$name` as that level's type `$register`.
macro_rules! on_level {
    ($level:expr, $name:ident = $register:ident, $body:expr) => {
        // SAFETY: the level was detected, and the body needs nothing more.
        unsafe {
            match $level {
                Level::Avx2 => {
                    type $name = avx2::$register;
                    $name::enabled(
                        #[inline(always)]
                        || $body,
                    )
                }
                Level::Avx512 => {
                    type $name = avx512::$register;
                    $name::enabled(
                        #[inline(always)]
                        || $body,
                    )
                }
            }
        }
    };
}

entry_points!(lane16, crate::kernel::Lane16, u16, Words16);
entry_points!(lane32, crate::kernel::Lane32, u32, Words32);

/// Multiply-adds on twelve independent registers and nothing else. Returns how many.
pub(super) fn spin16(level: Level, rounds: usize) -> usize {
    on_level!(level, I = Words16, {
        let (mut sums, factor): ([I; 12], I) = black_box(([I::zero(); 12], I::zero()));
        for _ in 0..rounds {
            for sum in &mut sums {
                *sum = sum.multiply_add(*sum, factor);
            }
        }
        black_box(sums).len() * rounds * I::WORDS / 2 * I::DEPTH
    })
}

/// Implements the functions of [`Instructions`] with these target features, each by one expression.
macro_rules! instructions {
    ($features:literal; $(fn $name:ident($($arguments:tt)*) $(-> $result:ty)? = $body:expr;)*) => {
        #[inline]
        #[target_feature(enable = $features)]
        unsafe fn enabled<R>(task: impl FnOnce() -> R) -> R {
            task()
        }
    $(
        #[inline(always)]
        unsafe fn $name($($arguments)*) $(-> $result)? {
            // SAFETY: the caller vouches for the instruction set and for any memory.
            unsafe { $body }
        }
    )*};
}
use instructions;

/// A multiplication as exactly one instruction. The intrinsics are defined by wider products, and
/// once a factor is hoisted out of a loop, the compiler does compute those.
macro_rules! verbatim {
    ($name:ident = $instruction:literal, $features:literal, $register:ty, $class:ident) => {
        #[inline]
        #[target_feature(enable = $features)]
        fn $name(a: $register, b: $register) -> $register {
            let result: $register;
            // SAFETY: the instruction touches only these registers, and this function has its feature.
            unsafe {
                std::arch::asm!(
                    concat!($instruction, " {}, {}, {}"),
                    lateout($class) result,
                    in($class) a,
                    in($class) b,
                    options(pure, nomem, nostack, preserves_flags),
                );
            }
            result
        }
    };
}
use verbatim;
