//! What each kind of evidence proves. No claim is made anywhere else.

use lpdec_field::Field;
use lpdec_weights::Metric;

use super::likelihood::is_resolved;
use super::neighbour::isolates;
use super::question::{Input, Question, Rated};
use super::rows::Meaning;
use super::score::{certified_radius, certifies};
use super::table::Table;
use super::theorem::Theorem;
use super::tolerance::{RADIUS_TOLERANCE, whole_radius};
use super::word::farthest;
use crate::Algorithm;
use crate::bisection::largest;
use crate::outcome::Claims;

/// Which codewords an algorithm is sure to have offered.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Evidence<'a, E> {
    /// All of them.
    EveryCodeword,
    /// Those that score more than `degree` under `table`, which was made for the extent `aim`.
    Scores { table: &'a Table, degree: u64, aim: Option<f64> },
    /// The same, for a table that was made for the average-case theorem.
    Theorem { table: &'a Table, degree: u64, theorem: &'a Theorem },
    /// Those that score more than this under the caller's own multiplicities.
    OwnScores(u64),
    /// Those within this radius, in the metric of the question.
    Radius(f64),
    /// Those that differ from the cheapest symbols in at most this many places.
    Flips(usize),
    /// Those within this Lee distance of the cheapest symbols, which is below half the least one.
    Steps(usize),
    /// This one. The code's minimum distance may keep all others away.
    Neighbours(&'a [E]),
}

/// What is proven so far.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Ledger {
    /// Every codeword within this extent, its tolerance included, has been offered.
    covered: Option<f64>,
    /// The algorithm that showed it.
    pub(crate) prover: Option<Algorithm>,
    is_complete: bool,
    is_unique: bool,
    failure_bound: Option<f64>,
}

impl Ledger {
    pub(crate) fn covered(&self) -> Option<f64> {
        self.covered
    }

    /// Whether nothing is left to prove.
    pub(crate) fn is_complete(&self) -> bool {
        self.is_complete
    }

    pub(crate) fn has_failure_bound(&self) -> bool {
        self.failure_bound.is_some()
    }

    /// Takes in `evidence` from `algorithm`, after its codewords. `best` is the best so far.
    pub(crate) fn record<F: Field>(
        &mut self,
        question: &Question<F>,
        best: Option<&Rated<F::Element>>,
        algorithm: Algorithm,
        evidence: Evidence<F::Element>,
    ) {
        if let Evidence::Theorem { table, degree, theorem } = evidence {
            // For k = 1 the list keeps only the best, of which the theorem says nothing.
            let holds = question.code.dimension() > 1 && certifies(table, &theorem.ball, degree);
            self.failure_bound = holds.then_some(theorem.failure_bound);
        }
        if self.is_complete {
            return;
        }
        // The extent that would settle the question.
        let goal = question.extent.or_else(|| question.rivals(best?.key));
        let is_alone =
            question.extent.is_none() && goal.is_some_and(|goal| question.is_unique_within(goal));
        let covered = if is_alone { goal } else { coverage(question, goal, evidence) };
        self.is_complete = match (evidence, question.word().and_then(|word| word.channel), best) {
            (Evidence::EveryCodeword, ..) => true,
            // Under a channel the neighbour bound works on likelihoods, and gives no radius.
            (Evidence::Neighbours(codeword), Some(_), Some(best))
                if isolates(question, codeword, best.key) =>
            {
                true
            }
            _ => goal.is_some() && covered.max_with(self.covered) >= goal,
        };
        self.is_unique =
            self.is_complete && matches!(evidence, Evidence::Steps(_)) && covered >= goal;
        if self.is_complete || covered > self.covered {
            (self.covered, self.prover) = (covered.max_with(self.covered), Some(algorithm));
        }
    }

