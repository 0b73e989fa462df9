//! How far a list goes.

use std::cmp::Ordering;

/// A bound on how badly a codeword may fit and still belong in a list. Each kind of input has its
/// own kind of extent. Of two extents of one kind, the greater holds more codewords.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Extent {
    /// For a received word: the largest distance.
    Radius(f64),
    /// For rows of likelihoods: the most by which the logarithm of a codeword's likelihood may fall
    /// short of that of the likeliest symbols. For sets: the most misses.
    Loss(f64),
    /// For rows of weights: the least by which a correlation has to exceed √R*.
    Tolerance(f64),
    /// For the caller's own multiplicities: the least score.
    Score(f64),
}

impl Extent {
    pub(crate) fn radius(self) -> Option<f64> {
        if let Self::Radius(radius) = self { Some(radius) } else { None }
    }

    /// The radius or the loss.
    pub(crate) fn size(self) -> Option<f64> {
        if let Self::Radius(size) | Self::Loss(size) = self { Some(size) } else { None }
    }

    pub(crate) fn tolerance(self) -> Option<f64> {
        if let Self::Tolerance(tolerance) = self { Some(tolerance) } else { None }
    }
}

impl PartialOrd for Extent {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Radius(a), Self::Radius(b)) | (Self::Loss(a), Self::Loss(b)) => a.partial_cmp(b),
            (Self::Tolerance(a), Self::Tolerance(b)) | (Self::Score(a), Self::Score(b)) => {
                b.partial_cmp(a)
            }
            _ => None,
        }
    }
}
