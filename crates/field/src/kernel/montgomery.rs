//! Kernels on lanes of w = 16 or 32 bits, for an odd modulus q < 2^(w−1).
//!
//! The lane of a is a·2^w mod q. A *sum* has 2w bits and is *folded* when it is below q·2^w. A run
//! of ⌊2^w/q⌋ products is below q·2^w too, so adding one to a folded sum cannot overflow, and one
//! conditional subtraction on the high half folds it again. Montgomery's reduction takes a folded
//! sum to a lane.

use std::sync::Arc;

use num_bigint::BigUint;

use super::{Costs, Kernel, WordKernel};
#[cfg(target_arch = "x86_64")]
use super::{Job, Mode, Sweep, View, dot_product, sweep, x86};
use crate::{Field, Prime};

/// Moduli below this get a table of inverses: it fits the second-level cache many times over.
const INVERSE_TABLE_LIMIT: u64 = 1 << 15;

/// 1/q mod 2^64, for an odd q. Each Newton step doubles the bits that are right, from three.
pub(crate) fn word_inverse(q: u64) -> u64 {
    (0..5).fold(q, |x, _| x.wrapping_mul(2_u64.wrapping_sub(q.wrapping_mul(x))))
}

/// Lanes are widened through `$factor`, whichever sign baseline vector units multiply faster.
macro_rules! montgomery_kernel {
    ($(#[$doc:meta])* $name:ident, $word:ty, $sum:ty, $factor:ty, $vector:ident, $costs:expr) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        pub struct $name {
            prime: Prime,
            pub(super) q: $word,
            /// 1/q mod 2^w.
            pub(super) q_inverse: $word,
            /// The products that may be added to a folded sum.
            pub(super) run: usize,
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

            #[cfg(target_arch = "x86_64")]
            #[inline]
            fn sweep(&self, mut pass: Sweep<'_, $word>) {
                match x86::Level::of(self.prime) {
                    Some(level) => x86::$vector::sweep(level, self, &mut pass),
                    None => sweep::portable(self, &mut pass),
                }
            }

            #[cfg(target_arch = "x86_64")]
            #[inline]
            fn products(&self, jobs: &mut [Job<'_, $word>], right: View<'_, $word>, mode: Mode) {
                match x86::Level::of(self.prime) {
                    Some(level) => x86::$vector::products(level, self, jobs, &right, mode),
                    None => dot_product::products(self, jobs, &right, mode),
                }
            }
        }
    };
}

montgomery_kernel!(
    /// The kernel for an odd modulus below 2^15.
    Lane16, u16, u32, i16, lane16,
    Costs { width: 16, multiply_add: 0.55, reduction: 4.0, butterfly: 0.3 }
);
montgomery_kernel!(
    /// The kernel for an odd modulus below 2^31.
    Lane32, u32, u64, u32, lane32,
    Costs { width: 8, multiply_add: 1.2, reduction: 4.0, butterfly: 0.9 }
);

#[cfg(target_arch = "x86_64")]
impl Lane16 {
    /// Runs the product's multiply-add instruction alone, so that a benchmark can measure its peak
    /// rate. Returns the multiply-adds done, or `None` on the portable path.
    pub fn spin(&self, rounds: usize) -> Option<usize> {
        x86::Level::of(self.prime).map(|level| x86::spin16(level, rounds))
    }
}
