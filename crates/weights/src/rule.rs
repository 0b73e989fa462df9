//! The names of the weight rules.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// A way to turn a received word into weights. [`Weights`](crate::Weights) has a constructor for each.
///
/// It parses from and displays as its [name](Self::name).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// The weights that reach furthest against any error within a radius, in every metric.
    Optimal,
    /// The paper's f_s, wrapped mod q, for 0 < p ≤ 2.
    Paper,
    /// The probability of each symbol, given what a channel delivered.
    Posterior,
    /// Mook and Peikert's weights on the two neighbouring symbols, for ℓ2.
    MookPeikert,
    /// Wu, Kuijper and Udaya's flat window, for integer words in the Lee metric.
    WuKuijperUdaya,
    /// The nearest symbol alone: rounding, then list decoding in the Hamming metric.
    Hard,
}

impl Rule {
    const ALL: [Self; 6] = [
        Self::Optimal,
        Self::Paper,
        Self::Posterior,
        Self::MookPeikert,
        Self::WuKuijperUdaya,
        Self::Hard,
    ];

    /// The name in lower case with hyphens, such as `mook-peikert`.
    #[must_use]
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Paper => "paper",
            Self::Posterior => "posterior",
            Self::MookPeikert => "mook-peikert",
            Self::WuKuijperUdaya => "wu-kuijper-udaya",
            Self::Hard => "hard",
        }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Rule {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known =
            Self::ALL.into_iter().find(|rule| name.trim().eq_ignore_ascii_case(rule.name()));
        known.ok_or_else(|| Error::UnknownName {
            kind: "weight rule",
            name: name.to_owned(),
            choices: "optimal, paper, posterior, mook-peikert, wu-kuijper-udaya or hard",
        })
    }
}
