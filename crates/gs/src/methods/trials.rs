//! Cheap guesses: the least reliable coordinates are erased (Forney) or flipped (Chase), and the
//! rest is decoded from its syndromes. Only the neighbour bound can prove what they find.

use lpdec_field::Field;

use super::Job;
use crate::certificate::{Input, Question, plausible_radius};
use crate::schedule::{Method, Search};
use crate::{Algorithm, Error};

/// The first trials erase more and more coordinates, in this many steps.
const ERASURE_STEPS: usize = 12;

/// The least time of a trial, whatever its decoder takes.
const LEAST_SECONDS: f64 = 5e-6;

/// The time of the first step of trials, and the time after which more seldom find anything.
const SECONDS: (f64, f64) = (2.5e-4, 0.02);

/// The time of the trials before an extent is covered in earnest.
const GUESS_SECONDS: f64 = 5e-4;

/// How many times as many errors trials put up with as one decoding does.
const GAIN: f64 = 1.25;

pub(super) struct Trials<'a, F: Field>(pub(super) &'a Job<'a, F>);

/// A fixed number in [0, 1) that looks random.
fn scattered(trial: usize, place: usize) -> f64 {
    let seed = ((trial as u64) << 32 | place as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mixed = (seed ^ seed >> 31).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    ((mixed ^ mixed >> 29).wrapping_mul(0x94d0_49bb_1331_11eb) >> 11) as f64 / (1_u64 << 53) as f64
}

/// The coordinates that are not erased, least reliable first. It is empty if all are alike.
fn doubtful(question: &Question) -> Vec<usize> {
    let sureness = |index: usize| match &question.input {
        Input::Hamming(word) | Input::Lp(word) => -word.offset(index).abs(),
        Input::Rows(rows) => rows.ranked_loss(index, 1),
    };
    let mut sorted: Vec<(f64, usize)> = question.present().map(|i| (sureness(i), i)).collect();
    sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
    if sorted.first().map(|first| first.0) == sorted.last().map(|last| last.0) {
        sorted.clear();
    }
    sorted.into_iter().map(|(_, index)| index).collect()
}

/// What the trial with this `number` does: the coordinates that it flips to their second symbol,
/// and all those that it erases.
fn pattern(question: &Question, doubtful: &[usize], number: usize) -> (Vec<usize>, Vec<usize>) {
    let checks = doubtful.len().saturating_sub(question.k);
    // An odd number of checks that are left would waste one.
    let erasing = |count: usize| (count + (checks - count) % 2).min(checks);
    let (mut flips, mut erasures) = (Vec::new(), question.erasures.clone());
    match number.checked_sub(ERASURE_STEPS) {
        None => erasures.extend(&doubtful[..erasing(checks * (number + 1) / ERASURE_STEPS)]),
        Some(later) if later % 2 == 0 => {
            let bits = (0..doubtful.len().min(32)).filter(|bit| (later / 2 + 1) >> bit & 1 == 1);
            flips.extend(bits.map(|bit| doubtful[bit]));
        }
        Some(_) => {
            let share = 0.5 + 0.5 * scattered(number, usize::MAX >> 33);
            let count = erasing((checks as f64 * share) as usize);
            let blurred = |(place, &index): (usize, &usize)| {
                ((place + 1) as f64 * (0.3 + scattered(number, place)), index)
            };
            let mut order: Vec<(f64, usize)> = doubtful.iter().enumerate().map(blurred).collect();
            order.select_nth_unstable_by(count.min(doubtful.len() - 1), |a, b| a.0.total_cmp(&b.0));
            erasures.extend(order[..count].iter().map(|&(_, index)| index));
        }
    }
    erasures.sort_unstable();
    (flips, erasures)
}

/// The trials on one word, in a fixed order. Each step triples their number.
struct Sequence<'a, F: Field> {
    job: &'a Job<'a, F>,
    /// It is worked out for the first trial.
    doubtful: Option<Vec<usize>>,
    /// The time of one trial.
    each: f64,
    done: usize,
    /// The number of all trials.
    most: usize,
}

