//! The decoders that a simulation compares.

use std::fmt;
use std::str::FromStr;

use lpdec_gs::frontend::Settings;
use lpdec_gs::{Algorithm, Rule};

/// An algorithm with its defaults, or interpolation with a rule.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Contender {
    /// `auto`, the lattice, syndromes, or information sets.
    Algorithm(Algorithm),
    /// Interpolation with these weights.
    Rule(Rule),
}

impl Contender {
    /// The settings of this decoder, given those of the whole run. Only the paper's weights have an α.
    pub(crate) fn settings(self, shared: Settings) -> Settings {
        let alpha = shared.alpha.filter(|_| self == Self::Rule(Rule::Paper));
        match self {
            Self::Algorithm(algorithm) => Settings { algorithm: Some(algorithm), alpha, ..shared },
            Self::Rule(rule) => Settings { rule: Some(rule), alpha, ..shared },
        }
    }
}

impl fmt::Display for Contender {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Algorithm(algorithm) => algorithm.fmt(formatter),
            Self::Rule(rule) => rule.fmt(formatter),
        }
    }
}

impl FromStr for Contender {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match (name.parse(), name.parse()) {
            (
                Ok(
                    algorithm @ (Algorithm::Auto
                    | Algorithm::Lattice
                    | Algorithm::Syndrome
                    | Algorithm::InformationSets),
                ),
                _,
            ) => Ok(Self::Algorithm(algorithm)),
            (_, Ok(rule)) => Ok(Self::Rule(rule)),
            _ => Err(format!(
                "unknown decoder '{name}': use auto, lattice, syndrome, information-sets, or the \
                 weight rule posterior, paper, optimal, mook-peikert, wu-kuijper-udaya or hard"
            )),
        }
    }
}
