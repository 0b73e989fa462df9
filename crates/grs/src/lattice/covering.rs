//! Why searching a ball on each of some blocks misses no codeword.
//!
//! Take b disjoint blocks that avoid the erasures, each of at least k coordinates. The distance
//! ignores T coordinates, the *outliers*, so at least b − T blocks are *clean*: they hold none. The
//! p-th powers of an error within the radius add up to at most its *budget*, the radius to the p. So
//! on one clean block they add up to at most 1/(b − T) of that. There the codeword is a lattice point
//! within the ball of [`share`], and the block's k or more symbols determine it.

use lpdec_lattice::parts::Ball;

use crate::RADIUS_TOLERANCE;

/// The errors that a list has to cover.
#[derive(Clone, Copy, Debug)]
pub(super) struct Errors {
    /// The modulus, times the largest scale if the coordinates have any.
    pub(super) q: f64,
    /// The exponent of the norm, which may be infinite.
    pub(super) p: f64,
    pub(super) radius: f64,
    pub(super) outliers: usize,
}

/// The ball to search on each of `blocks`, unless they are not as the argument needs. The code has
/// this `dimension`, and `is_present` says of each of its coordinates whether it is not erased.
pub(super) fn checked<'a>(
    errors: Errors,
    blocks: impl IntoIterator<Item = &'a [usize]>,
    dimension: usize,
    mut is_present: Vec<bool>,
) -> Option<Ball> {
    let (mut size, mut count) = (None, 0);
    for block in blocks {
        // A coordinate is struck out when a block takes it, so that no other can.
        let take = |&i: &usize| is_present.get_mut(i).is_some_and(std::mem::take);
        (*size.get_or_insert(block.len()) == block.len() && block.iter().all(take)).then_some(())?;
        count += 1;
    }
    share(errors, size.filter(|&size| size >= dimension)?, count)
}

/// The ball that holds an error on one of so many `blocks` of `size`, if one of them is sure to be clean.
pub(super) fn share(errors: Errors, size: usize, blocks: usize) -> Option<Ball> {
    let Errors { q, p, radius, outliers } = errors;
    (blocks > outliers && p > 0.0 && radius >= 0.0).then_some(())?;
    // The tolerance comes last, where an overflow only widens the ball. If the power underflows, the
    // product is off by less than the 1e-12 that every search adds to its radius.
    let own = radius * libm::pow((blocks - outliers) as f64, -p.recip());
    let own = own * (1.0 + 2.0 * RADIUS_TOLERANCE);
    // A ball for an exponent below 1 lies in the Lee ball of the same radius.
    let p = p.max(1.0);
    // No coordinate of an error is above q/2.
    let corner = |p: f64| libm::pow(size as f64, p.recip()) * q * (0.5 + RADIUS_TOLERANCE);
    let radius = own.min(corner(p));
    let widening = libm::pow(size as f64, (0.5 - p.recip()).max(0.0));
    Some(Ball { p, radius, euclidean: (radius * widening).min(corner(2.0)) })
}

#[cfg(test)]
mod tests {
    use super::{Errors, checked, share};

    /// The radius of the ball, for a code of length 8 and dimension 2 whose last symbol is erased.
    fn radius(blocks: &[&[usize]], outliers: usize) -> Option<f64> {
        let errors = Errors { q: 101.0, p: 1.0, radius: 6.0, outliers };
        let is_present = (0..8).map(|i| i < 7).collect();
        checked(errors, blocks.iter().copied(), 2, is_present).map(|ball| ball.radius.floor())
    }

    #[test]
    fn the_clean_blocks_share_the_budget() {
        let radii = [0, 1, 2, 3].map(|outliers| radius(&[&[0, 4], &[5, 1], &[2, 6]], outliers));
        assert_eq!(radii, [Some(2.0), Some(3.0), Some(6.0), None]);
    }

    #[test]
    fn the_largest_radii_are_shared_in_full() {
        let own =
            |p, blocks| share(Errors { q: 101.0, p, radius: f64::MAX, outliers: 0 }, 1, blocks);
        assert!((own(1.0 / 512.0, 4).unwrap().radius - 1.0).abs() < 1e-8);
        assert_eq!(own(1.0, 1).unwrap().radius.floor(), 50.0);
    }

    #[test]
    fn blocks_that_prove_nothing_are_refused() {
        let overlapping: &[&[usize]] = &[&[0, 1], &[1, 2]];
        let (repeating, erased, outside) = (&[&[3, 3][..]], &[&[0, 7][..]], &[&[0, 8][..]]);
        let (short, uneven): (&[&[usize]], &[&[usize]]) = (&[&[0], &[1]], &[&[0, 1], &[2, 3, 4]]);
        for blocks in [overlapping, repeating, erased, outside, short, uneven, &[]] {
            assert_eq!(radius(blocks, 0), None, "{blocks:?}");
        }
    }
}
