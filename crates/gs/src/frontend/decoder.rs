//! A decoder over a field that is known at run time.

use std::any::Any;
use std::fmt::Debug;

use lpdec_field::{BigInt, Field};
use lpdec_grs::RothSiegel;
use lpdec_weights::{Channel, Metric};

use super::figures::{Figures, plan_figures};
use super::symbols::{Rows, Word, elements, limbs};
use crate::decoder::{Decode, Given, Soft};
use crate::{Algorithm, Decoder, Entry, Error, Outcome, Progress, Target};

/// A [progress callback](crate::Builder::progress).
pub type Watcher = Box<dyn Fn(&Progress) -> bool + Send + Sync>;

/// An outcome whose messages and codewords are limbs, or why there is none.
type Answer = Result<Outcome<u64>, Error>;

/// Gives the input with an index in a batch.
type Source<'a> = &'a (dyn Fn(usize) -> Result<Item, Error> + Sync);

/// The input of one decode.
#[derive(Clone, Debug)]
pub enum Item {
    /// A received word.
    Word(Word, Target),
    /// One with a standard deviation for each symbol, under channels that are otherwise like this one.
    Sigmas(Word, Channel, Vec<f64>),
    /// Soft input.
    Rows(Rows, Soft),
}

impl Item {
    /// The received word, if it has one.
    #[must_use]
    pub fn word(&self) -> Option<&Word> {
        if let Self::Word(word, _) | Self::Sigmas(word, ..) = self { Some(word) } else { None }
    }

    fn decoded<F: Field>(&self, field: &F, decode: Decode<F::Element>) -> Answer {
        let outcome = match self {
            Self::Word(word, target) => decode(Given::Word(&word.unpack(field)?, *target)),
            Self::Sigmas(word, like, sigmas) => {
                decode(Given::Channels(&word.unpack(field)?, &channels(word, *like, sigmas)?))
            }
            Self::Rows(rows, soft) => decode(Given::Rows(&rows.unpack(field), *soft)),
        };
        Ok(on_limbs(field, outcome?))
    }
}

/// A channel `like` this one for each of the `sigmas`. At an erasure of `word` any value will do.
fn channels(word: &Word, like: Channel, sigmas: &[f64]) -> Result<Vec<Channel>, Error> {
    let channel = |(index, &sigma): (usize, &f64)| match Channel::with_sigma(like.p(), sigma) {
        _ if word.real(index).is_nan() => Ok(like),
        Ok(own) => Ok(if like.is_discrete() { own.discrete() } else { own }),
        Err(error) => Err(Error::Coordinate { index, reason: error.to_string() }),
    };
    sigmas.iter().enumerate().map(channel).collect()
}

/// A [`Decoder`], whatever its field. A method with the name of one of its own does the same on limbs.
#[allow(missing_docs)]
pub trait AnyDecoder: Debug + Send + Sync {
    fn metric(&self) -> Metric;
    fn algorithm(&self) -> Algorithm;
    fn max_work(&self, target: Target) -> f64;
    fn max_nodes(&self, target: Target) -> f64;
    fn check(&self, target: Target) -> Result<(), Error>;
    fn needs_integers(&self, target: Target) -> bool;
    fn decode_at(&self, position: usize, item: &Item) -> Answer;
    fn errors(&self, word: &Word, entry: &Entry<u64>) -> Vec<Option<f64>>;
    fn error_values(&self, word: &Word, entry: &Entry<u64>) -> Vec<Option<BigInt>>;
    /// A clone that has one of `parts` shares of the memory, and perhaps a `watcher`. It gives
    /// [advice](Decoder::with_advice) if it `advises`.
    fn share(&self, parts: usize, advises: bool, watcher: Option<Watcher>) -> Box<dyn AnyDecoder>;
    /// [`Decoder::decode_batch_from`] for `count` inputs. The thread that takes one up asks `items`
    /// for it, by its index from 0.
    fn decode_each(&self, first: usize, count: usize, items: Source<'_>) -> Vec<Answer>;
    /// The codeword within half the minimum Hamming distance of a `word` of integers, if there is one.
    fn decode_errors(&self, word: &Word) -> Answer;
    /// The same values as a rounded word.
    fn rounded(&self, word: &Word) -> Result<Word, Error>;
    /// The figures of [`Decoder::plan`].
    fn plan_figures(&self, target: Option<Target>) -> Result<Figures, Error>;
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

    fn decode_at(&self, position: usize, item: &Item) -> Answer {
        item.decoded(self.code().field(), &|given| self.decode_given(position, given))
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

    fn decode_each(&self, first: usize, count: usize, items: Source<'_>) -> Vec<Answer> {
        self.decode_each(first, count, &|index, decode| {
            items(index)?.decoded(self.code().field(), decode)
        })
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
