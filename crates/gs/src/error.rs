//! Why a decoder could not be built, or a word not decoded.

use crate::limits::{Bytes, MAX_CODEWORDS};

/// Bad input, a request past the limits, or a cancellation. Indices count from 0, and messages
/// show them from 1.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The field refused its input.
    #[error(transparent)]
    Field(#[from] lpdec_field::Error),
    /// The code refused its input, or the Roth–Siegel decoder the code.
    #[error(transparent)]
    Code(#[from] lpdec_grs::Error),
    /// A metric, a channel or a weight rule refused its input.
    #[error(transparent)]
    Weights(#[from] lpdec_weights::Error),
    /// A number lies outside its range.
    #[error("{name} is {value:?}, but it must be {requirement}")]
    #[non_exhaustive]
    OutOfRange {
        /// What the number is, such as "the radius".
        name: &'static str,
        /// The number that was given.
        value: f64,
        /// The range, in words.
        requirement: &'static str,
    },
    /// The name is not that of an algorithm.
    #[error(
        "unknown algorithm '{name}': use auto, gs, lattice, syndrome, information-sets, roth-siegel or \
         exhaustive"
    )]
    #[non_exhaustive]
    UnknownAlgorithm {
        /// The name that was given.
        name: String,
    },
    /// A rule, an algorithm or an option does not cover the rest of the request, or the word.
    #[error("{subject} does not apply: {reason}")]
    #[non_exhaustive]
    NotApplicable {
        /// The rule, the algorithm or the option.
        subject: String,
        /// What it needs, and what it was given.
        reason: String,
    },
    /// A word, or a matrix of weights or multiplicities, does not have n coordinates.
    #[error("the word has {found} coordinates, but the length is n = {expected}")]
    #[non_exhaustive]
    WordLength {
        /// The length n.
        expected: usize,
        /// The number of coordinates.
        found: usize,
    },
    /// One coordinate of the input is wrong.
    #[error("coordinate {}: {reason}", index + 1)]
    #[non_exhaustive]
    Coordinate {
        /// Its index.
        index: usize,
        /// What is wrong with it.
        reason: String,
    },
    /// Fewer than k coordinates are left, so that they cannot tell the messages apart.
    #[error(
        "{erasures} erasures and {outliers} outliers are more than n − k = {redundancy}: \
         fewer than k symbols are left, which cannot determine a message"
    )]
    #[non_exhaustive]
    TooManyErasures {
        /// The number of erased coordinates.
        erasures: usize,
        /// The number of outliers.
        outliers: usize,
        /// n − k.
        redundancy: usize,
    },
    /// No algorithm that is allowed covers the radius within the limits. For sets, the radius is the
    /// number of misses.
    #[error("the radius {radius:?} is out of reach: {advice}")]
    #[non_exhaustive]
    RadiusOutOfReach {
        /// The radius that was asked for.
        radius: f64,
        /// A radius that this decoder does certify for this word.
        reachable: Option<f64>,
        /// The cause, the radius that works, and what else would reach the one asked for.
        advice: String,
    },
    /// No multiplicities within the limits certify the tolerance of soft decoding.
    #[error("the tolerance {tolerance:?} is out of reach: {advice}")]
    #[non_exhaustive]
    ToleranceOutOfReach {
        /// The tolerance that was asked for.
        tolerance: f64,
        /// A tolerance that this decoder does certify for these weights.
        reachable: Option<f64>,
        /// The limits, and the tolerance that works.
        advice: String,
    },
    /// Exhaustive search was asked of a code with more than [`MAX_EXHAUSTIVE`](crate::MAX_EXHAUSTIVE) codewords.
    #[error(
        "exhaustive search takes at most {} codewords, and this code has q^k = about 10^{digits:.1}",
        MAX_CODEWORDS
    )]
    #[non_exhaustive]
    TooManyCodewords {
        /// The decimal logarithm of q^k.
        digits: f64,
    },
    /// The work would pass its limit.
    #[error("this needs a work of {needed:.2e}, above the limit of {limit:e}")]
    #[non_exhaustive]
    WorkLimit {
        /// The work needed.
        needed: f64,
        /// The limit.
        limit: f64,
    },
    /// The memory would pass its limit.
    #[error("{subject} needs {} of memory or more, and the limit is {}", Bytes(*needed), Bytes(*limit))]
    #[non_exhaustive]
    MemoryLimit {
        /// What needs it, in words.
        subject: &'static str,
        /// The bytes needed.
        needed: u64,
        /// The limit, in bytes.
        limit: u64,
    },
    /// The progress callback asked to stop.
    #[error("the decode was cancelled")]
    Cancelled,
}

impl Error {
    /// Whether the input was sound, but asks for more than the code or the limits allow.
    #[must_use]
    pub fn is_limit(&self) -> bool {
        matches!(
            self,
            Self::TooManyErasures { .. }
                | Self::RadiusOutOfReach { .. }
                | Self::ToleranceOutOfReach { .. }
                | Self::TooManyCodewords { .. }
                | Self::WorkLimit { .. }
                | Self::MemoryLimit { .. }
        )
    }

    /// The radius that does work, if one was refused.
    #[must_use]
    pub fn reachable_radius(&self) -> Option<f64> {
        match self {
            Self::RadiusOutOfReach { reachable, .. } => *reachable,
            _ => None,
        }
    }

    pub(crate) fn not_applicable(subject: impl Into<String>, reason: impl Into<String>) -> Self {
        Self::NotApplicable { subject: subject.into(), reason: reason.into() }
    }
}

/// An [`Error::OutOfRange`], unless `valid`.
pub(crate) fn require(
    valid: bool,
    name: &'static str,
    value: f64,
    requirement: &'static str,
) -> Result<(), Error> {
    if valid { Ok(()) } else { Err(Error::OutOfRange { name, value, requirement }) }
}
