//! One word's way to its multiplicities, under the decoder's rule and limits. It knows no field.

use std::sync::{Mutex, PoisonError};

use lpdec_weights::{AverageCase, Channel, LpFunction, Metric, Rule, Weights, WorstCase};

use super::optimal::{self, is_hopeless};
use super::{Allowance, Scaled, constant};
use crate::bisection::{largest, round_down};
use crate::certificate::{Ball, Profile, Table, farthest};
use crate::progress::Reporter;
use crate::settings::Settings;
use crate::{Algorithm, Error};

/// The classes of the sample on which the largest radius is bracketed.
const REACH_CLASSES: usize = 24;

/// The relative precision of a radius that is shown to the caller.
const REACH_PRECISION: f64 = 1e-3;

/// Beyond this δ, weights are so wide that it pays to see first whether any could reach it.
const WIDE_DELTA: f64 = 4.0;

/// How many best scales of each kind a decoder remembers.
const REMEMBERED_SCALES: usize = 64;

/// The paper's best scales, which take milliseconds to find, by what they depend on.
#[derive(Debug, Default)]
pub(crate) struct Scales {
    worst: Mutex<Vec<(f64, LpFunction)>>,
    average: Mutex<Vec<(Channel, AverageCase)>>,
}

fn remembered<K: Copy + PartialEq, V: Copy>(
    cache: &Mutex<Vec<(K, V)>>,
    key: K,
    compute: impl FnOnce() -> Result<V, lpdec_weights::Error>,
) -> Result<V, Error> {
    let lock = || cache.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(&(_, value)) = lock().iter().find(|(known, _)| *known == key) {
        return Ok(value);
    }
    let value: V = compute()?;
    let mut entries = lock();
    entries.insert(0, (key, value));
    entries.truncate(REMEMBERED_SCALES);
    Ok(value)
}

/// The cheapest multiplicities found, of any shape, that certify `ball` within `allowance`.
pub(crate) fn cheapest(ball: &Ball, allowance: Allowance) -> Option<Table> {
    match allowance.k {
        _ if ball.is_empty() => Some(Table::zero(ball.profile())),
        1 => constant::cheapest(ball, allowance),
        _ => optimal::cheapest(ball, allowance),
    }
}

/// Finds multiplicities for one received word.
#[derive(Clone, Copy)]
pub(crate) struct Planner<'a> {
    pub(crate) settings: &'a Settings,
    pub(crate) scales: &'a Scales,
    pub(crate) profile: &'a Profile,
    pub(crate) channel: Option<Channel>,
    pub(crate) metric: Metric,
    /// `None` for the caller's own weights.
    pub(crate) rule: Option<Rule>,
    pub(crate) q: f64,
    pub(crate) allowance: Allowance,
    /// Is asked before each search whether to go on.
    pub(crate) reporter: &'a Reporter<'a>,
}

