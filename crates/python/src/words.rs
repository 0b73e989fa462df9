//! Received words as they cross to and from Python.

use lpdec_field::Field;
use lpdec_gs::{Error, Received, noise};
use pyo3::prelude::*;

use crate::limbs::{self, Flat, Limbs};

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
    /// No words yet.
    pub(crate) fn new(length: usize) -> Self {
        Self { count: 0, length, symbols: None, reals: None }
    }

    pub(crate) fn push<F: Field>(&mut self, field: &F, word: &[Received<F::Element>]) {
        let symbol = |value: &Received<_>| value.symbol().unwrap_or(field.zero());
        let real = |value: &Received<_>| value.symbol().map_or(f64::NAN, |_| value.offset());
        self.symbols
            .get_or_insert_default()
            .extend(field, &Vec::from_iter(word.iter().map(symbol)));
        self.reals.get_or_insert_default().0.extend(word.iter().map(real));
        self.count += 1;
    }

    pub(crate) fn get<F: Field>(
        &self,
        field: &F,
        index: usize,
    ) -> Result<Vec<Received<F::Element>>, Error> {
        let (width, start) = (limbs::width(field), index * self.length);
        let mut word = match &self.symbols {
            Some(symbols) => symbols.0[start * width..][..self.length * width]
                .chunks_exact(width)
                .map(|limbs| Received::exact(limbs::element(field, limbs)))
                .collect(),
            None => vec![Received::exact(field.zero()); self.length],
        };
        let reals = self.reals.as_ref().map_or(&[][..], |reals| &reals.0[start..]);
        for (value, &real) in word.iter_mut().zip(reals).filter(|&(_, &real)| real != 0.0) {
            *value =
                if real.is_nan() { Received::erased() } else { noise::add(field, *value, real)? };
        }
        Ok(word)
    }
}
