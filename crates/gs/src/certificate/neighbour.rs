//! The neighbour bound: a least cost for every codeword but one, from the code's minimum distance.
//!
//! Any other codeword is c + z, where z has a weight of at least D. So for every price μ ≥ 0 its cost
//! is at least μ·D + Σ_i min over z_i of (cost_i(c_i + z_i) − μ·weight(z_i)). The weight is Hamming's,
//! or Lee's where the code has a bound on that. A poor price can only weaken the bound.

use lpdec_grs::Norm;

use super::extent::Extent;
use super::question::{Input, Question};
use super::tolerance::{ROUNDING, tolerated, whole_radius};
use super::word::Word;

/// The halvings of the range of the price, in the Lee weight.
const PRICE_HALVINGS: usize = 14;

/// The steps of one coordinate that are looked at, before a crude bound serves for the rest.
const MAX_STEPS: usize = 32;

/// Larger errors are far past any Lee distance, and need not be integers plus their offsets.
const MAX_SIZE: f64 = 1e6;

/// How a codeword differs from the cheapest symbols.
#[derive(Debug)]
pub(crate) enum Deviation {
    /// In the Hamming metric: at this many coordinates that are not erased.
    Count(usize),
    /// `own` has the size of each error of a word, without its erasures, or the value that each row
    /// gives to the codeword's symbol. `is_cheapest` has an entry for every coordinate.
    Each { own: Vec<f64>, is_cheapest: Vec<bool> },
}

/// The least number of coordinates, erasures apart, at which two codewords differ.
fn apart(question: &Question) -> usize {
    (question.present_count() + 1).saturating_sub(question.k)
}

/// Whether it is proven that every codeword but the one with this `deviation` lies beyond `extent`.
pub(super) fn isolates(question: &Question, deviation: &Deviation, extent: Extent) -> bool {
    match (&question.input, deviation, extent) {
        (Input::Hamming(word), Deviation::Count(own), Extent::Radius(radius)) => {
            apart(question) > (own + word.outliers).saturating_add(whole_radius(radius))
        }
        (Input::Rows(rows), Deviation::Each { own, is_cheapest }, Extent::Loss(_)) => {
            let costs =
                |i: usize| (rows.loss(i, own[i]), rows.ranked_loss(i, is_cheapest[i].into()));
            let costs = question.present().map(costs).collect();
            by_count(costs, apart(question), 0, question.limit(extent))
        }
        (Input::Lp(word), _, Extent::Radius(radius)) => {
            // The radius is the unit of errors, which keeps the costs in range for any p.
            let (metric, unit) = (word.metric, tolerated(radius) * (1.0 + ROUNDING));
            let (cost, growth): (&dyn Fn(f64) -> f64, _) = match metric.p() {
                Some(p) if radius > 0.0 => (
                    &|size| metric.cost(size / unit).min(1e100),
                    if p >= 1.0 { Growth::Convex } else { Growth::Rising },
                ),
                _ => (&|size| 2.0 * f64::from(size > unit), Growth::Barring),
            };
            exceeds(question, word, deviation, (cost, growth), 1.0 + ROUNDING)
        }
        _ => false,
    }
}

/// Under a channel: whether it is proven that every other codeword is less likely than one with `key`.
pub(super) fn isolates_likeliest(question: &Question, deviation: &Deviation, key: f64) -> bool {
    let Some(word @ Word { channel: Some((_, losses)), .. }) = question.lp() else { return false };
    let cost = |size: f64| (losses.of(size) - 2.0 * losses.error()).min(1e100);
    exceeds(question, word, deviation, (&cost, Growth::Rising), question.tie_limit(key))
}

/// Whether some codeword could be proven to be the only one within `extent` of a received word. No
/// codeword keeps the others further away than the cheapest symbols would, if they were one.
pub(crate) fn may_isolate(question: &Question, extent: Extent) -> bool {
    match &question.input {
        Input::Hamming(word) => question.flips(extent) <= question.redundancy() + word.outliers,
        Input::Lp(word) => {
            let own = question.present().map(|index| word.offset(index).abs()).collect();
            isolates(
                question,
                &Deviation::Each { own, is_cheapest: vec![true; question.n] },
                extent,
            )
        }
        Input::Rows(_) => false,
    }
}

/// How a cost grows with the size of the error. It never falls.
#[derive(Clone, Copy, PartialEq)]
enum Growth {
    Convex,
    Rising,
    /// It is 0 up to some size, and above the budget from there on.
    Barring,
}

/// Whether every other codeword costs more than `budget`, where `cost` depends on the error's size.
fn exceeds(
    question: &Question,
    word: &Word,
    deviation: &Deviation,
    (cost, growth): (&dyn Fn(f64) -> f64, Growth),
    budget: f64,
) -> bool {
    let Deviation::Each { own: sizes, is_cheapest } = deviation else { return false };
    let costs = |(i, &size): (usize, &f64)| {
        let offset = word.offset(i).abs();
        (cost(size), cost(if is_cheapest[i] { 1.0 - offset } else { offset }))
    };
    let (apart, erased) = (apart(question), question.erasures.len());
    if by_count(question.present().zip(sizes).map(costs).collect(), apart, word.outliers, budget) {
        return true;
    }
    let applies = word.outliers == 0
        && growth != Growth::Barring
        && sizes.iter().all(|&size| size < MAX_SIZE);
    let lee = applies.then(|| question.code.punctured_distance_bound(Norm::LEE, erased)).flatten();
    let steps =
        LeeBound { cost, is_convex: growth == Growth::Convex, most: (question.q / 2.0).floor() };
    lee.is_some_and(|weight| weight > apart as f64 && steps.exceed(sizes, weight, budget))
}

/// Whether `gains` less `losses`, each a sum of `terms`, is above `budget` for all their rounding.
fn clears(gains: f64, losses: f64, terms: usize, budget: f64) -> bool {
    gains - losses - (ROUNDING + terms as f64 * f64::EPSILON) * (gains.abs() + losses) > budget
}

/// The bound in the Hamming weight. Each coordinate has the cost of its own symbol, and the least of
/// any other. Another codeword differs at `apart` of them, and leaves out `outliers`.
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
        lpdec_field::sort::by(&mut costs, |a, b| level(a).total_cmp(&level(b)));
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
struct LeeBound<'a> {
    /// It never falls as the size rises.
    cost: &'a dyn Fn(f64) -> f64,
    is_convex: bool,
    most: f64,
}

impl LeeBound<'_> {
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
