//! Setting up a [`Decoder`].

use std::sync::Arc;

use lpdec_field::Field;
use lpdec_grs::Code;
use lpdec_weights::{Metric, Rule, Weights};

use crate::progress::Callback;
use crate::settings::Settings;
use crate::{Algorithm, Decoder, Error, Interpolation, Progress};

/// The settings of a [`Decoder`], from [`Decoder::builder`].
///
/// ```
/// use lpdec_gs::{Code, Decoder, Metric, Prime, Rule};
///
/// let code = Code::new(Prime::new(17)?, 16, 3)?;
/// let decoder = Decoder::builder(&code).metric(Metric::LEE).rule(Rule::Paper).outliers(2).build()?;
/// assert_eq!(decoder.metric(), Metric::LEE);
/// # Ok::<(), lpdec_gs::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder<F: Field> {
    code: Code<F>,
    settings: Settings,
}

impl<F: Field> Decoder<F> {
    /// A builder for other settings than those of [`Self::new`].
    pub fn builder(code: &Code<F>) -> Builder<F> {
        Builder { code: code.clone(), settings: Settings::new(Metric::default()) }
    }
}

impl<F: Field> Builder<F> {
    /// The metric of radii and distances. The default is Euclidean.
    pub fn metric(mut self, metric: Metric) -> Self {
        self.settings.metric = metric;
        self
    }

    /// The weight rule. The default is [`Rule::Posterior`] for a channel, else [`Rule::Optimal`].
    pub fn rule(mut self, rule: Rule) -> Self {
        self.settings.rule = Some(rule);
        self
    }

    /// The caller's own weights, such as [`Weights::custom`], in place of a rule. Lists are
    /// certified as with any rule.
    pub fn weights(mut self, weights: Weights) -> Self {
        self.settings.weights = Some(weights);
        self
    }

    /// The scale s of [`Rule::Paper`]. The default maximises the paper's bound.
    pub fn scale(mut self, scale: f64) -> Self {
        self.settings.scale = Some(scale);
        self
    }

    /// The α of the average-case theorem, for [`Rule::Paper`] under a channel. A larger one fails
    /// less often and costs more. The default is ½.
    pub fn alpha(mut self, alpha: f64) -> Self {
        self.settings.alpha = Some(alpha);
        self
    }

    /// How many of the worst coordinates a distance ignores. The default is 0.
    pub fn outliers(mut self, outliers: usize) -> Self {
        self.settings.outliers = outliers;
        self
    }

    /// The algorithm. The default is [`Algorithm::Auto`], unless a setting of interpolation is given
    /// (the rule, weights, scale, alpha, method or limit on work): then it is Guruswami–Sudan.
    /// Beside an [effort](Self::effort), a limit on work leaves the default as it is.
    pub fn algorithm(mut self, algorithm: Algorithm) -> Self {
        self.settings.algorithm = Some(algorithm);
        self
    }

    /// The method of interpolation. The default is the fast one.
    pub fn interpolation(mut self, interpolation: Interpolation) -> Self {
        self.settings.interpolation = Some(interpolation);
        self
    }

    /// One limit for all algorithms: about this many seconds a word on a typical core. It comes from
    /// counted work, so results do not depend on the machine. [`Self::max_work`] and
    /// [`Self::max_nodes`] override their parts of it.
    pub fn effort(mut self, seconds: f64) -> Self {
        self.settings.effort = Some(seconds);
        self
    }

    /// The limit on the [work](crate::Cost::work) of one interpolation. [`Decoder::max_work`] gives
    /// the defaults.
    pub fn max_work(mut self, work: f64) -> Self {
        self.settings.max_work = Some(work);
        self
    }

    /// The limit on enumeration for one word, in nodes of about ten nanoseconds. Reducing the
    /// lattice counts too. [`Decoder::max_nodes`] gives the defaults.
    pub fn max_nodes(mut self, nodes: f64) -> Self {
        self.settings.max_nodes = Some(nodes);
        self
    }

    /// The limit on the bytes that one call holds at its peak, be it for one word or for a batch.
    /// The default is [`DEFAULT_MAX_MEMORY`](crate::DEFAULT_MAX_MEMORY).
    pub fn max_memory(mut self, bytes: u64) -> Self {
        self.settings.max_memory = bytes;
        self
    }

    /// Whether a radius or a tolerance that is out of reach gives what the limits allow, marked
    /// incomplete, and not an error.
    pub fn best_effort(mut self, best_effort: bool) -> Self {
        self.settings.best_effort = best_effort;
        self
    }

    /// Calls `callback` as decodes go on, from any thread. If it returns `false`, that decode ends
    /// with [`Error::Cancelled`].
    pub fn progress(
        mut self,
        callback: impl Fn(&Progress) -> bool + Send + Sync + 'static,
    ) -> Self {
        self.settings.progress = Some(Callback(Arc::new(callback)));
        self
    }

    /// The decoder.
    ///
    /// # Errors
    /// If a setting is out of range, if two do not go together, or if the algorithm does not cover
    /// the code. What depends on the target is left to [`Decoder::check`].
    pub fn build(self) -> Result<Decoder<F>, Error> {
        self.settings.check(self.code.length() - self.code.dimension())?;
        let decoder = Decoder::with_settings(self.code, self.settings);
        decoder.backend.check(&decoder.settings)?;
        Ok(decoder)
    }
}
