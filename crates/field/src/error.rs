//! What can be wrong with a field, or with the input to an operation over it.

/// An input that a field or a polynomial operation cannot take.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The modulus is 0, 1 or composite.
    #[error("the modulus {modulus} is not prime")]
    #[non_exhaustive]
    NotPrime {
        /// The modulus that was given.
        modulus: u64,
    },
    /// Two points of a set are equal.
    #[error("points {} and {} are both {value}; points must be distinct", first + 1, second + 1)]
    #[non_exhaustive]
    RepeatedPoint {
        /// The repeated value, in decimal.
        value: String,
        /// Its first index, from 0.
        first: usize,
        /// Its second index, from 0.
        second: usize,
    },
    /// A slice does not have the length that the other arguments imply.
    #[error("expected {expected} values, found {found}")]
    #[non_exhaustive]
    Length {
        /// The length that the other arguments imply.
        expected: usize,
        /// The length that was given.
        found: usize,
    },
    /// The zero polynomial was given as a divisor, or its roots were asked for.
    #[error("the polynomial is zero: nothing divides by it, and every element is a root")]
    ZeroPolynomial,
    /// The name is not that of an instruction set.
    #[error("unknown instruction set '{name}': use portable, neon, avx2 or avx512")]
    #[non_exhaustive]
    UnknownSimd {
        /// The name that was given.
        name: String,
    },
    /// A modulus does not parse, is outside the supported range, or is wide and composite.
    #[error("the modulus {modulus} {reason}")]
    #[non_exhaustive]
    Modulus {
        /// The modulus in decimal, or the text that was given.
        modulus: String,
        /// What is wrong with it.
        reason: String,
    },
}
