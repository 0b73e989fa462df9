//! The outcomes of a call. They stay in Rust, packed, until Python asks for one.

use std::sync::Arc;

use lpdec_gs::frontend::{AnyDecoder, Figure, Figures, outcome_figures};
use lpdec_gs::{Advice, Entry, Outcome};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;

use crate::arrays::{Flat, Limbs, Words};
use crate::error::{Refusal, no_memory};
use crate::figures::Dictionary;

/// A decoder, with the sizes that cut flat arrays into its symbols, messages and codewords.
#[derive(Clone)]
pub(crate) struct SizedDecoder {
    pub(crate) inner: Arc<dyn AnyDecoder>,
    /// The limbs of one symbol.
    pub(crate) width: usize,
    pub(crate) dimension: usize,
    pub(crate) length: usize,
}

/// A figure of an entry.
type Measure = fn(&Entry<u64>) -> Option<f64>;

/// The figures that entries may have, under Python's names for their arrays.
const MEASURES: [(&str, Measure); 4] = [
    ("distances", Entry::distance),
    ("log_likelihoods", Entry::log_likelihood),
    ("correlations", Entry::correlation),
    ("misses", |entry| entry.misses().map(|misses| misses as f64)),
];

/// The list of one outcome. It becomes a dictionary.
#[derive(Debug, IntoPyObject)]
struct List {
    messages: Limbs,
    codewords: Limbs,
    /// Those of the [`MEASURES`] that its entries have.
    measures: Vec<(&'static str, Flat<f64>)>,
    error_positions: Option<Vec<Flat<i64>>>,
    ties: usize,
    advised_effort: Option<f64>,
    advised_radius: Option<f64>,
}

/// What outcomes share with many others: their figures without the numbers, and which measures their
/// entries have.
type Form = (Figures, [bool; MEASURES.len()]);

/// The outcomes of some words, in their order.
///
/// Each is a run of `data`: the index of its form, its ties, its numbers that are not 0, and for each
/// entry its measures, its message and its codeword. A word that failed has an empty run.
#[pyclass(frozen, module = "lpdec._native")]
pub(crate) struct Outcomes {
    decoder: SizedDecoder,
    /// Soft input has none.
    pub(crate) words: Option<Words>,
    forms: Vec<Form>,
    data: Vec<u64>,
    ends: Vec<usize>,
    advice: Option<Advice>,
    failures: Vec<(usize, Refusal)>,
    /// A word, and how few of its symbols differ from a codeword that its outcome has missed.
    #[pyo3(get)]
    pub(crate) hamming_hint: Option<(usize, usize)>,
}

/// The bits of a `figure` that is a number other than 0. It is left as 1.
fn take_number(figure: &mut Figure) -> Option<u64> {
    match figure {
        Figure::Count(count @ 1..) => Some(std::mem::replace(count, 1)),
        Figure::Real(real) if *real != 0.0 => Some(std::mem::replace(real, 1.0).to_bits()),
        _ => None,
    }
}

impl Outcomes {
    pub(crate) fn new(decoder: SizedDecoder) -> Self {
        let (forms, data, ends, failures) = Default::default();
        Self { decoder, words: None, forms, data, ends, advice: None, failures, hamming_hint: None }
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    /// Appends `outcome`, if there is memory for it.
    pub(crate) fn push(&mut self, outcome: &Outcome<u64>) -> Result<(), Refusal> {
        let mut figures = outcome_figures(outcome);
        let numbers =
            Vec::from_iter(figures.iter_mut().filter_map(|(_, figure)| take_number(figure)));
        let first = outcome.list().first();
        let form = (figures, MEASURES.map(|(_, measure)| first.and_then(measure).is_some()));
        let place = self.forms.iter().position(|known| *known == form).unwrap_or_else(|| {
            self.forms.push(form);
            self.forms.len() - 1
        });
        let size = 2 + numbers.len() + outcome.list().len() * self.entry_size(place);
        // Doubling would take more than a tight limit leaves.
        if self.data.capacity() - self.data.len() < size {
            self.data.try_reserve_exact(size.max(self.data.len() / 8)).map_err(no_memory)?;
        }
        self.ends.try_reserve(1).map_err(no_memory)?;
        self.data.extend([place as u64, outcome.best().len() as u64].into_iter().chain(numbers));
        for entry in outcome {
            self.data.extend(
                MEASURES.iter().filter_map(|(_, measure)| measure(entry)).map(f64::to_bits),
            );
            self.data.extend(entry.message().iter().chain(entry.codeword()));
        }
        self.ends.push(self.data.len());
        self.advice = outcome.advice();
        Ok(())
    }

    /// Appends a word that failed, if there is memory for it.
    pub(crate) fn push_failure(&mut self, refusal: Refusal) -> Result<(), Refusal> {
        self.failures.try_reserve(1).and_then(|()| self.ends.try_reserve(1)).map_err(no_memory)?;
        self.failures.push((self.ends.len(), refusal));
        self.ends.push(self.data.len());
        Ok(())
    }

    fn entry_size(&self, form: usize) -> usize {
        let SizedDecoder { width, dimension, length, .. } = self.decoder;
        self.forms[form].1.iter().filter(|&&has| has).count() + (dimension + length) * width
    }

    fn run(&self, index: usize) -> Option<&[u64]> {
        let start = index.checked_sub(1).map_or(Some(&0), |before| self.ends.get(before))?;
        self.data.get(*start..*self.ends.get(index)?)
    }

    /// The form of the outcome at `index`, its ties, its numbers and its entries.
    fn parts(&self, index: usize) -> Option<(&Form, usize, &[u64], std::slice::Chunks<'_, u64>)> {
        let (&[place, ties], rest) = self.run(index)?.split_first_chunk()?;
        let form = &self.forms[place as usize];
        let is_number =
            |(_, figure): &&(_, Figure)| matches!(figure, Figure::Count(1) | Figure::Real(1.0));
        let (numbers, entries) = rest.split_at(form.0.iter().filter(is_number).count());
        Some((form, ties as usize, numbers, entries.chunks(self.entry_size(place as usize))))
    }

    /// The message and the codeword of an `entry`.
    fn symbols<'a>(&self, entry: &'a [u64]) -> (&'a [u64], &'a [u64]) {
        let SizedDecoder { width, dimension, length, .. } = self.decoder;
        entry[entry.len() - (dimension + length) * width..].split_at(dimension * width)
    }
}

#[pymethods]
impl Outcomes {
    /// The bytes in which the outcome at `index` is packed.
    fn size(&self, index: usize) -> usize {
        self.run(index).map_or(0, size_of_val)
    }

