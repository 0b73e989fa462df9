//! Any arkworks prime field as a [`Field`].

use std::marker::PhantomData;

use ark_ff::PrimeField;
use num_bigint::BigUint;
use num_traits::Zero;

use crate::field::{Sealed, low_words};
use crate::{Field, Prime, Simd};

/// An [`ark_ff::PrimeField`] as a [`Field`], with the ark type as its element.
///
/// A field with a modulus below 2^64 runs on the same vector kernels as [`Prime`], and none of its
/// arithmetic goes through ark-ff. In version 0.6.0, the `SmallFp` of `define_field!` multiplies
/// wrongly for primes near 2^32, and leaves its values unreduced for most primes below 2^15, 257
/// among them. Results here equal `F::from` of their representative; with such a field, read them
/// with [`Field::to_u64`] and order them with [`Field::compare`].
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
        Self { simd: Simd::capped(cap), ..self }
    }

    /// The run-time twin of a word-size field.
    #[inline]
    fn word(&self) -> Option<Prime> {
        self.modulus_u64().map(|q| Prime::trusted(q, self.simd))
    }
}

/// An integer congruent to `a`, in a word-size field.
fn low_word<F: PrimeField>(a: F) -> u64 {
    a.into_bigint().as_ref()[0]
}

/// The element `value`, which is below the modulus.
fn from_word<F: PrimeField>(value: u64) -> F {
    if F::MODULUS_BIT_SIZE != 32 {
        return F::from(value);
    }
    // `F::from` multiplies, which can overflow in a `SmallFp` of 32 bits. Its sums are right.
    let bit = |index: u32| if value >> index & 1 == 1 { F::ONE } else { F::ZERO };
    (0..32).rev().fold(F::ZERO, |high, index| high.double() + bit(index))
}

impl<F: PrimeField> Default for Ark<F> {
    fn default() -> Self {
        Self::new()
    }
}

impl<F: PrimeField> Sealed for Ark<F> {}

impl<F: PrimeField> Field for Ark<F> {
    type Element = F;
    const WORDS: u32 = F::MODULUS_BIT_SIZE.div_ceil(64);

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
        from_word(self.word().map_or(value, |word| word.element(value)))
    }

    fn element_big(&self, value: &BigUint) -> F {
        match self.word() {
            Some(word) => from_word(word.element_big(value)),
            None => {
                // The general conversion goes byte by byte.
                let reduced = F::BigInt::try_from(value.clone()).ok().and_then(F::from_bigint);
                reduced.unwrap_or_else(|| F::from(value.clone()))
            }
        }
    }

    fn reduce(&self, a: F) -> F {
        if Self::WIDE { a } else { self.element(low_word(a)) }
    }

    fn to_big(&self, a: F) -> BigUint {
        self.word().map_or_else(|| a.into_bigint().into(), |word| word.to_big(low_word(a)))
    }

    fn to_u64(&self, a: F) -> Option<u64> {
        if let Some(word) = self.word() {
            return word.to_u64(low_word(a));
        }
        let integer = a.into_bigint();
        let limbs: &[u64] = integer.as_ref();
        limbs[1..].iter().all(|&limb| limb == 0).then(|| limbs[0])
    }

    fn to_words(&self, a: F) -> [u64; 4] {
        match self.word() {
            Some(word) => word.to_words(low_word(a)),
            None => low_words(a.into_bigint().as_ref()),
        }
    }

    fn element_words(&self, words: [u64; 4]) -> F {
        if !Self::WIDE {
            return self.element(words[0]);
        }
        let mut integer = F::BigInt::default();
        integer.as_mut().iter_mut().zip(words).for_each(|(to, word)| *to = word);
        F::from_bigint(integer).expect("a representative is below the modulus")
    }

    #[inline]
    fn zero(&self) -> F {
        F::ZERO
    }

    #[inline]
    fn one(&self) -> F {
        if Self::WIDE { F::ONE } else { from_word(1) }
    }

    #[inline]
    fn add(&self, a: F, b: F) -> F {
        match self.word() {
            Some(word) => from_word(word.add(low_word(a), low_word(b))),
            None => a + b,
        }
    }

    #[inline]
    fn sub(&self, a: F, b: F) -> F {
        match self.word() {
            Some(word) => from_word(word.sub(low_word(a), low_word(b))),
            None => a - b,
        }
    }

    #[inline]
    fn mul(&self, a: F, b: F) -> F {
        match self.word() {
            Some(word) => from_word(word.mul(low_word(a), low_word(b))),
            None => a * b,
        }
    }

    fn inv(&self, a: F) -> Option<F> {
        match self.word() {
            Some(word) => word.inv(low_word(a)).map(from_word),
            None => a.inverse(),
        }
    }

    fn pow(&self, a: F, exponent: u64) -> F {
        match self.word() {
            Some(word) => from_word(word.pow(low_word(a), exponent)),
            None => a.pow([exponent]),
        }
    }

    fn root_of_unity(&self, order: u64) -> Option<F> {
        if let Some(word) = self.word() {
            return word.root_of_unity(order).map(from_word);
        }
        let group: BigUint = self.modulus() - 1_u8;
        (order > 0 && (&group % order).is_zero())
            .then(|| F::GENERATOR.pow((group / order).to_u64_digits()))
    }
}
