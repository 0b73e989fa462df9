//! Kernels on lanes of w = 16 or 32 bits, for an odd modulus q < 2^(w−1).
//!
//! The lane of a is a·2^w mod q. A *sum* has 2w bits and is *folded* when it is below q·2^w. A run
//! of ⌊2^w/q⌋ products is below q·2^w too, so adding one to a folded sum cannot overflow, and one
//! conditional subtraction on the high half folds it again. Montgomery's reduction takes a folded
//! sum to a lane.

use std::sync::Arc;

use num_bigint::BigUint;

use super::dispatch::on_registers;
#[cfg(not(target_arch = "x86_64"))]
use super::dot_product;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
use super::vector::{dots, product};
use super::word::word_inverse;
use super::{Costs, Job, Kernel, Mode, Sweep, View, WordKernel, pack};
use crate::{Field, Prime};

/// Moduli below this get a table of inverses: it fits the second-level cache many times over.
const INVERSE_TABLE_LIMIT: u64 = 1 << 15;

/// A dot product shorter than this does not repay adding up a register.
const SHORT_DOT: usize = 64;

/// Lanes are widened through `$factor`, whichever sign baseline vector units multiply faster.
macro_rules! montgomery_kernel {
    ($(#[$doc:meta])* $name:ident, $word:ty, $sum:ty, $factor:ty, $words:ident, $costs:expr) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        pub struct $name {
            prime: Prime,
            q: $word,
            /// 1/q mod 2^w.
            q_inverse: $word,
            /// The products that may be added to a folded sum.
            run: usize,
            /// 2^w and 2^2w mod q.
            radix: [$word; 2],
            /// The inverse of every lane, or nothing.
            inverses: Option<Arc<[$word]>>,
        }

        impl $name {
            const BITS: u32 = <$word>::BITS;

            pub(super) fn new(prime: Prime) -> Self {
                let q: u64 = prime.q();
                assert!(q % 2 == 1 && q < 1 << (Self::BITS - 1), "the modulus fits the lanes");
                let radix: u64 = (1 << Self::BITS) % q;
                Self {
                    prime,
                    q: q as $word,
                    q_inverse: word_inverse(q) as $word,
                    run: ((1 << Self::BITS) / q) as usize,
                    radix: [radix as $word, (radix * radix % q) as $word],
                    inverses: None,
                }
            }

            #[inline]
            fn plain_dot(&self, a: &[$word], b: &[$word]) -> $word {
                let bound: $sum = <$sum>::from(self.q) << Self::BITS;
                let (mut total, mut start): ($sum, usize) = (0, 0);
                while start < a.len() {
                    let end: usize = a.len().min(start + self.run);
                    for (&x, &y) in a[start..end].iter().zip(&b[start..end]) {
                        let [x, y] = [x, y].map(|lane| lane as $factor as $sum);
                        total = total.wrapping_add(x.wrapping_mul(y));
                    }
                    (total, start) = (total.min(total.wrapping_sub(bound)), end);
                }
                self.reduce(total)
            }

            /// From a folded sum t to t/2^w mod q, in `0..q`.
            #[inline]
            fn reduce(&self, sum: $sum) -> $word {
                let multiple: $sum =
                    <$sum>::from((sum as $word).wrapping_mul(self.q_inverse)) * <$sum>::from(self.q);
                self.sub((sum >> Self::BITS) as $word, (multiple >> Self::BITS) as $word)
            }
        }

        impl WordKernel for $name {
            #[inline]
            fn value(&self, lane: $word) -> u64 {
                self.reduce(lane.into()).into()
            }
        }

        impl Kernel for $name {
            type Lane = $word;
            const COSTS: Costs = $costs;

            fn modulus(&self) -> BigUint {
                self.q.into()
            }

            #[inline]
            fn lane(&self, value: u64) -> $word {
                self.mul(self.prime.element(value) as $word, self.radix[1])
            }

            #[inline]
            fn zero(&self) -> $word {
                0
            }

            #[inline]
            fn one(&self) -> $word {
                self.radix[0]
            }

            #[inline]
            fn add(&self, a: $word, b: $word) -> $word {
                let sum: $word = a.wrapping_add(b);
                sum.min(sum.wrapping_sub(self.q))
            }

            #[inline]
            fn sub(&self, a: $word, b: $word) -> $word {
                let difference: $word = a.wrapping_sub(b);
                difference.min(difference.wrapping_add(self.q))
            }

            #[inline]
            fn mul(&self, a: $word, b: $word) -> $word {
                self.reduce(<$sum>::from(a) * <$sum>::from(b))
            }

            #[inline]
            fn inv(&self, a: $word) -> $word {
                match &self.inverses {
                    Some(table) => table[a as usize],
                    None => self.lane(self.prime.inv(self.value(a)).unwrap_or(0)),
                }
            }

            #[inline]
            fn dot(&self, a: &[$word], b: &[$word]) -> $word {
                if a.len() < SHORT_DOT.min(8 * self.run) {
                    return self.plain_dot(a, b);
                }
                let mut out = [0];
                self.dots(&mut out, View::dense(a, 1, a.len()), &b[..a.len()]);
                out[0]
            }

            fn dots(&self, out: &mut [$word], matrix: View<'_, $word>, vector: &[$word]) {
                assert!(out.len() == matrix.rows && vector.len() == matrix.columns, "the shapes agree");
                on_registers!(self, $words, |modulus| dots::run(modulus, self.run, out, matrix, vector), {
                    for (i, out) in out.iter_mut().enumerate() {
                        *out = self.plain_dot(matrix.row(i), vector);
                    }
                })
            }

            fn with_tables(mut self) -> Self {
                let q: usize = self.q as usize;
                if self.prime.q() < INVERSE_TABLE_LIMIT {
                    // q = ⌊q/i⌋·i + (q mod i) gives 1/i from a smaller inverse. As the lane i stands
                    // for i/2^w, its entry is 2^2w/i.
                    let mut table: Vec<$word> = vec![0, self.radix[1]];
                    for i in 2..q {
                        table.push(self.mul(self.lane((q - q / i) as u64), table[q % i]));
                    }
                    self.inverses = Some(table.into());
                }
                self
            }

            fn sweep(&self, mut sweep: Sweep<'_, $word>) {
                let sweep = &mut sweep;
                on_registers!(self, $words, |modulus| pack::run(modulus, sweep), pack::by_lane(self, sweep))
            }

            fn products(&self, jobs: &mut [Job<'_, $word>], right: View<'_, $word>, mode: Mode) {
                on_registers!(
                    self,
                    $words,
                    |modulus| product::run(modulus, self.run, jobs, right, mode),
                    dot_product::products(self, jobs, &right, mode)
                )
            }
        }
    };
}

montgomery_kernel!(
    /// The kernel for an odd modulus below 2^15.
    Lane16, u16, u32, i16, Words16,
    Costs { width: 16, multiply_add: 0.9, reduction: 4.0, butterfly: 0.3, planes: None }
);
montgomery_kernel!(
    /// The kernel for an odd modulus below 2^31.
    Lane32, u32, u64, u32, Words32,
    Costs { width: 8, multiply_add: 1.8, reduction: 5.0, butterfly: 0.9, planes: None }
);

impl Lane16 {
    /// Runs the product's multiply-add instruction alone, so that a benchmark can measure its peak
    /// rate. Returns the multiply-adds done, or `None` where the kernel is plain loops.
    pub fn spin(&self, rounds: usize) -> Option<usize> {
        let _ = rounds;
        on_registers!(self, Words16, |modulus| Some(modulus.spin(rounds)), None)
    }
}
