//! A prime field, and what needs no code: reading decimals, and adding noise.

use lpdec_field::{AnyField, with_field};
use lpdec_gs::Received;
use lpdec_gs::noise::Stream;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::error::Refusal;
use crate::options::Size;
use crate::pool;
use crate::words::Words;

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
        let parts = with_field!(self.0, |field| Received::parse(&field, text).map(|value| {
            (value.symbol().map(|symbol| symbol.to_string()).unwrap_or_default(), value.offset())
        }));
        parts.map_err(|error| PyValueError::new_err(error.to_string()))
    }

    /// `words` with noise, each from its own stream of `seed`.
    fn transmit(
        &self,
        py: Python<'_>,
        words: Words,
        metric: &str,
        size: Size,
        seed: u64,
    ) -> PyResult<Words> {
        let (any, noise) = (self.0, size.noise(metric.parse().map_err(Refusal::from)?)?);
        pool::run_watched(py, None, move |watch| {
            let mut received = Words::new(words.length);
            for index in (0..words.count).take_while(|_| watch.is_wanted()) {
                let mut stream = Stream::new(seed, index as u64);
                with_field!(any, |field| words
                    .get(&field, index)
                    .and_then(|word| stream.transmit(&field, &word, noise))
                    .map(|word| received.push(&field, &word)))
                .map_err(|error| Refusal::of_word(error, (words.count > 1).then_some(index)))?;
            }
            Ok(received)
        })
    }
}
