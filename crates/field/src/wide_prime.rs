//! Prime fields above 2^64 whose modulus is chosen at run time.

#[cfg(feature = "serde")]
mod text;

use std::fmt;

use num_bigint::BigUint;
use num_traits::Zero;
use ruint::Uint;

use crate::field::{Sealed, low_words};
use crate::primality::{is_prime, is_probable_prime, prime_factors};
use crate::{Error, Field, Simd};

/// The factors of q − 1 below this bound help to choose the roots of unity.
const SMALL_FACTORS: u64 = 1 << 12;

/// The field F_q for a prime of 65 to 256 bits. Its decoders run on the kernel of four words.
pub type Prime256 = WidePrime<256, 4>;

/// The field F_q for a prime of 65 to 576 bits.
pub type Prime576 = WidePrime<576, 9>;

/// The field F_q for a prime above 2^64 that is chosen at run time: [`Prime256`] or [`Prime576`].
///
/// ```
/// use lpdec_field::{BigUint, Field, Prime256};
///
/// let field = Prime256::new(&((BigUint::from(1_u8) << 127) - 1_u8))?;
/// assert_eq!(field.pow(field.element(2), 128).to_string(), "2");
/// # Ok::<(), lpdec_field::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WidePrime<const BITS: usize, const WORDS: usize> {
    q: Uint<BITS, WORDS>,
    /// −1/q mod 2^64.
    q_inverse: u64,
    /// 2^(2·BITS) mod q, which undoes two Montgomery reductions.
    radix_squared: Uint<BITS, WORDS>,
    simd: Simd,
}

/// An element of a [`WidePrime`] field. It displays as its representative, in decimal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WideElement<const BITS: usize, const WORDS: usize>(Uint<BITS, WORDS>);

impl<const BITS: usize, const WORDS: usize> fmt::Display for WideElement<BITS, WORDS> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, formatter)
    }
}

impl<const BITS: usize, const WORDS: usize> fmt::Debug for WideElement<BITS, WORDS> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

fn narrow<const BITS: usize, const WORDS: usize>(value: &BigUint) -> Uint<BITS, WORDS> {
    let mut words = [0; WORDS];
    words.iter_mut().zip(value.iter_u64_digits()).for_each(|(word, digit)| *word = digit);
    Uint::from_limbs(words)
}

fn widen(words: &[u64]) -> BigUint {
    BigUint::new(words.iter().flat_map(|&word| [word as u32, (word >> 32) as u32]).collect())
}

/// The least g that is no ℓ-th power, for each prime ℓ that divides q − 1 and is small or divides
/// `order`; raised to the power (q − 1)/`order`.
fn root_of_unity(q: &BigUint, order: u64) -> Option<BigUint> {
    let group = q - 1_u8;
    if order == 0 || !(&group % order).is_zero() {
        return None;
    }
    let small = (2..SMALL_FACTORS).filter(|&f| (&group % f).is_zero() && is_prime(f));
    let large = prime_factors(order).into_iter().filter(|&f| f >= SMALL_FACTORS);
    let factors: Vec<u64> = small.chain(large).collect();
    let one = BigUint::from(1_u8);
    let generates = |g: &BigUint| factors.iter().all(|&f| g.modpow(&(&group / f), q) != one);
    let generator = (2_u64..).map(BigUint::from).find(generates)?;
    Some(generator.modpow(&(group / order), q))
}

impl<const BITS: usize, const WORDS: usize> WidePrime<BITS, WORDS> {
    /// The field of `modulus` elements, on the instruction set [`Simd::detect`].
    ///
    /// # Errors
    /// If `modulus` has fewer than 65 bits or more than `BITS`, or fails the Baillie–PSW test.
    pub fn new(modulus: &BigUint) -> Result<Self, Error> {
        const { assert!(BITS == 64 * WORDS, "the bits fill the words") };
        let refusal = |reason: String| Error::Modulus { modulus: modulus.to_string(), reason };
        if !(65..=BITS as u64).contains(&modulus.bits()) {
            let bits = modulus.bits();
            return Err(refusal(format!("has {bits} bits, and this field takes 65 to {BITS}")));
        }
        if !is_probable_prime(modulus) {
            return Err(refusal("is not prime".into()));
        }
        Ok(Self::trusted(modulus, Simd::detect()))
    }

    /// The same field as `other`, whose modulus fits. Not part of the stable interface.
    #[doc(hidden)]
    pub fn like<F: Field>(other: &F) -> Self {
        Self::trusted(&other.modulus(), other.simd())
    }

