//! The figures of a plan, under the keys of `lpdec plan`.

use lpdec_field::Field;
use lpdec_grs::RothSiegel;
use lpdec_gs::{Decoder, Metric, Target};
use pyo3::prelude::*;

use crate::error::Refusal;

/// It becomes a dictionary.
#[derive(Debug, IntoPyObject)]
pub(crate) struct Plan {
    metric: String,
    adjusted_rate: f64,
    paper_limit_delta: Option<f64>,
    optimal_limit_delta: Option<f64>,
    min_distance_bound: Option<f64>,
    unique_radius: Option<f64>,
    roth_siegel_radius: Option<usize>,
    largest_radius: Option<f64>,
    largest_delta: Option<f64>,
    auto_radius: Option<f64>,
    auto_delta: Option<f64>,
    radius: Option<f64>,
    delta: Option<f64>,
    algorithm: Option<String>,
    within_limits: Option<bool>,
    constraints: Option<u64>,
    list_bound: Option<u64>,
    work: Option<f64>,
    memory: Option<u64>,
}

impl Plan {
    pub(crate) fn new<F: Field>(
        decoder: &Decoder<F>,
        target: Option<Target>,
    ) -> Result<Self, Refusal> {
        let (plan, metric) = (decoder.plan(target)?, decoder.metric());
        let lee = (metric == Metric::LEE).then(|| RothSiegel::new(decoder.code()).ok()).flatten();
        Ok(Self {
            metric: metric.to_string(),
            adjusted_rate: plan.adjusted_rate(),
            paper_limit_delta: plan.paper_limit_delta(),
            optimal_limit_delta: plan.optimal_limit_delta(),
            min_distance_bound: plan.min_distance_bound(),
            unique_radius: plan.unique_radius(),
            roth_siegel_radius: lee.map(|decoder| decoder.radius()),
            largest_radius: plan.largest_radius(),
            largest_delta: plan.largest_delta(),
            auto_radius: plan.auto_radius(),
            auto_delta: plan.auto_delta(),
            radius: plan.radius(),
            delta: plan.delta(),
            algorithm: plan.algorithm().map(|algorithm| algorithm.to_string()),
            within_limits: target.map(|_| plan.is_within_limits()),
            constraints: plan.cost().map(|cost| cost.constraints()),
            list_bound: plan.cost().map(|cost| cost.list_bound()),
            work: plan.cost().map(|cost| cost.work()),
            memory: plan.cost().map(|cost| cost.memory()),
        })
    }
}
