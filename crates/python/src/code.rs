//! A code: its encoder, its lattice, and its decoders.

use std::sync::Arc;

use lpdec_gs::Error;
use lpdec_gs::frontend::{AnyCode, limb_count};
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

use crate::arrays::{Flat, Limbs};
use crate::decoder::Decoder;
use crate::error::Refusal;
use crate::field::Field;
use crate::options::{self, Keywords};
use crate::outcomes::SizedDecoder;
use crate::pool::{self, Watch};

/// A generalized Reed-Solomon code.
#[pyclass(frozen, module = "lpdec._native")]
pub(crate) struct Code {
    code: Arc<dyn AnyCode>,
    /// The limbs of one symbol.
    width: usize,
}

/// The way from messages to codewords, or back.
type Map = fn(&dyn AnyCode, &[u64]) -> Result<Vec<u64>, Error>;

impl Code {
    /// The images under `map` of `rows` of `length` symbols.
    fn map(&self, py: Python<'_>, map: Map, length: usize, rows: Limbs) -> PyResult<Limbs> {
        let (code, size) = (self.code.clone(), length * self.width);
        pool::run_watched(py, None, move |watch| {
            let mut images = Limbs::default();
            for (index, row) in rows.0.chunks(size).enumerate().take_while(|_| watch.is_wanted()) {
                let word = (rows.0.len() > size).then_some(index);
                images.0.extend(map(&*code, row).map_err(|error| Refusal::of_word(error, word))?);
            }
            Ok(images)
        })
    }
}

/// The basis of the code's lattice, unless it does not fit in memory.
fn basis(code: &dyn AnyCode, width: usize, watch: &Watch) -> Option<Limbs> {
    let mut basis: Vec<u64> = Vec::new();
    basis.try_reserve_exact(code.length().checked_pow(2)?.checked_mul(width)?).ok()?;
    for entry in code.lattice_basis().take_while(|_| watch.is_wanted()).flatten() {
        basis.extend(entry.iter_u64_digits().chain(std::iter::repeat(0)).take(width));
    }
    Some(Flat(basis))
}

#[pymethods]
impl Code {
    #[new]
    fn new(py: Python<'_>, field: &Field, recipe: &Keywords<'_>) -> PyResult<Self> {
        let (field, recipe) = (field.0, options::recipe(recipe)?);
        pool::run(py, move || Ok(Self { code: recipe.build(&field)?, width: limb_count(&field) }))
    }

    fn points(&self) -> Limbs {
        Flat(self.code.points())
    }

    fn twists(&self) -> Limbs {
        Flat(self.code.twists())
    }

    /// The codewords of rows of k symbols.
    fn encode(&self, py: Python<'_>, messages: Limbs) -> PyResult<Limbs> {
        self.map(py, |code, message| code.encode(message), self.code.dimension(), messages)
    }

    /// The messages of rows of n symbols.
    fn unencode(&self, py: Python<'_>, codewords: Limbs) -> PyResult<Limbs> {
        self.map(py, |code, codeword| code.message(codeword), self.code.length(), codewords)
    }

    /// The n rows of the Construction-A basis.
    fn basis(&self, py: Python<'_>) -> PyResult<Limbs> {
        let (code, width) = (self.code.clone(), self.width);
        pool::run_watched(py, None, move |watch| Ok(basis(&*code, width, watch)))?
            .ok_or_else(|| PyMemoryError::new_err("the n × n basis does not fit in memory"))
    }

    fn decoder(&self, py: Python<'_>, settings: &Keywords<'_>) -> PyResult<Decoder> {
        let (settings, weights) = (options::settings(settings)?, options::weights(settings)?);
        let (code, width) = (self.code.clone(), self.width);
        pool::run(py, move || {
            Ok(Decoder(SizedDecoder {
                inner: code.decoder_with(&settings, weights)?,
                width,
                dimension: code.dimension(),
                length: code.length(),
            }))
        })
    }
}