    /// The claims on a list with this `best` entry. No codeword that was offered and is not in the
    /// list lies nearer than `unlisted`.
    pub(crate) fn claims<F: Field>(
        &self,
        question: &Question<F>,
        best: Option<f64>,
        unlisted: f64,
    ) -> Claims {
        let goal = question.extent.or_else(|| question.rivals(best?));
        let claims = Claims { complete: self.is_complete, ..Claims::default() };
        match &question.input {
            Input::Rows(rows) if rows.meaning == Meaning::Weights => {
                let covered = self.covered.zip(goal).map(|(covered, asked)| covered.min(asked));
                Claims { tolerance: covered.map(|extent| -extent), ..claims }
            }
            Input::Rows(_) => claims,
            Input::Word(word) => {
                // The list ends at the radius or with the nearest codewords, and so must the claim.
                let end = match word.channel {
                    Some(_) => unlisted * (1.0 - 2.0 * RADIUS_TOLERANCE),
                    None => goal.unwrap_or(f64::INFINITY),
                };
                let certified = self.covered.map(|covered| covered.min(end));
                Claims {
                    complete: claims.complete
                        && word.channel.is_none_or(|(_, losses)| is_resolved(&losses, question.q)),
                    unique: self.is_unique
                        || goal.is_some_and(|goal| question.is_unique_within(goal)),
                    radius: question.extent,
                    certified_radius: certified.filter(|radius| radius.is_finite()),
                    failure_bound: self.failure_bound,
                    tolerance: None,
                }
            }
        }
    }
}

trait Larger {
    fn max_with(self, other: Self) -> Self;
}

impl Larger for Option<f64> {
    fn max_with(self, other: Self) -> Self {
        if other > self { other } else { self }
    }
}

/// The extent that `evidence` covers: `goal` if it can, and else about the largest.
fn coverage<F: Field>(
    question: &Question<F>,
    goal: Option<f64>,
    evidence: Evidence<F::Element>,
) -> Option<f64> {
    let word = question.word();
    match evidence {
        Evidence::EveryCodeword => Some(f64::INFINITY),
        Evidence::Radius(radius) => Some(radius),
        Evidence::OwnScores(degree) => Some(-(degree as f64 + 1.0)),
        Evidence::Theorem { table, degree, .. } => {
            coverage(question, goal, Evidence::Scores { table, degree, aim: None })
        }
        Evidence::Scores { table, degree, aim } => {
            let holds = |&extent: &f64| certifies(table, &question.ball(extent), degree);
            // Under a channel the list goes on past the best, so a radius beyond the goal says more.
            let reached = goal.filter(holds);
            if reached.is_some() && word.is_none_or(|word| word.channel.is_none()) {
                return reached;
            }
            let backwards = word.and_then(|word| {
                let typical = word.metric.radius(1.0, word.good).unwrap_or(f64::MAX);
                let (near, far) =
                    (aim.or(goal).unwrap_or(typical), farthest(word.metric, question.q, word.good));
                let radius = certified_radius(
                    table,
                    degree,
                    &|radius| question.ball(radius),
                    near.max(0.5),
                    far,
                )?;
                Some(if radius == far { far.max(goal.unwrap_or(far)) } else { radius })
            });
            reached.max_with(aim.filter(holds)).max_with(backwards)
        }
        Evidence::Flips(most) => goal.filter(|&goal| question.flips(goal) <= most).or_else(|| {
            let word = word?;
            if word.metric == Metric::HAMMING {
                return most.checked_sub(word.outliers).map(|radius| radius as f64);
            }
            let holds = |radius: f64| Ok::<_, ()>((question.flips(radius) <= most).then_some(()));
            Some(largest(1.0, farthest(word.metric, question.q, word.good), 1e-2, holds).ok()??.0)
        }),
        Evidence::Steps(most) => {
            let is_plain =
                |word: &&super::Word<_>| word.is_integer && word.good == question.hard.len();
            word.filter(is_plain).filter(|word| word.metric == Metric::LEE)?;
            goal.filter(|&goal| whole_radius(goal) <= most).or(Some(most as f64))
        }
        Evidence::Neighbours(_) if word.is_some_and(|word| word.channel.is_some()) => None,
        Evidence::Neighbours(codeword) => goal.filter(|&goal| isolates(question, codeword, goal)),
    }
}