impl Planner<'_> {
    /// The number of coordinates that are neither erased nor outliers.
    pub(crate) fn good(&self) -> usize {
        self.profile.len() - self.settings.outliers
    }

    /// The radius at `delta`, or the largest `f64` if that is less.
    pub(crate) fn radius_at(&self, delta: f64) -> f64 {
        self.metric.radius(delta, self.good()).unwrap_or(f64::MAX)
    }

    /// A radius that holds every word.
    fn farthest(&self) -> f64 {
        farthest(self.metric, self.q, self.good())
    }

    pub(crate) fn ball(&self, radius: f64) -> Ball {
        Ball::new(self.profile, self.q, self.metric, radius, self.settings.outliers)
    }

    /// The same planner with allowance for `constraints`.
    pub(crate) fn within(&self, constraints: u64) -> Self {
        Self { allowance: Allowance { constraints, ..self.allowance }, ..*self }
    }

    /// The average-case theorem for `channel`, at the caller's scale or the best.
    pub(crate) fn average_case(&self, channel: Channel) -> Result<AverageCase, Error> {
        remembered(&self.scales.average, channel, || match self.settings.scale {
            Some(scale) => AverageCase::new(&channel, self.q, scale),
            None => AverageCase::best(&channel, self.q),
        })
    }

    /// The weights to scale for `radius`, or `None` if the multiplicities are free in shape.
    pub(crate) fn weights(&self, radius: f64) -> Result<Option<Weights>, Error> {
        let delta: f64 = self.metric.delta(radius.min(self.farthest()), self.good()).min(1e90);
        let p: f64 = self.metric.p().unwrap_or(2.0);
        Ok(Some(match (self.rule, self.channel) {
            // For k = 1 only the support matters.
            _ if self.allowance.k == 1 => return Ok(None),
            (None, _) => return Ok(self.settings.weights.clone()),
            (Some(Rule::Posterior), Some(channel)) => Weights::posterior(&channel),
            (Some(Rule::Paper), Some(channel)) => {
                Weights::paper(self.average_case(channel)?.function())
            }
            (Some(Rule::Paper), _) => Weights::paper(match self.settings.scale {
                Some(scale) => LpFunction::new(p, scale)?,
                None => remembered(&self.scales.worst, delta, || {
                    Ok(WorstCase::best(p, self.q, delta)?.function())
                })?,
            }),
            (Some(Rule::MookPeikert), _) => Weights::mook_peikert(),
            (Some(Rule::WuKuijperUdaya), _) => Weights::wu_kuijper_udaya(self.q, delta)?,
            (Some(Rule::Hard), _) => Weights::hard(),
            (Some(_), _) => return Ok(None),
        }))
    }

    /// The cheapest multiplicities found that certify `radius`, if any fit the allowance.
    pub(crate) fn cheapest(&self, radius: f64) -> Result<Option<Table>, Error> {
        if !self.reporter.planning(Algorithm::GuruswamiSudan) {
            return Err(Error::Cancelled);
        }
        let ball: Ball = self.ball(radius);
        if ball.is_empty() || self.allowance.k == 1 || self.rule == Some(Rule::Optimal) {
            return Ok(cheapest(&ball, self.allowance));
        }
        if radius > self.radius_at(WIDE_DELTA) && is_hopeless(&ball, self.allowance) {
            return Ok(None);
        }
        match self.weights(radius)? {
            Some(weights) => {
                Ok(Scaled::new(&weights, self.profile, self.q)?.cheapest(&ball, self.allowance)?)
            }
            None => Ok(cheapest(&ball, self.allowance)),
        }
    }

    /// About the largest radius up to `ceiling` that fits the allowance, judged on a sample of the word.
    pub(crate) fn estimate_reach(
        &self,
        guess: f64,
        ceiling: f64,
        precision: f64,
    ) -> Result<Option<f64>, Error> {
        // Below p = 1 it is the budget, not the radius, that needs this precision.
        let precision: f64 = precision / self.metric.p().unwrap_or(1.0).min(1.0);
        let thin: Profile = self.profile.thinned(REACH_CLASSES);
        let sample = Planner { profile: &thin, ..*self };
        let found = largest(guess, ceiling.min(self.farthest()), precision, |radius| {
            sample.cheapest(radius)
        })?;
        Ok(found.map(|(radius, _)| radius))
    }

    /// The first radius from `radius` down that fits the allowance, and its multiplicities. `tidy` may
    /// lower each radius that is tried, or reject it.
    pub(crate) fn settle(
        &self,
        mut radius: f64,
        tidy: &dyn Fn(f64) -> Result<Option<f64>, Error>,
    ) -> Result<Option<(f64, Table)>, Error> {
        let mut retreat: f64 = 2.0 * REACH_PRECISION;
        loop {
            if let Some(tidied) = tidy(radius)?
                && let Some(table) = self.cheapest(tidied)?
            {
                return Ok(Some((tidied, table)));
            }
            if radius == 0.0 {
                return Ok(None);
            }
            radius *= (1.0 - retreat).max(0.0);
            retreat *= 2.0;
        }
    }

    /// The largest radius up to `ceiling` that fits the allowance, in few digits, and its multiplicities.
    /// Its [`Self::short_delta`] fits too.
    pub(crate) fn reach(&self, ceiling: f64) -> Result<Option<(f64, Table)>, Error> {
        let estimate: Option<f64> =
            self.estimate_reach(self.radius_at(0.5), ceiling, REACH_PRECISION)?;
        self.settle(estimate.unwrap_or(0.0), &|radius| {
            let is_count: bool =
                self.profile.is_integer() && [Metric::LEE, Metric::HAMMING].contains(&self.metric);
            let radius: f64 = if is_count { radius.floor() } else { round_down(radius) };
            Ok(self.cheapest(self.radius_at(self.short_delta(radius)))?.map(|_| radius))
        })
    }

    /// The δ of `radius`, cut down to few digits.
    pub(crate) fn short_delta(&self, radius: f64) -> f64 {
        round_down(self.metric.delta(radius, self.good()))
    }
}
