//! What each kind of evidence proves. No claim is made anywhere else.

use lpdec_weights::Metric;

use super::extent::Extent;
use super::likelihood::is_resolved;
use super::neighbour::{Deviation, isolates, isolates_likeliest};
use super::question::{Input, Question};
use super::score::{certified_radius, certifies};
use super::table::Table;
use super::theorem::Theorem;
use super::tolerance::{RADIUS_TOLERANCE, whole_radius};
use super::word::farthest;
use crate::Algorithm;
use crate::bisection::largest;
use crate::outcome::Claims;

/// Which codewords a method is sure to have offered.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Evidence<'a> {
    /// All of them.
    EveryCodeword,
    /// Those that score more than `degree` under `table`, which was made for the extent `aim`.
    Scores { table: &'a Table, degree: u64, aim: Option<Extent> },
    /// The same, for a table that was made for the average-case theorem.
    Theorem { table: &'a Table, degree: u64, theorem: &'a Theorem },
    /// Those that score more than this under the caller's own multiplicities.
    OwnScores(u64),
    /// Those within this extent, which is of the question's kind.
    Within(Extent),
    /// Those that differ from the cheapest symbols in at most this many places.
    Flips(usize),
    /// Those within this Lee distance of the cheapest symbols, which is below half the least one.
    Steps(usize),
    /// The one with this deviation. The code's minimum distance may show that no other is wanted.
    Neighbours(&'a Deviation),
    /// The same codeword. If the minimum distance shows less than that, it shows some radius
    /// within which there is no other. Finding that radius takes ten times as long.
    Surroundings(&'a Deviation),
}

/// What is proven so far.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Ledger {
    /// Every codeword within this extent, its tolerance included, has been offered.
    covered: Option<Extent>,
    /// The algorithm that showed it.
    pub(crate) prover: Option<Algorithm>,
    is_complete: bool,
    is_unique: bool,
    failure_bound: Option<f64>,
}

fn larger(a: Option<Extent>, b: Option<Extent>) -> Option<Extent> {
    if b > a { b } else { a }
}

/// The extent that settles `question` once it is covered, if the best codeword has the key `best`.
fn goal(question: &Question, best: Option<f64>) -> Option<Extent> {
    question.extent.or_else(|| question.extent_of(best?))
}

impl Ledger {
    pub(crate) fn covered(&self) -> Option<Extent> {
        self.covered
    }

    /// Whether nothing is left to prove.
    pub(crate) fn is_complete(&self) -> bool {
        self.is_complete
    }

    pub(crate) fn has_failure_bound(&self) -> bool {
        self.failure_bound.is_some()
    }

    /// Takes in `evidence` from `algorithm`, after its codewords. `best` is the best key so far.
    pub(crate) fn record(
        &mut self,
        question: &Question,
        best: Option<f64>,
        algorithm: Algorithm,
        evidence: Evidence,
    ) {
        if let Evidence::Theorem { table, degree, theorem } = evidence {
            // For k = 1 the list keeps only the best, of which the theorem says nothing.
            let holds = question.k > 1 && certifies(table, &theorem.ball, degree);
            self.failure_bound = holds.then_some(theorem.failure_bound);
        }
        if self.is_complete {
            return;
        }
        let goal = goal(question, best);
        let is_alone =
            question.extent.is_none() && goal.is_some_and(|goal| question.is_unique_within(goal));
        let covered = if is_alone { goal } else { coverage(question, goal, evidence) };
        self.is_complete = match (evidence, best) {
            (Evidence::EveryCodeword, _) => true,
            (Evidence::Within(_), _) if covered == Some(question.everything()) => true,
            (Evidence::Neighbours(deviation) | Evidence::Surroundings(deviation), Some(best))
                if isolates_likeliest(question, deviation, best) =>
            {
                true
            }
            _ => goal.is_some() && larger(covered, self.covered) >= goal,
        };
        self.is_unique =
            self.is_complete && matches!(evidence, Evidence::Steps(_)) && covered >= goal;
        if self.is_complete || covered > self.covered {
            (self.covered, self.prover) = (larger(covered, self.covered), Some(algorithm));
        }
    }

    /// The claims on a list whose best entry has the key `best`. No codeword that was offered and is
    /// not in the list lies nearer than `unlisted`.
    pub(crate) fn claims(&self, question: &Question, best: Option<f64>, unlisted: f64) -> Claims {
        let goal = goal(question, best);
        let claims = Claims { complete: self.is_complete, ..Claims::default() };
        let Some(word) = question.word() else {
            if question.is_counting() {
                let end = goal.and_then(Extent::size).unwrap_or(question.n as f64);
                let certified_radius =
                    self.covered.and_then(Extent::size).map(|covered| covered.min(end));
                return Claims {
                    radius: question.extent.and_then(Extent::size),
                    certified_radius,
                    ..claims
                };
            }
            let tolerances =
                self.covered.and_then(Extent::tolerance).zip(goal.and_then(Extent::tolerance));
            return Claims { tolerance: tolerances.map(|(own, asked)| own.max(asked)), ..claims };
        };
        // The list ends at the radius or with the nearest codewords, and so must the claim.
        let end = match word.channel {
            Some(_) => unlisted * (1.0 - 2.0 * RADIUS_TOLERANCE),
            None => goal.and_then(Extent::radius).unwrap_or(f64::INFINITY),
        };
        let certified = self.covered.and_then(Extent::radius).map(|covered| covered.min(end));
        Claims {
            complete: claims.complete
                && word.channel.is_none_or(|(_, losses)| is_resolved(&losses, question.q)),
            unique: self.is_unique || goal.is_some_and(|goal| question.is_unique_within(goal)),
            radius: question.extent.and_then(Extent::radius),
            certified_radius: certified.filter(|radius| radius.is_finite()),
            failure_bound: self.failure_bound,
            tolerance: None,
        }
    }
}

/// About the largest radius up to `ceiling` that `holds`, to the relative `precision`.
fn largest_radius(
    guess: f64,
    ceiling: f64,
    precision: f64,
    holds: &dyn Fn(Extent) -> bool,
) -> Option<Extent> {
    let attempt = |radius: f64| Ok::<_, ()>(holds(Extent::Radius(radius)).then_some(()));
    Some(Extent::Radius(largest(guess, ceiling, precision, attempt).ok()??.0))
}

/// The extent that `evidence` covers: `goal` if it can, and else about the largest.
fn coverage(question: &Question, goal: Option<Extent>, evidence: Evidence) -> Option<Extent> {
    let word = question.word();
    let has_channel = word.is_some_and(|word| word.channel.is_some());
    match evidence {
        Evidence::EveryCodeword => Some(question.everything()),
        Evidence::Within(extent) => match &question.input {
            Input::Rows(rows)
                if rows.worst_loss().is_some_and(|worst| extent >= Extent::Loss(worst)) =>
            {
                Some(question.everything())
            }
            _ => Some(extent),
        },
        Evidence::OwnScores(degree) => Some(Extent::Score(degree as f64 + 1.0)),
        Evidence::Theorem { table, degree, .. } => {
            coverage(question, goal, Evidence::Scores { table, degree, aim: None })
        }
        Evidence::Scores { table, degree, aim } => {
            let holds = |&extent: &Extent| certifies(table, &question.ball(extent), degree);
            // Under a channel the list goes on past the best, so a radius beyond the goal says more.
            let reached = goal.filter(holds);
            if reached.is_some() && !has_channel {
                return reached;
            }
            let backwards = word.and_then(|word| {
                let typical = word.metric.radius(1.0, word.good).unwrap_or(f64::MAX);
                let near = aim.or(goal).and_then(Extent::radius).unwrap_or(typical);
                let far = farthest(word.metric, question.q, word.good);
                let ball = |radius: f64| question.ball(Extent::Radius(radius));
                let radius = certified_radius(table, degree, &ball, near.max(0.5), far)?;
                // A radius that holds every word holds the goal too.
                larger(Some(Extent::Radius(radius)), goal.filter(|_| radius == far))
            });
            larger(larger(reached, aim.filter(holds)), backwards)
        }
        Evidence::Flips(most) => {
            let holds = |extent: Extent| question.flips(extent) <= most;
            goal.filter(|&goal| holds(goal)).or_else(|| match &question.input {
                Input::Hamming(word) => {
                    Some(Extent::Radius(most.checked_sub(word.outliers)? as f64))
                }
                Input::Lp(word) => {
                    largest_radius(1.0, farthest(word.metric, question.q, word.good), 1e-2, &holds)
                }
                Input::Rows(_) => None,
            })
        }
        Evidence::Steps(most) => {
            let word = word.filter(|word| word.is_integer() && word.good == question.n)?;
            let holds =
                |goal: &Extent| goal.radius().is_some_and(|goal| whole_radius(goal) <= most);
            (word.metric == Metric::LEE)
                .then(|| goal.filter(holds).unwrap_or(Extent::Radius(most as f64)))
        }
        // Under a channel the bound on likelihoods settles more questions than that on a radius.
        Evidence::Neighbours(_) if has_channel => None,
        Evidence::Neighbours(deviation) => goal.filter(|&goal| isolates(question, deviation, goal)),
        Evidence::Surroundings(deviation) => {
            let holds = |extent: Extent| isolates(question, deviation, extent);
            goal.filter(|&goal| holds(goal)).or_else(|| {
                let radius = goal?.radius()?;
                largest_radius(0.9 * radius, radius, 1e-3, &holds)
            })
        }
    }
}
