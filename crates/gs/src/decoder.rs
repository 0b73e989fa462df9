//! The public decoder. A call goes down these files in order, and then to the scheduler.
//!
//! | File | Job |
//! | --- | --- |
//! | `builder.rs` | Collects the settings |
//! | `soft.rs` | Has the calls that take soft input in place of a word |
//! | `batch.rs` | Runs many words within one limit on memory |
//! | `backend.rs` | Leads from the caller's field to the decoder that is compiled for it |
//! | `input.rs` | Checks the input, and makes it a question |
//! | `plan.rs` | Works out reach and cost in place of decoding |

mod backend;
mod batch;
mod builder;
mod input;
mod plan;
mod soft;

use std::sync::Arc;

use lpdec_field::{BigInt, Field};
use lpdec_grs::Code;
use lpdec_weights::Metric;

use self::backend::Backend;
pub use self::builder::Builder;
pub(crate) use self::input::Given;
pub use self::input::Soft;
pub use self::plan::Plan;
use crate::progress::Callback;
use crate::schedule::{Call, Scheduler};
use crate::settings::Settings;
use crate::shape::Support;
use crate::{Algorithm, Cost, Entry, Error, Outcome, Progress, Received, Target};

/// Decodes one input.
pub(crate) type Decode<'a, E> = &'a dyn Fn(Given<E>) -> Result<Outcome<E>, Error>;

/// Passes the input with an index to a decode.
type Each<'a, E, T> = &'a (dyn Fn(usize, Decode<E>) -> Result<T, Error> + Sync);

/// A list decoder for one code. Build it once and share it: it is `Sync`, and its results depend on
/// nothing but their arguments. Clones are cheap, and share their tables.
///
/// ```
/// use lpdec_gs::{Code, Decoder, Metric, Prime, Target};
///
/// let code = Code::new(Prime::new(17)?, 8, 2)?.with_point_twists()?;
/// let decoder = Decoder::new(&code, Metric::EUCLIDEAN);
/// let word = decoder.receive(&[7.4, 0.1, 16.8, 1.3, 6.2, -0.6, 14.9, 15.4])?;
/// let outcome = decoder.decode(&word, Target::Nearest)?;
/// assert_eq!(outcome.list()[0].message(), [5, 2]);
/// assert!(outcome.is_complete());
/// # Ok::<(), lpdec_gs::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Decoder<F: Field> {
    code: Code<F>,
    settings: Settings,
    backend: Arc<dyn Backend<F::Element>>,
    /// The bytes that one decode may hold: the limit, or a share of it.
    memory: u64,
}

impl<F: Field> Decoder<F> {
    /// The decoder for `code` in `metric`, with the default settings.
    #[must_use]
    pub fn new(code: &Code<F>, metric: Metric) -> Self {
        Self::with_settings(code.clone(), Settings::new(metric))
    }

    fn with_settings(code: Code<F>, settings: Settings) -> Self {
        Self { backend: backend::backend(&code), code, memory: settings.max_memory, settings }
    }

