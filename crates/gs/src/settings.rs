//! A decoder's settings, and which of them go together.

use lpdec_field::kernel::Timing;
use lpdec_weights::{LpFunction, Metric, Rule, Weights};

use crate::certificate::check_exponent;
use crate::error::require;
use crate::limits::STEPPED_NODES;
use crate::progress::Callback;
use crate::{Algorithm, DEFAULT_MAX_MEMORY, DEFAULT_MAX_NODES, Error, Interpolation, Target};

/// The limit on nodes for each node that an effort pays for. The lattice's time is known only
/// roughly, so it plans for a half of its limit, and takes steps of a sixth.
const NODES_MARGIN: f64 = 3.0;

/// What the [`Builder`](crate::Builder) collects. `None` stands for a default that depends on the target.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) metric: Metric,
    pub(crate) rule: Option<Rule>,
    pub(crate) weights: Option<Weights>,
    pub(crate) scale: Option<f64>,
    pub(crate) alpha: Option<f64>,
    pub(crate) outliers: usize,
    pub(crate) algorithm: Option<Algorithm>,
    pub(crate) interpolation: Option<Interpolation>,
    pub(crate) effort: Option<f64>,
    pub(crate) max_nodes: Option<f64>,
    pub(crate) max_work: Option<f64>,
    pub(crate) max_memory: u64,
    pub(crate) best_effort: bool,
    pub(crate) advises: bool,
    pub(crate) progress: Option<Callback>,
}

impl Settings {
    pub(crate) fn new(metric: Metric) -> Self {
        Self {
            metric,
            rule: None,
            weights: None,
            scale: None,
            alpha: None,
            outliers: 0,
            algorithm: None,
            interpolation: None,
            effort: None,
            max_nodes: None,
            max_work: None,
            max_memory: DEFAULT_MAX_MEMORY,
            best_effort: false,
            advises: false,
            progress: None,
        }
    }

    /// The algorithm that was named. Without one, any setting of interpolation names that.
    pub(crate) fn algorithm(&self) -> Algorithm {
        let numbers = [self.scale, self.alpha, self.max_work.filter(|_| self.effort.is_none())];
        let interpolates = self.rule.is_some()
            || self.weights.is_some()
            || self.interpolation.is_some()
            || numbers != [None; 3];
        self.algorithm.unwrap_or(if interpolates {
            Algorithm::GuruswamiSudan
        } else {
            Algorithm::Auto
        })
    }

    /// The same settings with `algorithm` named.
    pub(crate) fn under(&self, algorithm: Algorithm) -> Self {
        Self { algorithm: Some(algorithm), ..self.clone() }
    }

    /// The seconds that the effort allows for one step. Without a radius (`is_stepped`) that is half
    /// of it, since earlier steps and other methods take their time too.
    pub(crate) fn longest_step(&self, is_stepped: bool) -> Option<f64> {
        self.effort.map(|effort| if is_stepped { effort / 2.0 } else { effort })
    }

    /// The limit on nodes, without a radius (`is_stepped`) or with one.
    pub(crate) fn max_nodes(&self, is_stepped: bool) -> f64 {
        let of_effort = self.effort.map(|effort| (NODES_MARGIN * effort / Timing::NODE).ceil());
        let default = if is_stepped { STEPPED_NODES } else { DEFAULT_MAX_NODES };
        self.max_nodes.or(of_effort).unwrap_or(default)
    }

    /// The rule for a channel or for a distance, or `None` for the caller's own weights.
    pub(crate) fn rule_for(&self, is_channel: bool) -> Option<Rule> {
        let default = if is_channel { Rule::Posterior } else { Rule::Optimal };
        self.weights.is_none().then(|| self.rule.unwrap_or(default))
    }

    /// The metric in which `target` measures distances.
    pub(crate) fn metric_for(&self, target: Target) -> Result<Metric, Error> {
        Ok(if let Target::Channel(channel) = target {
            Metric::lp(channel.p())?
        } else {
            self.metric
        })
    }

