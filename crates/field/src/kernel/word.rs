//! Montgomery arithmetic for an odd modulus of one word, on lanes a·2^128 mod q.

use std::hint::select_unpredictable;

/// 1/q mod 2^64, for an odd q. Each Newton step doubles the bits that are right, from three.
pub(crate) fn word_inverse(q: u64) -> u64 {
    (0..5).fold(q, |x, _| x.wrapping_mul(2_u64.wrapping_sub(q.wrapping_mul(x))))
}

/// A modulus below 2^64. Only sums and differences allow an even one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Modulus64 {
    pub(super) q: u64,
    /// 1/q mod 2^64.
    pub(super) q_inverse: u64,
}

impl Modulus64 {
    pub(super) fn new(q: u64) -> Self {
        Self { q, q_inverse: word_inverse(q) }
    }

    #[inline(always)]
    pub(super) fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a, self.q - b)
    }

    #[inline(always)]
    pub(super) fn sub(self, a: u64, b: u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(b);
        select_unpredictable(borrow, difference.wrapping_add(self.q), difference)
    }

    /// The high word of the multiple of q whose low word is `low`. It is below q.
    #[inline(always)]
    fn cancel(self, low: u64) -> u64 {
        ((u128::from(low.wrapping_mul(self.q_inverse)) * u128::from(self.q)) >> 64) as u64
    }

    /// From t < q·2^64 to t/2^64 mod q, in `0..q`.
    #[inline(always)]
    pub(super) fn step(self, t: u128) -> u64 {
        self.sub((t >> 64) as u64, self.cancel(t as u64))
    }

    /// From t = carries·2^128 + sum to t/2^128 mod q, in `0..q`, for `carries` below q − 1.
    #[inline(always)]
    pub(super) fn reduce(self, sum: u128, carries: u64) -> u64 {
        let high = (u128::from(carries) << 64) | (sum >> 64);
        self.step(high + u128::from(self.q - self.cancel(sum as u64)))
    }
}
