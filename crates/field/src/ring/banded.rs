//! Polynomial matrices whose rows differ much in length.

use super::{PolyMatrix, Ring};
use crate::kernel::Kernel;

/// A matrix's entries from `first` on, `width` of them, which have at most `length` coefficients.
#[derive(Debug)]
pub(super) struct Band {
    pub(super) first: usize,
    pub(super) width: usize,
    pub(super) length: usize,
}

/// A matrix that is ready to be [expanded](Ring::expand): its entries go in bands, each only as deep
/// as it needs.
#[derive(Debug)]
pub struct Banded<L> {
    /// The matrix.
    pub matrix: PolyMatrix<L>,
    pub(super) bands: Vec<Band>,
}

impl<K: Kernel> Ring<K> {
    /// Finds the bands of `matrix`.
    #[inline(never)]
    pub fn banded(&self, matrix: PolyMatrix<K::Lane>) -> Banded<K::Lane> {
        Banded { bands: self.bands(&matrix), matrix }
    }

    fn bands(&self, matrix: &PolyMatrix<K::Lane>) -> Vec<Band> {
        let (length, entries) = (matrix.length(), matrix.entries());
        if length < self.cutoffs.banded_length {
            return vec![Band { first: 0, width: entries, length }];
        }
        let lengths: Vec<usize> =
            (0..matrix.rows).map(|i| matrix.row_length(&self.kernel, i)).collect();
        // Each band packs or splits the table again.
        let step = match K::COSTS.planes {
            Some(costs) => (4.0 * costs.split / costs.multiply_add) as usize / 8 * 8 + 16,
            None if K::COSTS.width > 1 => 4 * K::COSTS.width,
            None => matrix.columns,
        };
        let mut bands: Vec<Band> = Vec::new();
        for first in (0..entries).step_by(step) {
            let width: usize = step.min(entries - first);
            let rows = &lengths[first / matrix.columns..=(first + width - 1) / matrix.columns];
            let length: usize = rows.iter().copied().fold(0, usize::max);
            match bands.last_mut() {
                Some(band) if band.length == length => band.width += width,
                _ => bands.push(Band { first, width, length }),
            }
        }
        bands
    }
}
