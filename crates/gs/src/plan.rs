//! What a code can decode and at what cost, without decoding anything.

use lpdec_field::Field;
use lpdec_weights::{Metric, rates};

use crate::decoder::norm;
use crate::proof::{Profile, round_down};
use crate::task::Task;
use crate::{Algorithm, Cost, Decoder, Error, Received, Target};

/// The most distinct offsets of the word that stands for a noisy one.
const NOISY_OFFSETS: usize = 256;

/// From this δ on, the offsets of noise are uniform to a few percent.
const UNIFORM_DELTA: f64 = 0.5;

/// The steps from 0 to ½ in which words of one offset are tried for the largest radius.
const OFFSET_STEPS: u32 = 8;

/// The steps in which the share of ties rises, in words of ties and integers.
const TIE_STEPS: usize = 16;

/// The share of the constraints that those words may use. The rest is for the words between them.
const RESERVE: f64 = 0.7;

/// The radius gives up this share over n, for short words, whose offsets do not average out.
const UNEVENNESS: f64 = 0.3;

/// The limits of a code in a metric, and the cost of a radius. See [`Decoder::plan`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plan {
    adjusted_rate: f64,
    paper_limit_delta: Option<f64>,
    optimal_limit_delta: Option<f64>,
    min_distance_bound: Option<f64>,
    radius: Option<(f64, f64)>,
    largest: Option<(f64, f64)>,
    cost: Option<Cost>,
    is_within_limits: bool,
}

impl Plan {
    /// R* = (k − 1)/n.
    #[must_use]
    pub fn adjusted_rate(&self) -> f64 {
        self.adjusted_rate
    }

    /// The δ that the paper's weights approach on every word as the work grows, for 0.05 ≤ p ≤ 2.
    #[must_use]
    pub fn paper_limit_delta(&self) -> Option<f64> {
        self.paper_limit_delta
    }

    /// The same for the optimal weights, unless p is below 0.01 or above 100.
    #[must_use]
    pub fn optimal_limit_delta(&self) -> Option<f64> {
        self.optimal_limit_delta
    }

    /// A lower bound on the minimum distance, where one applies to the code.
    #[must_use]
    pub fn min_distance_bound(&self) -> Option<f64> {
        self.min_distance_bound
    }

    /// Half of that bound: a smaller ball holds at most one codeword.
    #[must_use]
    pub fn unique_radius(&self) -> Option<f64> {
        self.min_distance_bound.map(|distance| distance / 2.0)
    }

    /// The radius that was asked about.
    #[must_use]
    pub fn radius(&self) -> Option<f64> {
        self.radius.map(|(radius, _)| radius)
    }

    /// The δ of that radius.
    #[must_use]
    pub fn delta(&self) -> Option<f64> {
        self.radius.map(|(_, delta)| delta)
    }

    /// The cost of that radius on a noisy word, or on an integer word where the decoder takes no
    /// other. It is also given up to about 1,000 times past the limit on work.
    #[must_use]
    pub fn cost(&self) -> Option<Cost> {
        self.cost
    }

    /// Whether that word decodes to that radius within the limits. It is `false` without a radius.
    #[must_use]
    pub fn is_within_limits(&self) -> bool {
        self.is_within_limits
    }

    /// The largest radius within the limits, for words without erasures. It is the least over a
    /// range of words, with a reserve, so most words allow more. It is no proof, least of all for
    /// the caller's own weights: [`Decoder::cost`] tells for a given word.
    #[must_use]
    pub fn largest_radius(&self) -> Option<f64> {
        self.largest.map(|(radius, _)| radius)
    }

    /// The δ of the largest radius.
    #[must_use]
    pub fn largest_delta(&self) -> Option<f64> {
        self.largest.map(|(_, delta)| delta)
    }
}

/// The offsets of a word of `length` coordinates under bell-shaped noise of the relative size `delta`.
fn noisy(metric: Metric, delta: f64, length: usize) -> Profile {
    let count: usize = length.min(NOISY_OFFSETS);
    let mut offsets: Vec<f64> = (0..count).map(|i| (i as f64 + 0.5) / (2 * count) as f64).collect();
    if delta < UNIFORM_DELTA {
        // Tukey's lambda distribution with λ = 0.14 is close to the normal one.
        let noise: Vec<f64> =
            offsets.iter().map(|u| (0.5 + u).powf(0.14) - (0.5 - u).powf(0.14)).collect();
        let size: f64 = metric.delta(metric.distance(&noise, 0), count);
        let scale: f64 = if size.is_normal() { delta / size } else { 0.0 };
        offsets = noise.iter().map(|e| e * scale - (e * scale).round()).collect();
    }
    Profile::repeating(&offsets, length)
}

