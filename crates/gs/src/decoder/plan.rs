//! What a code can decode and at what cost, without decoding anything.

use std::fmt;

use lpdec_field::Field;
use lpdec_weights::{Metric, rates};

use super::asking::{self, Seat};
use super::methods::{cheapest, farthest, methods};
use super::refusal;
use crate::algorithms::{Context, GuruswamiSudan, Lattice, Setup};
use crate::bisection::round_down;
use crate::certificate::{self, Profile, norm};
use crate::multiplicities::Planner;
use crate::{Algorithm, Cost, Error, Received, Target};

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
/// [`Self::algorithm`], [`Self::auto_radius`] and [`Self::auto_delta`] describe `auto`. The cost and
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

    /// Whether that word decodes to that radius within the limits. It is `false` without a radius.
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

fn radius_of<F: Field>(context: &Context<F>) -> Result<f64, Error> {
    let reason = "only a radius has a cost that is known beforehand";
    context.question.extent.ok_or_else(|| Error::not_applicable("a plan", reason))
}

/// `setup` with another `algorithm`, and the same tables.
fn under<F: Field>(setup: &Setup<F>, algorithm: Algorithm) -> Setup<F> {
    let mut setup = setup.clone();
    setup.settings.algorithm = Some(algorithm);
    setup
}

/// Exactly what interpolation would spend on `word`.
pub(super) fn cost<F: Field>(
    setup: &Setup<F>,
    seat: Seat,
    word: &[Received<F::Element>],
    target: Target,
) -> Result<Cost, Error> {
    let setup = &under(setup, Algorithm::GuruswamiSudan);
    let context = &asking::word(setup, seat, word, target)?;
    let radius = radius_of(context)?;
    if let Some(cost) = GuruswamiSudan::cost(context, radius)? {
        return Ok(cost);
    }
    let reach = farthest(context, Algorithm::GuruswamiSudan, radius)?;
    Err(refusal::out_of_reach(context, radius, reach.map(|((name, _), radius)| (name, radius)))?)
}

/// The largest radius that an algorithm other than interpolation reaches on any word.
fn other_reach<F: Field>(
    context: &Context<F>,
    to_beat: Option<f64>,
    integers_only: bool,
) -> Result<Option<f64>, Error> {
    let Some(word) = context.question.word() else { return Ok(None) };
    let (whole, mut best) =
        (certificate::farthest(word.metric, context.setup.q, word.good), to_beat);
    for (name, method) in methods(Algorithm::Auto) {
        let counts = match name {
            Algorithm::Exhaustive => true,
            Algorithm::Lattice => Lattice::prospect(context, f64::INFINITY) > best,
            // What syndromes reach in other metrics depends on the offsets.
            Algorithm::Syndrome | Algorithm::RothSiegel => integers_only,
            _ => false,
        };
        if counts
            && let Some(radius) =
                method.reach(context, whole)?.filter(|&radius| Some(radius) > best)
        {
            best = Some(radius);
        }
    }
    Ok(best)
}

pub(super) fn plan<F: Field>(
    setup: &Setup<F>,
    seat: Seat,
    target: Option<Target>,
) -> Result<Plan, Error> {
    let (code, metric, asked) =
        (&setup.code, setup.settings.metric, target.unwrap_or(Target::Radius(0.0)));
    let (n, zero, integers_only) =
        (code.length(), code.field().zero(), setup.settings.needs_integers(asked).is_some());
    let (setup, mut word) = (&under(setup, Algorithm::Auto), vec![Received::exact(zero); n]);
    let (radius, good) =
        (radius_of(&asking::word(setup, seat, &word, asked)?)?, n - setup.settings.outliers);
    let delta = if let Target::Delta(delta) = asked { delta } else { metric.delta(radius, good) };
    if !integers_only {
        let classes = noisy(metric, delta, n).classes.into_iter();
        word = classes
            .flat_map(|class| std::iter::repeat_n(Received::new(zero, class.offset), class.count))
            .collect();
    }
    let context = &asking::word(setup, seat, &word, asked)?;
    let within = target.map(|_| GuruswamiSudan::cost(context, radius)).transpose()?.flatten();
    let interpolation = GuruswamiSudan::with_planner(context, |planner| {
        let beyond = target
            .filter(|_| within.is_none())
            .map(|_| GuruswamiSudan::outlook(context, planner, radius));
        Ok::<_, Error>((
            within.or(beyond.transpose()?.flatten()),
            largest_radius(&planner, n, integers_only)?,
        ))
    });
    let (cost, largest) = interpolation.transpose()?.unwrap_or_default();
    let auto = other_reach(context, largest, integers_only)?;
    // The model of the lattice knows nothing of short vectors, which its reach has looked for.
    let is_dense = Some(radius) > auto
        && auto < Lattice::prospect(context, f64::INFINITY).map(|model| model / 2.0);
    let ruled_out: &[Algorithm] = if is_dense { &[Algorithm::Lattice] } else { &[] };
    let choice = target
        .map(|_| cheapest(context, Algorithm::Auto, radius, ruled_out))
        .transpose()?
        .flatten();
    let with_delta = |radius: f64| (radius, round_down(metric.delta(radius, good)));
    // Outliers take their share of the correlation, whose square the rate must stay below.
    let rate = code.adjusted_rate() * (n as f64 / good as f64).powi(2);
    Ok(Plan {
        adjusted_rate: code.adjusted_rate(),
        paper_limit_delta: metric.p().and_then(|p| rates::paper_delta(p, setup.q, rate).ok()),
        optimal_limit_delta: rates::optimal_delta(metric, setup.q, rate).ok(),
        min_distance_bound: code.min_distance_bound(norm(metric)),
        radius: target.map(|_| (radius, delta)),
        largest: largest.map(with_delta),
        cost,
        is_within_limits: within.is_some(),
        algorithm: choice.map(|(name, _)| name),
        auto: auto.map(with_delta),
    })
}
