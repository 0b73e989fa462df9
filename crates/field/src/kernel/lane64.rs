//! The kernel on 64-bit lanes, for q = 2 and for 2^31 < q < 2^64.
//!
//! The lane of a is a·2^128 mod q, so that two Montgomery steps reduce a 192-bit sum of products.
//! For q = 2 the lane is a itself.
#![allow(unsafe_code)]

use num_bigint::BigUint;

#[cfg(target_arch = "x86_64")]
use super::view::mean_shape;
use super::word::Modulus64;
#[cfg(target_arch = "x86_64")]
use super::x86::{ifma, planes, words64::Words64};
use super::{Costs, Job, Kernel, Mode, PlaneCosts, Sweep, View, WordKernel, dot_product, pack};
#[cfg(target_arch = "x86_64")]
use crate::Simd;
use crate::{Field, Prime};

/// The cycles of one lane of a sweep by one factor, on registers.
#[cfg(target_arch = "x86_64")]
const SWEPT: f64 = 4.0;

/// The kernel for any modulus below 2^64 that the narrower ones do not take.
#[derive(Clone, Debug)]
pub struct Lane64 {
    prime: Prime,
    modulus: Modulus64,
    /// 2^128 and 2^256 mod q.
    radix: [u64; 2],
}

impl Lane64 {
    pub(super) fn new(prime: Prime) -> Self {
        let radix = if prime.q() == 2 { 1 } else { prime.pow(2, 128) };
        Self { prime, modulus: Modulus64::new(prime.q()), radix: [radix, prime.mul(radix, radix)] }
    }

    /// The arithmetic on registers, if the instruction set and the modulus allow it.
    #[cfg(target_arch = "x86_64")]
    #[inline]
    fn registers(&self) -> Option<Words64> {
        let is_allowed = self.prime.simd() != Simd::Portable && self.prime.q() > 2;
        // SAFETY: the field's instruction set was detected, and has AVX2, FMA and BMI2.
        is_allowed.then(|| unsafe { Words64::new(self.modulus) })
    }

    /// The lane of the sum of products carries·2^128 + sum.
    #[inline]
    fn reduce(&self, sum: u128, carries: u64) -> u64 {
        if self.prime.q() == 2 { sum as u64 & 1 } else { self.modulus.reduce(sum, carries) }
    }
}

/// A factor that serves a whole sweep takes one of the two Montgomery steps in advance.
impl pack::Scalar for Modulus64 {
    type Lane = u64;
    type Factor = u64;

    #[inline(always)]
    fn is_zero(self, a: u64) -> bool {
        a == 0
    }

    #[inline(always)]
    fn sum(self, a: u64, b: u64) -> u64 {
        self.add(a, b)
    }

    #[inline(always)]
    fn difference(self, a: u64, b: u64) -> u64 {
        self.sub(a, b)
    }

    #[inline(always)]
    fn product(self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b), 0)
    }

    #[inline(always)]
    fn prepare(self, c: u64) -> u64 {
        self.step(c.into())
    }

    #[inline(always)]
    fn prepared_product(self, a: u64, factor: &u64) -> u64 {
        self.step(u128::from(a) * u128::from(*factor))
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
    const COSTS: Costs = Costs {
        width: 1,
        multiply_add: 2.2,
        reduction: 14.0,
        butterfly: 4.0,
        planes: Some(PlaneCosts { multiply_add: 0.75, split: 3.0, join: 8.0 }),
    };
    const PLANE_BYTES: (usize, usize) = (350 << 10, 5);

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
        self.modulus.add(a, b)
    }

    #[inline]
    fn sub(&self, a: u64, b: u64) -> u64 {
        self.modulus.sub(a, b)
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
        #[cfg(target_arch = "x86_64")]
        if let Some(registers) = self.registers() {
            return registers.sweep(&mut sweep);
        }
        if self.prime.q() == 2 {
            pack::by_lane(self, &mut sweep);
        } else {
            pack::run(pack::ByLane(self.modulus), &mut sweep);
        }
    }

    fn products(&self, jobs: &mut [Job<'_, u64>], right: View<'_, u64>, mode: Mode) {
        #[cfg(target_arch = "x86_64")]
        if ifma::products(self, self.prime.simd(), jobs, &right, mode) {
            return;
        }
        #[cfg(target_arch = "x86_64")]
        if let Some(registers) = self.registers() {
            let [rows, depth, columns] = mean_shape(jobs, &right);
            let swept = (rows * depth) as f64 * (Costs::CALL / 2.0 + SWEPT * columns as f64);
            if swept < Self::COSTS.product(rows, depth, columns) {
                return registers.swept_products(jobs, &right, mode);
            } else if Self::COSTS.favour_planes(rows, depth, columns) {
                // SAFETY: `registers` proves the instruction set.
                return unsafe { planes::products(&registers, jobs, &right, mode) };
            }
        }
        dot_product::products(self, jobs, &right, mode);
    }
}
