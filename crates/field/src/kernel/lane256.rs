//! The kernel on four 64-bit words, for an odd q of 65 to 256 bits: the fields of most elliptic curves.
//!
//! The lane of a is a·2^320 mod q, so that five Montgomery steps reduce a sum of up to 2^64
//! products. Reducing once for each sum is what makes this faster than the field's own arithmetic.

use num_bigint::BigUint;
use ruint::aliases::U256;

use super::montgomery::word_inverse;
#[cfg(target_arch = "x86_64")]
use super::x86::ifma;
use super::{Costs, Job, Kernel, KernelOf, Mode, Sweep, View, dot_product, pack};
use crate::{Field, Simd};

/// The kernel for a modulus of up to four words.
#[derive(Clone, Debug)]
pub struct Lane256 {
    q: U256,
    /// −1/q mod 2^64.
    q_inverse: u64,
    /// 2^320, and its square and cube, mod q.
    radix: [U256; 3],
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
    simd: Simd,
}

/// A sum of products of words, in three words.
#[derive(Default)]
struct Column {
    low: u128,
    high: u64,
}

impl Column {
    #[inline(always)]
    fn add(&mut self, a: u64, b: u64) {
        let (low, carry) = self.low.overflowing_add(u128::from(a) * u128::from(b));
        (self.low, self.high) = (low, self.high.wrapping_add(carry.into()));
    }

    /// Takes the low word off, which leaves the carry into the next column.
    #[inline(always)]
    fn shift(&mut self) -> u64 {
        let word: u64 = self.low as u64;
        *self = Self { low: self.low >> 64 | u128::from(self.high) << 64, high: 0 };
        word
    }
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
        let q: U256 = words(&q);
        Self {
            q,
            q_inverse: word_inverse(q.as_limbs()[0]).wrapping_neg(),
            radix,
            simd: field.simd(),
        }
    }

    /// From t < 2^64·q² to t/2^320 mod q, in `0..q`. `gather` adds word c of t, carries apart.
    #[inline(always)]
    fn reduce(&self, gather: impl Fn(usize, &mut Column)) -> U256 {
        let q: &[u64; 4] = self.q.as_limbs();
        let (mut column, mut multiple, mut result) = (Column::default(), [0_u64; 5], [0_u64; 4]);
        unrolled!(c in [0 1 2 3 4 5 6 7 8] below 9, {
            gather(c, &mut column);
            for i in c.saturating_sub(3)..c.min(5) {
                column.add(multiple[i], q[c - i]);
            }
            if let Some(word) = multiple.get_mut(c) {
                *word = (column.low as u64).wrapping_mul(self.q_inverse);
                column.add(*word, q[0]);
            }
            result[(c + 3) % 4] = column.shift();
        });
        self.reduce_once(U256::from_limbs(result), column.low != 0)
    }

    /// From value + carry·2^256, which is below 2q, to `0..q`.
    #[inline(always)]
    fn reduce_once(&self, value: U256, carry: bool) -> U256 {
        let (less, borrow) = value.overflowing_sub(self.q);
        std::hint::select_unpredictable(borrow & !carry, value, less)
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
        self.reduce(|c, column| column.add(sum[c], 1))
    }
}

impl Kernel for Lane256 {
    type Lane = U256;
    const COSTS: Costs = Costs { width: 1, multiply_add: 15.0, reduction: 70.0, butterfly: 90.0 };

    fn modulus(&self) -> BigUint {
        big(self.q)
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
        let (sum, carry) = a.overflowing_add(b);
        self.reduce_once(sum, carry)
    }

    #[inline]
    fn sub(&self, a: U256, b: U256) -> U256 {
        let (difference, borrow) = a.overflowing_sub(b);
        std::hint::select_unpredictable(borrow, difference.wrapping_add(self.q), difference)
    }

    fn mul(&self, a: U256, b: U256) -> U256 {
        self.reduce(
            #[inline(always)]
            |c, column| add_column(&a, &b, c, column),
        )
    }

    fn inv(&self, a: U256) -> U256 {
        self.mul(a.inv_mod(self.q).unwrap_or(a), self.radix[2])
    }

    fn dot(&self, a: &[U256], b: &[U256]) -> U256 {
        self.reduce(
            #[inline(always)]
            |c, column| {
                for (a, b) in a.iter().zip(b) {
                    add_column(a, b, c, column);
                }
            },
        )
    }

    fn sweep(&self, mut sweep: Sweep<'_, U256>) {
        pack::by_lane(self, &mut sweep);
    }

    fn products(&self, jobs: &mut [Job<'_, U256>], right: View<'_, U256>, mode: Mode) {
        #[cfg(target_arch = "x86_64")]
        if ifma::products(self, self.simd, jobs, &right, mode) {
            return;
        }
        dot_product::products(self, jobs, &right, mode);
    }
}

/// Adds the products of the words of `a` and `b` whose indices sum to `c`.
#[inline(always)]
fn add_column(a: &U256, b: &U256, c: usize, column: &mut Column) {
    for i in c.saturating_sub(3)..(c + 1).min(4) {
        column.add(a.as_limbs()[i], b.as_limbs()[c - i]);
    }
}
