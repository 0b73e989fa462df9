//! The decoder's methods. Each checks its input, makes it a question, and hands that on.

use std::sync::Arc;

use lpdec_field::{BigInt, Field};
use lpdec_grs::Code;
use lpdec_weights::Metric;

use super::asking::{self, Seat};
use super::plan::{self, Plan};
use super::{batch, dispatch};
use crate::algorithms::{Setup, Symbols};
use crate::certificate::Meaning;
use crate::settings::{Callback, Settings};
use crate::{Algorithm, Cost, Entry, Error, Outcome, Progress, Received, Target};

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
    setup: Setup<F>,
    /// The bytes that one decode may hold: the limit, or a share of it.
    memory: u64,
}

impl<F: Field> Decoder<F> {
    /// The decoder for `code` in `metric`, with the default settings.
    #[must_use]
    pub fn new(code: &Code<F>, metric: Metric) -> Self {
        Self::with_setup(Setup::new(code.clone(), Settings::new(metric)))
    }

    pub(super) fn with_setup(setup: Setup<F>) -> Self {
        Self { memory: setup.settings.max_memory, setup }
    }

    fn seat(&self, position: usize) -> Seat {
        Seat { position, memory: self.memory }
    }

    /// A clone with another [progress callback](crate::Builder::progress).
    #[must_use]
    pub fn with_progress(
        &self,
        callback: impl Fn(&Progress) -> bool + Send + Sync + 'static,
    ) -> Self {
        let mut clone: Self = self.clone();
        clone.setup.settings.progress = Some(Callback(Arc::new(callback)));
        clone
    }

    /// A clone for one of `parts` decodes that run side by side and share the limit on memory.
    ///
    /// Its results are the same, except that a decode that needs more than its share ends with
    /// [`Error::MemoryLimit`] before it allocates. The caller then repeats that one with fewer
    /// parts, as [`Self::decode_batch`] does.
    #[must_use]
    pub fn with_memory_share(&self, parts: usize) -> Self {
        Self { memory: self.setup.settings.max_memory / parts.max(1) as u64, ..self.clone() }
    }

    /// The code.
    #[must_use]
    pub fn code(&self) -> &Code<F> {
        &self.setup.code
    }

    /// The metric.
    #[must_use]
    pub fn metric(&self) -> Metric {
        self.setup.settings.metric
    }

    /// The algorithm that was named, or that the settings imply.
    #[must_use]
    pub fn algorithm(&self) -> Algorithm {
        self.setup.settings.algorithm()
    }

    /// The limit on work under `target`. Unless it was set, it is [`DEFAULT_MAX_WORK`](crate::DEFAULT_MAX_WORK) for a radius.
    /// For the nearest codeword and for a channel it is then what gives up on pure noise within
    /// seconds, which is less over a wide field or for a long code.
    #[must_use]
    pub fn max_work(&self, target: Target) -> f64 {
        self.setup.max_work(target.is_stepped())
    }

    /// The limit on nodes under `target`. Unless it was set, it is
    /// [`DEFAULT_MAX_NODES`](crate::DEFAULT_MAX_NODES) for a radius, and else what gives up on pure
    /// noise within seconds.
    #[must_use]
    pub fn max_nodes(&self, target: Target) -> f64 {
        self.setup.max_nodes(target.is_stepped())
    }

    /// Checks that the settings cover `target`, as each decode does. A program can call it before
    /// it reads any word.
    ///
    /// # Errors
    /// If a radius is negative or not finite, or the rule, the algorithm or an option does not apply.
    pub fn check(&self, target: Target) -> Result<(), Error> {
        self.setup.settings.check_target(target, self.setup.q, self.code().length())
    }

    /// Whether only words of integers are taken under `target`, as in the Hamming metric.
    #[must_use]
    pub fn needs_integers(&self, target: Target) -> bool {
        self.setup.settings.needs_integers(target).is_some()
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
        dispatch::answer(&asking::word(&self.setup, self.seat(0), word, target)?)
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
        let limit = self.setup.settings.max_memory;
        batch::side_by_side(
            words.len(),
            (limit / self.setup.cost_of(0, Symbols::Any).memory.max(1)) as usize,
            &|index, workers| {
                let seat =
                    Seat { position: first.saturating_add(index), memory: limit / workers as u64 };
                dispatch::answer(&asking::word(&self.setup, seat, words[index].as_ref(), target)?)
            },
        )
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
        dispatch::answer(&asking::word(&self.setup, self.seat(position), word, target)?)
    }

