//! The keywords of a decode, as the libraries' settings and targets.
//!
//! The package has checked which of them go together, and gives every key.

use lpdec_field::Field;
use lpdec_gs::noise::Noise;
use lpdec_gs::{Channel, Code, Decoder, Metric, Target};
use pyo3::prelude::*;

use crate::error::Refusal;

/// What a decoder is built from.
#[derive(Debug, FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Settings {
    metric: String,
    outliers: usize,
    algorithm: Option<String>,
    weights: Option<String>,
    scale: Option<f64>,
    alpha: Option<f64>,
    max_work: Option<f64>,
    max_nodes: Option<f64>,
    max_memory: Option<u64>,
    best_effort: bool,
}

impl Settings {
    pub(crate) fn decoder<F: Field>(&self, code: &Code<F>) -> Result<Decoder<F>, Refusal> {
        let mut builder = Decoder::builder(code)
            .metric(self.metric.parse()?)
            .outliers(self.outliers)
            .best_effort(self.best_effort);
        if let Some(name) = &self.algorithm {
            builder = builder.algorithm(name.parse()?);
        }
        if let Some(name) = &self.weights {
            builder = builder.rule(name.parse()?);
        }
        if let Some(scale) = self.scale {
            builder = builder.scale(scale);
        }
        if let Some(alpha) = self.alpha {
            builder = builder.alpha(alpha);
        }
        if let Some(work) = self.max_work {
            builder = builder.max_work(work);
        }
        if let Some(nodes) = self.max_nodes {
            builder = builder.max_nodes(nodes);
        }
        if let Some(bytes) = self.max_memory {
            builder = builder.max_memory(bytes);
        }
        Ok(builder.build()?)
    }
}

/// The size of the noise: a radius, a δ, or a channel's exponent with its width or σ.
#[derive(Clone, Copy, Debug, FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Size {
    radius: Option<f64>,
    delta: Option<f64>,
    channel: Option<f64>,
    width: Option<f64>,
    sigma: Option<f64>,
    discrete: bool,
}

impl Size {
    fn channel(self) -> Result<Option<Channel>, Refusal> {
        let channel = match (self.channel, self.width, self.sigma) {
            (Some(p), Some(width), _) => Channel::new(p, width)?,
            (Some(p), _, Some(sigma)) => Channel::with_sigma(p, sigma)?,
            _ => return Ok(None),
        };
        Ok(Some(if self.discrete { channel.discrete() } else { channel }))
    }

    /// What to decode to, unless no size is given.
    pub(crate) fn target(self) -> Result<Option<Target>, Refusal> {
        let ball = self.radius.map(Target::Radius).or(self.delta.map(Target::Delta));
        Ok(self.channel()?.map(Target::Channel).or(ball))
    }

    /// What to add to a word.
    pub(crate) fn noise(self, metric: Metric) -> Result<Noise, Refusal> {
        let noise = match (self.channel()?, self.radius) {
            (Some(channel), _) => return Ok(channel.into()),
            (None, Some(radius)) => Noise::radius(metric, radius)?,
            (None, None) => Noise::delta(metric, self.delta.unwrap_or_default())?,
        };
        Ok(if self.discrete { noise.discrete() } else { noise })
    }
}
