//! What a caller can ask for, and what it is told on the way.

use std::fmt;
use std::str::FromStr;

use lpdec_weights::Channel;

use crate::Error;

/// Which codewords a decode looks for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Target {
    /// Every codeword within this distance, which includes the bound to a relative 10^−9.
    Radius(f64),
    /// Every codeword within the radius of this relative size δ. It scales with the number of
    /// coordinates that are neither erased nor outliers, as [`Metric::radius`](crate::Metric::radius) says.
    Delta(f64),
    /// The nearest codeword and its ties. Multiplicities rise until it is proven nearest, or up to
    /// the limits.
    #[default]
    Nearest,
    /// The codewords that are likely to have been sent over this channel, most likely first.
    /// Multiplicities rise until the first is proven most likely, or up to the limits. The
    /// decoder's metric plays no part.
    Channel(Channel),
}

/// How codewords are found. It parses from and displays as `gs`, `roth-siegel` or `exhaustive`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// Interpolation with multiplicities, and root finding.
    #[default]
    GuruswamiSudan,
    /// Roth and Siegel's unique decoder for integer words in the Lee metric, to the radius
    /// n − k − 1. It needs [their twists](lpdec_grs::Code::with_roth_siegel_twists).
    RothSiegel,
    /// Trying every codeword, if there are at most [`MAX_EXHAUSTIVE`](crate::MAX_EXHAUSTIVE).
    Exhaustive,
}

impl Algorithm {
    fn name(self) -> &'static str {
        match self {
            Self::GuruswamiSudan => "gs",
            Self::RothSiegel => "roth-siegel",
            Self::Exhaustive => "exhaustive",
        }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let all = [Self::GuruswamiSudan, Self::RothSiegel, Self::Exhaustive].into_iter();
        let mut known = all.filter(|algorithm| name.trim().eq_ignore_ascii_case(algorithm.name()));
        known.next().ok_or_else(|| Error::UnknownAlgorithm { name: name.to_owned() })
    }
}
