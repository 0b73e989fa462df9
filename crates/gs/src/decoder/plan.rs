//! What a code can decode and at what cost, without decoding anything.

use std::fmt;

use lpdec_weights::{Metric, rates};

use crate::bisection::round_down;
use crate::certificate::{Extent, Profile, farthest};
use crate::methods::guruswami_sudan;
use crate::multiplicities::Planner;
use crate::schedule::Scheduler;
use crate::settings::Settings;
use crate::shape::Shape;
use crate::{Algorithm, Cost, Error, Target};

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

/// The limits of a code in a metric, and the cost of a radius. See [`Decoder::plan`](crate::Decoder::plan).
///
/// [`Self::algorithm`] and the methods with `auto` in their names describe `auto`. The cost and
/// the other limits describe interpolation. It displays as a table.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Plan {
    adjusted_rate: f64,
    paper_limit_delta: Option<f64>,
    optimal_limit_delta: Option<f64>,
    min_distance_bound: Option<f64>,
    radius: Option<(f64, f64)>,
    largest: Option<(f64, f64)>,
    cost: Option<Cost>,
    is_within_limits: bool,
    algorithm: Option<Algorithm>,
    auto: Option<(f64, f64)>,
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

    /// Whether `auto` is expected to decode that word to that radius within the limits. It is `false`
    /// without a radius.
    #[must_use]
    pub fn is_auto_within_limits(&self) -> bool {
        self.algorithm.is_some()
    }

    /// The same for interpolation alone.
    #[must_use]
    pub fn is_within_limits(&self) -> bool {
        self.is_within_limits
    }

    /// The largest radius within the limits, for words without erasures. It is the least over a
    /// range of words, with a reserve, so most words allow more. It is no proof, least of all for
    /// the caller's own weights: [`Decoder::cost`](crate::Decoder::cost) tells for a given word.
    #[must_use]
    pub fn largest_radius(&self) -> Option<f64> {
        self.largest.map(|(radius, _)| radius)
    }

    /// The δ of the largest radius.
    #[must_use]
    pub fn largest_delta(&self) -> Option<f64> {
        self.largest.map(|(_, delta)| delta)
    }

    /// What `auto` would run for the radius that was asked about, if anything reaches it.
    #[must_use]
    pub fn algorithm(&self) -> Option<Algorithm> {
        self.algorithm
    }

    /// The largest radius that any algorithm reaches within the limits, for words without erasures.
    /// Like [`Self::largest_radius`], it is an estimate with a reserve.
    #[must_use]
    pub fn auto_radius(&self) -> Option<f64> {
        self.auto.map(|(radius, _)| radius)
    }

    /// The δ of that radius.
    #[must_use]
    pub fn auto_delta(&self) -> Option<f64> {
        self.auto.map(|(_, delta)| delta)
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number = |value: Option<f64>| value.map(|value| round_down(value).to_string());
        let radius = |pair: Option<(f64, f64)>| {
            pair.map(|(radius, delta)| {
                format!("{} (delta {})", round_down(radius), round_down(delta))
            })
        };
        let lines = [
            ("adjusted rate", number(Some(self.adjusted_rate))),
            ("minimum distance, at least", number(self.min_distance_bound)),
            ("limit of the paper's weights, delta", number(self.paper_limit_delta)),
            ("limit of the optimal weights, delta", number(self.optimal_limit_delta)),
            ("largest radius of interpolation", radius(self.largest)),
            ("largest radius of any algorithm", radius(self.auto)),
            ("radius asked about", radius(self.radius)),
            (
                "its algorithm",
                self.radius.map(|_| self.algorithm.map_or("none".into(), |name| name.to_string())),
            ),
            ("its interpolation", self.cost.map(|cost| cost.to_string())),
        ];
        let rows =
            lines.into_iter().filter_map(|(name, value)| Some(format!("{name:<36} {}", value?)));
        formatter.write_str(&rows.collect::<Vec<_>>().join("\n"))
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
fn largest_radius(
    planner: &Planner,
    length: usize,
    integers_only: bool,
) -> Result<Option<f64>, Error> {
    let mut words: Vec<Profile> = vec![Profile::repeating(&[0.0], length)];
    let mut constraints: u64 = planner.allowance.constraints;
    if !integers_only {
        constraints = (constraints as f64 * RESERVE) as u64;
        words.push(noisy(planner.metric, UNIFORM_DELTA, length).thinned(4 * OFFSET_STEPS as usize));
        for offset in (1..=OFFSET_STEPS).map(|step| f64::from(step) / f64::from(2 * OFFSET_STEPS)) {
            words.push(Profile::repeating(&[offset], length));
            words.push(Profile::repeating(&[0.0, offset], length));
            // The caller's own weights need not be even.
            if planner.rule.is_none() {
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
        let planner = Planner { profile, ..planner.within(constraints) };
        if largest.map(|radius| planner.cheapest(radius)).transpose()?.flatten().is_none() {
            let Some((radius, _)) = planner.reach(largest.unwrap_or(f64::MAX))? else {
                return Ok(None);
            };
            largest = Some(radius);
        }
    }
    if integers_only {
        return Ok(largest);
    }
    let kept: f64 = 1.0 - UNEVENNESS / length as f64;
    Ok(largest.map(|radius| round_down(radius * kept.min(planner.metric.root(kept)))))
}

/// The extent that was asked about.
pub(super) fn extent(scheduler: &Scheduler) -> Result<Extent, Error> {
    let reason = "only a radius has a cost that is known beforehand";
    scheduler.context.question.extent.ok_or_else(|| Error::not_applicable("a plan", reason))
}

/// Exactly what interpolation would spend on the scheduler's word.
pub(super) fn cost(scheduler: &Scheduler) -> Result<Cost, Error> {
    let extent = extent(scheduler)?;
    match guruswami_sudan::cost(scheduler.context, extent)? {
        Some(cost) => Ok(cost),
        None => Err(scheduler.refusal(extent, scheduler.farthest(extent, None, &|_| true)?)?),
    }
}

/// The offsets of the word for which a plan is made: one with noise as large as `target` allows.
pub(super) fn typical_offsets(
    shape: &Shape,
    settings: &Settings,
    target: Target,
    is_integer: bool,
) -> Result<Vec<f64>, Error> {
    settings.under(Algorithm::Auto).check_target(target, shape.q, shape.n)?;
    let delta = match target {
        Target::Delta(delta) if !is_integer => delta,
        Target::Radius(radius) if !is_integer => {
            settings.metric.delta(radius, shape.n - settings.outliers)
        }
        _ => return Ok(vec![0.0; shape.n]),
    };
    let classes = noisy(settings.metric, delta, shape.n).classes.into_iter();
    Ok(classes.flat_map(|class| std::iter::repeat_n(class.offset, class.count)).collect())
}

/// The plan for `target`, from the scheduler of `auto` on that typical word.
pub(super) fn plan(
    scheduler: &Scheduler,
    target: Option<Target>,
    is_integer: bool,
    min_distance_bound: Option<f64>,
) -> Result<Plan, Error> {
    let (context, asked) = (scheduler.context, extent(scheduler)?);
    let (&Shape { q, n, k, .. }, question) = (context.shape, &context.question);
    let (word, radius) = question.word().zip(asked.radius()).expect("a plan is made for a word");
    let (metric, good) = (word.metric, word.good);
    let delta =
        if let Some(Target::Delta(delta)) = target { delta } else { metric.delta(radius, good) };
    let within = target.map(|_| guruswami_sudan::cost(context, asked)).transpose()?.flatten();
    let beyond =
        target.filter(|_| within.is_none()).map(|_| guruswami_sudan::outlook(context, asked));
    let largest = largest_radius(&guruswami_sudan::planner(context, word), n, is_integer)?;
    // Interpolation's reach is the least over a range of words. What syndromes reach on real words
    // depends on the offsets, so it holds for this word alone.
    let holds_for_all = |algorithm: Algorithm| match algorithm {
        Algorithm::GuruswamiSudan => false,
        Algorithm::Syndrome | Algorithm::RothSiegel => is_integer,
        _ => true,
    };
    let (whole, to_beat) = (Extent::Radius(farthest(metric, q, good)), largest.map(Extent::Radius));
    let other = scheduler.farthest(whole, to_beat, &holds_for_all)?;
    let auto = other.and_then(|(_, extent)| extent.radius()).or(largest);
    let choice = target.map(|_| scheduler.cheapest(asked)).transpose()?.flatten();
    let with_delta = |radius: f64| (radius, round_down(metric.delta(radius, good)));
    let adjusted_rate = (k - 1) as f64 / n as f64;
    // Outliers take their share of the correlation, whose square the rate must stay below.
    let rate = adjusted_rate * (n as f64 / good as f64).powi(2);
    Ok(Plan {
        adjusted_rate,
        paper_limit_delta: metric.p().and_then(|p| rates::paper_delta(p, q, rate).ok()),
        optimal_limit_delta: rates::optimal_delta(metric, q, rate).ok(),
        min_distance_bound,
        radius: target.map(|_| (radius, delta)),
        largest: largest.map(with_delta),
        cost: within.or(beyond.transpose()?.flatten()),
        is_within_limits: within.is_some(),
        algorithm: choice.map(|(name, _)| name),
        auto: auto.map(with_delta),
    })
}