impl<'a, F: Field> Sequence<'a, F> {
    /// Trials for at most `seconds` in all, unless every coordinate is as reliable as any other.
    fn new(job: &'a Job<'a, F>, seconds: f64) -> Option<Self> {
        let question = &job.context.question;
        question.word().is_none_or(|word| !word.is_integer()).then(|| {
            let each =
                (2.0 * job.tables.syndrome.seconds(question.erasures.len())).max(LEAST_SECONDS);
            let patterns = 4_f64.powi(question.present_count().min(30) as i32);
            let most = (seconds.min(job.context.max_seconds()) / each).min(patterns) as usize;
            Self { job, doubtful: None, each, done: 0, most }
        })
    }

    /// The number of trials after the next step.
    fn next_end(&self) -> usize {
        (3 * self.done).max((SECONDS.0 / self.each).ceil() as usize).min(self.most)
    }

    /// Goes on until `end` trials are done, or the question is settled.
    fn run(&mut self, end: usize) -> Result<(), Error> {
        let (job, context, question) = (self.job, self.job.context, &self.job.context.question);
        let doubtful = self.doubtful.get_or_insert_with(|| doubtful(question));
        if doubtful.is_empty() || self.done >= end {
            self.most = self.done;
            return Ok(());
        }
        let report = context.begin_light(Algorithm::Syndrome)?;
        // Enough erasures always give a codeword, which on pure noise would pass for a good guess.
        let plausible = plausible_radius(question);
        while self.done < end && !context.is_complete() {
            if let Some((algorithm, codeword)) =
                decode(job, pattern(question, doubtful, self.done))?
                && !job.contains(&codeword)
                && job.distance(&codeword).is_none_or(|distance| distance <= plausible)
            {
                let before = context.best.get();
                job.offer(algorithm, &codeword, None)?;
                if question.extent.is_some() || context.best.get() != before {
                    job.isolate(algorithm, &codeword);
                }
            }
            self.done += 1;
            if !report(self.done as f64 / end as f64) {
                return Err(Error::Cancelled);
            }
        }
        Ok(())
    }
}

/// A codeword, with the algorithm whose decoder found it.
type Found<E> = (Algorithm, Vec<E>);

/// Decodes the cheapest symbols with some `flips` and `erasures`. Without erasures, the Lee metric
/// corrects twice as many small errors, on the codes that have a decoder for it.
fn decode<F: Field>(
    job: &Job<F>,
    (flips, erasures): (Vec<usize>, Vec<usize>),
) -> Result<Option<Found<F::Element>>, Error> {
    let mut word = job.symbols.cheapest.clone();
    for &index in &flips {
        word[index] = job.symbols.ranked(index, 1).unwrap_or(word[index]);
    }
    let is_lee = erasures.is_empty() && !flips.is_empty() && job.context.question.lp().is_some();
    Ok(match is_lee.then(|| job.tables.roth_siegel().ok()).flatten() {
        Some(decoder) => decoder.codeword(&word)?.map(|found| (Algorithm::RothSiegel, found)),
        None => job
            .tables
            .syndrome
            .codeword(&word, &erasures)?
            .map(|found| (Algorithm::Syndrome, found)),
    })
}

impl<F: Field> Search for Sequence<'_, F> {
    fn next_seconds(&self) -> Option<f64> {
        (self.done < self.most).then(|| (self.next_end() - self.done) as f64 * self.each)
    }

    fn prospect(&self, _: f64) -> f64 {
        let (context, question) = (self.job.context, &self.job.context.question);
        let checks = question.present_count().saturating_sub(question.k) as f64;
        let is_lee = question.lp().is_some() && self.job.tables.roth_siegel().is_ok();
        context.distance_at(if is_lee { checks } else { GAIN * checks / 2.0 })
    }

    fn step(&mut self) -> Result<(), Error> {
        self.run(self.next_end())
    }
}

impl<F: Field> Method for Trials<'_, F> {
    /// With an extent no search follows, so a few trials run here.
    fn guess(&self) -> Result<(), Error> {
        let context = self.0.context;
        let applies = !context.is_stepped() && context.is_worth_guessing();
        let sequence = applies.then(|| Sequence::new(self.0, GUESS_SECONDS)).flatten();
        sequence.map_or(Ok(()), |mut sequence| sequence.run(sequence.most))
    }

    fn search(&self) -> Option<Box<dyn Search + '_>> {
        Some(Box::new(Sequence::new(self.0, SECONDS.1)?))
    }
}
