//! Which interpolations a target needs, and what they prove. It knows no field.

use lpdec_weights::{Channel, LpFunction, Rule};

use crate::outcome::{Claims, Fit};
use crate::proof::{RADIUS_TOLERANCE, Scaled, Table, certifies};
use crate::task::Task;
use crate::{Error, Target};

/// The ratio of the constraints of one step to those of the last. The work grows by its square, so
/// all earlier steps together add a fifth to the last.
const GROWTH: f64 = 2.5;

/// The relative precision of the radius that a step aims at.
const STEP_PRECISION: f64 = 0.02;

/// The part of a decode that handles field elements.
pub(crate) trait Rounds {
    /// Interpolates with `table`, keeps the codewords that it gives, and returns the degree of Q.
    fn run(&mut self, table: &Table) -> Result<u64, Error>;

    /// The fit of the best codeword so far.
    fn best(&self) -> Option<Fit>;

    /// Whether the code's minimum distance leaves room for only one codeword within `radius`.
    fn is_unique_within(&self, radius: f64) -> bool;
}

/// Runs `table`, and returns what it proves about `radius`.
pub(crate) fn list(
    task: &Task,
    table: &Table,
    radius: f64,
    rounds: &mut dyn Rounds,
) -> Result<Claims, Error> {
    let degree: u64 = rounds.run(table)?;
    let complete: bool = certifies(table, &task.ball(radius), degree);
    let certified: Option<f64> = task.certified_radius(table, degree, radius);
    Ok(Claims {
        complete,
        certified_radius: larger(certified, complete.then_some(radius)),
        ..Claims::default()
    })
}

/// For best effort: the multiplicities that certify the most, short of `radius`.
pub(crate) fn utmost(task: &Task, radius: f64, rounds: &mut dyn Rounds) -> Result<Claims, Error> {
    let (reached, table): (Option<f64>, Table) = match task.reach(radius)? {
        Some((reached, table)) => (Some(reached), table),
        None => (None, Table::zero(task.profile)),
    };
    let claims: Claims = list(task, &table, radius, rounds)?;
    Ok(Claims { certified_radius: larger(claims.certified_radius, reached), ..claims })
}

fn larger(a: Option<f64>, b: Option<f64>) -> Option<f64> {
    a.into_iter().chain(b).reduce(f64::max)
}

/// The search for the nearest or the most likely codeword.
pub(crate) struct Climb<'a> {
    task: Task<'a>,
    rounds: &'a mut dyn Rounds,
    claims: Claims,
    /// The constraints of the largest step so far.
    spent: u64,
}

impl<'a> Climb<'a> {
    pub(crate) fn new(task: &Task<'a>, rounds: &'a mut dyn Rounds) -> Self {
        Self { task: *task, rounds, claims: Claims::default(), spent: 0 }
    }

    /// A radius that holds every codeword that is as good as the best one found.
    fn rivals(&self) -> Result<Option<f64>, Error> {
        Ok(match (self.rounds.best(), self.task.target) {
            (Some(Fit::Likelihood { ln_likelihood, .. }), Target::Channel(channel)) => {
                likely_radius(&self.task, channel, ln_likelihood)?
            }
            (best, _) => best.map(Fit::key).filter(|distance| distance.is_finite()),
        })
    }

    /// Runs one step, and sees whether the best codeword is now proven best. `aim` is the radius
    /// that `table` was made for, if any.
    pub(crate) fn step(&mut self, table: &Table, aim: Option<f64>) -> Result<u64, Error> {
        let degree: u64 = self.rounds.run(table)?;
        self.spent = self.spent.max(table.constraints());
        let rivals: Option<f64> = self.rivals()?;
        let near: f64 = aim.or(rivals).unwrap_or(self.task.radius_at(1.0));
        let mut certified: Option<f64> =
            larger(self.claims.certified_radius, self.task.certified_radius(table, degree, near));
        certified =
            larger(certified, aim.filter(|&aim| certifies(table, &self.task.ball(aim), degree)));
        if let Some(radius) = rivals {
            self.claims.unique = self.rounds.is_unique_within(radius);
            self.claims.complete = self.claims.unique
                || certified
                    .is_some_and(|certified| certified >= radius * (1.0 + RADIUS_TOLERANCE))
                || certifies(table, &self.task.ball(radius), degree);
            certified = larger(certified, self.claims.complete.then_some(radius));
        }
        self.claims.certified_radius = certified;
        Ok(degree)
    }

