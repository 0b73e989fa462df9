//! What can be wrong with a metric, a weight rule, a channel or the parameters of a formula.

/// An input that this crate cannot take.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number lies outside the range in which it has a meaning, or in which a formula holds.
    #[error("{name} is {value:?}, but it must be {requirement}")]
    #[non_exhaustive]
    OutOfRange {
        /// What the number is, such as "the radius".
        name: &'static str,
        /// The number that was given.
        value: f64,
        /// The range, in words.
        requirement: String,
    },
    /// A name does not parse.
    #[error("unknown {kind} '{name}': use {choices}")]
    #[non_exhaustive]
    UnknownName {
        /// What was being named, such as "metric".
        kind: &'static str,
        /// The name that was given.
        name: String,
        /// The names that there are.
        choices: &'static str,
    },
    /// A weight rule or a formula does not cover the metric, the channel or the word.
    #[error("{subject} does not apply: {reason}")]
    #[non_exhaustive]
    NotApplicable {
        /// The rule or the formula.
        subject: String,
        /// What it needs, and what it was given.
        reason: String,
    },
}

impl Error {
    /// An [`Error::OutOfRange`].
    pub(crate) fn range(name: &'static str, value: f64, requirement: impl Into<String>) -> Self {
        Self::OutOfRange { name, value, requirement: requirement.into() }
    }
}

/// `value`, if it is finite and above 0.
pub(crate) fn positive(name: &'static str, value: f64) -> Result<f64, Error> {
    let valid: bool = value > 0.0 && value.is_finite();
    valid.then_some(value).ok_or_else(|| Error::range(name, value, "finite and above 0"))
}

/// `value`, if it is finite and at least 0.
pub(crate) fn non_negative(name: &'static str, value: f64) -> Result<f64, Error> {
    let valid: bool = value >= 0.0 && value.is_finite();
    valid.then_some(value.abs()).ok_or_else(|| Error::range(name, value, "finite and at least 0"))
}
