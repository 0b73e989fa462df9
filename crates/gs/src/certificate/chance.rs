//! How often luck alone would give so good a codeword.
//!
//! Take a word that has nothing to do with the code: its symbols are uniformly random, and its
//! offsets or the values of its rows are those of the question. Say that N words over the field fit
//! it as well as the best codeword does, or better. Each of them is a codeword with probability
//! 1/q^r, where r is n − k less the erasures. So the *chance* that there is such a codeword is at
//! most N/q^r.
//!
//! In the Hamming metric N is a sum of binomials. For any other costs with a budget B, Chernoff's
//! bound gives N ≤ e^(s·B)·Π_i Σ_x e^(−s·cost_i(x)) for every s ≥ 0. A poor s only weakens the bound,
//! so a rough search for it will do.

use std::f64::consts::LN_2;

use libm::lgamma;

use super::ball::Ball;
use super::extent::Extent;
use super::question::{Input, Question};
use super::rows::Rows;
use super::tolerance::{tolerated, whole_radius};
use super::word::Word;
use crate::bisection::peak;

/// The sizes of a word's offsets are sorted into this many bins, and each bin is bounded as a whole.
const BINS: usize = 16;

/// The symbols on each side of a received value that are summed one by one. An integral bounds the rest.
const SUMMED_SYMBOLS: usize = 6;

/// A term below this ends the sum early.
const SMALL_TERM: f64 = 1e-3;

/// The golden sections of the search for ln s.
const SECTIONS: usize = 12;

/// The rows of soft input on which s is chosen.
const SAMPLED_ROWS: usize = 8;

/// Past this p, the ball is counted as the cube around it.
const LARGEST_EXPONENT: f64 = 100.0;

/// The base-2 logarithm of a bound on the chance of a codeword with this `key`. It is at most 0, and
/// is rounded up to two decimals.
pub(crate) fn log2_chance(question: &Question, key: f64) -> f64 {
    let ln_chance = question.extent_of(key).map_or(0.0, |extent| ln_expected(question, extent));
    // Adding 0 turns −0 into 0, and `min` turns a NaN into 0.
    ((100.0 * ln_chance / LN_2).ceil() / 100.0).min(0.0) + 0.0
}

/// The logarithm of a bound on N/q^r: the mean number of codewords within `extent` of a word that has
/// nothing to do with the code.
pub(crate) fn ln_expected(question: &Question, extent: Extent) -> f64 {
    let (present, q) = (question.present_count(), question.q);
    let (ln_words, counted) = match (&question.input, extent) {
        (Input::Hamming(word), Extent::Radius(radius)) => {
            let errors = whole_radius(radius).saturating_add(word.outliers);
            (ln_hamming_ball(q, present, errors), present)
        }
        (Input::Lp(word), Extent::Radius(radius)) => {
            (ln_lp_ball(question, word, tolerated(radius)), present)
        }
        (Input::Rows(rows), Extent::Loss(misses)) if question.is_counting() => {
            let ln_sizes = Vec::from_iter(
                question.present().map(|index| (rows.ranked[index].len() as f64).ln()),
            );
            (ln_set_ball(q, &ln_sizes, whole_radius(misses)), present)
        }
        (Input::Rows(rows), Extent::Loss(_)) if rows.has_bells() => {
            let erased = (question.n - present) as f64 * q.ln();
            let listed = ln_listed_ball(&question.ball(extent), q) - erased;
            (listed.min(ln_bell_ball(question, rows, question.limit(extent))), present)
        }
        // An empty row costs the same for every symbol, so the sum counts its q symbols.
        _ => (ln_listed_ball(&question.ball(extent), q), question.n),
    };
    let ln_checks = (counted - question.k) as f64 * q.ln();
    // There are no more words than q^n, and `min` passes over a NaN.
    (ln_words - ln_checks + 1e-9 * (ln_words.abs() + ln_checks)).min(question.k as f64 * q.ln())
}

/// About the radius within which a random word has one codeword. A guess beyond it means nothing.
pub(crate) fn plausible_radius(question: &Question) -> f64 {
    let Some(word) = question.lp() else { return f64::INFINITY };
    let (good, inverse) = (word.good as f64, word.metric.p().map_or(0.0, f64::recip));
    let ln_ball = good * lgamma(1.0 + inverse) - lgamma(1.0 + good * inverse);
    libm::exp(((good - question.k as f64) * libm::log(question.q) - ln_ball) / good) / 2.0
}

