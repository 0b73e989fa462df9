//! A decoder over a field that is known at run time.

use std::any::Any;
use std::fmt::Debug;
use std::sync::OnceLock;

use lpdec_field::{BigInt, Field};
use lpdec_grs::RothSiegel;
use lpdec_weights::Metric;

use super::figures::{Figures, plan_figures};
use super::symbols::{Rows, Word, elements, limbs};
use crate::decoder::Soft;
use crate::{Algorithm, Decoder, Entry, Error, Outcome, Progress, Received, Target};

/// A [progress callback](crate::Builder::progress).
pub type Watcher = Box<dyn Fn(&Progress) -> bool + Send + Sync>;

/// An outcome whose messages and codewords are limbs, or why there is none.
type Answer = Result<Outcome<u64>, Error>;

/// Gives the word with an index in a batch.
type Source<'a> = &'a (dyn Fn(usize) -> Result<Word, Error> + Sync);

/// A [`Decoder`], whatever its field. A method with the name of one of its own does the same on limbs.
#[allow(missing_docs)]
pub trait AnyDecoder: Debug + Send + Sync {
    fn metric(&self) -> Metric;
    fn algorithm(&self) -> Algorithm;
    fn max_work(&self, target: Target) -> f64;
    fn max_nodes(&self, target: Target) -> f64;
    fn check(&self, target: Target) -> Result<(), Error>;
    fn needs_integers(&self, target: Target) -> bool;
    fn decode_at(&self, position: usize, word: &Word, target: Target) -> Answer;
    fn errors(&self, word: &Word, entry: &Entry<u64>) -> Vec<Option<f64>>;
    fn error_values(&self, word: &Word, entry: &Entry<u64>) -> Vec<Option<BigInt>>;
    /// A clone that has one of `parts` shares of the memory, and perhaps a `watcher`. It gives
    /// [advice](Decoder::with_advice) if it `advises`.
    fn share(&self, parts: usize, advises: bool, watcher: Option<Watcher>) -> Box<dyn AnyDecoder>;
    /// [`Decoder::decode_batch_from`] for `count` words. The thread that takes one up asks `words`
    /// for it, by its index from 0.
    fn decode_each(
        &self,
        first: usize,
        count: usize,
        words: Source<'_>,
        target: Target,
    ) -> Vec<Answer>;
    /// Decodes soft input, as the word with the index `position` in a stream.
    fn decode_rows(&self, position: usize, rows: &Rows, soft: Soft) -> Answer;
    /// The codeword within half the minimum Hamming distance of a `word` of integers, if there is one.
    fn decode_errors(&self, word: &Word) -> Answer;
    /// The same values as a rounded word.
    fn rounded(&self, word: &Word) -> Result<Word, Error>;
    /// The figures of [`Decoder::plan`].
    fn plan_figures(&self, target: Option<Target>) -> Result<Figures, Error>;
}

/// A word of a batch, which is made when it is first looked at.
struct Pending<'a, F: Field> {
    field: &'a F,
    words: Source<'a>,
    index: usize,
    values: OnceLock<Result<Vec<Received<F::Element>>, Error>>,
}

impl<F: Field> AsRef<[Received<F::Element>]> for Pending<'_, F> {
    /// A word that cannot be made is empty, which the decoder refuses at once.
    fn as_ref(&self) -> &[Received<F::Element>] {
        let make = || (self.words)(self.index)?.unpack(self.field);
        self.values.get_or_init(make).as_deref().unwrap_or_default()
    }
}

fn on_limbs<F: Field>(field: &F, outcome: Outcome<F::Element>) -> Outcome<u64> {
    let mut outcome = Some(outcome);
    // The elements of a one-word field are limbs already.
    if let Some(same) = (&mut outcome as &mut dyn Any).downcast_mut().and_then(Option::take) {
        return same;
    }
    outcome.expect("it was not taken").map(|entry| entry.map(|symbols| limbs(field, symbols)))
}

impl<F: Field> AnyDecoder for Decoder<F> {
    fn metric(&self) -> Metric {
        self.metric()
    }

    fn algorithm(&self) -> Algorithm {
        self.algorithm()
    }

    fn max_work(&self, target: Target) -> f64 {
        self.max_work(target)
    }

    fn max_nodes(&self, target: Target) -> f64 {
        self.max_nodes(target)
    }

    fn check(&self, target: Target) -> Result<(), Error> {
        self.check(target)
    }

    fn needs_integers(&self, target: Target) -> bool {
        self.needs_integers(target)
    }

    fn decode_at(&self, position: usize, word: &Word, target: Target) -> Answer {
        let field = self.code().field();
        Ok(on_limbs(field, self.decode_at(position, &word.unpack(field)?, target)?))
    }

    fn errors(&self, word: &Word, entry: &Entry<u64>) -> Vec<Option<f64>> {
        let field = self.code().field();
        let entry = entry.map(|limbs| elements(field, limbs));
        self.errors(&word.unpack(field).unwrap_or_default(), &entry)
    }

    fn error_values(&self, word: &Word, entry: &Entry<u64>) -> Vec<Option<BigInt>> {
        let field = self.code().field();
        let entry = entry.map(|limbs| elements(field, limbs));
        self.error_values(&word.unpack(field).unwrap_or_default(), &entry)
    }

    fn share(&self, parts: usize, advises: bool, watcher: Option<Watcher>) -> Box<dyn AnyDecoder> {
        let decoder = self.with_memory_share(parts);
        let decoder = if advises { decoder.with_advice() } else { decoder };
        Box::new(match watcher {
            Some(watcher) => decoder.with_progress(watcher),
            None => decoder,
        })
    }

    fn decode_each(
        &self,
        first: usize,
        count: usize,
        words: Source<'_>,
        target: Target,
    ) -> Vec<Answer> {
        let field = self.code().field();
        let pending: Vec<Pending<F>> = (0..count)
            .map(|index| Pending { field, words, index, values: OnceLock::new() })
            .collect();
        let outcomes = self.decode_batch_from(first, &pending, target);
        let answer = |(outcome, word): (Result<_, Error>, Pending<F>)| {
            word.values.into_inner().transpose()?;
            Ok(on_limbs(field, outcome?))
        };
        outcomes.into_iter().zip(pending).map(answer).collect()
    }

    fn decode_rows(&self, position: usize, rows: &Rows, soft: Soft) -> Answer {
        let field = self.code().field();
        Ok(on_limbs(field, self.decode_rows(position, &rows.unpack(field), soft)?))
    }

    fn decode_errors(&self, word: &Word) -> Answer {
        let field = self.code().field();
        Ok(on_limbs(field, self.decode_errors(&word.unpack(field)?)?))
    }

    fn rounded(&self, word: &Word) -> Result<Word, Error> {
        Ok(Word::pack(self.code().field(), &word.unpack(self.code().field())?))
    }

    fn plan_figures(&self, target: Option<Target>) -> Result<Figures, Error> {
        let (plan, metric) = (self.plan(target)?, self.metric());
        let lee = (metric == Metric::LEE).then(|| RothSiegel::new(self.code()).ok()).flatten();
        Ok(plan_figures(&plan, metric, lee.map(|decoder| decoder.radius() as u64)))
    }
}