    /// The list of the outcome at `index`, and its other figures.
    fn record(&self, index: usize) -> PyResult<(List, Dictionary)> {
        let ((figures, has), ties, numbers, entries) = self
            .parts(index)
            .ok_or_else(|| PyIndexError::new_err(format!("no outcome {index}")))?;
        let (mut figures, mut numbers) = (figures.clone(), numbers.iter().copied());
        for (_, figure) in &mut figures {
            match figure {
                Figure::Count(count @ 1) => *count = numbers.next().unwrap_or_default(),
                Figure::Real(real @ 1.0) => {
                    *real = f64::from_bits(numbers.next().unwrap_or_default())
                }
                _ => {}
            }
        }
        let (messages, codewords): (Vec<_>, Vec<_>) =
            entries.clone().map(|entry| self.symbols(entry)).unzip();
        let word = self.words.as_ref().map(|words| words.get(self.decoder.width, index));
        let error_positions =
            word.and_then(|word| self.decoder.inner.rounded(&word).ok()).map(|word| {
                let positions = codewords.iter().map(|codeword| word.error_positions(codeword));
                positions.map(|list| Flat(list.into_iter().map(|at| at as i64).collect())).collect()
            });
        let names = MEASURES.iter().zip(has).filter(|(_, has)| **has).map(|((name, _), _)| *name);
        let column =
            |at: usize| Flat(entries.clone().map(|entry| f64::from_bits(entry[at])).collect());
        let list = List {
            messages: Flat(messages.concat()),
            codewords: Flat(codewords.concat()),
            measures: names.enumerate().map(|(at, name)| (name, column(at))).collect(),
            error_positions,
            ties,
            advised_effort: self.advice.map(|advice| advice.effort()),
            advised_radius: self.advice.and_then(|advice| advice.radius()),
        };
        Ok((list, Dictionary(figures)))
    }

    /// How many words failed.
    fn failure_count(&self) -> usize {
        self.failures.len()
    }

    /// Each word that failed, with its exception.
    fn failures(&self) -> Vec<(usize, PyErr)> {
        self.failures.iter().map(|(index, refusal)| (*index, refusal.clone().into())).collect()
    }

    /// For all the words: the best messages or zeros, whether there is one, and whether it is proven.
    fn summary(&self) -> (Limbs, Flat<bool>, Flat<bool>) {
        let zeros = vec![0; self.decoder.dimension * self.decoder.width];
        let mut messages = Vec::with_capacity(self.len() * zeros.len());
        let (mut found, mut complete) =
            (Vec::with_capacity(self.len()), Vec::with_capacity(self.len()));
        for parts in (0..self.len()).map(|index| self.parts(index)) {
            let is_complete = |((figures, _), ..): &(&Form, _, _, _)| {
                figures.contains(&("complete", Figure::Flag(true)))
            };
            complete.push(parts.as_ref().is_some_and(is_complete));
            let best = parts.and_then(|(.., mut entries)| entries.next());
            messages.extend(best.map_or(&zeros[..], |entry| self.symbols(entry).0));
            found.push(best.is_some());
        }
        (Flat(messages), Flat(found), Flat(complete))
    }
}