    /// Checks what does not depend on the target, for a code with this `redundancy` n − k.
    pub(crate) fn check(&self, redundancy: usize) -> Result<(), Error> {
        if let Some(effort) = self.effort {
            require(
                effort > 0.0 && effort.is_finite(),
                "the effort",
                effort,
                "finite and above 0",
            )?;
        }
        if let Some(work) = self.max_work {
            require(work > 0.0, "the limit on work", work, "above 0")?;
        }
        if let Some(nodes) = self.max_nodes {
            require(nodes > 0.0, "the limit on nodes", nodes, "above 0")?;
        }
        require(self.max_memory > 0, "the limit on memory", 0.0, "above 0")?;
        if let Some(alpha) = self.alpha {
            require(alpha > 0.0 && alpha < 1.0, "alpha", alpha, "between 0 and 1, both excluded")?;
        }
        if let Some(scale) = self.scale {
            LpFunction::new(2.0, scale)?;
        }
        for (name, value) in [("a scale", self.scale), ("alpha", self.alpha)] {
            if value.is_some() && self.rule != Some(Rule::Paper) {
                return Err(Error::not_applicable(name, "only the paper weights have one"));
            }
        }
        if let (Some(rule), Some(_)) = (self.rule, &self.weights) {
            return Err(Error::not_applicable(
                format!("the {rule} rule"),
                "weights were given too",
            ));
        }
        if self.outliers > redundancy {
            return Err(Error::TooManyErasures {
                erasures: 0,
                outliers: self.outliers,
                redundancy,
            });
        }
        match self.algorithm() {
            Algorithm::RothSiegel if self.metric != Metric::LEE => {
                Err(roth_siegel(format!("it is for the Lee metric, not {}", self.metric)))
            }
            Algorithm::RothSiegel if self.outliers > 0 => Err(roth_siegel("it takes no outliers")),
            _ => Ok(()),
        }
    }

    /// Checks that the settings cover `target`, for a field of `q` elements and the length `n`.
    pub(crate) fn check_target(&self, target: Target, q: f64, n: usize) -> Result<(), Error> {
        let metric: Metric = self.metric_for(target)?;
        check_exponent(metric)?;
        if metric == Metric::HAMMING && self.algorithm() == Algorithm::Lattice {
            let reason = "it needs an ℓp metric, and the metric is hamming";
            return Err(Error::not_applicable("the lattice algorithm", reason));
        }
        let is_channel: bool = matches!(target, Target::Channel(_));
        match target {
            Target::Radius(radius) => {
                require(
                    radius >= 0.0 && radius.is_finite(),
                    "the radius",
                    radius,
                    "finite and at least 0",
                )?;
            }
            Target::Delta(delta) => drop(metric.radius(delta, n - self.outliers)?),
            Target::Nearest => {
                let p: f64 = metric.p().unwrap_or(1.0);
                let finite: bool = p >= 1.0 || (metric.root(n as f64) * q).is_finite();
                require(
                    finite,
                    "the exponent p",
                    p,
                    "large enough for distances to fit a 64-bit float",
                )?;
            }
            Target::Channel(_) if self.outliers > 0 => {
                return Err(Error::not_applicable("a channel", "its noise has no outliers"));
            }
            Target::Channel(_) if self.algorithm() == Algorithm::RothSiegel => {
                return Err(roth_siegel("it decodes to a radius, not for a channel"));
            }
            Target::Channel(_) => {}
        }
        if self.alpha.is_some() && !is_channel {
            return Err(Error::not_applicable("alpha", "it sets the threshold for a channel"));
        }
        let Some(rule) = self.rule_for(is_channel) else { return Ok(()) };
        let needs: &str = match rule {
            Rule::Paper if !metric.p().is_some_and(|p| p <= 2.0) => "an ℓp metric with p ≤ 2",
            Rule::Paper => return Ok(LpFunction::new(metric.p().unwrap_or(2.0), 1.0).map(drop)?),
            Rule::Posterior if !is_channel => {
                return Err(Error::not_applicable("the posterior rule", "it needs a channel"));
            }
            // Under a channel any weights may be tried, to compare them.
            Rule::MookPeikert if !is_channel && metric != Metric::EUCLIDEAN => {
                "the Euclidean metric"
            }
            Rule::WuKuijperUdaya if !is_channel && metric != Metric::LEE => "the Lee metric",
            _ => return Ok(()),
        };
        Err(Error::not_applicable(
            format!("the {rule} rule"),
            format!("it needs {needs}, and the metric is {metric}"),
        ))
    }

    /// What takes only integer words under `target`, if anything does.
    pub(crate) fn needs_integers(&self, target: Target) -> Option<&'static str> {
        match target {
            Target::Channel(channel) => channel.is_discrete().then_some("a discrete channel"),
            _ if self.algorithm() == Algorithm::RothSiegel => Some("the Roth–Siegel decoder"),
            _ if self.metric == Metric::HAMMING => Some("the Hamming metric"),
            _ => (self.rule == Some(Rule::WuKuijperUdaya)).then_some("the wu-kuijper-udaya rule"),
        }
    }
}

/// A refusal by the Roth–Siegel decoder.
pub(crate) fn roth_siegel(reason: impl Into<String>) -> Error {
    Error::not_applicable("the Roth–Siegel decoder", reason)
}
