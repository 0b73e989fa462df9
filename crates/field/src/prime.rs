//! A prime field whose modulus is chosen at run time.

use num_bigint::BigUint;

use crate::field::Sealed;
use crate::primality::{is_prime, prime_factors};
use crate::{Error, Field, Simd};

/// The field F_q for a prime q < 2^64 that is chosen at run time.
///
/// Elements are `u64`. Arguments are taken mod q, and results lie in `0..q`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Prime {
    q: u64,
    simd: Simd,
}

impl Prime {
    /// The field of `modulus` elements, on the instruction set [`Simd::detect`].
    ///
    /// # Errors
    /// If `modulus` is not prime.
    pub fn new(modulus: u64) -> Result<Self, Error> {
        if !is_prime(modulus) {
            return Err(Error::NotPrime { modulus });
        }
        Ok(Self::trusted(modulus, Simd::detect()))
    }

    /// The same field as `other`, whose modulus is below 2^64. Not part of the stable interface.
    #[doc(hidden)]
    pub fn like<F: Field>(other: &F) -> Self {
        Self::trusted(other.modulus_u64().expect("the field has one word"), other.simd())
    }

    /// For a modulus that is known to be prime, and an instruction set that the machine has.
    pub(crate) fn trusted(q: u64, simd: Simd) -> Self {
        Self { q, simd }
    }

    #[inline]
    pub(crate) fn q(&self) -> u64 {
        self.q
    }

    /// The same field on the best instruction set of this machine that is no higher than `cap`.
    #[must_use]
    pub fn with_simd(self, cap: Simd) -> Self {
        Self { simd: Simd::capped(cap), ..self }
    }

    fn least_generator(&self) -> u64 {
        let order = self.q - 1;
        let factors = prime_factors(order);
        let generates = |g: &u64| factors.iter().all(|&f| self.pow(*g, order / f) != 1);
        (1..self.q).find(generates).expect("the multiplicative group of a field is cyclic")
    }
}

impl Sealed for Prime {}

impl Field for Prime {
    type Element = u64;
    const WORDS: u32 = 1;

    fn modulus(&self) -> BigUint {
        self.q.into()
    }

    #[inline]
    fn modulus_u64(&self) -> Option<u64> {
        Some(self.q)
    }

    #[inline]
    fn simd(&self) -> Simd {
        self.simd
    }

    #[inline]
    fn element(&self, value: u64) -> u64 {
        if value < self.q { value } else { value % self.q }
    }

    fn element_big(&self, value: &BigUint) -> u64 {
        (value % self.q).iter_u64_digits().next().unwrap_or(0)
    }

    #[inline]
    fn reduce(&self, a: u64) -> u64 {
        self.element(a)
    }

    fn to_big(&self, a: u64) -> BigUint {
        self.reduce(a).into()
    }

    #[inline]
    fn to_u64(&self, a: u64) -> Option<u64> {
        Some(self.reduce(a))
    }

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn one(&self) -> u64 {
        1
    }

    #[inline]
    fn add(&self, a: u64, b: u64) -> u64 {
        let (a, gap) = (self.reduce(a), self.q - self.reduce(b));
        if a >= gap { a - gap } else { a + (self.q - gap) }
    }

    #[inline]
    fn sub(&self, a: u64, b: u64) -> u64 {
        let (a, b) = (self.reduce(a), self.reduce(b));
        if a >= b { a - b } else { a + (self.q - b) }
    }

    #[inline]
    fn mul(&self, a: u64, b: u64) -> u64 {
        match a.checked_mul(b) {
            Some(product) => product % self.q,
            None => (u128::from(a) * u128::from(b) % u128::from(self.q)) as u64,
        }
    }

    fn inv(&self, a: u64) -> Option<u64> {
        // Euclid, keeping the cofactors' magnitudes; their signs alternate.
        let (mut r0, mut r1) = (self.q, self.reduce(a));
        let (mut t0, mut t1, mut negative) = (0, 1, false);
        while r1 > 1 {
            let quotient = r0 / r1;
            (r0, r1) = (r1, r0 % r1);
            (t0, t1, negative) = (t1, t0 + quotient * t1, !negative);
        }
        (r1 == 1).then(|| if negative { self.q - t1 } else { t1 })
    }

    fn pow(&self, a: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, a) } else { square }
        })
    }

    fn root_of_unity(&self, order: u64) -> Option<u64> {
        let group = self.q - 1;
        group.is_multiple_of(order).then(|| self.pow(self.least_generator(), group / order))
    }
}