/// The largest radius that fits for each of a range of words of `length` coordinates.
fn largest_radius(task: &Task, length: usize, integers_only: bool) -> Result<Option<f64>, Error> {
    let mut words: Vec<Profile> = vec![Profile::repeating(&[0.0], length)];
    let mut constraints: u64 = task.room.constraints;
    if !integers_only {
        constraints = (constraints as f64 * RESERVE) as u64;
        words.push(noisy(task.metric, UNIFORM_DELTA, length).thinned(4 * OFFSET_STEPS as usize));
        for offset in (1..=OFFSET_STEPS).map(|step| f64::from(step) / f64::from(2 * OFFSET_STEPS)) {
            words.push(Profile::repeating(&[offset], length));
            words.push(Profile::repeating(&[0.0, offset], length));
            // The caller's own weights need not be even.
            if task.rule.is_none() {
                words.push(Profile::repeating(&[-offset], length));
            }
        }
        // A tie is the cheapest symbol to lose, and an integer leaves the most budget for the rest.
        for ties in 1..TIE_STEPS {
            let mut offsets: [f64; TIE_STEPS] = [0.0; TIE_STEPS];
            offsets[..ties].fill(0.5);
            words.push(Profile::repeating(&offsets, length));
        }
    }
    let mut largest: Option<f64> = None;
    for profile in &words {
        let task = Task { profile, ..task.within(constraints) };
        if largest.map(|radius| task.cheapest(radius)).transpose()?.flatten().is_none() {
            let Some((radius, _)) = task.reach(largest.unwrap_or(f64::MAX))? else {
                return Ok(None);
            };
            largest = Some(radius);
        }
    }
    if integers_only {
        return Ok(largest);
    }
    let kept: f64 = 1.0 - UNEVENNESS / length as f64;
    Ok(largest.map(|radius| round_down(radius * kept.min(task.metric.root(kept)))))
}

impl<F: Field> Decoder<F> {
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
    /// As [`Self::check`], and if the target has no radius or the algorithm is not Guruswami–Sudan.
    pub fn plan(&self, target: Option<Target>) -> Result<Plan, Error> {
        let (n, metric): (usize, Metric) = (self.code.length(), self.settings.metric);
        let asked: Target = target.unwrap_or(Target::Radius(0.0));
        self.check(asked)?;
        let integers_only: bool = self.needs_integers(asked);
        let integer = Profile::repeating(&[0.0], n);
        let task: Task = self.task(&integer, asked)?;
        let radius: f64 = self.planned_radius(&task)?;
        let delta: f64 = if let Target::Delta(delta) = asked {
            delta
        } else {
            metric.delta(radius, task.good())
        };

        let (mut cost, mut is_within_limits): (Option<Cost>, bool) = (None, false);
        if target.is_some() {
            let word: Profile =
                if integers_only { integer.clone() } else { noisy(metric, delta, n) };
            let task = Task { profile: &word, ..task };
            cost = task.cheapest(radius)?.map(|table| self.cost_of(table.constraints()));
            is_within_limits = cost.is_some();
            if !is_within_limits {
                cost = self.outlook(&task, radius)?;
            }
        }
        // Outliers take their share of the correlation, whose square the rate must stay below.
        let rate: f64 = self.code.adjusted_rate() * (n as f64 / task.good() as f64).powi(2);
        Ok(Plan {
            adjusted_rate: self.code.adjusted_rate(),
            paper_limit_delta: metric.p().and_then(|p| rates::paper_delta(p, self.q, rate).ok()),
            optimal_limit_delta: rates::optimal_delta(metric, self.q, rate).ok(),
            min_distance_bound: self.code.min_distance_bound(norm(metric)),
            radius: target.map(|_| (radius, delta)),
            largest: largest_radius(&task, n, integers_only)?
                .map(|radius| (radius, task.short_delta(radius))),
            cost,
            is_within_limits,
        })
    }

    /// Exactly what [`Self::decode`] would spend on `word`, for a target with a radius.
    ///
    /// # Errors
    /// As [`Self::plan`] and [`Self::decode`]. A radius that is out of reach is an error even under
    /// best effort.
    pub fn cost(&self, word: &[Received<F::Element>], target: Target) -> Result<Cost, Error> {
        let (profile, _): (Profile, Vec<usize>) = self.profile(word, target)?;
        let task: Task = self.task(&profile, target)?;
        let radius: f64 = self.planned_radius(&task)?;
        match task.cheapest(radius)?.map(|table| table.constraints()) {
            Some(0) => Ok(Cost::default()),
            Some(constraints) => Ok(self.cost_of(constraints)),
            None => Err(self.refusal(&task, radius)?),
        }
    }

    fn planned_radius(&self, task: &Task) -> Result<f64, Error> {
        if self.settings.algorithm != Algorithm::GuruswamiSudan {
            return Err(Error::not_applicable("a plan", "it is for the gs algorithm"));
        }
        task.radius()?.ok_or_else(|| {
            Error::not_applicable("a plan", "only a radius has a cost that is known beforehand")
        })
    }
}
