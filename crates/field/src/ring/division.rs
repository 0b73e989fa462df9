//! Division of power series and of polynomials.

use super::Ring;
use crate::kernel::{Kernel, Sweep};

impl<K: Kernel> Ring<K> {
    /// The first `length` coefficients of the series a/b, where b(0) is not zero.
    #[inline(never)]
    pub fn div_series(&self, a: &[K::Lane], b: &[K::Lane], length: usize) -> Vec<K::Lane> {
        let kernel: &K = &self.kernel;
        let mut quotient: Vec<K::Lane> = a[..a.len().min(length)].to_vec();
        quotient.resize(length, kernel.zero());
        if length.min(b.len()) <= self.cutoffs.newton_length {
            let inverse: K::Lane = if b[0] == kernel.one() { b[0] } else { kernel.inv(b[0]) };
            for e in 0..length {
                quotient[e] = kernel.mul(quotient[e], inverse);
                let (c, reach) = (kernel.neg(quotient[e]), b.len().min(length - e));
                kernel.sweep(Sweep::AddScaled(&mut quotient[e + 1..e + reach], c, &b[1..reach]));
            }
            return quotient;
        }
        // With 1/b to half the length, the low half of the quotient leaves a remainder whose
        // quotient is the high half.
        let half: usize = length.div_ceil(2);
        let inverse: Vec<K::Lane> = self.div_series(&[kernel.one()], b, half);
        let low: Vec<K::Lane> = self.mul_low(&quotient, &inverse, half);
        self.add_scaled(&mut quotient, kernel.neg(kernel.one()), &self.mul_low(b, &low, length));
        [low, self.mul_low(&quotient[half..], &inverse, length - half)].concat()
    }

    /// The quotient and the trimmed remainder of `a` by `b`, whose top coefficient is not zero.
    #[inline(never)]
    pub fn div_rem(&self, a: &[K::Lane], b: &[K::Lane]) -> (Vec<K::Lane>, Vec<K::Lane>) {
        let kernel: &K = &self.kernel;
        let (length, degree) = ((a.len() + 1).saturating_sub(b.len()), b.len() - 1);
        let mut rest: Vec<K::Lane> = a.to_vec();
        let quotient: Vec<K::Lane> = if length.min(b.len()) <= self.cutoffs.newton_length {
            let monic: bool = b[degree] == kernel.one();
            let inverse: K::Lane = if monic { b[degree] } else { kernel.inv(b[degree]) };
            for e in (0..length).rev() {
                if !monic {
                    rest[e + degree] = kernel.mul(rest[e + degree], inverse);
                }
                let c: K::Lane = kernel.neg(rest[e + degree]);
                kernel.sweep(Sweep::AddScaled(&mut rest[e..e + degree], c, &b[..degree]));
            }
            rest.split_off(degree.min(a.len()))
        } else {
            let quotient = reversed(&self.div_series(&reversed(a), &reversed(b), length));
            rest.truncate(degree);
            self.add_scaled(
                &mut rest,
                kernel.neg(kernel.one()),
                &self.mul_low(&quotient, b, degree),
            );
            quotient
        };
        self.trim(&mut rest);
        (quotient, rest)
    }

    /// `a`, whose top coefficient is not zero, divided by that coefficient.
    pub(super) fn monic(&self, mut a: Vec<K::Lane>) -> Vec<K::Lane> {
        if let Some(&top) = a.last().filter(|&&top| top != self.kernel.one()) {
            self.kernel.sweep(Sweep::Scale(&mut a, self.kernel.inv(top)));
        }
        a
    }

    /// The monic greatest common divisor of two trimmed polynomials.
    pub(super) fn gcd(&self, mut a: Vec<K::Lane>, mut b: Vec<K::Lane>) -> Vec<K::Lane> {
        while b.len() > 1 {
            b = self.monic(b);
            (b, a) = (self.div_rem(&a, &b).1, b);
        }
        if b.is_empty() { self.monic(a) } else { vec![self.kernel.one()] }
    }

    /// The formal derivative.
    #[inline(never)]
    pub fn derivative(&self, a: &[K::Lane]) -> Vec<K::Lane> {
        let term = |(e, &c): (usize, &K::Lane)| self.kernel.mul(self.kernel.lane(e as u64), c);
        a.iter().enumerate().skip(1).map(term).collect()
    }
}

pub(super) fn reversed<L: Copy>(a: &[L]) -> Vec<L> {
    a.iter().rev().copied().collect()
}
