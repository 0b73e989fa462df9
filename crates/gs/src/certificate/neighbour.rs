//! The neighbour bound: a least cost for every codeword but one, from the code's minimum distance.
//!
//! Any other codeword is c + z, where z has a weight of at least D. So for every price μ ≥ 0 its cost
//! is at least μ·D + Σ_i min over z_i of (cost_i(c_i + z_i) − μ·weight(z_i)). The weight is Hamming's,
//! or Lee's where the code has a bound on that. A poor price can only weaken the bound.

use lpdec_field::Field;
use lpdec_grs::Norm;
use lpdec_weights::Metric;

use super::question::{Input, Question};
use super::rows::Meaning;
use super::tolerance::{ROUNDING, tolerated, whole_radius};

/// The halvings of the range of the price, in the Lee weight.
const PRICE_HALVINGS: usize = 14;

/// The steps of one coordinate that are looked at, before a crude bound serves for the rest.
const MAX_STEPS: usize = 32;

/// Larger errors are far past any Lee distance, and need not be integers plus their offsets.
const MAX_SIZE: f64 = 1e6;

/// Whether it is proven that every codeword other than `codeword` lies beyond `bound`: an extent, or
/// for likelihoods the key of a loss.
pub(crate) fn isolates<F: Field>(
    question: &Question<F>,
    codeword: &[F::Element],
    bound: f64,
) -> bool {
    let (code, field, erased) = (question.code, question.code.field(), question.erasures.len());
    let (apart, outliers) =
        ((code.length() - code.dimension() + 1).saturating_sub(erased), question.outliers());
    let present = (0..codeword.len()).filter(|i| question.erasures.binary_search(i).is_err());
    let is_hard = |i: usize| codeword[i] == question.hard[i];
    let word = match &question.input {
        Input::Rows(rows) => {
            let costs = |i: usize| {
                (rows.symbol_loss(field, i, codeword[i]), rows.ranked_loss(i, is_hard(i).into()))
            };
            return rows.meaning == Meaning::Likelihoods
                && by_count(present.map(costs).collect(), apart, 0, question.limit(bound));
        }
        Input::Word(word) if word.metric == Metric::HAMMING => {
            let own = present.filter(|&i| !is_hard(i)).count();
            return apart > (own + outliers).saturating_add(whole_radius(bound));
        }
        Input::Word(word) => word,
    };
    // In a metric the radius is the unit of errors, which keeps the costs in range for any p.
    let (metric, unit) = (word.metric, tolerated(bound) * (1.0 + ROUNDING));
    let is_barring = word.channel.is_none() && (metric == Metric::INFINITY || bound == 0.0);
    let cost = |size: f64| match &word.channel {
        Some((_, losses)) => (losses.of(size) - 2.0 * losses.error()).min(1e100),
        None if is_barring => 2.0 * f64::from(size > unit),
        None => metric.cost(size / unit).min(1e100),
    };
    let budget = if word.channel.is_some() { question.tie_limit(bound) } else { 1.0 + ROUNDING };
    let sizes = word.sizes(field, question.q, codeword);
    let costs = |(i, &size): (usize, &f64)| {
        let offset = word.values[i].offset().abs();
        (cost(size), cost(if is_hard(i) { 1.0 - offset } else { offset }))
    };
    if by_count(present.zip(&sizes).map(costs).collect(), apart, outliers, budget) {
        return true;
    }
    let is_convex = word.channel.is_none() && metric.p().is_some_and(|p| p >= 1.0);
    let applies = outliers == 0 && !is_barring && sizes.iter().all(|&size| size < MAX_SIZE);
    let lee = applies.then(|| code.punctured_distance_bound(Norm::LEE, erased)).flatten();
    let steps = Steps { cost: &cost, is_convex, most: (question.q / 2.0).floor() };
    lee.is_some_and(|weight| weight > apart as f64 && steps.exceed(&sizes, weight, budget))
}

