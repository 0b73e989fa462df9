//! What is worth saying about the answers of `decode` and `soft`, once in a run.

use std::sync::atomic::{AtomicBool, Ordering};

use lpdec_gs::Algorithm;

use crate::diagnostics::note;

/// Why the lists of a plain Reed-Solomon code are long.
pub(crate) const ALL_ONES: &str = "this code holds the all-ones word, so each codeword has neighbours at δ = 1 \
    and lists are often longer than one; a code with --twists points keeps its words far apart";

/// Something that is said at most once. No thread ever waits for another to say it.
#[derive(Default)]
pub(crate) struct Remark(AtomicBool);

impl Remark {
    /// Whether this is the first time that it `applies`.
    pub(crate) fn is_due(&self, applies: bool) -> bool {
        applies && !self.0.swap(true, Ordering::Relaxed)
    }

    /// Says `text` of the word with this `number`, the first time that it `applies`.
    pub(crate) fn make(&self, applies: bool, number: u64, text: &str) {
        if self.is_due(applies) {
            note(format_args!("word {number}: {text}"));
        }
    }

    /// The remark on a word with no `redundancy`.
    pub(crate) fn unchecked(&self, redundancy: usize, number: u64) {
        let text = "only k symbols count, so any values give a codeword and nothing was checked";
        self.make(redundancy == 0, number, text);
    }
}

/// Notes each of `flags` that is given, and that `algorithm` has no use for.
pub(crate) fn ignored(algorithm: Algorithm, flags: impl IntoIterator<Item = (&'static str, bool)>) {
    for (flag, _) in flags.into_iter().filter(|&(_, is_given)| is_given) {
        let is_used = match algorithm {
            Algorithm::GuruswamiSudan => flag != "--max-nodes",
            Algorithm::Lattice | Algorithm::Syndrome => flag == "--max-nodes",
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
