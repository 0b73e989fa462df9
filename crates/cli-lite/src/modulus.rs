//! The `-q` flag, and the step from it to code that is generic over the field.

use std::fmt;
use std::str::FromStr;

use clap::Args;
use lpdec_field::{Ark, BigUint, Field, Prime};

/// The primes below 2^64 that have names.
const NAMED: [(&str, u64); 4] = [
    ("babybear", (1 << 31) - (1 << 27) + 1),
    ("koalabear", (1 << 31) - (1 << 24) + 1),
    ("mersenne31", (1 << 31) - 1),
    ("goldilocks", u64::MAX - (1 << 32) + 2),
];

/// The `-q` flag.
#[derive(Args, Clone, Debug)]
pub(crate) struct ModulusArgs {
    /// A prime below 2^64, or babybear, koalabear, mersenne31, goldilocks, bn254, bls12-381
    #[arg(short = 'q', long, value_name = "Q")]
    pub(crate) modulus: Modulus,
}

/// A field that the command knows. It displays as its modulus, in decimal.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Modulus {
    Word(Prime),
    Bn254(Ark<ark_bn254::Fr>),
    Bls12_381(Ark<ark_bls12_381::Fr>),
}

/// Evaluates `$body` with `$field` bound to the [`Field`] of a [`Modulus`].
macro_rules! with_field {
    ($modulus:expr, |$field:ident| $body:expr) => {
        match $modulus {
            $crate::modulus::Modulus::Word($field) => $body,
            $crate::modulus::Modulus::Bn254($field) => $body,
            $crate::modulus::Modulus::Bls12_381($field) => $body,
        }
    };
}
pub(crate) use with_field;

impl Modulus {
    fn to_big(self) -> BigUint {
        with_field!(self, |field| field.modulus())
    }
}

impl fmt::Display for Modulus {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_big().fmt(formatter)
    }
}

impl FromStr for Modulus {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let name: String = text.trim().to_ascii_lowercase().replace('_', "-");
        let named: Option<u64> = NAMED.iter().find(|(known, _)| *known == name).map(|&(_, q)| q);
        if let Some(q) = named.or(name.parse().ok()) {
            return Prime::new(q).map(Self::Word).map_err(|error| error.to_string());
        }
        let wide = [("bn254", Self::Bn254(Ark::new())), ("bls12-381", Self::Bls12_381(Ark::new()))];
        let found =
            wide.iter().find(|(known, modulus)| *known == name || modulus.to_string() == name);
        found.map(|&(_, modulus)| modulus).ok_or_else(|| {
            let names: Vec<&str> =
                NAMED.iter().map(|named| named.0).chain(wide.map(|named| named.0)).collect();
            format!("the modulus must be a prime below 2^64, or one of {}", names.join(", "))
        })
    }
}
