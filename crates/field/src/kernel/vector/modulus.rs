//! Montgomery arithmetic on registers.

use std::hint::black_box;

use super::Instructions;
use crate::kernel::pack::Pack;

/// A modulus in registers. It exists only where the instructions `I` do.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Modulus<I> {
    pub(super) q: I,
    q_inverse: I,
}

impl<I: Instructions> Modulus<I> {
    /// # Safety
    /// The processor has the instructions.
    #[inline(always)]
    pub(in crate::kernel) unsafe fn new(q: I::Word, q_inverse: I::Word) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { Self { q: I::splat(q), q_inverse: I::splat(q_inverse) } }
    }

    /// From sums below 2q·2^w to congruent ones below q·2^w.
    #[inline(always)]
    pub(super) fn fold(self, sums: I) -> I {
        // SAFETY: `self` proves the instruction set.
        unsafe { sums.trim(self.q.raise()) }
    }

    /// Multiply-adds on twelve independent registers and nothing else. Returns how many.
    #[inline(always)]
    pub(in crate::kernel) fn spin(self, rounds: usize) -> usize {
        let (mut sums, factor) = black_box(([self.q; 12], self.q));
        for _ in 0..rounds {
            for sum in &mut sums {
                // SAFETY: `self` proves the instruction set.
                *sum = unsafe { sum.multiply_add(*sum, factor) };
            }
        }
        black_box(sums).len() * rounds * I::WORDS / 2 * I::DEPTH
    }

    /// From sums t below 2q·2^w to t/2^w mod q, in `0..q`: in the even and in the odd words.
    #[inline(always)]
    pub(super) fn reduce(self, even: I, odd: I) -> I {
        // SAFETY: `self` proves the instruction set.
        unsafe {
            let high: I = even.lower().merge(odd);
            self.sub(high.trim(self.q), even.cancel(odd, self.q, self.q_inverse))
        }
    }
}

impl<I: Instructions> Pack for Modulus<I> {
    type Lane = I::Word;
    type Register = I;
    type Factor = I;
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
        unsafe { a.add(b).trim(self.q) }
    }

    #[inline(always)]
    fn sub(self, a: I, b: I) -> I {
        // SAFETY: `self` proves the instruction set.
        unsafe { a.sub(b).lift(self.q) }
    }

    #[inline(always)]
    fn mul(self, a: I, b: I) -> I {
        // SAFETY: `self` proves the instruction set.
        unsafe { a.multiply(b, self.q, self.q_inverse).lift(self.q) }
    }

    #[inline(always)]
    fn factor(self, c: I::Word) -> I {
        self.splat(c)
    }

    #[inline(always)]
    fn scale(self, a: I, factor: &I) -> I {
        self.mul(a, *factor)
    }

    #[inline(always)]
    fn keep(self, a: I, links: I) -> I {
        // SAFETY: `self` proves the instruction set.
        unsafe { a.keep(links) }
    }
}
