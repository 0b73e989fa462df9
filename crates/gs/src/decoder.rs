//! The decoder: what it keeps for one code, and the way of a received word through it.

use std::sync::{Arc, OnceLock};

use lpdec_field::Field;
use lpdec_grs::{Code, Norm, RothSiegel};
use lpdec_weights::Metric;

use crate::interpolation::Engine;
use crate::limits::{most_constraints, stepped_work};
use crate::outcome::{Claims, Fit};
use crate::proof::{Profile, RADIUS_TOLERANCE, Room};
use crate::run::Run;
use crate::session::{Keep, Session};
use crate::settings::{Callback, Settings};
use crate::strategy::Rounds;
use crate::task::{Scales, Task};
use crate::{
    Algorithm, Builder, Cost, DEFAULT_MAX_WORK, Entry, Error, MAX_EXHAUSTIVE, Outcome, Progress,
    Received, Target,
};

/// The bytes that the search for multiplicities holds for each coordinate, beside their table.
const BYTES_PER_COORDINATE: u64 = 400;

/// The bytes that it holds for each symbol with a multiplicity: weights, tables and the certificate.
const BYTES_PER_SYMBOL: u64 = 32;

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
    pub(crate) code: Code<F>,
    pub(crate) settings: Settings,
    pub(crate) q: f64,
    /// `None` for k = 1, which needs no interpolation.
    pub(crate) engine: Option<Arc<Engine<F>>>,
    /// The bytes that one decode may hold: the limit, or a share of it.
    pub(crate) memory: u64,
    /// The index in its batch of the word that this clone decodes.
    pub(crate) word: usize,
    cache: Arc<Cache<F>>,
}

/// What is worked out when first needed.
#[derive(Debug)]
struct Cache<F: Field> {
    scales: Scales,
    /// The most constraints that the limits allow, for a radius and for steps.
    rooms: [OnceLock<u64>; 2],
    roth_siegel: OnceLock<Result<RothSiegel<F>, lpdec_grs::Error>>,
}

/// Whether multiplicities rise in steps for `target`.
fn is_stepped(target: Target) -> bool {
    matches!(target, Target::Nearest | Target::Channel(_))
}

/// The norm in which `metric` measures the difference of two codewords.
pub(crate) fn norm(metric: Metric) -> Norm {
    if metric == Metric::HAMMING {
        Norm::Hamming
    } else {
        Norm::Lp(metric.p().unwrap_or(f64::INFINITY))
    }
}

impl<F: Field> Decoder<F> {
    /// The decoder for `code` in `metric`, with the default settings.
    #[must_use]
    pub fn new(code: &Code<F>, metric: Metric) -> Self {
        Self::with_settings(code.clone(), Settings::new(metric))
    }

    /// A builder for other settings.
    pub fn builder(code: &Code<F>) -> Builder<F> {
        Builder { code: code.clone(), settings: Settings::new(Metric::default()) }
    }

    pub(crate) fn with_settings(code: Code<F>, settings: Settings) -> Self {
        let (field, k): (&F, usize) = (code.field(), code.dimension());
        let engine: Option<Arc<Engine<F>>> =
            (k > 1).then(|| Arc::new(Engine::new(field, code.points(), k)));
        let q: f64 = field.modulus_f64();
        let cache = Cache {
            scales: Scales::default(),
            rooms: Default::default(),
            roth_siegel: OnceLock::new(),
        };
        Self {
            code,
            memory: settings.max_memory,
            settings,
            q,
            engine,
            word: 0,
            cache: Arc::new(cache),
        }
    }

    /// A clone with another [progress callback](Builder::progress).
    #[must_use]
    pub fn with_progress(
        &self,
        callback: impl Fn(&Progress) -> bool + Send + Sync + 'static,
    ) -> Self {
        let mut clone: Self = self.clone();
        clone.settings.progress = Some(Callback(Arc::new(callback)));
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

    /// The limit on work under `target`. Unless it was set, it is [`DEFAULT_MAX_WORK`] for a radius.
    /// For the nearest codeword and for a channel it is then what gives up on pure noise within
    /// seconds, which is less over a wide field or for a long code.
    #[must_use]
    pub fn max_work(&self, target: Target) -> f64 {
        let steps: bool =
            is_stepped(target) && self.settings.algorithm == Algorithm::GuruswamiSudan;
        let default =
            || if steps { stepped_work(self.q, self.code.length()) } else { DEFAULT_MAX_WORK };
        self.settings.max_work.unwrap_or_else(default)
    }

    /// Checks that the settings cover `target`, as each decode does. A program can call it before
    /// it reads any word.
    ///
    /// # Errors
    /// If a radius is negative or not finite, or the rule, the algorithm or an option does not apply.
    pub fn check(&self, target: Target) -> Result<(), Error> {
        self.settings.check_target(target, self.q, self.code.length())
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
            Received::from_real(self.code.field(), value)
                .map_err(|error| Error::Coordinate { index, reason: error.to_string() })
        };
        values.iter().enumerate().map(receive).collect()
    }