    fn trusted(modulus: &BigUint, simd: Simd) -> Self {
        let q: Uint<BITS, WORDS> = narrow(modulus);
        Self {
            q,
            q_inverse: crate::kernel::word_inverse(q.as_limbs()[0]).wrapping_neg(),
            radix_squared: narrow(&((BigUint::from(1_u8) << (2 * BITS)) % modulus)),
            simd,
        }
    }

    /// The same field on the best instruction set of this machine that is no higher than `cap`.
    #[must_use]
    pub fn with_simd(self, cap: Simd) -> Self {
        Self { simd: Simd::capped(cap), ..self }
    }

    /// An element of another field may be too large for this one.
    #[inline]
    fn value(&self, a: WideElement<BITS, WORDS>) -> Uint<BITS, WORDS> {
        if a.0 < self.q { a.0 } else { self.foreign_value(a) }
    }

    #[cold]
    fn foreign_value(&self, a: WideElement<BITS, WORDS>) -> Uint<BITS, WORDS> {
        a.0 % self.q
    }
}

impl<const BITS: usize, const WORDS: usize> Sealed for WidePrime<BITS, WORDS> {}

impl<const BITS: usize, const WORDS: usize> Field for WidePrime<BITS, WORDS> {
    type Element = WideElement<BITS, WORDS>;
    const WORDS: u32 = WORDS as u32;

    fn modulus(&self) -> BigUint {
        widen(self.q.as_limbs())
    }

    #[inline]
    fn modulus_u64(&self) -> Option<u64> {
        None
    }

    fn simd(&self) -> Simd {
        self.simd
    }

    #[inline]
    fn element(&self, value: u64) -> Self::Element {
        WideElement(Uint::from(value))
    }

    fn element_big(&self, value: &BigUint) -> Self::Element {
        if value.bits() > BITS as u64 {
            return WideElement(narrow(&(value % self.modulus())));
        }
        self.reduce(WideElement(narrow(value)))
    }

    #[inline]
    fn reduce(&self, a: Self::Element) -> Self::Element {
        WideElement(self.value(a))
    }

    fn to_big(&self, a: Self::Element) -> BigUint {
        widen(self.value(a).as_limbs())
    }

    #[inline]
    fn to_u64(&self, a: Self::Element) -> Option<u64> {
        let words = self.value(a).into_limbs();
        words[1..].iter().all(|&word| word == 0).then_some(words[0])
    }

    #[inline]
    fn to_words(&self, a: Self::Element) -> [u64; 4] {
        low_words(self.value(a).as_limbs())
    }

    #[inline]
    fn element_words(&self, words: [u64; 4]) -> Self::Element {
        WideElement(Uint::from_limbs(low_words(&words)))
    }

    fn compare(&self, a: Self::Element, b: Self::Element) -> std::cmp::Ordering {
        self.value(a).cmp(&self.value(b))
    }

    #[inline]
    fn zero(&self) -> Self::Element {
        WideElement(Uint::ZERO)
    }

    #[inline]
    fn one(&self) -> Self::Element {
        WideElement(Uint::ONE)
    }

    #[inline]
    fn add(&self, a: Self::Element, b: Self::Element) -> Self::Element {
        let (sum, carry) = self.value(a).overflowing_add(self.value(b));
        WideElement(if carry || sum >= self.q { sum.wrapping_sub(self.q) } else { sum })
    }

    #[inline]
    fn sub(&self, a: Self::Element, b: Self::Element) -> Self::Element {
        let (difference, borrow) = self.value(a).overflowing_sub(self.value(b));
        WideElement(if borrow { difference.wrapping_add(self.q) } else { difference })
    }

    fn mul(&self, a: Self::Element, b: Self::Element) -> Self::Element {
        let factors = [self.value(b), self.radix_squared].into_iter();
        WideElement(factors.fold(self.value(a), |a, b| a.mul_redc(b, self.q, self.q_inverse)))
    }

    fn inv(&self, a: Self::Element) -> Option<Self::Element> {
        self.value(a).inv_mod(self.q).map(WideElement)
    }

    fn pow(&self, a: Self::Element, exponent: u64) -> Self::Element {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(self.one(), |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, a) } else { square }
        })
    }

    fn root_of_unity(&self, order: u64) -> Option<Self::Element> {
        root_of_unity(&self.modulus(), order).map(|root| self.element_big(&root))
    }
}
