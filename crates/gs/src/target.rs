//! What a caller can ask for.

use lpdec_weights::Channel;

/// Which codewords a decode looks for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Target {
    /// Every codeword within this distance, which includes the bound to a relative 10^−9.
    Radius(f64),
    /// Every codeword within the radius of this relative size δ. It scales with the number of
    /// coordinates that are neither erased nor outliers, as [`Metric::radius`](crate::Metric::radius) says.
    Delta(f64),
    /// The nearest codeword and its ties. The effort rises until it is proven nearest, or up to
    /// the limits.
    #[default]
    Nearest,
    /// The codewords that are likely to have been sent over this channel, most likely first.
    /// The effort rises until the first is proven most likely, or up to the limits. The
    /// decoder's metric plays no part.
    Channel(Channel),
}

impl Target {
    /// Whether the effort rises in steps, as it has no radius.
    pub(crate) fn is_stepped(self) -> bool {
        matches!(self, Self::Nearest | Self::Channel(_))
    }
}
