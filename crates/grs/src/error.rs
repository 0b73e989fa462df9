//! What can be wrong with a code, or with the input to an operation on it.

use crate::{MAX_ENUMERATED_SYMBOLS, MAX_LENGTH};

/// An input that a code cannot take. Indices count from 0, and messages show them from 1.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The field refused the points, for example because one is repeated.
    #[error(transparent)]
    Field(#[from] lpdec_field::Error),
    /// The length is 0 or above [`MAX_LENGTH`].
    #[error("the length n = {length} is outside the supported range, 1 to {MAX_LENGTH}")]
    #[non_exhaustive]
    Length {
        /// The length n.
        length: usize,
    },
    /// The field has fewer than n elements.
    #[error("the length n = {length} exceeds q = {modulus}: a code needs n distinct points")]
    #[non_exhaustive]
    LengthAboveModulus {
        /// The length n.
        length: usize,
        /// The modulus q.
        modulus: u64,
    },
    /// The dimension is 0 or above the length.
    #[error("the dimension k = {dimension} must be from 1 to the length n = {length}")]
    #[non_exhaustive]
    Dimension {
        /// The dimension k.
        dimension: usize,
        /// The length n.
        length: usize,
    },
    /// The field has no root of unity of order n.
    #[error("there is no root of unity of order n = {length}: n must divide q − 1")]
    #[non_exhaustive]
    NoRootOfUnity {
        /// The length n.
        length: usize,
    },
    /// There is not one twist for each point.
    #[error("expected n = {expected} twists, found {found}")]
    #[non_exhaustive]
    TwistCount {
        /// The length n.
        expected: usize,
        /// The number of twists.
        found: usize,
    },
    /// A twist is 0.
    #[error("twist {} is zero mod q; twists must be nonzero", index + 1)]
    #[non_exhaustive]
    ZeroTwist {
        /// Its index.
        index: usize,
    },
    /// The twists were to equal the points, and a point is 0.
    #[error("point {} is zero mod q, so the twists cannot equal the points: twists must be nonzero", index + 1)]
    #[non_exhaustive]
    ZeroPointAsTwist {
        /// Its index.
        index: usize,
    },
    /// A message has too many coefficients.
    #[error("the message has {found} coefficients, but the dimension is k = {dimension}")]
    #[non_exhaustive]
    MessageLength {
        /// The dimension k.
        dimension: usize,
        /// The number of coefficients.
        found: usize,
    },
    /// A word does not have n symbols.
    #[error("the word has {found} symbols, but the length is n = {expected}")]
    #[non_exhaustive]
    WordLength {
        /// The length n.
        expected: usize,
        /// The number of symbols.
        found: usize,
    },
    /// The word is not in the code.
    #[error("the word is not a codeword")]
    NotCodeword,
    /// The exponent of an ℓp norm is not positive.
    #[error("the exponent p = {exponent} of a norm must be positive")]
    #[non_exhaustive]
    Exponent {
        /// The exponent p.
        exponent: f64,
    },
    /// The paper gives a unique-decoding rate for p = 1 and p = 2 only.
    #[error("no bound on the minimum distance is known for p = {exponent}, only for p = 1 and 2")]
    #[non_exhaustive]
    NoBound {
        /// The exponent p.
        exponent: f64,
    },
    /// A relative radius is negative or not finite.
    #[error("the relative radius {delta} must be finite and not negative")]
    #[non_exhaustive]
    Delta {
        /// The relative radius δ.
        delta: f64,
    },
    /// The code has too many codewords to go through.
    #[error("the code is too large to enumerate: n·q^k is above {MAX_ENUMERATED_SYMBOLS}")]
    TooLargeToEnumerate,
    /// The Roth–Siegel decoder was given a code with 0 as a point.
    #[error("the Roth–Siegel decoder needs nonzero points, and point {} is zero mod q", index + 1)]
    #[non_exhaustive]
    RothSiegelPoint {
        /// Its index.
        index: usize,
    },
    /// The Roth–Siegel decoder was given a code with other twists than its own.
    #[error("the Roth–Siegel decoder needs twists proportional to 1/∏(α_i − α_j), over j ≠ i")]
    RothSiegelTwists,
    /// A message of a systematic code has too many symbols.
    #[error("the message has {found} symbols, but the dimension is k = {dimension}")]
    #[non_exhaustive]
    SystematicLength {
        /// The dimension k.
        dimension: usize,
        /// The number of symbols.
        found: usize,
    },
    /// A generator, a root or the shift of a coset is 0.
    #[error("the {role} is zero mod q; it must be nonzero")]
    #[non_exhaustive]
    ZeroElement {
        /// Which of them.
        role: &'static str,
    },
    /// A generator or a root has fewer than n distinct powers.
    #[error(
        "the {role} {value} has order {order} mod q, but the length n = {length} needs that many distinct powers"
    )]
    #[non_exhaustive]
    Order {
        /// Which of the two.
        role: &'static str,
        /// Its value, in decimal.
        value: String,
        /// Its multiplicative order.
        order: usize,
        /// The length n.
        length: usize,
    },
    /// The length of a code to be bit-reversed is not a power of two.
    #[error("bit-reversed order needs a length that is a power of two, and n = {length} is not")]
    #[non_exhaustive]
    BitReversal {
        /// The length n.
        length: usize,
    },
    /// The generator of an ark-poly domain does not have the domain's size as its order.
    #[error(
        "the domain's generator {generator} does not have order {size}: ark-ff computes wrongly in some fields of `define_field!`; use `Code::on_coset`, or derive `MontConfig`"
    )]
    #[non_exhaustive]
    Domain {
        /// The generator, in decimal.
        generator: String,
        /// The size of the domain.
        size: usize,
    },
    /// An erasure lies outside the word.
    #[error(
        "the erasure at index {index}, counted from 0, is outside a word of n = {length} symbols"
    )]
    #[non_exhaustive]
    Erasure {
        /// Its index.
        index: usize,
        /// The length n.
        length: usize,
    },
    /// A list was asked for where fewer than k symbols are left.
    #[error(
        "{erasures} erasures are more than n − k = {redundancy}, so fewer than k symbols are left"
    )]
    #[non_exhaustive]
    TooManyErasures {
        /// The number of erasures.
        erasures: usize,
        /// n − k.
        redundancy: usize,
    },
    /// The radius of a list is too far past half the distance.
    #[error("syndromes list this word up to the Hamming radius {largest}, not {radius}")]
    #[non_exhaustive]
    ListRadius {
        /// The radius.
        radius: usize,
        /// The largest that is taken.
        largest: usize,
    },
}
