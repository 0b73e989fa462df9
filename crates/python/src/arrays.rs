//! Symbols and received words as they cross to and from Python.
//!
//! A symbol takes as many 64-bit *limbs* as q needs, least first, in one flat array.

use lpdec_gs::frontend::Word;
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

/// A copy of a flat NumPy array, or a vector that becomes one.
#[derive(Debug, Default)]
pub(crate) struct Flat<T>(pub(crate) Vec<T>);

impl<'py, T: numpy::Element + Copy> FromPyObject<'_, 'py> for Flat<T> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Ok(Self(object.extract::<PyReadonlyArray1<T>>()?.as_slice()?.to_vec()))
    }
}

impl<'py, T: numpy::Element> IntoPyObject<'py> for Flat<T> {
    type Target = PyArray1<T>;
    type Output = Bound<'py, PyArray1<T>>;
    type Error = std::convert::Infallible;

    fn into_pyobject(self, py: Python<'py>) -> Result<Self::Output, Self::Error> {
        Ok(PyArray1::from_vec(py, self.0))
    }
}

/// Symbols, limb by limb.
pub(crate) type Limbs = Flat<u64>;

/// `count` words of one `length`. A value is a symbol plus a real number, and NaN is an erasure.
/// An array that is absent counts as zeros.
#[derive(Debug, FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Words {
    pub(crate) count: usize,
    pub(crate) length: usize,
    symbols: Option<Limbs>,
    reals: Option<Flat<f64>>,
}

impl Words {
    /// No words yet, but room for `count` of them, where a symbol has `width` limbs.
    pub(crate) fn with_capacity(count: usize, length: usize, width: usize) -> Self {
        let symbols = Some(Flat(Vec::with_capacity(count * length * width)));
        Self { count: 0, length, symbols, reals: Some(Flat(Vec::with_capacity(count * length))) }
    }

    pub(crate) fn push(&mut self, word: &Word) {
        self.count += 1;
        self.symbols.get_or_insert_default().0.extend(&word.symbols);
        let reals = &mut self.reals.get_or_insert_default().0;
        reals.extend(&word.reals);
        reals.resize(self.count * self.length, 0.0);
    }

    /// The word at `index`, where a symbol has `width` limbs.
    pub(crate) fn get(&self, width: usize, index: usize) -> Word {
        let (start, end) = (index * self.length, (index + 1) * self.length);
        let symbols = match &self.symbols {
            Some(symbols) => symbols.0[start * width..end * width].to_vec(),
            None => vec![0; self.length * width],
        };
        let reals = self.reals.as_ref().map_or_else(Vec::new, |reals| reals.0[start..end].to_vec());
        Word { width, symbols, reals }
    }
}
