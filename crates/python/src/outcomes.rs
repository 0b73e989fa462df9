//! The outcomes of a call. They stay in Rust until Python asks for one.

use lpdec_field::Field;
use lpdec_gs::{Decoder, Entry, Outcome};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;

use crate::limbs::{Flat, Limbs};
use crate::words::Words;

/// One outcome. It becomes a dictionary.
#[derive(Debug, IntoPyObject)]
struct Record {
    messages: Limbs,
    codewords: Limbs,
    distances: Option<Flat<f64>>,
    log_likelihoods: Option<Flat<f64>>,
    correlations: Option<Flat<f64>>,
    error_positions: Option<Vec<Flat<i64>>>,
    ties: usize,
    complete: bool,
    unique: bool,
    radius: Option<f64>,
    certified_radius: Option<f64>,
    certified_tolerance: Option<f64>,
    failure_bound: Option<f64>,
    algorithm: String,
    redundancy: usize,
    constraints: u64,
    list_bound: u64,
    work: f64,
}

/// For all the words: the best messages or zeros, whether there is one, and whether it is proven.
type Summary = (Limbs, Flat<bool>, Flat<bool>);

trait AnyOutcomes: Send + Sync {
    fn record(&self, index: usize) -> Option<Record>;
    fn summary(&self) -> Summary;
}

struct Decoded<F: Field> {
    decoder: Decoder<F>,
    /// Soft input has none.
    words: Option<Words>,
    outcomes: Vec<Outcome<F::Element>>,
}

impl<F: Field> AnyOutcomes for Decoded<F> {
    fn record(&self, index: usize) -> Option<Record> {
        let (outcome, field) = (self.outcomes.get(index)?, self.decoder.code().field());
        let (mut messages, mut codewords) = (Limbs::default(), Limbs::default());
        for entry in outcome {
            messages.extend(field, entry.message());
            codewords.extend(field, entry.codeword());
        }
        let figures = |figure: fn(&Entry<F::Element>) -> Option<f64>| {
            outcome.iter().map(figure).collect::<Option<_>>().map(Flat)
        };
        let word = self.words.as_ref().and_then(|words| words.get(field, index).ok());
        let error_positions = word.map(|word| {
            let positions = outcome.iter().map(|entry| self.decoder.error_positions(&word, entry));
            positions.map(|list| Flat(list.into_iter().map(|at| at as i64).collect())).collect()
        });
        Some(Record {
            messages,
            codewords,
            distances: figures(Entry::distance),
            log_likelihoods: figures(Entry::log_likelihood),
            correlations: figures(Entry::correlation),
            error_positions,
            ties: outcome.best().len(),
            complete: outcome.is_complete(),
            unique: outcome.is_unique(),
            radius: outcome.radius(),
            certified_radius: outcome.certified_radius(),
            certified_tolerance: outcome.tolerance(),
            failure_bound: outcome.failure_bound(),
            algorithm: outcome.algorithm().to_string(),
            redundancy: outcome.redundancy(),
            constraints: outcome.cost().constraints(),
            list_bound: outcome.cost().list_bound(),
            work: outcome.cost().work(),
        })
    }

    fn summary(&self) -> Summary {
        let (code, (mut messages, mut found, mut complete)) =
            (self.decoder.code(), Summary::default());
        let zeros = vec![code.field().zero(); code.dimension()];
        for outcome in &self.outcomes {
            let best = outcome.list().first();
            messages.extend(code.field(), best.map_or(&zeros, Entry::message));
            found.0.push(best.is_some());
            complete.0.push(outcome.is_complete());
        }
        (messages, found, complete)
    }
}

/// The outcomes of some words, in their order.
#[pyclass(frozen, module = "lpdec._native")]
pub(crate) struct Outcomes(Box<dyn AnyOutcomes>);

impl Outcomes {
    pub(crate) fn new<F: Field>(
        decoder: &Decoder<F>,
        words: Option<Words>,
        outcomes: Vec<Outcome<F::Element>>,
    ) -> Self {
        Self(Box::new(Decoded { decoder: decoder.clone(), words, outcomes }))
    }
}

#[pymethods]
impl Outcomes {
    fn record(&self, index: usize) -> PyResult<Record> {
        self.0.record(index).ok_or_else(|| PyIndexError::new_err(format!("no outcome {index}")))
    }

    fn summary(&self) -> Summary {
        self.0.summary()
    }
}