    fn call(&self, position: usize) -> Call<'_> {
        Call { settings: &self.settings, position, memory: self.memory }
    }

    fn answer(&self, call: Call, given: Given<F::Element>) -> Result<Outcome<F::Element>, Error> {
        self.backend.run(call, given, &mut |scheduler| scheduler.answer())
    }

    /// What `inquiry` makes of the question of `word` under `algorithm`, without decoding it.
    fn ask<T>(
        &self,
        algorithm: Algorithm,
        (word, target): (&[Received<F::Element>], Target),
        inquiry: &dyn Fn(&Scheduler) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let (settings, mut answer) = (&self.settings.under(algorithm), None);
        self.backend.run(
            Call { settings, ..self.call(0) },
            Given::Word(word, target),
            &mut |scheduler| {
                answer = Some(inquiry(scheduler)?);
                Ok(None)
            },
        )?;
        Ok(answer.expect("the backend runs its task"))
    }

    /// A clone with another [progress callback](crate::Builder::progress).
    #[must_use]
    pub fn with_progress(
        &self,
        callback: impl Fn(&Progress) -> bool + Send + Sync + 'static,
    ) -> Self {
        let mut clone: Self = self.clone();
        clone.settings.progress = Some(Callback(Arc::new(callback)));
        clone
    }

    /// A clone whose unproven outcomes have [advice](Outcome::advice) on the effort that would do
    /// more. Working it out can take tens of milliseconds a word, so it is off otherwise.
    #[must_use]
    pub fn with_advice(&self) -> Self {
        let mut clone: Self = self.clone();
        clone.settings.advises = true;
        clone
    }

    /// A clone for one of `parts` decodes that run side by side and share the limit on memory.
    ///
    /// Its results are the same, except that a decode that needs more than its share ends with
    /// [`Error::MemoryLimit`] before it allocates. The caller then repeats that one with fewer
    /// parts, as [`Self::decode_batch`] does.
    #[must_use]
    pub fn with_memory_share(&self, parts: usize) -> Self {
        Self { memory: self.settings.max_memory / parts.max(1) as u64, ..self.clone() }
    }

    /// The code.
    #[must_use]
    pub fn code(&self) -> &Code<F> {
        &self.code
    }

    /// The metric.
    #[must_use]
    pub fn metric(&self) -> Metric {
        self.settings.metric
    }

    /// The algorithm that was named, or that the settings imply.
    #[must_use]
    pub fn algorithm(&self) -> Algorithm {
        self.settings.algorithm()
    }

    /// The limit on work under `target`. Unless it or the effort was set, it is
    /// [`DEFAULT_MAX_WORK`](crate::DEFAULT_MAX_WORK) for a radius.
    /// For the nearest codeword and for a channel it is then what gives up on pure noise within
    /// seconds, which is less over a wide field or for a long code.
    #[must_use]
    pub fn max_work(&self, target: Target) -> f64 {
        self.backend.shape().max_work(&self.settings, target.is_stepped())
    }

    /// The limit on nodes under `target`. Unless it or the effort was set, it is
    /// [`DEFAULT_MAX_NODES`](crate::DEFAULT_MAX_NODES) for a radius, and else what gives up on pure
    /// noise within seconds.
    #[must_use]
    pub fn max_nodes(&self, target: Target) -> f64 {
        self.settings.max_nodes(target.is_stepped())
    }

    /// Checks that the settings cover `target`, as each decode does. A program can call it before
    /// it reads any word.
    ///
    /// # Errors
    /// If a radius is negative or not finite, or the rule, the algorithm or an option does not apply.
    pub fn check(&self, target: Target) -> Result<(), Error> {
        self.settings.check_target(target, self.backend.shape().q, self.code().length())
    }

    /// Whether only words of integers are taken under `target`, as in the Hamming metric.
    #[must_use]
    pub fn needs_integers(&self, target: Target) -> bool {
        self.settings.needs_integers(target).is_some()
    }

    /// The received word with these real `values`, taken mod q.
    ///
    /// # Errors
    /// If a value is infinite or NaN.
    pub fn receive(&self, values: &[f64]) -> Result<Vec<Received<F::Element>>, Error> {
        let receive = |(index, &value): (usize, &f64)| {
            Received::from_real(self.code().field(), value)
                .map_err(|error| Error::Coordinate { index, reason: error.to_string() })
        };
        values.iter().enumerate().map(receive).collect()
    }

    /// Decodes one word. Large searches use rayon's current thread pool.
    ///
    /// # Errors
    /// As [`Self::check`]; if the word does not have n valid coordinates, or has more than n − k
    /// erasures and outliers; if the radius is out of reach, unless under best effort; on cancellation.
    pub fn decode(
        &self,
        word: &[Received<F::Element>],
        target: Target,
    ) -> Result<Outcome<F::Element>, Error> {
        self.decode_at(0, word, target)
    }

    /// Decodes each of `words` on rayon's current thread pool, and returns the results in order.
    ///
    /// Their complete lists are those of [`Self::decode`]. A later word may get its list from
    /// another algorithm, whose set-up only pays over many words. The limit on memory holds for all
    /// the words in progress together. Separate calls on several threads need
    /// [`Self::with_memory_share`] for that.
    pub fn decode_batch<W>(
        &self,
        words: &[W],
        target: Target,
    ) -> Vec<Result<Outcome<F::Element>, Error>>
    where
        W: AsRef<[Received<F::Element>]> + Sync,
    {
        self.decode_batch_from(0, words, target)
    }

    /// [`Self::decode_batch`] for a later part of a batch, whose first word has the index `first`.
    pub fn decode_batch_from<W>(
        &self,
        first: usize,
        words: &[W],
        target: Target,
    ) -> Vec<Result<Outcome<F::Element>, Error>>
    where
        W: AsRef<[Received<F::Element>]> + Sync,
    {
        self.decode_each(first, words.len(), &|index, decode| {
            decode(Given::Word(words[index].as_ref(), target))
        })
    }

    /// Decodes `count` inputs as a batch. `each` is given the index of one, and passes it to a decode.
    pub(crate) fn decode_each<T: Send + Sync>(
        &self,
        first: usize,
        count: usize,
        each: Each<F::Element, T>,
    ) -> Vec<Result<T, Error>> {
        let limit = self.settings.max_memory;
        let least = self.backend.shape().cost_of(&self.settings, 0, Support::Any).memory;
        batch::side_by_side(count, (limit / least.max(1)) as usize, &|index, workers| {
            let call =
                Call { memory: limit / workers as u64, ..self.call(first.saturating_add(index)) };
            each(index, &|given| self.answer(call, given))
        })
    }

    /// [`Self::decode`] for the word with the index `position` in a stream, as a batch would decode it.
    ///
    /// # Errors
    /// As [`Self::decode`].
    pub fn decode_at(
        &self,
        position: usize,
        word: &[Received<F::Element>],
        target: Target,
    ) -> Result<Outcome<F::Element>, Error> {
        self.decode_given(position, Given::Word(word, target))
    }

    /// Decodes any input, as the word with the index `position` in a stream.
    pub(crate) fn decode_given(
        &self,
        position: usize,
        given: Given<F::Element>,
    ) -> Result<Outcome<F::Element>, Error> {
        self.answer(self.call(position), given)
    }

    /// The codeword within half the minimum Hamming distance of a `word` of integers, if there is one.
    pub(crate) fn decode_errors(
        &self,
        word: &[Received<F::Element>],
    ) -> Result<Outcome<F::Element>, Error> {
        let own = Settings::new(Metric::HAMMING).under(Algorithm::Syndrome);
        let settings = &Settings { max_memory: self.settings.max_memory, ..own };
        let present = word.iter().filter(|value| value.symbol().is_some()).count();
        let half = present.saturating_sub(self.code.dimension()) / 2;
        self.answer(
            Call { settings, ..self.call(0) },
            Given::Word(word, Target::Radius(half as f64)),
        )
    }

    /// What this decoder can do, and what the radius of `target` would cost, if one is given.
    ///
    /// ```
    /// use lpdec_gs::{Code, Decoder, Metric, Prime, Target};
    ///
    /// let code = Code::new(Prime::new(17)?, 16, 4)?;
    /// let plan = Decoder::new(&code, Metric::EUCLIDEAN).plan(Some(Target::Delta(1.0)))?;
    /// assert!(plan.is_within_limits());
    /// assert!(plan.optimal_limit_delta() > plan.paper_limit_delta());
    /// # Ok::<(), lpdec_gs::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::check`], and if the target has no radius.
    pub fn plan(&self, target: Option<Target>) -> Result<Plan, Error> {
        let (asked, zero) = (target.unwrap_or(Target::Radius(0.0)), self.code.field().zero());
        let is_integer = self.needs_integers(asked);
        let offsets =
            plan::typical_offsets(self.backend.shape(), &self.settings, asked, is_integer)?;
        let word = Vec::from_iter(offsets.into_iter().map(|offset| Received::new(zero, offset)));
        let bound = self.code.min_distance_bound(crate::certificate::norm(self.metric()));
        self.ask(Algorithm::Auto, (&word, asked), &|scheduler| {
            plan::plan(scheduler, target, is_integer, bound)
        })
    }

    /// Exactly what interpolation would spend on `word`, for a target with a radius.
    ///
    /// # Errors
    /// As [`Self::plan`] and [`Self::decode`]. A radius that interpolation does not reach is an
    /// error, even under best effort.
    pub fn cost(&self, word: &[Received<F::Element>], target: Target) -> Result<Cost, Error> {
        self.ask(Algorithm::GuruswamiSudan, (word, target), &plan::cost)
    }

    /// The seconds that this decoder's algorithm quotes for a target with a radius, unless that is
    /// out of its reach. Not part of the stable interface.
    ///
    /// # Errors
    /// As [`Self::decode`].
    #[doc(hidden)]
    pub fn quote(
        &self,
        word: &[Received<F::Element>],
        target: Target,
    ) -> Result<Option<f64>, Error> {
        self.ask(self.algorithm(), (word, target), &|scheduler| {
            Ok(scheduler.cheapest(plan::extent(scheduler)?)?.map(|(_, seconds)| seconds))
        })
    }

    /// The error vector of `entry`: `word` less the codeword, lifted to [−q/2, q/2), with `None` at
    /// each erasure.
    #[must_use]
    pub fn errors(
        &self,
        word: &[Received<F::Element>],
        entry: &Entry<F::Element>,
    ) -> Vec<Option<f64>> {
        let error = |(value, &symbol): (&Received<_>, _)| {
            value.error(self.code().field(), self.backend.shape().q, symbol)
        };
        word.iter().zip(&entry.codeword).map(error).collect()
    }

    /// The same vector as exact integers, which leave out the offsets of `word`.
    #[must_use]
    pub fn error_values(
        &self,
        word: &[Received<F::Element>],
        entry: &Entry<F::Element>,
    ) -> Vec<Option<BigInt>> {
        let field = self.code().field();
        let error = |(value, &symbol): (&Received<_>, _)| {
            let (up, down) =
                (field.sub(value.symbol()?, symbol), field.sub(symbol, value.symbol()?));
            Some(if field.compare(up, down).is_lt() {
                field.to_big(up).into()
            } else {
                -BigInt::from(field.to_big(down))
            })
        };
        word.iter().zip(&entry.codeword).map(error).collect()
    }

    /// The coordinates, from 0, at which the nearest symbol of `word` is not that of `entry`.
    /// Erasures are not among them.
    #[must_use]
    pub fn error_positions(
        &self,
        word: &[Received<F::Element>],
        entry: &Entry<F::Element>,
    ) -> Vec<usize> {
        let differs = |(value, &symbol): (&Received<_>, &F::Element)| {
            value.symbol().is_some_and(|nearest| self.code().field().reduce(nearest) != symbol)
        };
        let places = word.iter().zip(&entry.codeword).map(differs).enumerate();
        places.filter_map(|(index, differs)| differs.then_some(index)).collect()
    }
}