fn ln_binomial(all: usize, chosen: usize) -> f64 {
    let ln_factorial = |x: usize| lgamma(x as f64 + 1.0);
    ln_factorial(all) - ln_factorial(chosen) - ln_factorial(all - chosen)
}

/// A bound on the words of `length` symbols with at most `errors` that are not 0. Going down from
/// the last term of the sum, the terms fall at least geometrically.
pub(crate) fn ln_hamming_ball(q: f64, length: usize, errors: usize) -> f64 {
    match errors.min(length) {
        0 => 0.0,
        errors => {
            let ratio = errors as f64 / ((length - errors + 1) as f64 * (q - 1.0));
            let last = ln_binomial(length, errors) + errors as f64 * (q - 1.0).ln();
            last - (-ratio.min(1.0)).ln_1p()
        }
    }
}

/// A bound on the words that miss at most so many sets of these sizes. By Maclaurin's inequality, sets
/// that all have the mean size have the most.
fn ln_set_ball(q: f64, ln_sizes: &[f64], misses: usize) -> f64 {
    let count = ln_sizes.len() as f64;
    let mean = ln_sizes.iter().map(|ln| ln.exp()).sum::<f64>() / count;
    match misses {
        0 => ln_sizes.iter().sum(),
        _ => count * mean.ln() + ln_hamming_ball(q / mean + 1.0, ln_sizes.len(), misses),
    }
}

/// Chernoff's bound for a word with a channel for each symbol, which loses at most `budget`. A sum
/// over the symbols is at most 1 more than its integral.
fn ln_bell_ball(question: &Question, rows: &Rows, budget: f64) -> f64 {
    let bells = Vec::from_iter(question.present().filter_map(|index| rows.bell(index)));
    let p = bells.first().map_or(1.0, |bell| bell.channel.p());
    let total = (budget + bells.iter().map(|bell| bell.allowance).sum::<f64>()).max(1e-100);
    let s = bells.len() as f64 / p / total;
    let ln_area =
        |bell: &&super::Bell| LN_2 + lgamma(1.0 + p.recip()) - (s * bell.steepness).ln() / p;
    s * total
        + bells.iter().map(|bell| ln_area(bell).exp().ln_1p().min(question.q.ln())).sum::<f64>()
}

/// Coordinates whose offsets have sizes from `low` to `high`.
#[derive(Clone, Copy)]
struct Bin {
    low: f64,
    high: f64,
    count: f64,
}

/// The bins of the coordinates that are not erased, and their mean size.
fn bins(question: &Question, word: &Word) -> (Vec<Bin>, f64) {
    let present = question.present_count() as f64;
    if word.is_integer() {
        return (vec![Bin { low: 0.0, high: 0.0, count: present }], 0.0);
    }
    let mut counts = [0_u32; BINS];
    let bin = |offset: f64| ((offset.abs() * (2 * BINS) as f64) as usize).min(BINS - 1);
    word.offsets.iter().for_each(|&offset| counts[bin(offset)] += 1);
    counts[0] -= question.erasures.len() as u32;
    let edge = |index: usize| index as f64 / (2 * BINS) as f64;
    let bin =
        |index: usize| Bin { low: edge(index), high: edge(index + 1), count: counts[index].into() };
    let bins: Vec<Bin> = (0..BINS).filter(|&index| counts[index] > 0).map(bin).collect();
    let mean = bins.iter().map(|bin| bin.low.midpoint(bin.high) * bin.count).sum::<f64>() / present;
    (bins, mean)
}

