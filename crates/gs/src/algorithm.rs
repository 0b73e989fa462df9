//! The names of the algorithms.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// How codewords are found. It parses from and displays as `auto`, `gs`, `lattice`, `syndrome`,
/// `information-sets`, `roth-siegel` or `exhaustive`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Algorithm {
    /// The paper's decoder: interpolation with multiplicities, and root finding.
    #[cfg_attr(feature = "serde", serde(rename = "gs"))]
    GuruswamiSudan,
    /// Roth and Siegel's unique decoder for integer words in the Lee metric, to the radius
    /// n − k − 1. It needs [their twists](lpdec_grs::Code::with_roth_siegel_twists).
    RothSiegel,
    /// Trying every codeword, if there are at most [`MAX_EXHAUSTIVE`](crate::MAX_EXHAUSTIVE).
    Exhaustive,
    /// Whichever gives the cheapest proof. One algorithm may find a codeword, and another prove it.
    #[default]
    Auto,
    /// Enumeration in the code's lattice, in any ℓp metric or for likelihoods with one peak. It reaches
    /// furthest for a small k or a large q.
    Lattice,
    /// Decoding the nearest symbols from their syndromes, to a little past half the Hamming
    /// distance, with trials on the least reliable coordinates.
    Syndrome,
    /// Trying sets of k likely symbols, each of which gives a codeword. It takes any input, and for a
    /// small k it lists past the reach of interpolation.
    InformationSets,
}

impl Algorithm {
    const ALL: [Self; 7] = [
        Self::Auto,
        Self::GuruswamiSudan,
        Self::Lattice,
        Self::Syndrome,
        Self::InformationSets,
        Self::RothSiegel,
        Self::Exhaustive,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::GuruswamiSudan => "gs",
            Self::Lattice => "lattice",
            Self::Syndrome => "syndrome",
            Self::RothSiegel => "roth-siegel",
            Self::InformationSets => "information-sets",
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
        let mut known = Self::ALL
            .into_iter()
            .filter(|algorithm| name.trim().eq_ignore_ascii_case(algorithm.name()));
        known.next().ok_or_else(|| Error::UnknownAlgorithm { name: name.to_owned() })
    }
}
