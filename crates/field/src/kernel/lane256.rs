//! The kernel on four 64-bit words, for an odd q of 65 to 256 bits: the fields of most elliptic curves.
//!
//! The lane of a is a·2^320 mod q, so that five Montgomery steps reduce a sum of up to 2^64
//! products. Reducing once for each sum is what makes this faster than the field's own arithmetic.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
use std::sync::Arc;

use num_bigint::BigUint;
use ruint::aliases::U256;

use super::four_words::Modulus256;
#[cfg(target_arch = "x86_64")]
use super::view::mean_shape;
#[cfg(target_arch = "x86_64")]
use super::x86::{ifma, mulx, planes, residues::Residues};
use super::{Costs, Job, Kernel, KernelOf, Mode, PlaneCosts, Sweep, View, dot_product, pack};
use crate::Field;
#[cfg(target_arch = "x86_64")]
use crate::{Lazy, Simd};

/// The kernel for a modulus of up to four words.
#[derive(Clone, Debug)]
pub struct Lane256 {
    modulus: Modulus256,
    /// 2^320, and its square and cube, mod q.
    radix: [U256; 3],
    #[cfg(target_arch = "x86_64")]
    simd: Simd,
    #[cfg(target_arch = "x86_64")]
    residues: Arc<Lazy<Residues>>,
}

fn words(value: &BigUint) -> U256 {
    U256::from_limbs_slice(&value.to_u64_digits())
}

fn big(value: U256) -> BigUint {
    BigUint::from_bytes_le(&value.to_le_bytes::<32>())
}

impl Lane256 {
    /// The kernel of a field whose modulus has two to four words.
    pub fn new<F: Field>(field: &F) -> Self {
        let q: BigUint = field.modulus();
        let radix: [U256; 3] =
            [320, 640, 960].map(|bits| words(&((BigUint::from(1_u8) << bits) % &q)));
        Self {
            modulus: Modulus256::new(words(&q)),
            radix,
            #[cfg(target_arch = "x86_64")]
            simd: field.simd(),
            #[cfg(target_arch = "x86_64")]
            residues: Arc::default(),
        }
    }
}

impl<F: Field> KernelOf<F> for Lane256 {
    fn import(&self, field: &F, element: F::Element) -> U256 {
        self.mul(U256::from_limbs(field.to_words(element)), self.radix[1])
    }

    fn export(&self, field: &F, lane: U256) -> F::Element {
        field.element_words(self.mul(lane, U256::ONE).into_limbs())
    }
}

#[cfg(target_arch = "x86_64")]
impl ifma::Multiword<5> for Lane256 {
    fn words(lane: &U256) -> &[u64] {
        lane.as_limbs()
    }

    #[inline]
    fn reduce_words(&self, sum: &[u64; ifma::SUM_WORDS]) -> U256 {
        self.modulus.reduce(|c, column| column.add(sum[c], 1))
    }
}

impl Kernel for Lane256 {
    type Lane = U256;
    const COSTS: Costs = Costs {
        width: 1,
        multiply_add: 28.0,
        reduction: 45.0,
        butterfly: 55.0,
        planes: Some(PlaneCosts { multiply_add: 3.2, split: 55.0, join: 85.0 }),
    };
    const PLANE_BYTES: (usize, usize) = (880 << 10, 6);

    fn modulus(&self) -> BigUint {
        big(self.modulus.q)
    }

    fn lane(&self, value: u64) -> U256 {
        self.mul(U256::from(value), self.radix[1])
    }

    #[inline]
    fn zero(&self) -> U256 {
        U256::ZERO
    }

    #[inline]
    fn one(&self) -> U256 {
        self.radix[0]
    }

    #[inline]
    fn add(&self, a: U256, b: U256) -> U256 {
        self.modulus.add(a, b)
    }

    #[inline]
    fn sub(&self, a: U256, b: U256) -> U256 {
        self.modulus.sub(a, b)
    }

    #[inline]
    fn mul(&self, a: U256, b: U256) -> U256 {
        #[cfg(target_arch = "x86_64")]
        if self.simd != Simd::Portable {
            // SAFETY: the field's instruction set was detected, and has BMI2.
            return unsafe { mulx::mul(&self.modulus, &a, &b) };
        }
        self.modulus.mul(a, b)
    }

    fn inv(&self, a: U256) -> U256 {
        self.mul(a.inv_mod(self.modulus.q).unwrap_or(a), self.radix[2])
    }

    #[inline]
    fn dot(&self, a: &[U256], b: &[U256]) -> U256 {
        #[cfg(target_arch = "x86_64")]
        if self.simd != Simd::Portable {
            // SAFETY: the field's instruction set was detected, and has BMI2.
            return unsafe { mulx::dot(&self.modulus, a, b) };
        }
        self.modulus.dot(a, b)
    }

    /// Small integers, which the points of a code are by default, take a quarter of the products.
    #[cfg(target_arch = "x86_64")]
    fn evaluate(&self, polynomial: &[U256], points: &[U256]) -> Option<Vec<U256>> {
        /// With fewer coefficients or points, converting them costs more than it saves.
        const LEAST: usize = 4;
        /// A word holds the third power of any integer below this.
        const BOUND: u64 = 1 << 20;
        if self.simd == Simd::Portable || polynomial.len().min(points.len()) < LEAST {
            return None;
        }
        let integer =
            |&point| u64::try_from(self.mul(point, U256::ONE)).ok().filter(|&x| x < BOUND);
        let integers: Vec<u64> = points.iter().map(integer).collect::<Option<_>>()?;
        let group = 62 / (integers.iter().fold(1, |all, x| all | x).ilog2() as usize + 1);
        let (word, mut scale) = (self.mul(U256::ONE << 64, self.radix[1]), self.one());
        let mut scaled = polynomial.to_vec();
        for coefficients in scaled.chunks_mut(group) {
            scale = self.mul(scale, word);
            self.sweep(Sweep::Scale(coefficients, scale));
        }
        // SAFETY: the field's instruction set was detected, and has BMI2.
        Some(
            integers
                .iter()
                .map(|&x| unsafe { mulx::value_at(&self.modulus, &scaled, group, x) })
                .collect(),
        )
    }

    fn sweep(&self, mut sweep: Sweep<'_, U256>) {
        #[cfg(target_arch = "x86_64")]
        if self.simd != Simd::Portable {
            // SAFETY: the field's instruction set was detected, and has BMI2.
            return unsafe { mulx::sweep(&self.modulus, &mut sweep) };
        }
        pack::by_lane(self, &mut sweep);
    }

    fn products(&self, jobs: &mut [Job<'_, U256>], right: View<'_, U256>, mode: Mode) {
        #[cfg(target_arch = "x86_64")]
        if ifma::products(self, self.simd, jobs, &right, mode) {
            return;
        }
        #[cfg(target_arch = "x86_64")]
        if self.simd != Simd::Portable {
            let [rows, depth, columns] = mean_shape(jobs, &right);
            if Self::COSTS.favour_planes(rows, depth, columns) {
                let residues = self.residues.get_or_init(|| Residues::new(self.modulus));
                // SAFETY: the field's instruction set was detected, and has AVX2, FMA and BMI2.
                return unsafe { planes::products(residues, jobs, &right, mode) };
            } else if columns > depth {
                // SAFETY: as above.
                return unsafe { mulx::products(&self.modulus, jobs, &right, mode) };
            }
        }
        dot_product::products(self, jobs, &right, mode);
    }
}
