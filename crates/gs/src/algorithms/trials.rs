//! Cheap guesses: the least reliable coordinates are erased (Forney) or flipped (Chase), and the
//! rest is decoded from its syndromes. Only the neighbour bound can prove what they find.

use lpdec_field::Field;

use super::{Candidates, Context, Lattice};
use crate::certificate::{Evidence, Input};
use crate::{Algorithm, Cost, Error};

/// The first trials erase more and more coordinates, in this many steps.
const ERASURE_STEPS: usize = 12;

/// The least time of a trial, whatever its decoder takes.
const LEAST_SECONDS: f64 = 5e-6;

/// A codeword, with the algorithm that found it.
type Found<E> = (Algorithm, Vec<E>);

/// A sequence of trials on one word, which can be taken up again.
pub(crate) struct Trials<'a, F: Field> {
    context: &'a Context<'a, F>,
    /// The coordinates that are not erased, least reliable first. It is empty if all are alike.
    doubtful: Vec<usize>,
    done: usize,
}

/// A fixed number in [0, 1) that looks random.
fn scattered(trial: usize, place: usize) -> f64 {
    let seed = ((trial as u64) << 32 | place as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mixed = (seed ^ seed >> 31).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    ((mixed ^ mixed >> 29).wrapping_mul(0x94d0_49bb_1331_11eb) >> 11) as f64 / (1_u64 << 53) as f64
}

impl<'a, F: Field> Trials<'a, F> {
    /// The time after which more trials seldom find anything.
    pub(crate) const SECONDS: f64 = 0.02;

    pub(crate) fn new(context: &'a Context<'a, F>) -> Self {
        let question = &context.question;
        let sureness = |index: usize| match &question.input {
            Input::Word(word) => -word.values[index].offset().abs(),
            Input::Rows(rows) => rows.ranked_loss(index, 1),
        };
        let present =
            (0..question.hard.len()).filter(|i| question.erasures.binary_search(i).is_err());
        let mut sorted: Vec<(f64, usize)> = present.map(|index| (sureness(index), index)).collect();
        sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
        if sorted.first().map(|first| first.0) == sorted.last().map(|last| last.0) {
            sorted.clear();
        }
        Self { context, doubtful: sorted.into_iter().map(|(_, index)| index).collect(), done: 0 }
    }

    /// Goes on until the trials so far have taken `seconds`, or the question is settled.
    pub(crate) fn run(
        &mut self,
        seconds: f64,
        candidates: &mut Candidates<F>,
    ) -> Result<(), Error> {
        let (context, question) = (self.context, &self.context.question);
        let each = context.setup.tables.syndrome.seconds(question.erasures.len()) * 2.0;
        let patterns = 4_f64.powi(self.doubtful.len().min(30) as i32);
        let end = (seconds / each.max(LEAST_SECONDS)).min(patterns) as usize;
        if self.doubtful.is_empty() || self.done >= end || candidates.is_complete() {
            return Ok(());
        }
        let report =
            context.begin(Algorithm::Syndrome, Cost::default(), context.setup.base_bytes())?;
        // Enough erasures always give a codeword, which on pure noise would pass for a good guess.
        let plausible = Lattice::plausible_radius(context);
        while self.done < end && !candidates.is_complete() {
            if let Some((algorithm, codeword)) = self.trial(self.done)?
                && !candidates.contains(&codeword)
                && question.fit(&codeword).0.distance.is_none_or(|distance| distance <= plausible)
            {
                candidates.offer(algorithm, &codeword[..], None)?;
                if question.extent.is_some()
                    || candidates.best().is_some_and(|best| best.codeword == codeword)
                {
                    candidates.record(algorithm, Evidence::Neighbours(&codeword));
                }
            }
            self.done += 1;
            if !report(self.done as f64 / end as f64) {
                return Err(Error::Cancelled);
            }
        }
        Ok(())
    }

    fn trial(&self, number: usize) -> Result<Option<Found<F::Element>>, Error> {
        let (setup, question) = (self.context.setup, &self.context.question);
        let checks = self.doubtful.len().saturating_sub(setup.code.dimension());
        // An odd number of checks that are left would waste one.
        let erasing = |count: usize| (count + (checks - count) % 2).min(checks);
        let (mut word, mut erasures) = (question.hard.clone(), question.erasures.clone());
        match number.checked_sub(ERASURE_STEPS) {
            None => {
                erasures.extend(&self.doubtful[..erasing(checks * (number + 1) / ERASURE_STEPS)])
            }
            Some(later) if later % 2 == 0 => {
                let pattern = later / 2 + 1;
                for (_, &index) in self
                    .doubtful
                    .iter()
                    .take(32)
                    .enumerate()
                    .filter(|(bit, _)| pattern >> bit & 1 == 1)
                {
                    word[index] = question.symbol(index, 1).unwrap_or(word[index]);
                }
                if let Some(decoder) = setup
                    .roth_siegel()
                    .ok()
                    .filter(|_| erasures.is_empty() && question.word().is_some())
                {
                    return Ok(decoder
                        .codeword(&word)?
                        .map(|codeword| (Algorithm::RothSiegel, codeword)));
                }
            }
            Some(_) => {
                let count = erasing(
                    (checks as f64 * (0.5 + 0.5 * scattered(number, usize::MAX >> 33))) as usize,
                );
                let blurred = |(place, &index): (usize, &usize)| {
                    ((place + 1) as f64 * (0.3 + scattered(number, place)), index)
                };
                let mut order: Vec<(f64, usize)> =
                    self.doubtful.iter().enumerate().map(blurred).collect();
                order.select_nth_unstable_by(count.min(self.doubtful.len() - 1), |a, b| {
                    a.0.total_cmp(&b.0)
                });
                erasures.extend(order[..count].iter().map(|&(_, index)| index));
            }
        }
        erasures.sort_unstable();
        Ok(setup
            .tables
            .syndrome
            .codeword(&word, &erasures)?
            .map(|codeword| (Algorithm::Syndrome, codeword)))
    }
}
