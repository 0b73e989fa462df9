//! Errors of Lee weight below r = n − k, after Roth and Siegel (1994).
//!
//! With their twists, the syndromes are proportional to the power sums P_l = Σ e_i·x_i^l of the
//! error. By Newton's identities these fix Ψ = ∏(1 − x_i·x)^(e_i) = Λ⁺/Λ⁻ mod x^r, where Λ⁺ holds
//! the positive errors and Λ⁻ the negative ones. The *excess* Σ e_i is deg Λ⁺ − deg Λ⁻. Under shifts
//! that differ by the excess, (Λ⁻, Λ⁺) is an approximant of less than half the total degree of a
//! reduced basis, and in lowest terms, so it is the lower row.

use lpdec_field::kernel::{Kernel, Sweep};
use lpdec_field::ring::Ring;

use super::approximant::{Basis, Wanted};
use super::maps::{Errors, LinearMaps, reversed};

/// Some errors with the `syndromes`. If any have this excess and a Lee weight below r, those.
#[inline(never)]
pub(super) fn errors<K: Kernel>(
    maps: &LinearMaps<K>,
    syndromes: &[K::Lane],
    excess: isize,
) -> Option<Errors<K::Lane>> {
    let (ring, kernel) = (maps.ring(), maps.kernel());
    if ring.trimmed(syndromes).is_empty() {
        return Some(Errors::none());
    }
    let mut negated = syndromes.to_vec();
    kernel
        .sweep(Sweep::Scale(&mut negated, kernel.neg(maps.inverses(&maps.multipliers()[..1])[0])));
    let mut series = kernel.zeros(syndromes.len());
    solve_terms(ring, &negated, maps.reciprocals(), &mut series, 0);

    let shifts = [excess, -excess].map(|shift| shift.max(0) as usize);
    let [[minus, plus], _] = Basis::of_series(maps, &series, shifts, Wanted::Lower).rows;
    let mut locator = ring.mul(&minus, &plus);
    locator.reverse();
    let is_possible = locator.last().is_some_and(|&top| top != kernel.zero())
        && locator.len() <= syndromes.len()
        && plus.len() as isize - minus.len() as isize == excess;
    is_possible.then(|| maps.errors_within(syndromes, maps.roots(&locator)))?
}

/// Solves l·Ψ_l = Σ_{j<l} Ψ_j·`sums[l − j]` with Ψ_0 = 1, for the terms from `start` on.
///
/// On entry `terms` holds what earlier terms add to each. `reciprocals[l − 1]` is 1/l.
fn solve_terms<K: Kernel>(
    ring: &Ring<K>,
    sums: &[K::Lane],
    reciprocals: &[K::Lane],
    terms: &mut [K::Lane],
    start: usize,
) {
    let (kernel, count) = (ring.kernel(), terms.len());
    // Up to this many terms, the plain recurrence is faster than splitting it into products.
    let plain_terms = 32 * K::COSTS.width;
    if count <= plain_terms {
        let backwards = reversed(&sums[..count]);
        for i in 0..count {
            let total =
                kernel.add(terms[i], kernel.dot(&terms[..i], &backwards[count - 1 - i..][..i]));
            terms[i] = match start + i {
                0 => kernel.one(),
                l => kernel.mul(total, reciprocals[l - 1]),
            };
        }
        return;
    }
    let (left, right) = terms.split_at_mut(count / 2);
    solve_terms(ring, sums, reciprocals, left, start);
    kernel.sweep(Sweep::Add(right, &ring.window(left, sums, left.len()..count)));
    solve_terms(ring, sums, reciprocals, right, start + left.len());
}
