//! Complete Hamming lists a little past half the distance.
//!
//! Let m = n − k − erasures, and take an error of exactly t ≤ m symbols, where 2t > m. Its locator σ
//! and evaluator ω are coprime, and give an approximant of degree t in the key equation. Reversed,
//! the rows of the reduced basis are (σ₀, ω₀) and (σ₁, ω₁), of degrees with D₀ + D₁ = m + 1. So
//!
//! > (σ, ω) = a·(σ₀, ω₀) + b·(σ₁, ω₁), where deg a ≤ t − D₀ and deg b ≤ t − D₁.
//!
//! The determinant σ₀·ω₁ − σ₁·ω₀ is a nonzero constant, so no point is a root of both σ₀ and σ₁.
//!
//! 1. **Guess** that σ vanishes at a point. Kötter's step takes as pivot the row of least degree
//!    that does not vanish there, cancels the other's value with it, and multiplies it by x − x_i.
//!    If the guess is right, the statement above holds for the new rows. D₀ + D₁ grows by one, and
//!    the common roots of σ₀ and σ₁ are the guesses. Only the rows' values at the points are kept.
//! 2. Make w = 2t − m − 1 guesses, so that D₀ + D₁ ≤ 2t throughout. If one degree passed t, then
//!    (σ, ω) would be a multiple of the other row, by a constant as they are coprime, and that row
//!    would have degree t: the sum would pass 2t. So a guess that takes a degree past t is wrong, and
//!    right guesses end with D₀ = D₁ = t. Then a and b are constants.
//! 3. Each other point is a root of a·σ₀ + b·σ₁ for just one ratio a : b, and **votes** for it. The
//!    ratio of σ gets t − w votes. So each ratio with that many gives a set of t positions, which is
//!    kept if errors at all of them, and no others, have the word's syndromes.
//! 4. Cut the positions into ⌊(t − 1)/(w − 1)⌋ groups. One of them holds w errors, or there would be
//!    fewer than t. So it is enough to guess every w positions within a group. An error is reported
//!    only for the first w of its positions in the first such group, and therefore once.
//!
//! An error of at most m/2 symbols is unique, and the key equation gives it. Every heavier weight up
//! to the radius is searched in turn, so the list is complete, and in order of distance.

use std::ops::Range;

use lpdec_field::kernel::{Kernel, Sweep};

use super::approximant::Wanted;
use super::hamming::KeyEquation;
use super::maps::{Errors, LinearMaps, picked};
use super::votes::Tally;

/// The most guesses. The search keeps two rows of values for each, and would never end with more.
pub(super) const MAX_GUESSES: usize = 64;

/// The votes between two reports of progress: about a millisecond.
const VOTES_PER_REPORT: usize = 1 << 18;

/// How the errors of one weight are searched.
#[derive(Clone, Copy)]
pub(super) struct Guessing {
    /// The positions that are not erased.
    positions: usize,
    weight: usize,
    guesses: usize,
    groups: usize,
}

impl Guessing {
    /// One for each weight up to `radius` that is past half the distance, given m `checks`.
    pub(super) fn all(
        positions: usize,
        checks: usize,
        radius: usize,
    ) -> impl Iterator<Item = Self> {
        (checks / 2 + 1..=radius).map(move |weight| {
            let guesses = 2 * weight - checks - 1;
            let groups = if guesses > 1 { (weight - 1) / (guesses - 1) } else { 1 };
            Self { positions, weight, guesses, groups }
        })
    }

    fn group(self, index: usize) -> Range<usize> {
        let bound =
            |index: usize| (index as u64 * self.positions as u64 / self.groups as u64) as usize;
        bound(index)..bound(index + 1)
    }

    /// The sets of guesses.
    pub(super) fn ballots(self) -> f64 {
        self.over_groups(|size| binomial(size, self.guesses))
    }

    /// The steps of Kötter: one for each start of a set of guesses.
    pub(super) fn steps(self) -> f64 {
        self.over_groups(|size| binomial(size + 1, self.guesses))
    }

