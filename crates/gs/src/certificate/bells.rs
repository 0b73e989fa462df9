//! A received word whose symbols each came through a channel of their own, as rows of likelihoods.
//!
//! A row lists only the symbols nearest to the received value, so nothing grows with q. A symbol that
//! is further away is no likelier than the first one that is left out.

use lpdec_weights::{Channel, Losses, step};

use super::likelihood::chord;
use super::tolerance::RADIUS_TOLERANCE;
use crate::Error;

/// The most symbols of a row, and the loss from which on no more are listed.
const LISTED: (usize, f64) = (64, 60.0);

/// The likelihood of an error at one coordinate.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bell {
    pub(crate) channel: Channel,
    /// The received value less its nearest symbol.
    pub(crate) offset: f64,
    losses: Losses,
    /// The logarithm of the likelihood of no error.
    peak: f64,
    /// An error e loses at least `steepness`·|e|^p less `allowance` more than the nearest symbol does.
    pub(crate) steepness: f64,
    pub(super) allowance: f64,
}

impl Bell {
    pub(crate) fn new(channel: Channel, offset: f64, q: f64) -> Result<Self, Error> {
        let (losses, peak) = (Losses::new(&channel, q)?, channel.ln_likelihood(0.0, q)?);
        // A loss is at least 0, where the chord is too flat to be trusted.
        let (steepness, shift) = chord(&channel, q).unwrap_or((0.0, 0.0));
        let nearest = losses.of(offset.abs()) * losses.unit();
        let allowance = shift + nearest + RADIUS_TOLERANCE * (nearest + peak.abs());
        Ok(Self { channel, offset, losses, peak, steepness, allowance })
    }

    /// The logarithm of the likelihood of an error of this `size`.
    pub(super) fn value(&self, size: f64) -> f64 {
        self.peak - self.losses.of(size) * self.losses.unit()
    }

    /// The error of such a value, beside its rounding.
    pub(super) fn error(&self) -> f64 {
        self.losses.error()
    }

    /// The values of the nearest symbols by rank, and a bound on those of the others.
    pub(super) fn row(&self, q: f64) -> (Vec<f64>, f64) {
        let mut row: Vec<f64> = Vec::new();
        for rank in 0..q.min(1e6) as usize {
            let value = self.value((self.offset - step(self.offset, rank) as f64).abs());
            // Rounding must not let a row rise.
            let value = row.last().map_or(value, |&last| value.min(last));
            if rank == LISTED.0 || rank > 0 && row[0] - value > LISTED.1 {
                return (row, value);
            }
            row.push(value);
        }
        (row, f64::NEG_INFINITY)
    }
}
