//! Signs that an answer is not what was sent, for the command's notes and Python's warnings.

use super::{AnyDecoder, Word};
use crate::Outcome;

/// Above this `log2_chance`, a codeword may be luck.
const LUCK: f64 = -10.0;

/// Whether a word that has nothing to do with the code could well have as good a codeword.
#[must_use]
pub fn may_be_luck(outcome: &Outcome<u64>) -> bool {
    outcome.log2_chance().is_some_and(|chance| chance > LUCK)
}

/// For a `word` of integers whose `outcome` in an ℓp metric is in doubt: how many of its symbols
/// differ from a codeword that the Hamming metric would give, if that is plainly the better answer.
/// One large error is enough to hide a codeword in an ℓp metric.
#[must_use]
pub fn errors_to_other_codeword(
    decoder: &dyn AnyDecoder,
    word: &Word,
    outcome: &Outcome<u64>,
) -> Option<usize> {
    let is_sure = outcome.is_complete() && !outcome.list().is_empty() && !may_be_luck(outcome);
    if is_sure || outcome.redundancy() == 0 {
        return None;
    }
    let word = &decoder.rounded(word).ok().filter(Word::is_integer)?;
    let errors = |outcome: &Outcome<u64>| {
        outcome.list().first().map(|entry| word.error_positions(entry.codeword()).len())
    };
    let other = decoder.decode_errors(word).ok();
    if !outcome.is_complete() {
        let present = word.length() - word.reals.iter().filter(|real| real.is_nan()).count();
        let fewest = other.as_ref().and_then(errors).or(errors(outcome));
        return fewest.filter(|&errors| errors > 0 && 2 * errors < present);
    }
    let other = other.filter(|other| !may_be_luck(other))?;
    errors(&other).filter(|&fewest| errors(outcome) != Some(fewest))
}