    /// The logarithm of the number of sets of positions.
    pub(super) fn log_supports(self) -> f64 {
        let log_factorial = |x: usize| libm::lgamma(x as f64 + 1.0);
        let rest = self.positions - self.weight;
        log_factorial(self.positions) - log_factorial(self.weight) - log_factorial(rest)
    }

    pub(super) fn weight(self) -> usize {
        self.weight
    }

    fn over_groups(self, count: impl Fn(usize) -> f64) -> f64 {
        let (size, larger) = (self.positions / self.groups, self.positions % self.groups);
        (self.groups - larger) as f64 * count(size) + larger as f64 * count(size + 1)
    }

    /// The guesses for which the increasing `support` is reported.
    fn first_guesses(self, support: &[usize]) -> Option<&[usize]> {
        (0..self.groups).map(|index| self.group(index)).find_map(|group| {
            let [start, end] =
                [group.start, group.end].map(|at| support.partition_point(|&i| i < at));
            support[start..end].get(..self.guesses)
        })
    }
}

fn binomial(size: usize, chosen: usize) -> f64 {
    (0..chosen).map(|i| size.saturating_sub(i) as f64 / (i + 1) as f64).product()
}

/// Visits every error of up to `radius` symbols, besides the erasures, that has the `syndromes`.
/// Returns whether no callback stopped it.
#[inline(never)]
pub(super) fn visit_errors<K: Kernel>(
    maps: &LinearMaps<K>,
    syndromes: &[K::Lane],
    erasures: &[usize],
    radius: usize,
    visit: &mut dyn FnMut(Errors<K::Lane>) -> bool,
    progress: &dyn Fn(f64) -> bool,
) -> bool {
    let key = KeyEquation::solve(maps, syndromes, erasures, Wanted::Both);
    let degrees = key.degrees();
    let nearest = (degrees[0] <= radius).then(|| key.errors(maps, syndromes, erasures));
    if !nearest.flatten().is_none_or(&mut *visit) {
        return false;
    }
    if degrees[1] > radius {
        return true;
    }
    let is_kept = |at: &usize| erasures.binary_search(at).is_err();
    let kept: Vec<usize> = (0..maps.points().len()).filter(is_kept).collect();
    let values = [0, 1].map(|row| picked(&maps.values(&key.locator(maps.kernel(), row)), &kept));
    let rows = Rows { values, degrees };
    let guessings = || Guessing::all(kept.len(), syndromes.len() - erasures.len(), radius);
    let mut search = Search {
        maps,
        syndromes,
        erasures,
        kept: &kept,
        points: picked(maps.points(), &kept),
        guessed: Vec::new(),
        tally: Tally::new(kept.len()),
        visit,
        progress,
        ballots: [0.0, guessings().map(Guessing::ballots).sum()],
        until_report: 0,
    };
    guessings().all(|guessing| {
        let mut spare = vec![rows.clone(); guessing.guesses];
        (0..guessing.groups)
            .all(|index| search.descend(guessing, &rows, guessing.group(index), &mut spare))
    })
}

/// σ₀ and σ₁, at the points that are not erased.
#[derive(Clone)]
struct Rows<L> {
    values: [Vec<L>; 2],
    degrees: [usize; 2],
}

/// The search of one word. Its positions count those that are not erased.
struct Search<'a, K: Kernel> {
    maps: &'a LinearMaps<K>,
    syndromes: &'a [K::Lane],
    erasures: &'a [usize],
    /// The coordinate of each position.
    kept: &'a [usize],
    points: Vec<K::Lane>,
    guessed: Vec<usize>,
    tally: Tally,
    visit: &'a mut dyn FnMut(Errors<K::Lane>) -> bool,
    progress: &'a dyn Fn(f64) -> bool,
    /// The sets of guesses that are done, and all of them.
    ballots: [f64; 2],
    until_report: usize,
}

