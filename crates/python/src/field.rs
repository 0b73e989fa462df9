//! A prime field, and what needs no code: reading decimals, and adding noise.

use lpdec_field::AnyField;
use lpdec_gs::frontend::{Word, integer, limb_count};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::Words;
use crate::error::Refusal;
use crate::options::{self, Keywords};
use crate::pool;

/// The field that a number, an expression or a name stands for.
#[pyclass(frozen, module = "lpdec._native")]
#[derive(Debug)]
pub(crate) struct Field(pub(crate) AnyField);

#[pymethods]
impl Field {
    #[new]
    fn new(text: &str) -> Result<Self, Refusal> {
        Ok(Self(text.parse()?))
    }

    /// q, in decimal.
    fn modulus(&self) -> String {
        self.0.to_string()
    }

    /// The symbol nearest to a finite decimal, in decimal, and the offset from it.
    fn split(&self, text: &str) -> PyResult<(String, f64)> {
        let value =
            Word::parse(&self.0, text).map_err(|error| PyValueError::new_err(error.to_string()))?;
        Ok((integer(value.symbol(0)).to_string(), value.real(0)))
    }

    /// `words` with noise, each from its own stream of `seed`.
    fn transmit(
        &self,
        py: Python<'_>,
        words: Words,
        metric: &str,
        size: &Keywords<'_>,
        seed: u64,
    ) -> PyResult<Words> {
        let metric = metric.parse().map_err(Refusal::from)?;
        let noise = options::size(size)?.noise(metric).map_err(Refusal::from)?;
        let (field, width) = (self.0, limb_count(&self.0));
        pool::run_watched(py, None, move |watch| {
            let mut received = Words::with_capacity(words.count, words.length, width);
            for index in (0..words.count).take_while(|_| watch.is_wanted()) {
                let word = words.get(width, index).transmit(&field, noise, seed, index as u64);
                let place = (words.count > 1).then_some(index);
                received.push(&word.map_err(|error| Refusal::of_word(error, place))?);
            }
            Ok(received)
        })
    }
}
