//! Any arkworks prime field as a [`Field`].

use std::marker::PhantomData;

use ark_ff::PrimeField;
use num_bigint::BigUint;
use num_traits::Zero;

use crate::field::Sealed;
use crate::{Field, Prime, Simd};

/// An [`ark_ff::PrimeField`] as a [`Field`], with the ark type as its element.
///
/// A field with a modulus below 2^64 runs on the same vector kernels as [`Prime`]. Its products
/// never go through ark-ff, whose `SmallFp` (version 0.6.0) multiplies wrongly for primes near 2^32.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ark<F> {
    simd: Simd,
    element: PhantomData<F>,
}

impl<F: PrimeField> Ark<F> {
    /// The field of `F`, on the instruction set [`Simd::detect`].
    #[must_use]
    pub fn new() -> Self {
        Self { simd: Simd::detect(), element: PhantomData }
    }

    /// The same field on the best instruction set of this machine that is no higher than `cap`.
    #[must_use]
    pub fn with_simd(self, cap: Simd) -> Self {
        Self { simd: cap.min(Simd::supported()), ..self }
    }

    /// The run-time twin of a word-size field.
    #[inline]
    fn word(&self) -> Option<Prime> {
        self.modulus_u64().map(|q| Prime::trusted(q, self.simd))
    }
}

/// The low 64 bits of the representative of `a`.
fn low_word<F: PrimeField>(a: F) -> u64 {
    a.into_bigint().as_ref()[0]
}

impl<F: PrimeField> Default for Ark<F> {
    fn default() -> Self {
        Self::new()
    }
}

impl<F: PrimeField> Sealed for Ark<F> {}

impl<F: PrimeField> Field for Ark<F> {
    type Element = F;
    const WIDE: bool = F::MODULUS_BIT_SIZE > 64;

    fn modulus(&self) -> BigUint {
        F::MODULUS.into()
    }

    #[inline]
    fn modulus_u64(&self) -> Option<u64> {
        (!Self::WIDE).then(|| F::MODULUS.as_ref()[0])
    }

    fn simd(&self) -> Simd {
        self.simd
    }

    fn element(&self, value: u64) -> F {
        F::from(self.word().map_or(value, |word| word.element(value)))
    }

    fn element_big(&self, value: &BigUint) -> F {
        match self.word() {
            Some(word) => F::from(word.element_big(value)),
            None => F::from(value.clone()),
        }
    }

    fn reduce(&self, a: F) -> F {
        a
    }

    fn to_big(&self, a: F) -> BigUint {
        a.into_bigint().into()
    }

    fn to_u64(&self, a: F) -> Option<u64> {
        let integer = a.into_bigint();
        let limbs: &[u64] = integer.as_ref();
        limbs[1..].iter().all(|&limb| limb == 0).then(|| limbs[0])
    }

    #[inline]
    fn zero(&self) -> F {
        F::ZERO
    }

    #[inline]
    fn one(&self) -> F {
        F::ONE
    }

    #[inline]
    fn add(&self, a: F, b: F) -> F {
        a + b
    }

    #[inline]
    fn sub(&self, a: F, b: F) -> F {
        a - b
    }

    #[inline]
    fn mul(&self, a: F, b: F) -> F {
        match self.word() {
            Some(word) => F::from(word.mul(low_word(a), low_word(b))),
            None => a * b,
        }
    }

    fn inv(&self, a: F) -> Option<F> {
        match self.word() {
            Some(word) => word.inv(low_word(a)).map(F::from),
            None => a.inverse(),
        }
    }

    fn pow(&self, a: F, exponent: u64) -> F {
        match self.word() {
            Some(word) => F::from(word.pow(low_word(a), exponent)),
            None => a.pow([exponent]),
        }
    }

    fn root_of_unity(&self, order: u64) -> Option<F> {
        if let Some(word) = self.word() {
            return word.root_of_unity(order).map(F::from);
        }
        let group: BigUint = self.modulus() - 1_u8;
        (order > 0 && (&group % order).is_zero())
            .then(|| F::GENERATOR.pow((group / order).to_u64_digits()))
    }
}
