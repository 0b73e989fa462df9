//! The flags and keywords of a decode, as a decoder and its target.

use lpdec_field::Field;
use lpdec_grs::Code;
use lpdec_weights::{Channel, Metric, Rule, Weights};

use crate::noise::Noise;
use crate::{Algorithm, Builder, Decoder, Error, Target};

/// What a decoder is built from. Each field is the argument of the [`Builder`]'s method of that
/// name, and `None` leaves its default.
#[derive(Clone, Copy, Debug, Default)]
#[allow(missing_docs)]
pub struct Settings {
    pub metric: Metric,
    pub outliers: usize,
    pub best_effort: bool,
    pub algorithm: Option<Algorithm>,
    pub rule: Option<Rule>,
    pub scale: Option<f64>,
    pub alpha: Option<f64>,
    pub effort: Option<f64>,
    pub max_work: Option<f64>,
    pub max_nodes: Option<f64>,
    pub max_memory: Option<u64>,
}

impl Settings {
    pub(super) fn decoder<F: Field>(
        &self,
        code: &Code<F>,
        weights: Option<Weights>,
    ) -> Result<Decoder<F>, Error> {
        let mut builder = Decoder::builder(code)
            .metric(self.metric)
            .outliers(self.outliers)
            .best_effort(self.best_effort);
        builder = self.algorithm.into_iter().fold(builder, Builder::algorithm);
        builder = self.rule.into_iter().fold(builder, Builder::rule);
        builder = weights.into_iter().fold(builder, Builder::weights);
        builder = self.scale.into_iter().fold(builder, Builder::scale);
        builder = self.alpha.into_iter().fold(builder, Builder::alpha);
        builder = self.effort.into_iter().fold(builder, Builder::effort);
        builder = self.max_work.into_iter().fold(builder, Builder::max_work);
        builder = self.max_nodes.into_iter().fold(builder, Builder::max_nodes);
        builder = self.max_memory.into_iter().fold(builder, Builder::max_memory);
        builder.build()
    }
}

/// The size of some noise: a channel, or else a radius, or else a δ.
#[derive(Clone, Copy, Debug, Default)]
pub struct Size {
    /// The length of an error.
    pub radius: Option<f64>,
    /// Its relative length.
    pub delta: Option<f64>,
    /// The exponent p of a channel.
    pub channel: Option<f64>,
    /// The channel's width.
    pub width: Option<f64>,
    /// Its standard deviation, in place of the width.
    pub sigma: Option<f64>,
    /// Whether the noise is on the integers.
    pub discrete: bool,
}

impl Size {
    /// The channel, if there is an exponent and a width or a deviation.
    ///
    /// # Errors
    /// If they are out of range.
    pub fn channel(&self) -> Result<Option<Channel>, Error> {
        let channel = match (self.channel, self.width, self.sigma) {
            (Some(p), Some(width), _) => Channel::new(p, width)?,
            (Some(p), _, Some(sigma)) => Channel::with_sigma(p, sigma)?,
            _ => return Ok(None),
        };
        Ok(Some(if self.discrete { channel.discrete() } else { channel }))
    }

    /// What to decode to, unless no size is given.
    ///
    /// # Errors
    /// As [`Self::channel`].
    pub fn target(&self) -> Result<Option<Target>, Error> {
        let ball = self.radius.map(Target::Radius).or(self.delta.map(Target::Delta));
        Ok(self.channel()?.map(Target::Channel).or(ball))
    }

    /// What to add to a word, where a length is in `metric`.
    ///
    /// # Errors
    /// If the size is out of range.
    pub fn noise(&self, metric: Metric) -> Result<Noise, Error> {
        let noise = match (self.channel()?, self.radius) {
            (Some(channel), _) => return Ok(channel.into()),
            (None, Some(radius)) => Noise::radius(metric, radius)?,
            (None, None) => Noise::delta(metric, self.delta.unwrap_or_default())?,
        };
        Ok(if self.discrete { noise.discrete() } else { noise })
    }
}