    /// Decodes one word. Large interpolations use rayon's current thread pool.
    ///
    /// # Errors
    /// As [`Self::check`]; if the word does not have n valid coordinates, or has more than n − k
    /// erasures and outliers; if the radius is out of reach, unless under best effort; on cancellation.
    pub fn decode(
        &self,
        word: &[Received<F::Element>],
        target: Target,
    ) -> Result<Outcome<F::Element>, Error> {
        let (profile, order): (Profile, Vec<usize>) = self.profile(word, target)?;
        let task: Task = self.task(&profile, target)?;
        let radius: Option<f64> = task.radius()?;
        let fit = |codeword: &[F::Element]| {
            let errors: Vec<f64> = self.errors_of(word, codeword).flatten().collect();
            let distance: f64 = task.metric.distance(&errors, self.settings.outliers);
            let Target::Channel(channel) = target else { return Fit::Distance(distance) };
            let term =
                |&error: &f64| channel.ln_likelihood(error, self.q).unwrap_or(f64::NEG_INFINITY);
            Fit::Likelihood { distance, ln_likelihood: errors.iter().map(term).sum() }
        };
        let interpolates: bool = self.settings.algorithm == Algorithm::GuruswamiSudan;
        let keep: Keep = match (radius, target) {
            (Some(radius), _) => Keep::UpTo((radius * (1.0 + RADIUS_TOLERANCE)).min(f64::MAX)),
            (None, Target::Channel(_)) if interpolates && self.engine.is_some() => {
                Keep::UpTo(f64::INFINITY)
            }
            (None, _) => Keep::Best,
        };
        let mut run =
            Run { decoder: self, session: Session::new(self, &fit, keep), word, order, task };
        let mut claims: Claims = match (self.settings.algorithm, radius) {
            (Algorithm::GuruswamiSudan, Some(radius)) => run.list(radius)?,
            (Algorithm::GuruswamiSudan, None) => run.climb()?,
            (Algorithm::RothSiegel, _) => run.roth_siegel(radius)?,
            (Algorithm::Exhaustive, _) => run.exhaustive(radius)?,
        };
        claims.radius = radius;
        claims.unique |= radius.is_some_and(|radius| run.is_unique_within(radius));
        Ok(run.session.finish(claims))
    }

    /// The error vector of `entry`: `word` less the codeword, lifted to [−q/2, q/2), with `None` at
    /// each erasure.
    #[must_use]
    pub fn errors(
        &self,
        word: &[Received<F::Element>],
        entry: &Entry<F::Element>,
    ) -> Vec<Option<f64>> {
        self.errors_of(word, &entry.codeword).collect()
    }

    fn errors_of(
        &self,
        word: &[Received<F::Element>],
        codeword: &[F::Element],
    ) -> impl Iterator<Item = Option<f64>> {
        word.iter()
            .zip(codeword)
            .map(|(value, &symbol)| value.error(self.code.field(), self.q, symbol))
    }

    pub(crate) fn check_length(&self, found: usize) -> Result<(), Error> {
        let expected: usize = self.code.length();
        if found == expected { Ok(()) } else { Err(Error::WordLength { expected, found }) }
    }

    /// Checks `word` and `target`, and returns the word's profile and the order of its coordinates.
    pub(crate) fn profile(
        &self,
        word: &[Received<F::Element>],
        target: Target,
    ) -> Result<(Profile, Vec<usize>), Error> {
        self.check(target)?;
        self.check_length(word.len())?;
        let needs_integers: Option<&str> = self.settings.needs_integers(target);
        for (index, value) in word.iter().enumerate() {
            let reason: String = match (value.offset(), needs_integers) {
                (0.0, _) | (-0.5..=0.5, None) => continue,
                (offset @ -0.5..=0.5, Some(subject)) => {
                    format!(
                        "{subject} takes only integers, and this value is {:.3e} away from one",
                        offset.abs()
                    )
                }
                (offset, _) => format!("the offset is {offset:?}, but it must be from -0.5 to 0.5"),
            };
            return Err(Error::Coordinate { index, reason });
        }
        let (profile, order) =
            Profile::of(word.iter().map(|value| value.symbol().map(|_| value.offset())));
        let (erasures, outliers): (usize, usize) =
            (word.len() - order.len(), self.settings.outliers);
        let redundancy: usize = word.len() - self.code.dimension();
        if erasures + outliers > redundancy {
            return Err(Error::TooManyErasures { erasures, outliers, redundancy });
        }
        Ok((profile, order))
    }

