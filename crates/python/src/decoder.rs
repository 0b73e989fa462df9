//! A decoder: one input, a batch of them, and plans.

use std::sync::Arc;

use lpdec_gs::frontend::{AnyDecoder, Item, errors_to_other_codeword};
use lpdec_gs::{Error, Outcome, Progress};
use pyo3::prelude::*;

use crate::error::{NO_MEMORY, Refusal};
use crate::figures::Dictionary;
use crate::inputs::{Inputs, target};
use crate::options::Keywords;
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
    /// Whether there is one word, which is not part of a batch.
    lone: bool,
    /// Whether the metric was left to its default, so that it may be the wrong one.
    hints: bool,
    /// Whether a word that fails leaves the others their outcomes.
    keeps: bool,
    /// Under a limit of the system's, the bytes that have to be free before each word.
    reserve: Option<usize>,
}

/// A code with settings, and the tables that its decodes share.
#[pyclass(frozen, module = "lpdec._native")]
#[derive(Clone)]
pub(crate) struct Decoder(pub(crate) SizedDecoder);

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

    /// Adds the `outcome` of the next of the `inputs` to `outcomes`.
    fn keep(
        &self,
        outcomes: &mut Outcomes,
        outcome: &Outcome<u64>,
        inputs: &Inputs,
        hints: bool,
    ) -> Result<(), Refusal> {
        let index = outcomes.len();
        if hints
            && index < HINTED_WORDS
            && outcomes.hamming_hint.is_none()
            && let Item::Word(word, _) = inputs.get(&self.0, index)
        {
            let errors = errors_to_other_codeword(&*self.0.inner, &word, outcome);
            outcomes.hamming_hint = errors.map(|errors| (index, errors));
        }
        outcomes.push(outcome)
    }

    fn outcomes(
        &self,
        inputs: &Inputs,
        handling: Handling,
        watch: &Arc<Watch>,
    ) -> Result<Outcomes, Refusal> {
        let Handling { lone, hints, keeps, reserve } = handling;
        inputs.check(&*self.0.inner)?;
        let (decoder, mut outcomes) = (self.watched(watch, lone), Outcomes::new(self.0.clone()));
        if lone {
            let outcome = decoder.decode_at(0, &inputs.get(&self.0, 0))?;
            return self.keep(&mut outcomes, &outcome, inputs, hints).map(|()| outcomes);
        }
        let (threads, total) = (rayon::current_num_threads(), inputs.count(&self.0));
        let full = (CHUNK_SYMBOLS / self.0.length).max(CHUNK_WORDS) * threads;
        while outcomes.len() < total {
            let first = outcomes.len();
            let count = first.saturating_mul(CHUNK_GROWTH).clamp(threads, full).min(total - first);
            let item = |index: usize| {
                // Words are taken up in order, and each thread holds one.
                watch.report((first + index + 1).saturating_sub(threads) as f64);
                match watch.is_wanted() {
                    false => Err(Error::Cancelled),
                    true if !reserve.is_none_or(is_free) => Err(NO_MEMORY),
                    true => Ok(inputs.get(&self.0, first + index)),
                }
            };
            for (index, result) in (first..).zip(decoder.decode_each(first, count, &item)) {
                match result {
                    Ok(outcome) => self.keep(&mut outcomes, &outcome, inputs, hints)?,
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
        inputs: &Keywords<'_>,
        handling: Handling,
        progress: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Outcomes> {
        let (decoder, inputs) = (self.clone(), Inputs::new(inputs, self.0.length)?);
        pool::run_watched(py, progress, move |watch| {
            let mut outcomes = decoder.outcomes(&inputs, handling, watch)?;
            outcomes.words = inputs.into_words();
            Ok(outcomes)
        })
    }

    fn plan(&self, py: Python<'_>, size: &Keywords<'_>) -> PyResult<Dictionary> {
        let (decoder, target) = (self.clone(), target(size)?);
        pool::run_watched(py, None, move |watch| {
            Ok(Dictionary(decoder.watched(watch, false).plan_figures(target)?))
        })
    }
}
