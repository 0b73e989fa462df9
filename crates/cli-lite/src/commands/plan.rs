//! `lpdec plan`.

use clap::Args;
use lpdec_field::{Field, with_field};
use lpdec_grs::{Code, RothSiegel};
use lpdec_gs::{Decoder, Metric};
use serde::Serialize;

use crate::code::CodeArgs;
use crate::decoding::DistanceArgs;
use crate::diagnostics::note;
use crate::error::Error;
use crate::limits::LimitArgs;
use crate::notes::ALL_ONES;
use crate::output::Output;

const LEGEND: &str =
    "(algorithm and auto_* describe auto; the other limits and the costs describe interpolation)";

/// Say how far a code decodes and at what cost, without decoding
#[derive(Args, Debug)]
#[command(
    after_help = "Example:\n  lpdec plan -q 257 -n 256 -k 32 --twists points --metric euclidean --delta 1.6"
)]
pub(crate) struct Plan {
    #[command(flatten)]
    code: CodeArgs,

    #[command(flatten)]
    distance: DistanceArgs,

    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Serialize)]
struct Figures {
    metric: String,
    algorithm: Option<String>,
    auto_radius: Option<f64>,
    auto_delta: Option<f64>,
    adjusted_rate: f64,
    paper_limit_delta: Option<f64>,
    optimal_limit_delta: Option<f64>,
    min_distance_bound: Option<f64>,
    unique_radius: Option<f64>,
    roth_siegel_radius: Option<usize>,
    largest_radius: Option<f64>,
    largest_delta: Option<f64>,
    #[serde(flatten)]
    asked: Option<Asked>,
}

/// The figures of the radius that was asked about.
#[derive(Serialize)]
struct Asked {
    radius: f64,
    delta: f64,
    within_limits: bool,
    constraints: Option<u64>,
    list_bound: Option<u64>,
    work: Option<f64>,
    memory: Option<u64>,
}

impl Plan {
    pub(crate) fn run(&self, output: &mut Output) -> Result<(), Error> {
        let figures: Figures =
            with_field!(self.code.field.modulus, |field| self.figures(&self.code.build(field)?))?;
        output.fields(&figures)?;
        if output.is_json() { Ok(()) } else { output.line(LEGEND) }
    }

    fn figures<F: Field>(&self, code: &Code<F>) -> Result<Figures, Error> {
        let decoder: Decoder<F> =
            self.limits.fitted().apply(self.distance.apply(Decoder::builder(code))).build()?;
        let plan: lpdec_gs::Plan = decoder.plan(self.distance.target())?;
        let (metric, cost) = (decoder.metric(), plan.cost());
        if metric != Metric::HAMMING && code.contains_all_ones() {
            note(ALL_ONES);
        }
        let roth_siegel = (metric == Metric::LEE).then(|| RothSiegel::new(code).ok()).flatten();
        Ok(Figures {
            metric: metric.to_string(),
            algorithm: plan.algorithm().map(|algorithm| algorithm.to_string()),
            auto_radius: plan.auto_radius(),
            auto_delta: plan.auto_delta(),
            adjusted_rate: plan.adjusted_rate(),
            paper_limit_delta: plan.paper_limit_delta(),
            optimal_limit_delta: plan.optimal_limit_delta(),
            min_distance_bound: plan.min_distance_bound(),
            unique_radius: plan.unique_radius(),
            roth_siegel_radius: roth_siegel.map(|decoder| decoder.radius()),
            largest_radius: plan.largest_radius(),
            largest_delta: plan.largest_delta(),
            asked: plan.radius().zip(plan.delta()).map(|(radius, delta)| Asked {
                radius,
                delta,
                within_limits: plan.is_within_limits(),
                constraints: cost.map(|cost| cost.constraints()),
                list_bound: cost.map(|cost| cost.list_bound()),
                work: cost.map(|cost| cost.work()),
                memory: cost.map(|cost| cost.memory()),
            }),
        })
    }
}