    pub(crate) fn task<'a>(
        &'a self,
        profile: &'a Profile,
        target: Target,
    ) -> Result<Task<'a>, Error> {
        let (settings, scales) = (&self.settings, &self.cache.scales);
        let (metric, rule) = (settings.metric_for(target)?, settings.rule_for(target));
        Ok(Task {
            settings,
            scales,
            profile,
            target,
            metric,
            rule,
            q: self.q,
            room: self.room(target),
        })
    }

    /// The room that the limits leave under `target`.
    pub(crate) fn room(&self, target: Target) -> Room {
        let most = || self.most_constraints(self.max_work(target), self.settings.max_memory);
        Room {
            k: self.code.dimension(),
            constraints: *self.cache.rooms[usize::from(is_stepped(target))].get_or_init(most),
        }
    }

    pub(crate) fn most_constraints(&self, work: f64, memory: u64) -> u64 {
        most_constraints(self.code.dimension(), work, memory, &|constraints| {
            self.cost_of(constraints)
        })
    }

    /// The bytes of one entry of a list, with room for the list to grow.
    pub(crate) fn entry_bytes(&self) -> u64 {
        let symbols: usize = self.code.length() + self.code.dimension();
        (symbols * size_of::<F::Element>() + 3 * size_of::<Entry<F::Element>>()) as u64
    }

    /// The cost of one interpolation with this many `constraints`.
    pub(crate) fn cost_of(&self, constraints: u64) -> Cost {
        let (n, k): (usize, usize) = (self.code.length(), self.code.dimension());
        let mut cost = Cost::new(constraints, n, k, n as u64 * BYTES_PER_COORDINATE);
        let symbol: u64 = BYTES_PER_SYMBOL + size_of::<(F::Element, u32)>() as u64;
        let rest: u64 = match &self.engine {
            // Earlier steps may have left as many entries again.
            Some(engine) => engine.memory(constraints, self.settings.interpolation).saturating_add(
                self.entry_bytes().saturating_mul(2).saturating_mul(cost.list_bound + 1),
            ),
            None => self.entry_bytes().saturating_mul(constraints.min(self.q as u64)),
        };
        cost.memory =
            cost.memory.saturating_add(constraints.saturating_mul(symbol)).saturating_add(rest);
        cost
    }

    /// Checks that an interpolation with this many `constraints` is within the limits.
    pub(crate) fn admit(&self, constraints: u64, target: Target) -> Result<(), Error> {
        let most: u64 = self.room(target).constraints;
        if constraints <= most {
            return Ok(());
        }
        let needed: f64 = Cost::new(constraints, self.code.length(), self.code.dimension(), 0).work;
        let (next, limit): (Cost, u64) = (self.cost_of(most + 1), self.settings.max_memory);
        Err(match next.memory {
            memory if memory > limit && needed <= self.max_work(target) => {
                Error::MemoryLimit { subject: "the decode", needed: memory, limit }
            }
            _ => Error::WorkLimit { needed, limit: self.max_work(target).min(next.work) },
        })
    }

    /// The cost of going through every codeword, if that is within the limits.
    pub(crate) fn exhaustive_cost(&self) -> Result<Cost, Error> {
        let (n, k): (usize, usize) = (self.code.length(), self.code.dimension());
        let count: Option<u64> =
            self.code.field().modulus_u64().and_then(|q| q.checked_pow(k as u32));
        let Some(list_bound) = count.filter(|&count| count <= MAX_EXHAUSTIVE) else {
            return Err(Error::TooManyCodewords { digits: k as f64 * self.q.log10() });
        };
        let (work, limit): (f64, f64) =
            (list_bound as f64 * n as f64, self.max_work(Target::Nearest));
        let memory: u64 = n as u64 * BYTES_PER_COORDINATE + (k as u64 + 1) * self.entry_bytes();
        if work > limit {
            Err(Error::WorkLimit { needed: work, limit })
        } else {
            Ok(Cost { constraints: 0, list_bound, work, memory })
        }
    }

    /// The Roth–Siegel decoder, if it covers the code.
    pub(crate) fn roth_siegel(&self) -> Result<&RothSiegel<F>, Error> {
        self.cache
            .roth_siegel
            .get_or_init(|| RothSiegel::new(&self.code))
            .as_ref()
            .map_err(|error| error.clone().into())
    }
}
