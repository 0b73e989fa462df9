//! A decoder over any field: one word, a batch, soft input, and plans.

use std::sync::{Arc, OnceLock};

use lpdec_field::Field;
use lpdec_gs::{Error, Received, Target};
use pyo3::prelude::*;

use crate::error::Refusal;
use crate::limbs::{Flat, Limbs};
use crate::options::Size;
use crate::outcomes::Outcomes;
use crate::plan::Plan;
use crate::pool::{self, Watch};
use crate::words::Words;

/// A batch is decoded in chunks, so that only one is unpacked at a time. A full chunk has about this
/// many symbols for each thread.
const CHUNK_SYMBOLS: usize = 1 << 16;

/// It has at least this many words for each, so that the threads end at about the same time.
const CHUNK_WORDS: usize = 32;

/// Chunks grow by this factor from a word a thread, so that a radius out of reach is refused early.
const CHUNK_GROWTH: usize = 8;

/// Soft input: row i has the next `counts[i]` of the symbols and their values.
#[derive(Debug, FromPyObject)]
#[pyo3(from_item_all)]
struct Rows {
    counts: Vec<usize>,
    symbols: Limbs,
    values: Flat<f64>,
}

/// A word of a batch, which is unpacked by the thread that takes it up.
struct Packed<'a, F: Field> {
    field: &'a F,
    words: &'a Words,
    watch: &'a Watch,
    index: usize,
    unpacked: OnceLock<Result<Vec<Received<F::Element>>, Error>>,
}

impl<F: Field> AsRef<[Received<F::Element>]> for Packed<'_, F> {
    /// If it is not wanted or not sound, the word is empty, which the library refuses at once.
    fn as_ref(&self) -> &[Received<F::Element>] {
        if !self.watch.is_wanted() {
            return &[];
        }
        let unpack = || {
            // Words are taken up in order, and each thread holds one.
            self.watch.report((self.index + 1).saturating_sub(rayon::current_num_threads()) as f64);
            self.words.get(self.field, self.index)
        };
        self.unpacked.get_or_init(unpack).as_deref().unwrap_or_default()
    }
}

type Decoding = Result<Outcomes, Refusal>;

/// A [`lpdec_gs::Decoder`], whatever its field.
trait AnyDecoder: Send + Sync {
    fn one(&self, word: Words, target: Target, watch: &Arc<Watch>) -> Decoding;
    fn batch(&self, words: Words, target: Target, watch: &Arc<Watch>) -> Decoding;
    fn soft(&self, rows: &Rows, tolerance: Option<f64>, watch: &Arc<Watch>) -> Decoding;
    fn figures(&self, target: Option<Target>, watch: &Arc<Watch>) -> Result<Plan, Refusal>;
}

/// A clone of `decoder` that stops once it is abandoned. For a lone word it reports each step.
fn watched<F: Field>(
    decoder: &lpdec_gs::Decoder<F>,
    watch: &Arc<Watch>,
    is_lone: bool,
) -> lpdec_gs::Decoder<F> {
    let watch = watch.clone();
    decoder.with_progress(move |progress| {
        if is_lone {
            watch.report(progress.fraction());
        }
        watch.is_wanted()
    })
}

impl<F: Field> AnyDecoder for lpdec_gs::Decoder<F> {
    fn one(&self, word: Words, target: Target, watch: &Arc<Watch>) -> Decoding {
        let values = word.get(self.code().field(), 0)?;
        let outcome = watched(self, watch, true).decode(&values, target)?;
        Ok(Outcomes::new(self, Some(word), vec![outcome]))
    }

    fn batch(&self, words: Words, target: Target, watch: &Arc<Watch>) -> Decoding {
        self.check(target)?;
        let (decoder, field) = (watched(self, watch, false), self.code().field());
        let threads = rayon::current_num_threads();
        let full = (CHUNK_SYMBOLS / self.code().length()).max(CHUNK_WORDS) * threads;
        let mut outcomes = Vec::with_capacity(words.count);
        while outcomes.len() < words.count {
            let first = outcomes.len();
            let size = first.saturating_mul(CHUNK_GROWTH).clamp(threads, full);
            let packed =
                |index| Packed { field, words: &words, watch, index, unpacked: OnceLock::new() };
            let chunk: Vec<_> = (first..words.count.min(first + size)).map(packed).collect();
            let results = decoder.decode_batch_from(first, &chunk, target);
            for (result, word) in results.into_iter().zip(chunk) {
                let unsound = word.unpacked.into_inner().and_then(Result::err);
                let refusal = |error| Refusal::of_word(unsound.unwrap_or(error), Some(word.index));
                outcomes.push(result.map_err(refusal)?);
            }
        }
        Ok(Outcomes::new(self, Some(words), outcomes))
    }

    fn soft(&self, rows: &Rows, tolerance: Option<f64>, watch: &Arc<Watch>) -> Decoding {
        let symbols = rows.symbols.elements(self.code().field());
        let mut pairs = symbols.into_iter().zip(rows.values.0.iter().copied());
        let rows: Vec<Vec<_>> =
            rows.counts.iter().map(|&count| pairs.by_ref().take(count).collect()).collect();
        let decoder = watched(self, watch, true);
        let outcome = match tolerance {
            Some(tolerance) => decoder.decode_soft(&rows, tolerance),
            None => decoder.decode_likelihoods(&rows),
        }?;
        Ok(Outcomes::new(self, None, vec![outcome]))
    }

    fn figures(&self, target: Option<Target>, watch: &Arc<Watch>) -> Result<Plan, Refusal> {
        Plan::new(&watched(self, watch, false), target)
    }
}

/// A code with settings, and the tables that its decodes share.
#[pyclass(frozen, module = "lpdec._native")]
pub(crate) struct Decoder(Arc<dyn AnyDecoder>);

impl Decoder {
    pub(crate) fn new<F: Field>(decoder: lpdec_gs::Decoder<F>) -> Self {
        Self(Arc::new(decoder))
    }
}

#[pymethods]
impl Decoder {
    fn decode(
        &self,
        py: Python<'_>,
        word: Words,
        size: Size,
        progress: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Outcomes> {
        let (decoder, target) = (self.0.clone(), size.target()?.unwrap_or_default());
        pool::run_watched(py, progress, move |watch| decoder.one(word, target, watch))
    }

    fn decode_batch(
        &self,
        py: Python<'_>,
        words: Words,
        size: Size,
        progress: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Outcomes> {
        let (decoder, target) = (self.0.clone(), size.target()?.unwrap_or_default());
        pool::run_watched(py, progress, move |watch| decoder.batch(words, target, watch))
    }

    fn decode_soft(
        &self,
        py: Python<'_>,
        rows: Rows,
        tolerance: Option<f64>,
        progress: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Outcomes> {
        let decoder = self.0.clone();
        pool::run_watched(py, progress, move |watch| decoder.soft(&rows, tolerance, watch))
    }

    fn plan(&self, py: Python<'_>, size: Size) -> PyResult<Plan> {
        let (decoder, target) = (self.0.clone(), size.target()?);
        pool::run_watched(py, None, move |watch| decoder.figures(target, watch))
    }
}
