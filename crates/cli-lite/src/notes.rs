//! What is worth saying about the answers of `decode` and `soft`, once in a run.

use std::sync::atomic::{AtomicBool, Ordering};

use lpdec_gs::frontend::{AnyCode, may_be_luck};
use lpdec_gs::{Algorithm, Outcome};

use crate::diagnostics::note;
use crate::output::number;

/// Says why the lists of `code` are long, if it holds the all-ones word. Every code with k = n does.
pub(crate) fn all_ones(code: &dyn AnyCode) {
    if code.dimension() < code.length() && code.contains_all_ones() {
        note(
            "this code holds the all-ones word, so each codeword has neighbours at δ = 1 and lists \
             are often longer than one; a code with --twists random is unlikely to hold it",
        );
    }
}

/// Something that is said at most once. No thread ever waits for another to say it.
#[derive(Default)]
pub(crate) struct Remark(AtomicBool);

impl Remark {
    /// Whether this is the first time that it `applies`.
    pub(crate) fn is_due(&self, applies: bool) -> bool {
        applies && !self.0.swap(true, Ordering::Relaxed)
    }

    /// Whether it has yet to be said.
    pub(crate) fn is_open(&self) -> bool {
        !self.0.load(Ordering::Relaxed)
    }

    /// Says `text` of the word with this `number`, the first time that it `applies`.
    pub(crate) fn make(&self, applies: bool, number: u64, text: &str) {
        if self.is_due(applies) {
            note(format_args!("word {number}: {text}"));
        }
    }
}

/// The remarks on answers that may not be what was sent.
#[derive(Default)]
pub(crate) struct Doubts {
    unchecked: Remark,
    luck: Remark,
    effort: Remark,
}

impl Doubts {
    pub(crate) fn wants_advice(&self) -> bool {
        self.effort.is_open()
    }

    /// Makes those that apply to this `word`. Luck matters only if the `outcome` `is_best`, and is
    /// not a list within a radius or a tolerance.
    pub(crate) fn raise(&self, word: u64, outcome: &Outcome<u64>, is_best: bool) {
        let text = "only k symbols count, so any values give a codeword and nothing was checked";
        self.unchecked.make(outcome.redundancy() == 0, word, text);
        if self.luck.is_due(is_best && outcome.redundancy() > 0 && may_be_luck(outcome)) {
            let chance = outcome.log2_chance().unwrap_or_default();
            note(format_args!(
                "word {word}: this answer may be luck: pure noise could have so good a codeword too \
                 (log2_chance {chance})"
            ));
        }
        if let Some(advice) = outcome.advice().filter(|_| self.effort.is_due(true)) {
            let gain = advice.radius().map_or("should give a proof".into(), |radius| {
                format!("would search further, to a radius of about {}", number(radius))
            });
            note(format_args!("word {word}: --effort {} {gain}", advice.effort()));
        }
    }
}

/// Notes each of `flags` that is given, and that `algorithm` has no use for.
pub(crate) fn ignored(algorithm: Algorithm, flags: impl IntoIterator<Item = (&'static str, bool)>) {
    for (flag, _) in flags.into_iter().filter(|&(_, is_given)| is_given) {
        let is_used = match algorithm {
            Algorithm::GuruswamiSudan => flag != "--max-nodes",
            Algorithm::Lattice | Algorithm::Syndrome | Algorithm::InformationSets => {
                flag == "--max-nodes"
            }
            Algorithm::Exhaustive => flag == "--max-work",
            Algorithm::RothSiegel => false,
            _ => true,
        };
        if !is_used {
            note(format_args!(
                "the {algorithm} algorithm ignores {flag}; --algorithm auto uses it"
            ));
        }
    }
}
