//! The cheapest multiplicities of any shape: the optimal weights, in integers.
//!
//! A [`Trial`] at a worth σ and a price λ gives the most score for its constraints at that price.
//! Three stages choose the two numbers. A small sample of the word gives the least σ at which some
//! λ passes. A larger one then compares prices at that number of constraints. Last, the word itself
//! takes the least that passes at the best price.
//!
//! None of this needs to be exact: the certificate checks whatever comes out.

use lpdec_weights::Metric;

use super::Allowance;
use super::trial::{Search, Trial};
use crate::bisection::peak;
use crate::certificate::{Ball, Table, passes};
use crate::counting::degree_bound;

/// The classes of the sample that finds σ to about a tenth.
const COARSE_CLASSES: usize = 12;

/// The classes of the sample that compares prices, for each unit of σ. Interpolation takes time in
/// σ⁴, so a larger σ pays for more care.
const FINE_CLASSES: f64 = 3.0;

/// The most symbols with a multiplicity in that sample. Where each coordinate has many, the
/// coordinates hardly differ.
const FINE_SYMBOLS: f64 = 4096.0;

/// Listed costs differ freely between the coordinates, so their samples are this much larger.
const LISTED_SAMPLE_FACTOR: usize = 20;

/// With no more classes than this, rounding does not average out, and passing is ragged in σ and λ.
const FEW_CLASSES: usize = 3;

/// How many smaller σ are tried after a failure, where passing is ragged.
const RAGGED_TRIES: usize = 12;

/// A worth at which rounding no longer shows, while constraints still fit an `f64` well.
const UNROUNDED_WORTH: f64 = 1e8;

/// The range of ln(λ·slack/(σ·g)) that holds the best price, and the sections that find it to 3%.
const LN_PRICES: (f64, f64, usize) = (-14.0, 7.0, 13);

/// The prices of the first stage, as multiples of the one that is best without rounding.
const ROUGH_PRICES: [f64; 5] = [0.55, 0.75, 0.9, 1.05, 1.25];

/// The second stage tries prices this far apart, and this many to each side.
const FINE_PRICES: (f64, i32) = (1.07, 5);

/// How often the second stage starts again, if its best price lay at the end of those tried.
const MAX_ROUNDS: usize = 4;

/// Below about this work, the second stage takes more time than it saves.
const MIN_REFINED_WORK: f64 = 1e5;

/// Up to this σ, a price of 0 is tried too: the barred symbols may be enough.
const MAX_FREE_WORTH: f64 = 8.0;

/// The second stage saves no more than this factor, so it is not run further outside the allowance.
const MAX_SAVING: f64 = 1.5;

/// Without rounding, a gain below this share of what is needed cannot be made up for.
const HOPELESS: f64 = 0.9;

/// The cheapest multiplicities found that certify a ball that is not empty, for k ≥ 2.
pub(super) fn cheapest(ball: &Ball, allowance: Allowance) -> Option<Table> {
    let max_worth: usize = max_worth(allowance);
    let factor: usize = if ball.metric().is_some() { 1 } else { LISTED_SAMPLE_FACTOR };
    let coarse_ball: Ball = ball.thinned(COARSE_CLASSES * factor);
    let mut coarse = Search::new(&coarse_ball, allowance.k, max_worth);
    let (ratio, is_hopeless): (f64, bool) = coarse.unrounded();
    // A score is rounded up, which can tip the balance at the smallest size and nowhere else.
    let ceiling: usize = if is_hopeless { max_worth.min(2) } else { max_worth };
    let rough: Option<Trial> = coarse.least_worth(ratio, 2, ceiling);

    let start: usize = rough.map_or(ceiling, |trial| trial.worth as usize);
    // A coordinate's multiplicities sum to about σ, and their squares to twice its constraints.
    let support = |trial: Trial| {
        trial.worth.powi(2) * ball.profile().len() as f64 / (2.0 * trial.constraints)
    };
    let classes: f64 =
        (FINE_CLASSES * start as f64).min(FINE_SYMBOLS / rough.map_or(start as f64, support));
    let classes: usize = (classes as usize).max(2 * COARSE_CLASSES);
    let fine_ball: Ball = ball.thinned(classes * factor);
    let mut fine = Search::new(&fine_ball, allowance.k, max_worth);
    let is_finer: bool = fine_ball.profile().classes.len() > coarse_ball.profile().classes.len();
    let mut trial: Trial = match rough.and_then(|trial| fine.raised(trial)) {
        None if is_finer => fine.least_worth(ratio, start, ceiling)?,
        trial => trial?,
    };
    let is_worthwhile: bool = trial.constraints * trial.worth.powi(2) >= MIN_REFINED_WORK;
    for _ in (0..MAX_ROUNDS).filter(|_| is_worthwhile && ratio > 0.0 && !coarse.is_hamming()) {
        let before: Trial = trial;
        trial = fine.refined(trial, allowance)?;
        if (trial.price() / before.price()).ln().abs()
            < f64::from(FINE_PRICES.1 - 1) * FINE_PRICES.0.ln()
        {
            break;
        }
    }

    let mut whole = Search::new(ball, allowance.k, max_worth);
    for attempt in 0.. {
        if let Some(trial) = whole.raised(trial) {
            let table: Table = whole.trimmed(trial);
            if table.constraints() > allowance.constraints || passes(&table, ball, allowance.k) {
                return Some(table).filter(|table| table.constraints() <= allowance.constraints);
            }
        }
        if trial.worth >= ceiling as f64 {
            break;
        }
        // The sample was too kind. The same shape, a little larger, nearly always does.
        let growth: f64 = 1.0 + 0.015 * 1.6_f64.powi(attempt);
        let worth: f64 = (trial.worth * growth).min(ceiling as f64);
        trial = match attempt {
            0..4 if is_worthwhile => fine.trial(trial.price() * growth, worth),
            _ => fine.best_trial(ratio, worth.ceil() as usize),
        };
    }
    None
}

