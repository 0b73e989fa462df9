//! Field elements as they cross to and from Python.
//!
//! Each takes as many 64-bit *limbs* as q needs, least first, in one flat array.

use lpdec_field::{BigUint, Field};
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

/// Elements, limb by limb.
pub(crate) type Limbs = Flat<u64>;

/// The limbs of one element.
pub(crate) fn width<F: Field>(field: &F) -> usize {
    if F::WIDE { field.modulus().iter_u64_digits().len() } else { 1 }
}

/// The element with these `limbs`, mod q.
pub(crate) fn element<F: Field>(field: &F, limbs: &[u64]) -> F::Element {
    if let [limb] = limbs {
        return field.element(*limb);
    }
    let bytes: Vec<u8> = limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect();
    field.element_big(&BigUint::from_bytes_le(&bytes))
}

impl Limbs {
    pub(crate) fn of<F: Field>(field: &F, elements: &[F::Element]) -> Self {
        let mut limbs = Self::default();
        limbs.extend(field, elements);
        limbs
    }

    pub(crate) fn elements<F: Field>(&self, field: &F) -> Vec<F::Element> {
        self.0.chunks_exact(width(field)).map(|limbs| element(field, limbs)).collect()
    }

    pub(crate) fn extend<F: Field>(&mut self, field: &F, elements: &[F::Element]) {
        if !F::WIDE {
            return self.0.extend(elements.iter().map(|&x| field.to_u64(x).unwrap_or_default()));
        }
        let width = width(field);
        elements.iter().for_each(|&element| self.push(&field.to_big(element), width));
    }

    pub(crate) fn push(&mut self, integer: &BigUint, width: usize) {
        self.0.extend(integer.iter_u64_digits().chain(std::iter::repeat(0)).take(width));
    }
}
