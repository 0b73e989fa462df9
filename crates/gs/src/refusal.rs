//! Saying why a radius is out of reach, and what would work.

use lpdec_field::Field;
use lpdec_weights::{Metric, Rule};

use crate::limits::Bytes;
use crate::proof::{Profile, RADIUS_TOLERANCE, Table};
use crate::task::Task;
use crate::{Cost, Decoder, Error, Target};

/// How far past the limits a cost is still estimated, as a factor on the constraints. It is about
/// 1,000 on the work.
const OUTLOOK: u64 = 32;

/// The classes of the sample on which such a cost is estimated.
const OUTLOOK_CLASSES: usize = 32;

/// A word with more classes is judged on a sample of this many, to keep a refusal within a second.
/// Such a sample is good to a few parts in 10^4.
const MAX_CLASSES: usize = 1 << 15;

/// The share of the constraints that the sample may then use.
const RESERVE: f64 = 0.9;

impl<F: Field> Decoder<F> {
    /// The limits under `target`, in words.
    pub(crate) fn limits(&self, target: Target) -> String {
        format!(
            "within the limits of {:e} on work and {} on memory",
            self.max_work(target),
            Bytes(self.settings.max_memory)
        )
    }

    /// About what `radius` would cost under higher limits, if it is not far past these.
    pub(crate) fn outlook(&self, task: &Task, radius: f64) -> Result<Option<Cost>, Error> {
        let usual: u64 = self.most_constraints(crate::DEFAULT_MAX_WORK, u64::MAX);
        let most: u64 = (OUTLOOK * task.room.constraints)
            .max(usual)
            .min(self.most_constraints(f64::INFINITY, u64::MAX));
        let thin: Profile = task.profile.thinned(OUTLOOK_CLASSES);
        let table: Option<Table> = Task { profile: &thin, ..task.within(most) }.cheapest(radius)?;
        Ok(table.map(|table| self.cost_of(table.constraints().max(task.room.constraints + 1))))
    }

    /// Whether `radius` is at most n − k − 1, for the integer distances of the Roth–Siegel decoder.
    pub(crate) fn roth_siegel_reaches(&self, radius: f64) -> bool {
        let reach: usize = (self.code.length() - self.code.dimension()).saturating_sub(1);
        (radius * (1.0 + RADIUS_TOLERANCE)).floor() <= reach as f64
    }

    /// The error for a `radius` that no multiplicities certify.
    pub(crate) fn refusal(&self, task: &Task, radius: f64) -> Result<Error, Error> {
        let thin: Profile = task.profile.thinned(MAX_CLASSES);
        let is_sampled: bool = thin.classes.len() < task.profile.classes.len();
        let most: u64 =
            (task.room.constraints as f64 * if is_sampled { RESERVE } else { 1.0 }) as u64;
        let outlook: Option<Cost> = self.outlook(task, radius)?;
        let task: &Task = &Task { profile: &thin, ..task.within(most) };
        let weights: String =
            task.rule.map_or("these weights".into(), |rule| format!("the {rule} weights"));
        let limits: String = self.limits(task.target);
        let mut advice: String = match outlook {
            Some(cost) => format!("{weights} need about {cost}, which is not {limits}"),
            None => format!("{weights} do not certify it for this word {limits}, nor far beyond"),
        };
        let reachable: Option<f64> = task.reach(radius)?.map(|(reached, _)| reached);
        advice += &match reachable {
            Some(reached) => format!(
                "; the radius {} (delta {}) works",
                short(reached),
                short(task.short_delta(reached))
            ),
            None => "; no radius works".into(),
        };
        if task.rule != Some(Rule::Optimal) && optimal_reaches(task, radius)? {
            advice += "; the optimal weights would reach it";
        }
        let is_plain: bool = task.profile.is_integer() && task.good() == self.code.length();
        if task.metric == Metric::LEE && is_plain && self.roth_siegel_reaches(radius) {
            advice += match self.roth_siegel() {
                Ok(_) => "; the roth-siegel algorithm would reach it",
                Err(_) => {
                    "; only a code with nonzero points and Roth and Siegel's twists reaches it"
                }
            };
        }
        Ok(Error::RadiusOutOfReach { radius, reachable, advice })
    }

    /// The error for a `radius` above the `reach` of the Roth–Siegel decoder.
    pub(crate) fn roth_siegel_refusal(
        &self,
        task: &Task,
        radius: f64,
        reach: f64,
    ) -> Result<Error, Error> {
        let mut advice: String =
            format!("the Roth–Siegel decoder stops at n − k − 1; the radius {reach} works");
        if optimal_reaches(task, radius)? {
            advice += "; the gs algorithm would reach it";
        }
        Ok(Error::RadiusOutOfReach { radius, reachable: Some(reach), advice })
    }
}

/// No other rule needs a hint, as none reaches further.
fn optimal_reaches(task: &Task, radius: f64) -> Result<bool, Error> {
    Ok(Task { rule: Some(Rule::Optimal), ..*task }.cheapest(radius)?.is_some())
}

/// `x` in the shorter of its two notations.
fn short(x: f64) -> String {
    if x == 0.0 || (1e-4..1e15).contains(&x) { x.to_string() } else { format!("{x:e}") }
}
