//! Why a search in floats misses no point. Completeness rests on this file and on `enumeration.rs`;
//! the reduction can only make a search slow.
//!
//! **The basis.** Its rows are known, exactly, to lie in the lattice. Their determinant is then a
//! multiple of the lattice's, and is checked to be under 1.5 times that. So they generate it.
//!
//! **Rounding.** Let Q be the computed frame, L the lower triangle of the computed B·Qᵀ, t the
//! exact target less a nearby lattice point, and e = t − xB an error of length at most R. Each
//! computed coordinate of e in the frame is within γ·(‖t‖ + Σ|x_j|·‖b_j‖) of that of Qe, where γ covers the
//! rounding of sums of m terms and the upper triangle that was dropped. With the rows of L scaled
//! to length 1, and X a bound on the norm of the inverse of that matrix, the sum is at most
//! √m·X·(‖t‖ + R), give or take the error itself. So if s = m·γ·X is below 1/100, the computed vector is
//! within the *drift* 3s·(‖t‖ + R) of Qe. The radius is widened by twice that, once for the
//! coordinates and once for the ends of each range. A basis with a larger s is refused.
//!
//! **Scales.** If the coordinates are scaled, B, t and e are the scaled ones. That adds one rounding
//! to each entry, for which γ has room.

use lpdec_field::Simd;
use lpdec_field::kernel::vectorised;

use crate::enumeration::{Holder, Tree};
use crate::floats::{Quad, dot, norm, orthonormalise, padded, subtract};

/// The frame is checked to be orthonormal to this, and radii give way by as much.
const FRAME_TOLERANCE: f64 = 1e-10;

/// The largest s that the bound on rounding allows.
const MAX_LOOSENESS: f64 = 0.01;

/// Covers errors so small that their squares underflow, in units of the integer 1.
const UNDERFLOW: f64 = 1e-12;

/// Hölder's test pays outside this range of p.
const NEARLY_EUCLIDEAN: (f64, f64) = (1.7, 3.0);

/// The errors that a search has to cover: those within both radii.
#[derive(Clone, Copy, Debug)]
pub struct Ball {
    /// The exponent of a norm, from 1 to infinity.
    pub p: f64,
    /// The radius in that norm.
    pub radius: f64,
    /// The Euclidean radius.
    pub euclidean: f64,
}

impl Ball {
    /// The θ for which the dual norm is at most ‖w‖₂^θ·N(w)^(1−θ), if Hölder's test is used.
    pub fn interpolation(&self) -> Option<f64> {
        match self.p {
            p if p <= NEARLY_EUCLIDEAN.0 => Some(2.0 - 2.0 / p),
            p if p >= NEARLY_EUCLIDEAN.1 => Some(2.0 / p),
            _ => None,
        }
    }
}

/// A basis in floats, with a bound on what they hide.
#[derive(Clone, Debug)]
pub(crate) struct Geometry {
    /// The integer 1, on the scale of the floats here.
    pub(crate) unit: f64,
    pub(crate) tree: Tree,
    frame: Vec<Vec<Quad>>,
    /// The lengths of the rows.
    pub(crate) norms: Vec<f64>,
    /// The s of the bound on rounding.
    looseness: f64,
}

impl Geometry {
    /// For `rows` that lie in a lattice whose determinant has the logarithm `ln_determinant`, unless
    /// they do not generate it or are too skew for floats. Their entries are in `unit`s.
    pub(crate) fn new(
        simd: Simd,
        rows: &[Vec<Quad>],
        unit: f64,
        ln_determinant: f64,
    ) -> Option<Self> {
        vectorised(
            simd,
            #[inline(always)]
            || {
                let size = rows.len();
                let rounding = 2.0 * (size + 8) as f64 * f64::EPSILON;
                let mut frame = rows.to_vec();
                // A second pass makes the frame orthonormal to the last digits.
                orthonormalise(&mut frame);
                orthonormalise(&mut frame);
                let norms: Vec<f64> = rows.iter().map(|row| norm(row)).collect();
                let (mut skew, mut dropped, mut lower) = (0.0, 0.0_f64, Vec::with_capacity(size));
                for i in 0..size {
                    let mut coordinates = vec![[0.0; 4]; size.div_ceil(4)];
                    for (j, direction) in frame.iter().enumerate() {
                        let defect = dot(&frame[i], direction) - f64::from(i == j);
                        skew += defect * defect;
                        match dot(&rows[i], direction) {
                            entry if j <= i => coordinates.as_flattened_mut()[j] = entry,
                            entry => dropped = dropped.max(entry.abs() / norms[i]),
                        }
                    }
                    lower.push(coordinates);
                }
                let looseness =
                    size as f64 * (rounding + dropped) * 2.0 * inverse_norm(&lower, &norms);
                let tree = Tree::new(&lower);
                let ln_found: f64 =
                    tree.lengths.iter().map(|length| libm::log(length / unit)).sum();
                // Each test fails on a NaN.
                let is_sound = skew.sqrt() + size as f64 * rounding < FRAME_TOLERANCE
                    && looseness < MAX_LOOSENESS
                    && (ln_found - ln_determinant).abs() < 0.3
                    && (0..size).all(|i| lower[i].as_flattened()[i] > 0.0);
                is_sound.then_some(Self { unit, tree, frame, norms, looseness })
            },
        )
    }