/// Whether no multiplicities of any size come near to certifying `ball`.
pub(crate) fn is_hopeless(ball: &Ball, allowance: Allowance) -> bool {
    Search::new(&ball.thinned(COARSE_CLASSES), allowance.k, max_worth(allowance)).unrounded().1
}

/// A larger σ than L + 1 buys less score than it adds degree.
fn max_worth(allowance: Allowance) -> usize {
    degree_bound(allowance.constraints, allowance.k).1 as usize + 1
}

impl Search<'_> {
    /// The best λ/σ where multiplicities are so large that rounding does not show, and whether even
    /// they fall far short.
    fn unrounded(&mut self) -> (f64, bool) {
        let ball: &Ball = self.ball;
        let free: f64 =
            if ball.outliers > 0 { ball.budget } else { ball.slack.max(1e-6 * ball.budget) };
        let mut gain = |ratio: f64| self.trial(ratio * UNROUNDED_WORTH, UNROUNDED_WORTH).gain;
        let unit: f64 = ball.good() as f64 / free;
        // With nothing to spend, the barred symbols do all the work.
        let ratio: f64 = if unit < 1e200 {
            unit * peak(LN_PRICES.0, LN_PRICES.1, LN_PRICES.2, |ln| gain(unit * ln.exp())).exp()
        } else {
            0.0
        };
        let gain: f64 = gain(ratio);
        (ratio, gain < HOPELESS * (self.k - 1) as f64 * UNROUNDED_WORTH.powi(2) / 2.0)
    }

    fn is_hamming(&self) -> bool {
        self.ball.metric().is_some_and(|(metric, _)| metric == Metric::HAMMING)
    }

    fn is_ragged(&self) -> bool {
        self.ball.profile().classes.len() <= FEW_CLASSES
    }

    /// The trial with the least σ up to `ceiling` that passes. The search spreads from `start`.
    fn least_worth(&mut self, ratio: f64, start: usize, ceiling: usize) -> Option<Trial> {
        let is_ragged: bool = self.is_ragged() && self.ball.budget > 0.0;
        let mut attempt =
            |worth: usize| Some(self.best_trial(ratio, worth)).filter(|trial| trial.passes);
        // A Q without y, at σ = 1, has no roots.
        let (mut failed, mut found): (usize, Option<Trial>) = (1, None);
        let (mut worth, mut stride): (usize, usize) = (start.min(ceiling), start.div_ceil(30));
        while worth > failed {
            match attempt(worth) {
                None => failed = worth,
                passed => found = passed,
            }
            worth = match found.map(|trial| trial.worth as usize) {
                None => (failed + stride).min(ceiling),
                // The later stages make up for a few percent.
                Some(passed) if passed - failed <= passed / 16 => break,
                Some(passed) => passed.saturating_sub(stride).max(failed.midpoint(passed)),
            };
            stride = stride.saturating_mul(2);
        }
        let mut tries: usize = if is_ragged { RAGGED_TRIES } else { 0 };
        while tries > 0
            && failed > 2
            && failed * 3 > found.map_or(0, |trial| 2 * trial.worth as usize)
        {
            failed -= failed.div_ceil(64);
            tries -= 1;
            if let Some(passed) = attempt(failed) {
                (found, tries) = (Some(passed), RAGGED_TRIES);
            }
        }
        found
    }

    /// The best trial over the prices, at one σ.
    fn best_trial(&mut self, ratio: f64, worth: usize) -> Trial {
        let worth: f64 = worth as f64;
        let center: f64 = ratio * worth;
        if ratio == 0.0 {
            return self.trial(0.0, worth);
        }
        if self.is_hamming() {
            // The price is then the multiplicity that an error loses: an integer.
            let nearest: f64 = center.round().max(1.0);
            let trial: Trial =
                self.trial(nearest, worth).or_better(self.trial(nearest + 1.0, worth));
            return trial.or_better(self.trial(nearest - 1.0, worth));
        }
        let first: f64 =
            if worth <= MAX_FREE_WORTH { 0.0 } else { center * ROUGH_PRICES[0].powi(2) };
        let mut best: Trial = self.trial(first, worth);
        for share in ROUGH_PRICES {
            let trial: Trial = self.trial(center * share, worth);
            best = best.or_better(if self.is_ragged() { self.polished(trial) } else { trial });
        }
        self.polished(best)
    }

    /// The better of `trial` and a trial at the price that suits it.
    fn polished(&mut self, trial: Trial) -> Trial {
        let price: f64 = self.suited_price(trial);
        trial.or_better(self.trial(price, trial.worth))
    }

    /// The first trial that passes at the price of `trial`, from its σ up.
    fn raised(&mut self, trial: Trial) -> Option<Trial> {
        let (mut worth, mut stride): (f64, f64) = (trial.worth, 0.02 * trial.worth);
        loop {
            let raised: Trial = self.trial(trial.price(), worth);
            let useful: usize = degree_bound(raised.constraints as u64, self.k).1 as usize + 1;
            if raised.passes || worth >= useful.min(self.max_worth) as f64 {
                return raised.passes.then_some(raised);
            }
            worth = (worth + stride).min(useful as f64);
            stride *= 2.0;
        }
    }

    /// A trial at `price` with about `constraints`, and an upper bound on the score with that many.
    fn at_size(&mut self, price: f64, worth: f64, constraints: f64) -> (f64, Trial) {
        let first: Trial = self.trial(price, worth);
        let shift: f64 = (constraints / first.constraints.max(1.0)).sqrt().clamp(0.5, 2.0);
        let second: Trial = self.trial(price, (worth * shift).min(self.max_worth as f64));
        let score = |trial: Trial| (trial.gain + constraints) / trial.worth;
        if score(second) < score(first) { (score(second), second) } else { (score(first), first) }
    }

    /// A trial that passes with no more constraints than `trial`, from the price that gives the
    /// most score for them. It is `None` if `allowance` is too small for any.
    fn refined(&mut self, trial: Trial, allowance: Allowance) -> Option<Trial> {
        let size: f64 = self.trimmed(trial).constraints() as f64;
        if size > MAX_SAVING * allowance.constraints as f64 {
            return None;
        }
        let mut options: Vec<(f64, Trial)> = Vec::new();
        let (ratio, count): (f64, i32) = FINE_PRICES;
        let count: i32 = if self.is_ragged() { 2 * count } else { count };
        for power in -count..=count {
            let option: (f64, Trial) =
                self.at_size(trial.price() * ratio.powi(power), trial.worth, size);
            options.push(if self.is_ragged() { self.suited(option.1, size) } else { option });
        }
        lpdec_field::sort::by(&mut options, |a, b| b.0.total_cmp(&a.0));
        let best: Trial = options[0].1;
        options.push(self.suited(best, size));
        for side in [ratio.sqrt(), ratio.sqrt().recip()] {
            options.push(self.at_size(best.price() * side, best.worth, size));
        }
        // The scores are only upper bounds, so the best few are tried in earnest.
        lpdec_field::sort::by(&mut options, |a, b| b.0.total_cmp(&a.0));
        options.dedup_by(|a, b| a.0 == b.0);
        let mut least: (f64, Trial) = (size, trial);
        for &(_, option) in options.iter().take(if self.is_ragged() { 8 } else { 2 }) {
            if let Some(option) = self.raised(option) {
                let size: f64 = self.trimmed(option).constraints() as f64;
                least = if size < least.0 { (size, option) } else { least };
            }
        }
        Some(least.1)
    }

    fn suited(&mut self, trial: Trial, constraints: f64) -> (f64, Trial) {
        let price: f64 = self.suited_price(trial);
        self.at_size(price, trial.worth, constraints)
    }
}
