//! What a call decodes: words or soft input, in flat arrays, cut into one item at a time.

use lpdec_gs::frontend::{AnyDecoder, Item, Rows, Soft};
use lpdec_gs::{Error, Target};
use pyo3::prelude::*;

use crate::arrays::{Flat, Limbs, Words};
use crate::error::Refusal;
use crate::options::{self, Keywords, value};
use crate::outcomes::SizedDecoder;

/// The inputs of a call.
pub(crate) enum Inputs {
    /// Words, with their target. Under a channel they may have a row of deviations, or one each.
    Words(Words, Target, Option<Flat<f64>>),
    /// The rows of all words, and the first value of each word.
    Rows(Rows, Vec<usize>, Soft),
}

/// What to decode to, unless no size is given.
pub(crate) fn target(size: &Keywords<'_>) -> PyResult<Option<Target>> {
    Ok(options::size(size)?.target().map_err(Refusal::from)?)
}

impl Inputs {
    /// The inputs in a dictionary, for a code of this `length`.
    pub(crate) fn new(keywords: &Keywords<'_>, length: usize) -> PyResult<Self> {
        let soft = match value::<String>(keywords, "kind")?.as_str() {
            "words" => {
                let target = target(&keywords.get_item("size")?)?.unwrap_or_default();
                return Ok(Self::Words(
                    value(keywords, "words")?,
                    target,
                    value(keywords, "sigmas")?,
                ));
            }
            "weights" => Soft::Weights(value(keywords, "bound")?),
            "sets" => Soft::Sets(value(keywords, "bound")?),
            "logarithms" => Soft::Logarithms,
            _ => Soft::Likelihoods,
        };
        let (counts, symbols, values): (Flat<u64>, Limbs, Flat<f64>) = value(keywords, "rows")?;
        let counts = Vec::from_iter(counts.0.into_iter().map(|count| count as usize));
        let mut starts = vec![0];
        for word in counts.chunks(length) {
            starts.push(starts[starts.len() - 1] + word.iter().sum::<usize>());
        }
        Ok(Self::Rows(Rows { counts, symbols: symbols.0, values: values.0 }, starts, soft))
    }

    pub(crate) fn count(&self, decoder: &SizedDecoder) -> usize {
        match self {
            Self::Words(words, ..) => words.count,
            Self::Rows(rows, ..) => rows.counts.len() / decoder.length,
        }
    }

    /// Checks what does not depend on any one word.
    pub(crate) fn check(&self, decoder: &dyn AnyDecoder) -> Result<(), Error> {
        match self {
            Self::Words(_, target, _) => decoder.check(*target),
            Self::Rows(.., soft) => soft.check(Some(decoder.algorithm())),
        }
    }

    pub(crate) fn into_words(self) -> Option<Words> {
        if let Self::Words(words, ..) = self { Some(words) } else { None }
    }

    pub(crate) fn get(
        &self,
        &SizedDecoder { width, length, .. }: &SizedDecoder,
        index: usize,
    ) -> Item {
        match self {
            Self::Words(words, Target::Channel(channel), Some(Flat(sigmas))) => {
                let own = &sigmas[index * length % sigmas.len()..][..length];
                Item::Sigmas(words.get(width, index), *channel, own.to_vec())
            }
            Self::Words(words, target, _) => Item::Word(words.get(width, index), *target),
            Self::Rows(Rows { counts, symbols, values }, starts, soft) => {
                let (start, end) = (starts[index], starts[index + 1]);
                let (counts, symbols) = (
                    counts[index * length..][..length].to_vec(),
                    symbols[start * width..end * width].to_vec(),
                );
                Item::Rows(Rows { counts, symbols, values: values[start..end].to_vec() }, *soft)
            }
        }
    }
}
