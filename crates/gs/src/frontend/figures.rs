//! The keys of an outcome and of a plan. The command prints them, and Python makes them attributes.

use lpdec_weights::Metric;

use crate::{Outcome, Plan};

/// Named values, in the order in which they are shown.
pub type Figures = Vec<(&'static str, Figure)>;

/// One value.
#[derive(Clone, Debug, PartialEq)]
pub enum Figure {
    /// It does not apply.
    Absent,
    /// True or false.
    Flag(bool),
    /// A whole number.
    Count(u64),
    /// A real number.
    Real(f64),
    /// The name of a metric or of an algorithm.
    Name(String),
}

impl Figure {
    pub(super) fn real(value: Option<f64>) -> Self {
        value.map_or(Self::Absent, Self::Real)
    }

    fn count(value: Option<u64>) -> Self {
        value.map_or(Self::Absent, Self::Count)
    }
}

/// What is proven of the list of `outcome`, and what it cost.
#[must_use]
pub fn outcome_figures(outcome: &Outcome<u64>) -> Figures {
    vec![
        ("complete", Figure::Flag(outcome.is_complete())),
        ("radius", Figure::real(outcome.radius())),
        ("certified_radius", Figure::real(outcome.certified_radius())),
        ("unique", Figure::Flag(outcome.is_unique())),
        ("failure_bound", Figure::real(outcome.failure_bound())),
        ("certified_tolerance", Figure::real(outcome.tolerance())),
        ("constraints", Figure::Count(outcome.cost().constraints())),
        ("list_bound", Figure::Count(outcome.cost().list_bound())),
        ("work", Figure::Real(outcome.cost().work())),
        ("algorithm", Figure::Name(outcome.algorithm().to_string())),
        ("redundancy", Figure::Count(outcome.redundancy() as u64)),
        ("log2_chance", Figure::real(outcome.log2_chance())),
    ]
}

/// The limits of `plan`. If a radius was asked about, the answer comes first and its figures last.
pub(super) fn plan_figures(
    plan: &Plan,
    metric: Metric,
    roth_siegel_radius: Option<u64>,
) -> Figures {
    let mut figures = vec![
        ("metric", Figure::Name(metric.to_string())),
        (
            "algorithm",
            plan.algorithm().map_or(Figure::Absent, |name| Figure::Name(name.to_string())),
        ),
        ("auto_radius", Figure::real(plan.auto_radius())),
        ("auto_delta", Figure::real(plan.auto_delta())),
        ("adjusted_rate", Figure::Real(plan.adjusted_rate())),
        ("paper_limit_delta", Figure::real(plan.paper_limit_delta())),
        ("optimal_limit_delta", Figure::real(plan.optimal_limit_delta())),
        ("min_distance_bound", Figure::real(plan.min_distance_bound())),
        ("unique_radius", Figure::real(plan.unique_radius())),
        ("roth_siegel_radius", Figure::count(roth_siegel_radius)),
        ("largest_radius", Figure::real(plan.largest_radius())),
        ("largest_delta", Figure::real(plan.largest_delta())),
    ];
    if plan.radius().is_some() {
        figures.insert(0, ("auto_within_limits", Figure::Flag(plan.is_auto_within_limits())));
        let cost = plan.cost();
        figures.extend([
            ("radius", Figure::real(plan.radius())),
            ("delta", Figure::real(plan.delta())),
            ("within_limits", Figure::Flag(plan.is_within_limits())),
            ("constraints", Figure::count(cost.map(|cost| cost.constraints()))),
            ("list_bound", Figure::count(cost.map(|cost| cost.list_bound()))),
            ("work", Figure::real(cost.map(|cost| cost.work()))),
            ("memory", Figure::count(cost.map(|cost| cost.memory()))),
        ]);
    }
    figures
}