/// A bound on the words within `radius` of `word`. An outlier may have any symbol, so the bound is
/// multiplied by the choices of the outliers and of their symbols.
fn ln_lp_ball(question: &Question, word: &Word, radius: f64) -> f64 {
    let (q, (bins, mean)) = (question.q, bins(question, word));
    let outliers = match word.outliers {
        0 => 0.0,
        outliers => ln_binomial(question.present_count(), outliers) + outliers as f64 * q.ln(),
    };
    let in_cube = |bin: &Bin| {
        let symbols = (radius + bin.high).floor() + (radius - bin.low).floor() + 1.0;
        bin.count * symbols.clamp(1.0, q).ln()
    };
    let Some(p) = word.metric.p().filter(|&p| p <= LARGEST_EXPONENT && radius > 1e-100) else {
        return outliers + bins.iter().map(in_cube).sum::<f64>();
    };
    // With the radius as the unit of errors the budget is 1. Each cost is counted from that of the
    // nearest symbol, so the budget shrinks by those, of which the outliers take the largest.
    let cost = |size: f64| word.metric.cost(size / radius);
    let nearest = |&offset: &f64| cost(offset).min(1.0);
    let largest = bins.last().map_or(0.0, |bin| nearest(&bin.high));
    let spent = word.offsets.iter().map(nearest).sum::<f64>() - word.outliers as f64 * largest;
    let slack = 1.0 + 1e-9 - spent.max(0.0);
    let (ln_gamma, ln_radius) = (lgamma(1.0 + p.recip()), radius.ln());
    let bound = |bins: &[Bin], ln_s: f64| {
        // The width at which s·cost is 1.
        let ln_width = ln_radius - ln_s / p;
        let bell =
            Bell { p, cost: &cost, s: ln_s.exp(), ln_width, ln_area: LN_2 + ln_gamma + ln_width };
        bell.s * slack
            + bins.iter().map(|bin| bin.count * bell.ln_sum(bin).min(q.ln())).sum::<f64>()
    };
    let typical = [Bin { low: mean, high: mean, count: question.present_count() as f64 }];
    // Spread evenly, an error has s = g/p. Heaped on one coordinate, it has an s of about ln g.
    let (heaped, spread) = (0.0, (word.good as f64 / p).ln());
    let ln_s =
        peak(spread.min(heaped) - 1.0, spread + 3.0, SECTIONS, |ln_s| -bound(&typical, ln_s));
    let chernoff = bound(&bins, ln_s);
    // The cube is smaller only where hardly any symbol is within the radius.
    outliers + if radius < 2.0 { chernoff.min(bins.iter().map(in_cube).sum()) } else { chernoff }
}

/// The function f(e) = e^(−s·cost(e)) of an error e.
struct Bell<'a> {
    p: f64,
    cost: &'a dyn Fn(f64) -> f64,
    s: f64,
    ln_width: f64,
    /// The logarithm of its integral over all e.
    ln_area: f64,
}

impl Bell<'_> {
    /// A bound on ln Σ f(e)/f(offset) over the errors e of all symbols, for any offset of `bin`.
    fn ln_sum(&self, bin: &Bin) -> f64 {
        let nearest = self.s * (self.cost)(bin.high);
        let mut sum = 1.0;
        for first in [1.0 - bin.high, 1.0 + bin.low] {
            for step in 0..SUMMED_SYMBOLS {
                let size = first + step as f64;
                let decay = self.s * (self.cost)(size);
                let term = (nearest - decay).exp();
                sum += term;
                if term < SMALL_TERM || step + 1 == SUMMED_SYMBOLS {
                    // The integral of f from `size` on is at most size·f(size)/slope.
                    let slope = self.p * decay - (1.0 - self.p).max(0.0);
                    sum += if slope > 0.0 { size * term / slope } else { f64::INFINITY };
                    break;
                }
            }
        }
        if sum < 3.0 {
            return sum.ln();
        }
        // A sum of f at steps of 1 exceeds the integral by at most the peak of f. For p ≥ 1, the
        // Euler–Maclaurin formula lowers that to a quarter of the steepest slope.
        let excess =
            if self.p >= 1.0 { (self.p / 4.0 / self.ln_width.exp()).min(1.0) } else { 1.0 };
        let smooth = match self.ln_area {
            ..30.0 => (self.ln_area.exp() + excess).ln(),
            _ => self.ln_area + 1e-12,
        };
        (nearest + smooth).min(sum.ln())
    }
}

/// A bound on the words of a `ball` whose costs are listed. A symbol above the budget is in none.
fn ln_listed_ball(ball: &Ball, q: f64) -> f64 {
    let bound = |ball: &Ball, budget: f64, s: f64| {
        let ln_sum = |(class, members): (usize, &super::Class)| {
            let listed = ball.listed_len(class).unwrap_or(0);
            let term = |rank: usize| match ball.cost(class, rank) {
                cost if cost > budget => 0.0,
                cost => (-s * cost).exp(),
            };
            let sum = (0..listed).map(term).sum::<f64>() + (q - listed as f64) * term(listed);
            members.count as f64 * sum.ln()
        };
        s * budget + ball.profile().classes.iter().enumerate().map(ln_sum).sum::<f64>()
    };
    let (sample, budget) = (ball.thinned(SAMPLED_ROWS), ball.budget.max(1e-100));
    // At the best s, s·budget is at most the logarithm of the number of all words.
    let highest = (ball.profile().len() as f64 * q.ln() / budget).ln();
    let ln_s = peak(highest - 9.0, highest, SECTIONS, |ln_s| -bound(&sample, budget, ln_s.exp()));
    bound(ball, budget, ln_s.exp())
}
