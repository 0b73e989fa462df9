//! A decoder: one word, a batch, soft input, and plans.

use std::sync::Arc;

use lpdec_gs::frontend::{self, AnyDecoder};
use lpdec_gs::{Error, Outcome, Progress, Target};
use pyo3::prelude::*;

use crate::arrays::{Flat, Limbs, Words};
use crate::error::Refusal;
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

    fn batch(
        &self,
        words: &Words,
        target: Target,
        watch: &Arc<Watch>,
    ) -> Result<Vec<Outcome<u64>>, Refusal> {
        self.0.inner.check(target)?;
        let (decoder, threads) = (self.watched(watch, false), rayon::current_num_threads());
        let full = (CHUNK_SYMBOLS / words.length.max(1)).max(CHUNK_WORDS) * threads;
        let mut outcomes = Vec::with_capacity(words.count);
        while outcomes.len() < words.count {
            let first = outcomes.len();
            let count =
                first.saturating_mul(CHUNK_GROWTH).clamp(threads, full).min(words.count - first);
            let word = |index: usize| {
                // Words are taken up in order, and each thread holds one.
                watch.report((first + index + 1).saturating_sub(threads) as f64);
                watch
                    .is_wanted()
                    .then(|| words.get(self.0.width, first + index))
                    .ok_or(Error::Cancelled)
            };
            for (index, result) in (first..).zip(decoder.decode_each(first, count, &word, target)) {
                outcomes.push(result.map_err(|error| Refusal::of_word(error, Some(index)))?);
            }
        }
        Ok(outcomes)
    }
}

#[pymethods]
impl Decoder {
    fn decode(
        &self,
        py: Python<'_>,
        word: Words,
        size: &Keywords<'_>,
        progress: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Outcomes> {
        let (decoder, target) = (self.clone(), target(size)?.unwrap_or_default());
        pool::run_watched(py, progress, move |watch| {
            let outcome =
                decoder.watched(watch, true).decode_at(0, &word.get(decoder.0.width, 0), target)?;
            Ok(Outcomes::new(decoder.0, Some(word), vec![outcome]))
        })
    }

    fn decode_batch(
        &self,
        py: Python<'_>,
        words: Words,
        size: &Keywords<'_>,
        progress: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Outcomes> {
        let (decoder, target) = (self.clone(), target(size)?.unwrap_or_default());
        pool::run_watched(py, progress, move |watch| {
            let outcomes = decoder.batch(&words, target, watch)?;
            Ok(Outcomes::new(decoder.0, Some(words), outcomes))
        })
    }

    fn decode_soft(
        &self,
        py: Python<'_>,
        rows: Rows,
        tolerance: Option<f64>,
        progress: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Outcomes> {
        let decoder = self.clone();
        let rows =
            frontend::Rows { counts: rows.counts, symbols: rows.symbols.0, values: rows.values.0 };
        pool::run_watched(py, progress, move |watch| {
            let outcome = decoder.watched(watch, true).decode_rows(&rows, tolerance)?;
            Ok(Outcomes::new(decoder.0, None, vec![outcome]))
        })
    }

    fn plan(&self, py: Python<'_>, size: &Keywords<'_>) -> PyResult<Dictionary> {
        let (decoder, target) = (self.clone(), target(size)?);
        pool::run_watched(py, None, move |watch| {
            Ok(Dictionary(decoder.watched(watch, false).plan_figures(target)?))
        })
    }
}
