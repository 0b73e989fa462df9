//! The libraries' errors as Python's exceptions.

use std::collections::TryReserveError;

use lpdec_gs::Error;
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;

/// An error of a library, and the index of its word if that is one of many.
#[derive(Clone, Debug)]
pub(crate) struct Refusal {
    error: Error,
    word: Option<usize>,
}

/// The caller never hears of a job that it has abandoned, so this error is free to stand for a lack
/// of memory.
pub(crate) const NO_MEMORY: Error = Error::Cancelled;

/// That error, in place of the system's.
pub(crate) fn no_memory(_: TryReserveError) -> Refusal {
    NO_MEMORY.into()
}

impl Refusal {
    pub(crate) fn of_word(error: Error, word: Option<usize>) -> Self {
        Self { error, word }
    }

    /// The libraries' messages count positions from 1, so those that have one are put anew.
    fn message(&self) -> String {
        use lpdec_field::Error::RepeatedPoint;
        use lpdec_grs::Error::{Field, RothSiegelPoint, ZeroPointAsTwist, ZeroTwist};
        let cause = match &self.error {
            Error::Coordinate { index, reason, .. } => format!("position {index}: {reason}"),
            Error::Code(Field(RepeatedPoint { value, first, second, .. })) => {
                format!("points[{first}] and points[{second}] are both {value}, but must differ")
            }
            Error::Code(ZeroTwist { index, .. }) => {
                format!("twists[{index}] is 0 mod q, which no twist may be")
            }
            Error::Code(ZeroPointAsTwist { index, .. }) => {
                format!("points[{index}] is 0 mod q, so the points cannot serve as twists")
            }
            Error::Code(RothSiegelPoint { index, .. }) => {
                format!("points[{index}] is 0 mod q, which the Roth–Siegel decoder cannot take")
            }
            other => other.to_string(),
        };
        match self.word {
            Some(word) => format!("word {word}: {cause}"),
            None => cause,
        }
    }

    fn out_of_reach(&self, py: Python<'_>) -> PyResult<PyErr> {
        let tolerance = match self.error {
            Error::ToleranceOutOfReach { reachable, .. } => reachable,
            _ => None,
        };
        let error = py.import("lpdec._errors")?.call_method1("OutOfReach", (self.message(),))?;
        error.setattr("radius", self.error.reachable_radius())?;
        error.setattr("tolerance", tolerance)?;
        error.setattr("word", self.word)?;
        Ok(PyErr::from_value(error))
    }
}

impl<E: Into<Error>> From<E> for Refusal {
    fn from(error: E) -> Self {
        Self::of_word(error.into(), None)
    }
}

impl From<Refusal> for PyErr {
    fn from(refusal: Refusal) -> Self {
        if refusal.error == NO_MEMORY {
            return PyMemoryError::new_err(
                "the outcomes do not fit the memory that the system allows; decode fewer words at a time",
            );
        } else if !refusal.error.is_limit() {
            return PyValueError::new_err(refusal.message());
        }
        Python::attach(|py| refusal.out_of_reach(py)).unwrap_or_else(|error| error)
    }
}