/// Whether `gains` less `losses`, each a sum of `terms`, is above `budget` for all their rounding.
fn clears(gains: f64, losses: f64, terms: usize, budget: f64) -> bool {
    gains - losses - (ROUNDING + terms as f64 * f64::EPSILON) * (gains.abs() + losses) > budget
}

/// The bound in the Hamming weight. Each coordinate has the cost of its own symbol, and the least of
/// any other. A rival differs at `apart` of them, and leaves out `outliers`.
fn by_count(mut costs: Vec<(f64, f64)>, apart: usize, outliers: usize, budget: f64) -> bool {
    let Some(apart) = apart.checked_sub(outliers).filter(|apart| (1..=costs.len()).contains(apart))
    else {
        return false;
    };
    // Any cost above the budget rules a word out just as well.
    let cap = 2.0 * budget + 1.0;
    costs.iter_mut().for_each(|(own, other)| (*own, *other) = (own.min(cap), other.min(cap)));
    let change = |&(own, other): &(f64, f64)| other - own;
    let (_, last, _) =
        costs.select_nth_unstable_by(apart - 1, |a, b| change(a).total_cmp(&change(b)));
    let price = change(last).max(0.0);
    if outliers > 0 {
        let level = |&(own, other): &(f64, f64)| own.min(other - price);
        costs.sort_unstable_by(|a, b| level(a).total_cmp(&level(b)));
    }
    let (mut gains, mut losses) = (price * apart as f64, 0.0);
    for &(own, other) in &costs[..costs.len() - outliers] {
        let (gain, loss) = if other - price < own { (other, price) } else { (own, 0.0) };
        (gains, losses) = (gains + gain, losses + loss);
    }
    clears(gains, losses, costs.len(), budget)
}

/// The bound in the Lee weight. No symbol that is z steps from the codeword's has a smaller error
/// than the one z steps toward the received value, so only that direction matters.
struct Steps<'a> {
    /// It never falls as the size rises.
    cost: &'a dyn Fn(f64) -> f64,
    is_convex: bool,
    most: f64,
}

impl Steps<'_> {
    /// A cost and a number of steps z that bound cost(|`size` − z|) − `price`·z from below.
    fn least(&self, size: f64, price: f64) -> (f64, f64) {
        let level = |(cost, steps): (f64, f64)| cost - price * steps;
        // Up to the received value both terms fall.
        let mut best = ((self.cost)(size.fract()), size.floor());
        let (mut last, mut steps) = (best, size.floor() + 1.0);
        for _ in 0..MAX_STEPS {
            if steps > self.most {
                return best;
            }
            let here = ((self.cost)(steps - size), steps);
            if self.is_convex && level(here) > level(last) + 1e-9 * (price * steps + here.0) {
                return best;
            }
            (last, best) = (here, if level(here) < level(best) { here } else { best });
            // Even at this cost, the steps up to there cannot beat the best.
            steps = (((here.0 - level(best)) / price * (1.0 - ROUNDING)).floor()).max(steps) + 1.0;
        }
        [best, (last.0, self.most)]
            .into_iter()
            .min_by(|a, b| level(*a).total_cmp(&level(*b)))
            .unwrap_or(best)
    }

    /// Whether every word that is `weight` steps from one with errors of these `sizes` costs more
    /// than `budget`.
    fn exceed(&self, sizes: &[f64], weight: f64, budget: f64) -> bool {
        let reach = (weight / sizes.len() as f64 + 1.0).min(self.most);
        let (mut low, mut high) = (0.0_f64, 2.0 * (self.cost)(reach) / reach);
        high > 0.0
            && (0..PRICE_HALVINGS).any(|_| {
                let price = low.midpoint(high);
                let each = sizes.iter().map(|&size| self.least(size, price));
                let (cost, steps) =
                    each.fold((0.0, 0.0), |sum, (cost, steps)| (sum.0 + cost, sum.1 + steps));
                *(if steps < weight { &mut low } else { &mut high }) = price;
                clears(cost + price * weight, price * steps, sizes.len(), budget)
            })
    }
}