    pub(crate) fn claims(&self) -> Claims {
        self.claims
    }

    /// Raises the multiplicities in steps, until the best codeword is proven or the room is used up.
    pub(crate) fn finish(mut self) -> Result<Claims, Error> {
        let task: Task = self.task;
        let (length, most): (u64, u64) = (task.profile.len() as u64, task.room.constraints);
        let channel_weights = match task.target {
            Target::Channel(channel) => task.weights(task.radius_at(channel.delta()))?,
            _ => None,
        };
        let mut scaled: Option<Scaled> = channel_weights
            .as_ref()
            .map(|weights| Scaled::new(weights, task.profile, task.q))
            .transpose()?;
        // A rule that is only being compared under a channel gets no help from a better one.
        let prover: Option<Task> = match (task.rule, &scaled) {
            (_, None) => Some(task),
            (Some(Rule::Posterior), _) => Some(Task { rule: Some(Rule::Optimal), ..task }),
            _ => None,
        };

        if length <= most && (prover.is_some() || task.rule == Some(Rule::Hard)) {
            self.step(&Table::flat(task.profile, &[1]), None)?;
        }
        let smaller =
            |&size: &u64| Some((size as f64 / GROWTH) as u64).filter(|&size| size > length * 3 / 2);
        let sizes: Vec<u64> = std::iter::successors(Some(most), smaller).collect();
        let mut radius: f64 = task.radius_at(0.5);
        for &size in sizes.iter().rev() {
            if self.claims.complete {
                break;
            }
            if self.prove(prover, most.min((size as f64 * GROWTH) as u64))? {
                break;
            }
            let task: Task = task.within(size);
            let next: Option<(Option<f64>, Table)> = match &mut scaled {
                Some(scaled) => scaled.largest(task.room)?.map(|table| (None, table)),
                None => {
                    radius = task.estimate_reach(radius, f64::MAX, STEP_PRECISION)?.unwrap_or(0.0);
                    task.settle(radius, &|radius| Ok(Some(radius)))?
                        .map(|(aim, table)| (Some(aim), table))
                }
            };
            if let Some((aim, table)) = next.filter(|(_, table)| table.constraints() > self.spent) {
                self.step(&table, aim)?;
            }
        }
        if !self.claims.complete {
            self.prove(prover, most)?;
        }
        Ok(self.claims)
    }

    /// Goes straight to the proof for the best codeword, if that takes at most `constraints`.
    fn prove(&mut self, prover: Option<Task>, constraints: u64) -> Result<bool, Error> {
        if let (Some(prover), Some(radius)) = (prover, self.rivals()?)
            && let Some(table) = prover.within(constraints).cheapest(radius)?
        {
            self.step(&table, Some(radius))?;
        }
        Ok(self.claims.complete)
    }
}

/// A radius in the channel's metric that holds every word with at least this likelihood.
///
/// With u = −ln f(e), a symbol's likelihood is proportional to f(e + qZ) ≤ e^−u + t, where
/// t = f(q/2 + qZ). Now −ln(e^−u + t) is concave in u, so it lies above its chord over the range of
/// u. That turns a bound on the likelihood into one on Σ u.
fn likely_radius(task: &Task, channel: Channel, ln_likelihood: f64) -> Result<Option<f64>, Error> {
    let f: LpFunction = channel.function();
    let (half, length): (f64, f64) = (task.q.min(1e100) / 2.0, task.profile.len() as f64);
    let ln_total: f64 = f.ln_coset_sum(0.0, task.q)? - channel.ln_likelihood(0.0, task.q)?;
    let (widest, ln_tail): (f64, f64) = (-f.ln_value(half), f.ln_coset_sum(half, 2.0 * half)?);
    let start: f64 = -ln_tail.exp().ln_1p();
    // At u = `widest` the function is −ln t − ln(1 + e^−u/t), and t ≥ 2·e^−u.
    let slope: f64 = (-ln_tail - 1.5_f64.ln() - start) / widest;
    let allowed: f64 = -ln_likelihood - length * (ln_total + start);
    let padding: f64 =
        2.0 * RADIUS_TOLERANCE * (ln_likelihood.abs() + length * (1.0 + ln_total.abs()));
    let radius: f64 = task.metric.root((allowed + padding) / slope / -f.ln_value(1.0));
    Ok((slope > 0.0 && radius.is_finite()).then_some(radius))
}
