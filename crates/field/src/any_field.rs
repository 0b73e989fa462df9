//! Any prime field from its name or its modulus, and the step from it to generic code.

use std::fmt;
use std::str::FromStr;

use num_bigint::{BigInt, BigUint};
use num_traits::Num;

use crate::{Error, Field, Prime, Prime256, Prime576};

/// The most bits of a modulus that is chosen at run time.
const MAX_BITS: u64 = 576;

/// The most bits of a term of an expression, which keeps `9^9999999999` from being worked out.
const MAX_TERM_BITS: u64 = 4 * MAX_BITS;

/// The fields that have names. Those of curves are their scalar fields.
const NAMED: [(&str, &str); 9] = [
    ("babybear", "2^31-2^27+1"),
    ("koalabear", "2^31-2^24+1"),
    ("mersenne31", "2^31-1"),
    ("goldilocks", "2^64-2^32+1"),
    ("bn254", "0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001"),
    ("bls12-381", "0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001"),
    ("secp256k1", "0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141"),
    ("p256", "0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551"),
    ("ed25519", "2^252+27742317777372353535851937790883648493"),
];

/// A prime field of up to 576 bits, in the narrowest type that holds it.
///
/// It parses from a decimal or `0x…` number, from an expression such as `2^255-19` or `15*2^27+1`,
/// and from the names `babybear`, `koalabear`, `mersenne31`, `goldilocks`, and those of the curves
/// `bn254`, `bls12-381`, `secp256k1`, `p256` and `ed25519`, for their scalar fields. It displays as
/// its modulus, in decimal. [`with_field!`](crate::with_field) leads on to generic code.
///
/// ```
/// use lpdec_field::{AnyField, Field, with_field};
///
/// let any: AnyField = "2^255 - 19".parse()?;
/// let nineteen = with_field!(any, |field| field.pow(field.element(2), 255).to_string());
/// assert_eq!(nineteen, "19");
/// # Ok::<(), lpdec_field::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AnyField(Width);

/// What [`with_field!`](crate::with_field) matches on. Not part of the stable interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    /// Below 2^64.
    Word(Prime),
    /// Below 2^256.
    Bits256(Prime256),
    /// Below 2^576.
    Bits576(Prime576),
}

/// Evaluates `$body` with `$field` bound to the [`Field`] that an [`AnyField`] holds.
///
/// The body is compiled once for each type of field, and must have one type for all of them.
#[macro_export]
macro_rules! with_field {
    ($any:expr, |$field:ident| $body:expr) => {
        match $any.width() {
            $crate::Width::Word($field) => $body,
            $crate::Width::Bits256($field) => $body,
            $crate::Width::Bits576($field) => $body,
        }
    };
}

impl AnyField {
    /// The field of `modulus` elements.
    ///
    /// # Errors
    /// If `modulus` is not prime, or has more than 576 bits.
    pub fn new(modulus: &BigUint) -> Result<Self, Error> {
        Ok(Self(match u64::try_from(modulus) {
            Ok(word) => Width::Word(Prime::new(word)?),
            Err(_) if modulus.bits() <= 256 => Width::Bits256(Prime256::new(modulus)?),
            Err(_) if modulus.bits() <= MAX_BITS => Width::Bits576(Prime576::new(modulus)?),
            Err(_) => {
                let reason = format!("has {} bits, above the limit of {MAX_BITS}", modulus.bits());
                return Err(Error::Modulus { modulus: modulus.to_string(), reason });
            }
        }))
    }

    /// The modulus q.
    #[must_use]
    pub fn modulus(&self) -> BigUint {
        with_field!(self, |field| field.modulus())
    }

    /// Not part of the stable interface.
    #[doc(hidden)]
    #[must_use]
    pub fn width(&self) -> Width {
        self.0
    }
}

impl fmt::Display for AnyField {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.modulus().fmt(formatter)
    }
}

impl FromStr for AnyField {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let plain = |name: &str| name.replace(['-', '_'], "").to_ascii_lowercase();
        let named = NAMED.iter().find(|(name, _)| plain(name) == plain(text.trim()));
        let expression = named.map_or(text, |&(_, modulus)| modulus).to_ascii_lowercase();
        let modulus = sum(&expression.replace("**", "^").replace('−', "-")).ok_or_else(|| {
            let names = NAMED.map(|(name, _)| name).join(", ");
            let reason = format!(
                "must be a prime of up to {MAX_BITS} bits, written as 257, 0x101 or 2^8+1, \
                 or one of {names}"
            );
            Error::Modulus { modulus: format!("'{text}'"), reason }
        })?;
        Self::new(&modulus)
    }
}

/// The value of products of powers, joined by + and −, if it is not negative.
fn sum(text: &str) -> Option<BigUint> {
    let mut total = BigInt::ZERO;
    for added in text.trim().trim_start_matches('+').split('+') {
        for (index, term) in added.split('-').enumerate() {
            let mut factors = term.split('*').map(power);
            let product = factors.try_fold(BigUint::from(1_u8), |product, factor| {
                Some(product * factor?).filter(|product| product.bits() <= MAX_TERM_BITS)
            })?;
            total += BigInt::from(product) * if index == 0 { 1 } else { -1 };
        }
    }
    total.to_biguint()
}

fn power(text: &str) -> Option<BigUint> {
    let (base, exponent) = text.split_once('^').unwrap_or((text, "1"));
    let (base, exponent) = (integer(base)?, u32::try_from(integer(exponent)?).ok()?);
    (base.bits().saturating_sub(1) * u64::from(exponent) <= MAX_TERM_BITS)
        .then(|| base.pow(exponent))
}

fn integer(text: &str) -> Option<BigUint> {
    let text = text.trim();
    let (digits, radix) = text.strip_prefix("0x").map_or((text, 10), |digits| (digits, 16));
    BigUint::from_str_radix(digits, radix).ok()
}
