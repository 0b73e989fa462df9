//! A decoder: one word, a batch, soft input, and plans.

use std::sync::Arc;

use lpdec_gs::frontend::{self, AnyDecoder, Soft, Word, errors_to_other_codeword};
use lpdec_gs::{Error, Outcome, Progress, Target};
use pyo3::prelude::*;

use crate::arrays::{Flat, Limbs, Words};
use crate::error::{NO_MEMORY, Refusal};
use crate::figures::Dictionary;
use crate::options::{self, Keywords};
use crate::outcomes::{Outcomes, SizedDecoder};
use crate::pool::{self, Watch};

/// A batch is decoded in chunks, so that only one is unpacked at a time. A full chunk has about this
/// many symbols for each thread.
const CHUNK_SYMBOLS: usize = 1 << 16;

/// It has at least this many words for each, so that the threads end at about the same time.
const CHUNK_WORDS: usize = 32;

/// Chunks grow by this factor from a word a thread, so that a radius out of reach is refused early.
const CHUNK_GROWTH: usize = 8;

/// The words at the start of a batch that are checked for a wrong metric.
const HINTED_WORDS: usize = 256;

/// How a call treats its words.
#[derive(Clone, Copy, Debug, FromPyObject)]
#[pyo3(from_item_all)]
struct Handling {
    /// Whether the metric was left to its default, so that it may be the wrong one.
    hints: bool,
    /// Whether a word that fails leaves the others their outcomes.
    keeps: bool,
    /// Under a limit of the system's, the bytes that have to be free before each word.
    reserve: Option<usize>,
}

/// Soft input: row i has the next `counts[i]` of the symbols and their values.
#[derive(Debug, FromPyObject)]
#[pyo3(from_item_all)]
struct Rows {
    counts: Vec<usize>,
    symbols: Limbs,
    values: Flat<f64>,
}

/// A code with settings, and the tables that its decodes share.
#[pyclass(frozen, module = "lpdec._native")]
#[derive(Clone)]
pub(crate) struct Decoder(pub(crate) SizedDecoder);

/// What to decode to, unless no size is given.
fn target(size: &Keywords<'_>) -> PyResult<Option<Target>> {
    Ok(options::size(size)?.target().map_err(Refusal::from)?)
}

impl Decoder {
    /// A clone that stops once it is abandoned. For a lone word it reports each step, and gives advice.
    fn watched(&self, watch: &Arc<Watch>, is_lone: bool) -> Box<dyn AnyDecoder> {
        let watch = watch.clone();
        let watcher = move |progress: &Progress| {
            if is_lone {
                watch.report(progress.fraction());
            }
            watch.is_wanted()
        };
        self.0.inner.share(1, is_lone, Some(Box::new(watcher)))
    }

    /// Adds the `outcome` of the next word to `outcomes`.
    fn keep(
        &self,
        outcomes: &mut Outcomes,
        outcome: &Outcome<u64>,
        word: Option<&dyn Fn() -> Word>,
    ) -> Result<(), Refusal> {
        let index = outcomes.len();
        if let Some(word) = word.filter(|_| index < HINTED_WORDS && outcomes.hamming_hint.is_none())
        {
            let errors = errors_to_other_codeword(&*self.0.inner, &word(), outcome);
            outcomes.hamming_hint = errors.map(|errors| (index, errors));
        }
        outcomes.push(outcome)
    }

    fn batch(
        &self,
        words: &Words,
        target: Target,
        Handling { hints, keeps, reserve }: Handling,
        watch: &Arc<Watch>,
    ) -> Result<Outcomes, Refusal> {
        self.0.inner.check(target)?;
        let (decoder, threads) = (self.watched(watch, false), rayon::current_num_threads());
        let full = (CHUNK_SYMBOLS / words.length.max(1)).max(CHUNK_WORDS) * threads;
        let mut outcomes = Outcomes::new(self.0.clone());
        while outcomes.len() < words.count {
            let first = outcomes.len();
            let count =
                first.saturating_mul(CHUNK_GROWTH).clamp(threads, full).min(words.count - first);
            let word = |index: usize| {
                // Words are taken up in order, and each thread holds one.
                watch.report((first + index + 1).saturating_sub(threads) as f64);
                match watch.is_wanted() {
                    false => Err(Error::Cancelled),
                    true if !reserve.is_none_or(is_free) => Err(NO_MEMORY),
                    true => Ok(words.get(self.0.width, first + index)),
                }
            };
            for (index, result) in (first..).zip(decoder.decode_each(first, count, &word, target)) {
                let word = || words.get(self.0.width, index);
                match result {
                    Ok(outcome) => self.keep(&mut outcomes, &outcome, hints.then_some(&word))?,
                    Err(error) if keeps && error != Error::Cancelled => {
                        outcomes.push_failure(Refusal::of_word(error, Some(index)))?
                    }
                    Err(error) => return Err(Refusal::of_word(error, Some(index))),
                }
            }
        }
        Ok(outcomes)
    }
}

/// Whether the system would grant these `bytes` now. They are not touched.
fn is_free(bytes: usize) -> bool {
    let mut block = Vec::<u8>::new();
    let result = block.try_reserve_exact(bytes);
    std::hint::black_box(block);
    result.is_ok()
}

#[pymethods]
impl Decoder {
    fn decode(
        &self,
        py: Python<'_>,
        word: Words,
        size: &Keywords<'_>,
        handling: Handling,
        progress: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Outcomes> {
        let (decoder, target) = (self.clone(), target(size)?.unwrap_or_default());
        pool::run_watched(py, progress, move |watch| {
            let (mut outcomes, values) =
                (Outcomes::new(decoder.0.clone()), || word.get(decoder.0.width, 0));
            let outcome = decoder.watched(watch, true).decode_at(0, &values(), target)?;
            decoder.keep(&mut outcomes, &outcome, handling.hints.then_some(&values))?;
            outcomes.words = Some(word);
            Ok(outcomes)
        })
    }

    fn decode_batch(
        &self,
        py: Python<'_>,
        words: Words,
        size: &Keywords<'_>,
        handling: Handling,
        progress: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Outcomes> {
        let (decoder, target) = (self.clone(), target(size)?.unwrap_or_default());
        pool::run_watched(py, progress, move |watch| {
            let mut outcomes = decoder.batch(&words, target, handling, watch)?;
            outcomes.words = Some(words);
            Ok(outcomes)
        })
    }

    fn decode_soft(
        &self,
        py: Python<'_>,
        rows: Rows,
        tolerance: Option<f64>,
        log: bool,
        progress: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Outcomes> {
        let decoder = self.clone();
        let rows =
            frontend::Rows { counts: rows.counts, symbols: rows.symbols.0, values: rows.values.0 };
        pool::run_watched(py, progress, move |watch| {
            let likelihoods = if log { Soft::Logarithms } else { Soft::Likelihoods };
            let soft = tolerance.map_or(likelihoods, Soft::Weights);
            let outcome = decoder.watched(watch, true).decode_rows(0, &rows, soft)?;
            let mut outcomes = Outcomes::new(decoder.0);
            outcomes.push(&outcome).map(|()| outcomes)
        })
    }

    fn plan(&self, py: Python<'_>, size: &Keywords<'_>) -> PyResult<Dictionary> {
        let (decoder, target) = (self.clone(), target(size)?);
        pool::run_watched(py, None, move |watch| {
            Ok(Dictionary(decoder.watched(watch, false).plan_figures(target)?))
        })
    }
}
