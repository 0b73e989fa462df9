//! The kernel on 64-bit lanes, for q = 2 and for 2^31 < q < 2^64.
//!
//! The lane of a is a·2^128 mod q, so that two Montgomery steps reduce a 192-bit sum of products.
//! For q = 2 the lane is a itself.

use num_bigint::BigUint;

use super::montgomery::word_inverse;
#[cfg(target_arch = "x86_64")]
use super::x86::ifma;
use super::{Costs, Job, Kernel, Mode, Sweep, View, WordKernel, dot_product, pack};
use crate::{Field, Prime};

/// The kernel for any modulus below 2^64 that the narrower ones do not take.
#[derive(Clone, Debug)]
pub struct Lane64 {
    prime: Prime,
    /// 1/q mod 2^64.
    q_inverse: u64,
    /// 2^128 and 2^256 mod q.
    radix: [u64; 2],
}

impl Lane64 {
    pub(super) fn new(prime: Prime) -> Self {
        let radix: u64 = if prime.q() == 2 { 1 } else { prime.pow(2, 128) };
        Self { prime, q_inverse: word_inverse(prime.q()), radix: [radix, prime.mul(radix, radix)] }
    }

    /// The high word of the multiple of q whose low word is `low`. It is below q.
    #[inline]
    fn cancel(&self, low: u64) -> u64 {
        ((u128::from(low.wrapping_mul(self.q_inverse)) * u128::from(self.prime.q())) >> 64) as u64
    }

    /// From t = carries·2^128 + sum to t/2^128 mod q, in `0..q`, for `carries` below q − 1.
    #[inline]
    fn reduce(&self, sum: u128, carries: u64) -> u64 {
        if self.prime.q() == 2 {
            return sum as u64 & 1;
        }
        let high: u128 = (u128::from(carries) << 64) | (sum >> 64);
        let middle: u128 = high + u128::from(self.prime.q() - self.cancel(sum as u64));
        self.sub((middle >> 64) as u64, self.cancel(middle as u64))
    }
}

impl WordKernel for Lane64 {
    #[inline]
    fn value(&self, lane: u64) -> u64 {
        self.reduce(lane.into(), 0)
    }
}

#[cfg(target_arch = "x86_64")]
impl ifma::Multiword<2> for Lane64 {
    fn words(lane: &u64) -> &[u64] {
        std::slice::from_ref(lane)
    }

    #[inline]
    fn reduce_words(&self, sum: &[u64; ifma::SUM_WORDS]) -> u64 {
        self.reduce(u128::from(sum[0]) | u128::from(sum[1]) << 64, sum[2])
    }
}

impl Kernel for Lane64 {
    type Lane = u64;
    const COSTS: Costs = Costs { width: 1, multiply_add: 1.5, reduction: 16.0, butterfly: 10.0 };

    fn modulus(&self) -> BigUint {
        self.prime.modulus()
    }

    #[inline]
    fn lane(&self, value: u64) -> u64 {
        self.mul(value, self.radix[1])
    }

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn one(&self) -> u64 {
        self.radix[0]
    }

    #[inline]
    fn add(&self, a: u64, b: u64) -> u64 {
        self.sub(a, self.prime.q() - b)
    }

    #[inline]
    fn sub(&self, a: u64, b: u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(b);
        std::hint::select_unpredictable(borrow, difference.wrapping_add(self.prime.q()), difference)
    }

    #[inline]
    fn mul(&self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b), 0)
    }

    fn inv(&self, a: u64) -> u64 {
        self.lane(self.prime.inv(self.value(a)).unwrap_or(0))
    }

    #[inline]
    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        // The carries are at most len·q²/2^128, which is far below q.
        let (mut total, mut carries): (u128, u64) = (0, 0);
        for (&x, &y) in a.iter().zip(b) {
            let (sum, carry) = total.overflowing_add(u128::from(x) * u128::from(y));
            (total, carries) = (sum, carries.wrapping_add(carry.into()));
        }
        self.reduce(total, carries)
    }

    fn sweep(&self, mut sweep: Sweep<'_, u64>) {
        pack::by_lane(self, &mut sweep);
    }

    fn products(&self, jobs: &mut [Job<'_, u64>], right: View<'_, u64>, mode: Mode) {
        #[cfg(target_arch = "x86_64")]
        if ifma::products(self, self.prime.simd(), jobs, &right, mode) {
            return;
        }
        dot_product::products(self, jobs, &right, mode);
    }
}