impl<K: Kernel> Search<'_, K> {
    /// Makes one more guess among `choices` for each of the `spare` rows, in every way.
    fn descend(
        &mut self,
        guessing: Guessing,
        rows: &Rows<K::Lane>,
        choices: Range<usize>,
        spare: &mut [Rows<K::Lane>],
    ) -> bool {
        if rows.degrees.iter().any(|&degree| degree > guessing.weight) {
            return self.advance(binomial(choices.len(), spare.len()));
        }
        let Some((next, spare)) = spare.split_first_mut() else {
            return self.advance(1.0) && self.vote(guessing, rows);
        };
        (choices.start..choices.end.saturating_sub(spare.len())).all(|guess| {
            self.step(rows, guess, next);
            self.guessed.push(guess);
            let goes_on = self.descend(guessing, next, guess + 1..choices.end, spare);
            self.guessed.pop();
            goes_on
        })
    }

    /// Counts sets of guesses as done, and reports now and then.
    fn advance(&mut self, ballots: f64) -> bool {
        self.ballots[0] += ballots;
        self.until_report = self.until_report.saturating_sub(self.points.len());
        if self.until_report > 0 {
            return true;
        }
        self.until_report = VOTES_PER_REPORT;
        (self.progress)((self.ballots[0] / self.ballots[1]).min(1.0))
    }

    /// Kötter's step at the position `guess`.
    fn step(&self, rows: &Rows<K::Lane>, guess: usize, next: &mut Rows<K::Lane>) {
        let kernel = self.maps.kernel();
        let lower = usize::from(rows.degrees[1] < rows.degrees[0]);
        let index = if rows.values[lower][guess] == kernel.zero() { 1 - lower } else { lower };
        let (pivot, other) = (&rows.values[index], &rows.values[1 - index]);
        let [cancelled, raised] = &mut next.values;
        cancelled.copy_from_slice(other);
        kernel.sweep(Sweep::Scale(cancelled, pivot[guess]));
        kernel.sweep(Sweep::AddScaled(cancelled, kernel.neg(other[guess]), pivot));
        raised.copy_from_slice(&self.points);
        self.maps.ring().scale_each(raised, pivot);
        kernel.sweep(Sweep::AddScaled(raised, kernel.neg(self.points[guess]), pivot));
        next.degrees = [rows.degrees[1 - index], rows.degrees[index] + 1];
    }

    /// Tries each member of the pencil of `rows` that has enough roots.
    fn vote(&mut self, guessing: Guessing, rows: &Rows<K::Lane>) -> bool {
        let (kernel, [numerators, denominators]) = (self.maps.kernel(), &rows.values);
        // The roots of σ₁ have no finite ratio. They include the guesses, and vote apart.
        let (mut divisors, mut roots) = (denominators.clone(), Vec::new());
        for (at, divisor) in divisors.iter_mut().enumerate().filter(|(_, d)| **d == kernel.zero()) {
            *divisor = kernel.one();
            roots.push(at);
        }
        let mut ratios = self.maps.inverses(&divisors);
        self.maps.ring().scale_each(&mut ratios, numerators);
        let winners = self.tally.frequent(&ratios, guessing.weight - guessing.guesses);
        let goes_on = winners.into_iter().all(|mut support| {
            support.retain(|&at| denominators[at] != kernel.zero());
            support.extend(&self.guessed);
            support.sort_unstable();
            self.offer(guessing, &support)
        });
        goes_on && self.offer(guessing, &roots)
    }

    /// Visits the error with the increasing `support`, if there is one and this is its turn.
    fn offer(&mut self, guessing: Guessing, support: &[usize]) -> bool {
        if support.len() != guessing.weight
            || guessing.first_guesses(support) != Some(&self.guessed)
        {
            return true;
        }
        let positions = [&picked(self.kept, support), self.erasures].concat();
        let is_unerased = |at: &&usize| self.erasures.binary_search(at).is_err();
        let errors = self.maps.errors_within(self.syndromes, positions);
        errors
            .filter(|errors| errors.positions.iter().filter(is_unerased).count() == guessing.weight)
            .is_none_or(&mut *self.visit)
    }
}
