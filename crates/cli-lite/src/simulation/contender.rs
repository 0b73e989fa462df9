//! The decoders that a simulation compares.

use std::fmt;
use std::str::FromStr;

use lpdec_field::Field;
use lpdec_gs::{Algorithm, Builder, Rule};

/// An algorithm with its defaults, or interpolation with a rule.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Contender {
    Algorithm(Algorithm),
    Rule(Rule),
}

impl Contender {
    pub(crate) fn apply<F: Field>(self, builder: Builder<F>) -> Builder<F> {
        match self {
            Self::Algorithm(algorithm) => builder.algorithm(algorithm),
            Self::Rule(rule) => builder.rule(rule),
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
            (Ok(algorithm @ (Algorithm::Auto | Algorithm::Lattice | Algorithm::Syndrome)), _) => {
                Ok(Self::Algorithm(algorithm))
            }
            (_, Ok(rule)) => Ok(Self::Rule(rule)),
            _ => Err(format!(
                "unknown decoder '{name}': use auto, lattice, syndrome, or the weight rule posterior, \
                 paper, optimal, mook-peikert, wu-kuijper-udaya or hard"
            )),
        }
    }
}
