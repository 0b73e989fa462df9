//! The one trait that run-time and compile-time prime fields share.

use std::cmp::Ordering;
use std::fmt::{Debug, Display};
use std::hash::Hash;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::Simd;

/// Keeps [`Field`] from being implemented outside this crate.
pub trait Sealed {}

/// The `N` lowest words of an integer, least first.
pub(crate) fn low_words<const N: usize>(words: &[u64]) -> [u64; N] {
    std::array::from_fn(|index| words.get(index).copied().unwrap_or(0))
}

/// A prime field F_q: [`Prime`](crate::Prime), [`WidePrime`](crate::WidePrime) or [`Ark`](crate::Ark).
///
/// Methods take the field as `&self`, because its modulus may be known only at run time. The trait
/// is sealed.
pub trait Field: Sealed + Clone + Debug + Send + Sync + 'static {
    /// An element.
    type Element: Copy + Ord + Hash + Debug + Display + Send + Sync + 'static;

    /// The 64-bit words of the modulus. Not part of the stable interface.
    #[doc(hidden)]
    const WORDS: u32;

    /// Whether the modulus is above 2^64. Not part of the stable interface.
    #[doc(hidden)]
    const WIDE: bool = Self::WORDS > 1;

    /// The modulus q.
    fn modulus(&self) -> BigUint;

    /// The modulus q, if it is below 2^64.
    fn modulus_u64(&self) -> Option<u64>;

    /// The modulus q, rounded to a float (`f64::MAX` beyond that range).
    fn modulus_f64(&self) -> f64 {
        match self.modulus_u64() {
            Some(q) => q as f64,
            None => self.modulus().to_f64().unwrap_or(f64::MAX).min(f64::MAX),
        }
    }

    /// The instruction set that this field's kernels use.
    fn simd(&self) -> Simd;

    /// The element `value` mod q.
    fn element(&self, value: u64) -> Self::Element;

    /// The element `value` mod q, for a signed value.
    fn element_signed(&self, value: i64) -> Self::Element {
        let magnitude = self.element(value.unsigned_abs());
        if value < 0 { self.neg(magnitude) } else { magnitude }
    }

    /// The element `value` mod q, for a value of any size.
    fn element_big(&self, value: &BigUint) -> Self::Element;

    /// The same element with its representative in `0..q`.
    ///
    /// Every result is reduced, so that equal elements are `==`. Arguments need not be.
    fn reduce(&self, a: Self::Element) -> Self::Element;

    /// The representative of `a` in `0..q`.
    fn to_big(&self, a: Self::Element) -> BigUint;

    /// The representative of `a` in `0..q`, if it is below 2^64.
    fn to_u64(&self, a: Self::Element) -> Option<u64>;

    /// The four lowest words of the representative of `a`, least first. Not part of the stable
    /// interface.
    #[doc(hidden)]
    fn to_words(&self, a: Self::Element) -> [u64; 4] {
        low_words(&self.to_big(a).to_u64_digits())
    }

    /// The element whose representative has these words. Not part of the stable interface.
    #[doc(hidden)]
    fn element_words(&self, words: [u64; 4]) -> Self::Element {
        self.element_big(&BigUint::from_bytes_le(words.map(u64::to_le_bytes).as_flattened()))
    }

    /// The order of the representatives of `a` and `b` in `0..q`.
    fn compare(&self, a: Self::Element, b: Self::Element) -> Ordering {
        if Self::WIDE { a.cmp(&b) } else { self.to_u64(a).cmp(&self.to_u64(b)) }
    }

    /// The representative of `a` in [−q/2, q/2), rounded to a float.
    fn lift(&self, a: Self::Element) -> f64 {
        let size = |x: Self::Element| match self.to_u64(x) {
            Some(small) => small as f64,
            None => self.to_big(x).to_f64().unwrap_or(f64::MAX).min(f64::MAX),
        };
        let (a, negated) = (self.reduce(a), self.neg(a));
        if self.compare(a, negated).is_lt() || a == self.zero() { size(a) } else { -size(negated) }
    }

    /// The additive identity.
    fn zero(&self) -> Self::Element;

    /// The multiplicative identity.
    fn one(&self) -> Self::Element;

    /// a + b.
    fn add(&self, a: Self::Element, b: Self::Element) -> Self::Element;

    /// a − b.
    fn sub(&self, a: Self::Element, b: Self::Element) -> Self::Element;

    /// −a.
    fn neg(&self, a: Self::Element) -> Self::Element {
        self.sub(self.zero(), a)
    }

    /// a·b.
    fn mul(&self, a: Self::Element, b: Self::Element) -> Self::Element;

    /// 1/a, or `None` for a = 0.
    fn inv(&self, a: Self::Element) -> Option<Self::Element>;

    /// a to the power `exponent`, with 0^0 = 1.
    fn pow(&self, a: Self::Element, exponent: u64) -> Self::Element;

    /// The element g^((q−1)/order), or `None` unless `order` divides q − 1.
    ///
    /// For q < 2^64, g is the least generator of the multiplicative group. For a wider arkworks
    /// field it is the declared generator. For a wide run-time prime, where q − 1 may be too hard to
    /// factor, it is the least element that passes for a generator at the factors of `order` and
    /// those below 4,096: 5 for BN254 and 7 for BLS12-381, as in arkworks.
    fn root_of_unity(&self, order: u64) -> Option<Self::Element>;
}