    /// The coordinates of `target`, in units of the Gram–Schmidt vectors.
    #[inline(always)]
    pub(crate) fn centres(&self, target: &[Quad]) -> Vec<Quad> {
        let mut centres = vec![[0.0; 4]; target.len()];
        for (j, centre) in centres.as_flattened_mut()[..self.frame.len()].iter_mut().enumerate() {
            *centre = dot(target, &self.frame[j]) / self.tree.lengths[j];
        }
        centres
    }

    /// The squared radius at which to search for `ball`, around a target of length `distance`, and
    /// the test that its nodes must pass.
    pub(crate) fn widened(&self, ball: Ball, distance: f64) -> (f64, Option<Holder<'_>>) {
        let stretch = self.unit * (1.0 + 2.0 * FRAME_TOLERANCE);
        let (radius, euclidean) = (ball.radius * stretch, ball.euclidean * stretch);
        let drift = 3.0 * self.looseness * (distance + euclidean) + UNDERFLOW * self.unit;
        let wide = euclidean + 2.0 * drift;
        let holder = ball.interpolation().map(|theta| {
            // A part w of the error e has ‖w‖₂² = ⟨e, w⟩ ≤ ‖e‖_p·‖w‖₂^θ·N^(1−θ). That geometric mean
            // is below an arithmetic one, which touches it where ‖w‖₂/N is `typical`.
            let (size, sums) = (self.frame.len() as f64, ball.p > 2.0);
            let typical = if sums { 1.25 / size.sqrt() } else { (size.sqrt() / 3.5).max(1.0) };
            let factor = radius * libm::pow(typical, theta);
            let (euclidean, dual) = (factor * theta / typical, factor * (1.0 - theta));
            let width = |direction: &Vec<Quad>| {
                let sizes = direction.as_flattened().iter().map(|entry| entry.abs());
                let size = if sums { sizes.sum() } else { sizes.fold(0.0, f64::max) };
                euclidean + dual * size + 2.0 * drift
            };
            // The computed w is a sum of at most m rounded terms.
            let slack = (2.0 * drift + FRAME_TOLERANCE * wide * size) * wide;
            let widths = self.frame.iter().map(width).collect();
            Holder { frame: &self.frame, sums, euclidean, dual, slack, widths }
        });
        (wide * wide, holder)
    }
}

/// The Frobenius norm of the computed inverse of `lower` with its rows divided by `norms`. While the
/// looseness is small, that inverse leaves a residual under ½, so the true norm is under twice this.
#[inline(always)]
fn inverse_norm(lower: &[Vec<Quad>], norms: &[f64]) -> f64 {
    let mut inverse: Vec<Vec<Quad>> = Vec::with_capacity(lower.len());
    for (i, row) in lower.iter().enumerate() {
        let mut solved = padded((0..i + 1).map(|j| if j == i { norms[i] } else { 0.0 }));
        for (&entry, earlier) in row.as_flattened().iter().zip(&inverse) {
            subtract(&mut solved, entry, earlier);
        }
        solved.as_flattened_mut().iter_mut().for_each(|entry| *entry /= row.as_flattened()[i]);
        inverse.push(solved);
    }
    inverse.iter().map(|row| dot(row, row)).sum::<f64>().sqrt()
}