    /// Lists every codeword whose correlation with `weights` is at least √R* + `tolerance`, best
    /// first. This is the paper's soft-decision theorem; the metric and the rule play no part.
    ///
    /// `weights[i]` pairs symbols with their weights at coordinate i. Other symbols weigh 0.
    ///
    /// ```
    /// use lpdec_gs::{Code, Decoder, Metric, Prime};
    ///
    /// let code = Code::new(Prime::new(17)?, 8, 2)?;
    /// let weights: Vec<_> = (1..=8).map(|i| vec![(2 * i + 5, 0.6), (i, 0.4)]).collect();
    /// let outcome = Decoder::new(&code, Metric::default()).decode_soft(&weights, 0.3)?;
    /// assert_eq!(outcome.list()[0].message(), [5, 2]);
    /// # Ok::<(), lpdec_gs::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless there are n rows with distinct symbols, every weight is finite and at least 0, some
    /// weight is above 0, and the tolerance is above 0; if the tolerance is out of reach; on
    /// cancellation.
    pub fn decode_soft(
        &self,
        weights: &[Vec<(F::Element, f64)>],
        tolerance: f64,
    ) -> Result<Outcome<F::Element>, Error> {
        dispatch::answer(&asking::rows(
            &self.setup,
            self.seat(0),
            weights,
            Meaning::Weights,
            tolerance,
        )?)
    }

    /// [`Self::decode_soft`] for n rows of q weights each, where `weights[i][x]` is that of the symbol x.
    ///
    /// # Errors
    /// As [`Self::decode_soft`], and if a row does not have q weights.
    pub fn decode_soft_dense(
        &self,
        weights: &[Vec<f64>],
        tolerance: f64,
    ) -> Result<Outcome<F::Element>, Error> {
        self.decode_soft(&asking::sparse(self.code().field(), self.seat(0), weights)?, tolerance)
    }

    /// The codewords found for rows of likelihoods from any channel, most likely first. The outcome
    /// is complete if the first is proven most likely, or that no codeword is possible.
    ///
    /// `likelihoods[i]` pairs symbols with their likelihoods at coordinate i, on any scale. Other
    /// symbols are impossible there, except that a row with no likelihood above 0 is an erasure.
    ///
    /// ```
    /// use lpdec_gs::{Code, Decoder, Metric, Prime};
    ///
    /// let code = Code::new(Prime::new(17)?, 8, 2)?;
    /// let rows: Vec<_> = (1..=8).map(|i| vec![(2 * i + 5, 0.6), (i * i, 0.4)]).collect();
    /// let outcome = Decoder::new(&code, Metric::default()).decode_likelihoods(&rows)?;
    /// assert!(outcome.is_complete() && outcome.list()[0].message() == [5, 2]);
    /// # Ok::<(), lpdec_gs::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless there are n rows with distinct symbols, at most n − k of them erased, and every
    /// likelihood is finite and at least 0; on cancellation.
    pub fn decode_likelihoods(
        &self,
        likelihoods: &[Vec<(F::Element, f64)>],
    ) -> Result<Outcome<F::Element>, Error> {
        dispatch::answer(&asking::rows(
            &self.setup,
            self.seat(0),
            likelihoods,
            Meaning::Likelihoods,
            0.0,
        )?)
    }

    /// [`Self::decode_likelihoods`] for n rows of q likelihoods each.
    ///
    /// # Errors
    /// As [`Self::decode_likelihoods`], and if a row does not have q likelihoods.
    pub fn decode_likelihoods_dense(
        &self,
        likelihoods: &[Vec<f64>],
    ) -> Result<Outcome<F::Element>, Error> {
        self.decode_likelihoods(&asking::sparse(self.code().field(), self.seat(0), likelihoods)?)
    }

    /// Lists exactly the codewords whose [score](crate::Entry::score) under the caller's own
    /// `multiplicities` exceeds the least weighted degree with more monomials than constraints.
    ///
    /// `multiplicities[i]` pairs symbols of the codeword with their multiplicities at coordinate i.
    ///
    /// # Errors
    /// Unless there are n rows with distinct symbols; if a limit would be passed; on cancellation.
    pub fn decode_multiplicities(
        &self,
        multiplicities: &[Vec<(F::Element, u32)>],
    ) -> Result<Outcome<F::Element>, Error> {
        let mut setup = self.setup.clone();
        if self.algorithm() == Algorithm::Auto {
            setup.settings.algorithm = Some(Algorithm::GuruswamiSudan);
        }
        dispatch::answer(&asking::rows(
            &setup,
            self.seat(0),
            multiplicities,
            Meaning::Multiplicities,
            0.0,
        )?)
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
        plan::plan(&self.setup, self.seat(0), target)
    }

    /// Exactly what interpolation would spend on `word`, for a target with a radius.
    ///
    /// # Errors
    /// As [`Self::plan`] and [`Self::decode`]. A radius that interpolation does not reach is an
    /// error, even under best effort.
    pub fn cost(&self, word: &[Received<F::Element>], target: Target) -> Result<Cost, Error> {
        plan::cost(&self.setup, self.seat(0), word, target)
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
        let context = &asking::word(&self.setup, self.seat(0), word, target)?;
        let extent = context.question.extent.unwrap_or(f64::INFINITY);
        let cheapest = super::methods::cheapest(context, self.algorithm(), extent, &[])?;
        Ok(cheapest.map(|(_, quote)| quote.seconds))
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
            value.error(self.code().field(), self.setup.q, symbol)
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
