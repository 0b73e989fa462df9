//! Errors and erasures within half the Hamming distance.
//!
//! The locator of the erasures takes them out of the syndromes, and leaves m sums
//! T_l = Σ v_i·x_i^l over the errors alone. For L errors, T is the series Ω/Λ with
//! Λ = ∏(1 − x_i·x) and deg Ω < L, in lowest terms. So (Λ, Ω) is an approximant of degree L for the
//! shifts (0, 1). The degrees of a reduced basis add up to m + 1, so if 2L ≤ m it is the lower row.
//!
//! Conversely, let the lower row have degree L, and let x^L·Λ(1/x) have L roots among the points
//! that are not erased. Then T obeys their recurrence, so errors there explain all the syndromes.

use lpdec_field::kernel::Kernel;

use super::approximant::{Basis, Wanted};
use super::maps::{Errors, LinearMaps};

/// The key equation of a word, solved.
pub(super) struct KeyEquation<K: Kernel> {
    /// The locator of the erasures, unless there are none.
    erased: Option<Vec<K::Lane>>,
    basis: Basis<K>,
}

impl<K: Kernel> KeyEquation<K> {
    pub(super) fn solve(
        maps: &LinearMaps<K>,
        syndromes: &[K::Lane],
        erasures: &[usize],
        wanted: Wanted,
    ) -> Self {
        let erased = (!erasures.is_empty()).then(|| maps.locator(erasures));
        let sums = erased.as_ref().map(|erased| maps.without(syndromes, erased));
        Self {
            erased,
            basis: Basis::of_series(maps, sums.as_deref().unwrap_or(syndromes), [0, 1], wanted),
        }
    }

    /// The degrees of the two rows, the lower first.
    pub(super) fn degrees(&self) -> [usize; 2] {
        self.basis.degrees
    }

    /// x^L·Λ(1/x), for a row of degree L.
    pub(super) fn locator(&self, kernel: &K, row: usize) -> Vec<K::Lane> {
        backwards(kernel, &self.basis.rows[row][0], self.basis.degrees[row] + 1)
    }

    /// The errors within half the distance, with those at the erasures.
    pub(super) fn errors(
        &self,
        maps: &LinearMaps<K>,
        syndromes: &[K::Lane],
        erasures: &[usize],
    ) -> Option<Errors<K::Lane>> {
        let [count, other] = self.degrees();
        let locator = self.locator(maps.kernel(), 0);
        if count == other || locator[count] == maps.kernel().zero() {
            return None;
        }
        let mut positions = if count == 0 { Vec::new() } else { maps.roots(&locator) };
        if positions.len() < count || positions.iter().any(|at| erasures.binary_search(at).is_ok())
        {
            return None;
        }
        let Some(erased) = &self.erased else {
            let evaluator = backwards(maps.kernel(), &self.basis.rows[0][1], count);
            return Some(maps.errors_at(positions, &locator, &evaluator));
        };
        let locator = maps.ring().mul(&locator, erased);
        positions.extend(erasures);
        Some(maps.errors_at(positions, &locator, &maps.evaluator(syndromes, &locator)))
    }
}

/// The first `length` coefficients of `a`, last first.
fn backwards<K: Kernel>(kernel: &K, a: &[K::Lane], length: usize) -> Vec<K::Lane> {
    let mut result = kernel.zeros(length);
    result.iter_mut().rev().zip(a).for_each(|(to, &c)| *to = c);
    result
}

/// The errors within half the distance that have the `syndromes`, with those at the erasures.
#[inline(never)]
pub(super) fn errors<K: Kernel>(
    maps: &LinearMaps<K>,
    syndromes: &[K::Lane],
    erasures: &[usize],
) -> Option<Errors<K::Lane>> {
    if maps.ring().trimmed(syndromes).is_empty() {
        return Some(Errors::none());
    }
    KeyEquation::solve(maps, syndromes, erasures, Wanted::Lower).errors(maps, syndromes, erasures)
}

/// The errors of `word`, and the polynomial of the codeword that they leave.
#[inline(never)]
pub(super) fn errors_and_message<L: Copy, K: Kernel<Lane = L>>(
    maps: &LinearMaps<K>,
    mut word: Vec<L>,
    erasures: &[usize],
) -> Option<(Errors<L>, Vec<L>)> {
    let (syndromes, if_clean) = if maps.is_cyclic() {
        let (syndromes, message) = maps.syndromes_and_message(word.clone());
        (syndromes, Some(message))
    } else {
        (maps.syndromes(word.clone()), None)
    };
    let errors = errors(maps, &syndromes, erasures)?;
    for (&at, &error) in errors.positions.iter().zip(&errors.values) {
        word[at] = maps.kernel().sub(word[at], error);
    }
    let message = if_clean.filter(|_| errors.positions.is_empty());
    Some((errors, message.unwrap_or_else(|| maps.message(word))))
}
