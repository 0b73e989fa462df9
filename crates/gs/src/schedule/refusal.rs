//! Saying why the limits were not enough, and what would be.

use super::Scheduler;
use crate::bisection::{largest, round_down};
use crate::certificate::{Extent, farthest, ln_expected};
use crate::limits::Bytes;
use crate::{Advice, Error};

/// The effort that is advised for each second of a forecast. Half of an effort goes to the longest
/// step, and the rest of the margin is for the forecast's error.
const EFFORT_PER_SECOND: f64 = 2.5;

/// No more effort than this, about a day, is advised.
const MAX_EFFORT: f64 = 1e5;

/// About the effort of the default limits, without an extent.
const USUAL_EFFORT: f64 = 2.0;

/// Where nothing was found, the advice is to try this many times the effort.
const RAISE: f64 = 10.0;

/// A list is blamed if its bound is this many times what the memory holds, as the bound is loose.
const OVERFULL: f64 = 100.0;

/// The least of 1, 2, 5, 10, 20, … times a power of ten that is at least `seconds`.
fn round_up(seconds: f64) -> f64 {
    let power = seconds.max(1e-3).log10().floor();
    let round = [1, 2, 5, 10].map(|digits| format!("{digits}e{power}").parse().unwrap_or(seconds));
    round.into_iter().find(|&round| round >= seconds).unwrap_or(seconds)
}

/// `x` in the shorter of its two notations.
fn short(x: f64) -> String {
    if x == 0.0 || (1e-4..1e15).contains(&x) { x.to_string() } else { format!("{x:e}") }
}

impl Scheduler<'_> {
    /// The effort under which some method is expected to cover `extent`.
    fn effort_for(&self, extent: Extent) -> Result<Option<f64>, Error> {
        let mut least = f64::INFINITY;
        for (_, method) in self.allowed() {
            least = least.min(method.forecast(extent)?.unwrap_or(least));
        }
        Ok(Some(round_up(EFFORT_PER_SECOND * least)).filter(|&effort| effort <= MAX_EFFORT))
    }

    /// The same if it is a higher effort than the present one.
    fn higher_effort_for(&self, extent: Extent) -> Result<Option<f64>, Error> {
        Ok(self.effort_for(extent)?.filter(|&effort| Some(effort) > self.context.settings.effort))
    }

    /// For an unproven answer: the effort that would prove it, or else how far a higher one would search.
    pub(super) fn advice(&self) -> Result<Option<Advice>, Error> {
        let (context, question) = (self.context, &self.context.question);
        if let Some(extent) = question.extent.or_else(|| context.best_extent()) {
            return Ok(self
                .higher_effort_for(extent)?
                .map(|effort| Advice { effort, radius: None }));
        }
        let Some(word) = question.word() else { return Ok(None) };
        let effort = round_up(RAISE * context.settings.effort.unwrap_or(USUAL_EFFORT));
        let covered = context.covered().and_then(Extent::radius).unwrap_or(0.0);
        let fits = |radius: f64| {
            let needed = self.effort_for(Extent::Radius(radius))?;
            Ok::<_, Error>(needed.filter(|&needed| needed <= effort))
        };
        let reach = largest(covered, farthest(word.metric, question.q, word.good), 3e-3, fits)?;
        let radius = reach.map(|(radius, _)| round_down(radius)).filter(|&radius| radius > covered);
        Ok(radius.map(|radius| Advice { effort, radius: Some(radius) }))
    }

    /// Why the list within `extent` is too long for any method, if it plainly is.
    fn excess(&self, extent: Extent) -> Option<String> {
        let (context, question) = (self.context, &self.context.question);
        let memory = context.settings.max_memory;
        let room = OVERFULL * (memory / context.shape.entry_bytes).max(1) as f64;
        let ln_typical = ln_expected(question, extent);
        let neighbours = question.lp().zip(extent.radius()).map_or(0.0, |(word, radius)| {
            (2.0 * word.metric.delta(radius, word.good)).min(question.q)
        });
        // For a small p the bound can be far too high to go by.
        let is_tight = question.lp().is_none_or(|word| word.metric.p().is_none_or(|p| p >= 0.5));
        let cause = if is_tight && ln_typical > room.ln() {
            let digits = ln_typical / std::f64::consts::LN_10;
            format!("a typical word has up to 10^{digits:.0} codewords within it")
        } else if neighbours > room && question.code.contains_all_ones() {
            format!(
                "the code holds the all-ones word, so a codeword well within it has about \
                 {neighbours:.0e} neighbours there"
            )
        } else {
            return None;
        };
        let other = if question.word().is_some() { "radius" } else { "bound" };
        Some(format!(
            "the list would be enormous, far past the limit of {} on memory: {cause}; without a \
             {other}, only the best codeword is sought",
            Bytes(memory)
        ))
    }

    /// The error for an `extent` that nothing covers. `reach` is the largest that something does,
    /// with the index of that method.
    pub(crate) fn refusal(
        &self,
        extent: Extent,
        reach: Option<(usize, Extent)>,
    ) -> Result<Error, Error> {
        let excess = self.excess(extent);
        let mut causes = Vec::from_iter(excess.clone());
        for (index, method) in self.allowed().filter(|_| excess.is_none()) {
            let is_named = self.methods[index].algorithms[0] == self.algorithm;
            let is_blamed = is_named || reach.is_some_and(|(farthest, _)| farthest == index);
            causes.extend(method.shortfall(extent, is_blamed)?);
        }
        let (mut advice, reachable) = (causes.join(", and "), reach.map(|(_, extent)| extent));
        let word = self.context.question.word();
        advice += &match (reachable, word) {
            (Some(Extent::Radius(radius)), Some(word)) => {
                let delta = round_down(word.metric.delta(radius, word.good));
                format!("; the radius {} (delta {}) works", short(radius), short(delta))
            }
            (Some(Extent::Loss(misses)), _) => format!("; a radius of {misses} misses works"),
            (Some(Extent::Tolerance(tolerance)), _) => format!("; the tolerance {tolerance} works"),
            (_, Some(_)) => "; no radius works".into(),
            _ => String::new(),
        };
        if excess.is_none() {
            let effort = self.higher_effort_for(extent)?;
            advice.extend(effort.map(|effort| format!("; an effort of {effort} should reach it")));
            for listing in self.methods.iter().rev() {
                let suggestion = listing.method.suggestion(extent, self.allows(listing))?;
                advice.extend(suggestion.map(|text| format!("; {text}")));
            }
        }
        Ok(match extent {
            Extent::Radius(radius) | Extent::Loss(radius) => Error::RadiusOutOfReach {
                radius,
                reachable: reachable.and_then(Extent::size),
                advice,
            },
            Extent::Tolerance(tolerance) | Extent::Score(tolerance) => {
                let reachable = reachable.and_then(Extent::tolerance);
                Error::ToleranceOutOfReach { tolerance, reachable, advice }
            }
        })
    }
}
