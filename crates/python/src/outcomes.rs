//! The outcomes of a call. They stay in Rust until Python asks for one.

use std::sync::Arc;

use lpdec_gs::frontend::{AnyDecoder, outcome_figures};
use lpdec_gs::{Entry, Outcome};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;

use crate::arrays::{Flat, Limbs, Words};
use crate::figures::Dictionary;

/// A decoder, with the sizes that cut flat arrays into its symbols and messages.
#[derive(Clone)]
pub(crate) struct SizedDecoder {
    pub(crate) inner: Arc<dyn AnyDecoder>,
    /// The limbs of one symbol.
    pub(crate) width: usize,
    /// The symbols of a message.
    pub(crate) dimension: usize,
}

/// The list of one outcome. It becomes a dictionary.
#[derive(Debug, IntoPyObject)]
struct List {
    messages: Limbs,
    codewords: Limbs,
    distances: Option<Flat<f64>>,
    log_likelihoods: Option<Flat<f64>>,
    correlations: Option<Flat<f64>>,
    error_positions: Option<Vec<Flat<i64>>>,
    ties: usize,
    advised_effort: Option<f64>,
    advised_radius: Option<f64>,
}

/// The outcomes of some words, in their order.
#[pyclass(frozen, module = "lpdec._native")]
pub(crate) struct Outcomes {
    decoder: SizedDecoder,
    /// Soft input has none.
    words: Option<Words>,
    outcomes: Vec<Outcome<u64>>,
}

impl Outcomes {
    pub(crate) fn new(
        decoder: SizedDecoder,
        words: Option<Words>,
        outcomes: Vec<Outcome<u64>>,
    ) -> Self {
        Self { decoder, words, outcomes }
    }
}

#[pymethods]
impl Outcomes {
    /// The list of the outcome at `index`, and its other figures.
    fn record(&self, index: usize) -> PyResult<(List, Dictionary)> {
        let outcome = self
            .outcomes
            .get(index)
            .ok_or_else(|| PyIndexError::new_err(format!("no outcome {index}")))?;
        let symbols = |part: fn(&Entry<u64>) -> &[u64]| {
            Flat(Vec::from_iter(outcome.iter().map(part)).concat())
        };
        let figures = |figure: fn(&Entry<u64>) -> Option<f64>| {
            outcome.iter().map(figure).collect::<Option<_>>().map(Flat)
        };
        let word = self.words.as_ref().map(|words| words.get(self.decoder.width, index));
        let error_positions =
            word.and_then(|word| self.decoder.inner.rounded(&word).ok()).map(|word| {
                let positions = outcome.iter().map(|entry| word.error_positions(entry.codeword()));
                positions.map(|list| Flat(list.into_iter().map(|at| at as i64).collect())).collect()
            });
        let list = List {
            messages: symbols(Entry::message),
            codewords: symbols(Entry::codeword),
            distances: figures(Entry::distance),
            log_likelihoods: figures(Entry::log_likelihood),
            correlations: figures(Entry::correlation),
            error_positions,
            ties: outcome.best().len(),
            advised_effort: outcome.advice().map(|advice| advice.effort()),
            advised_radius: outcome.advice().and_then(|advice| advice.radius()),
        };
        Ok((list, Dictionary(outcome_figures(outcome))))
    }

    /// For all the words: the best messages or zeros, whether there is one, and whether it is proven.
    fn summary(&self) -> (Limbs, Flat<bool>, Flat<bool>) {
        let (mut messages, mut found, mut complete) = (Vec::new(), Vec::new(), Vec::new());
        let zeros = vec![0; self.decoder.dimension * self.decoder.width];
        for outcome in &self.outcomes {
            let best = outcome.list().first();
            messages.extend(best.map_or(&zeros[..], Entry::message));
            found.push(best.is_some());
            complete.push(outcome.is_complete());
        }
        (Flat(messages), Flat(found), Flat(complete))
    }
}
