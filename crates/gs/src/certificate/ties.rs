//! Which of two far codewords is nearer.
//!
//! Distances that agree to the tolerance are ties. But far from the code, a whole step of one symbol
//! changes a distance by less than that, or than a float can show. There the errors are taken as
//! exact numbers, and what is computed is the difference of the costs.

use lpdec_field::{BigInt, BigUint};
use lpdec_weights::Metric;
use num_traits::{FromPrimitive, Signed, ToPrimitive};

use super::tolerance::ROUNDING;
use super::word::Word;

/// From this distance on, ties are looked at again.
const FAR: f64 = 4096.0;

/// The binary places of an exact error.
const PLACES: i32 = 64;

/// Offsets come from decimals, so two that are meant to be equal may differ by this much.
const OFFSET_ERROR: f64 = 1e-12;

/// Whether keys at this `distance` from `word` are too coarse to tell a tie.
pub(super) fn are_coarse(word: &Word, distance: Option<f64>) -> bool {
    distance.is_some_and(|distance| {
        distance >= FAR
            && word.channel.is_none_or(|(_, losses)| losses.is_unwrapped(2.0 * distance))
    })
}

/// By how much the cost of the errors `other` exceeds that of `reference`, and 0 for a tie. The unit
/// depends on `reference` alone. An error is a number of steps mod `q`, with an offset.
pub(super) fn excess(
    word: &Word,
    q: BigUint,
    other: Vec<(BigUint, f64)>,
    reference: Vec<(BigUint, f64)>,
) -> f64 {
    let period = BigInt::from(q) << PLACES;
    let sizes = |errors: Vec<(BigUint, f64)>| {
        let size = |(steps, offset): (BigUint, f64)| {
            let offset = BigInt::from_f64(offset * 2_f64.powi(PLACES))?;
            let size = ((BigInt::from(steps) << PLACES) + offset).abs();
            Some((&period - &size).min(size))
        };
        let mut sizes: Vec<BigInt> = errors.into_iter().filter_map(size).collect();
        lpdec_field::sort::by(&mut sizes, Ord::cmp);
        sizes.truncate(word.good);
        sizes
    };
    let blur = if word.is_integer() { 0.0 } else { OFFSET_ERROR };
    difference(word.metric, &sizes(other), &sizes(reference), blur)
}

/// The cost of the sorted sizes `new` less that of `old`, in steps of the largest of `old`. Each
/// size may be off by `blur`.
fn difference(metric: Metric, new: &[BigInt], old: &[BigInt], blur: f64) -> f64 {
    let float = |size: &BigInt| size.to_f64().unwrap_or(f64::MAX) * 2_f64.powi(-PLACES);
    let first = if metric == Metric::INFINITY { old.len() - 1 } else { 0 };
    let (p, largest) = (metric.p().unwrap_or(1.0), &old[old.len() - 1]);
    let pairs = new[first..].iter().zip(&old[first..]).filter(|(new, old)| new != old);
    let (unit, blur) = (float(largest), blur * pairs.clone().count() as f64);
    let (total, rounding) = match p {
        1.0 => (float(&pairs.map(|(new, old)| new - old).sum()), 0.0),
        2.0 => {
            let squares: BigInt = pairs.map(|(new, old)| (new - old) * (new + old)).sum();
            (float(&((squares << PLACES) / (largest << 1))) * 2_f64.powi(-PLACES), 0.0)
        }
        _ => {
            let term = |(new, old): (&BigInt, &BigInt)| {
                let (change, high) = (float(&(new - old)), float(new.max(old)));
                let share = -(p * (-change.abs() / high).ln_1p()).exp_m1();
                change.signum() * (high / unit).powf(p) * share * unit / p
            };
            let add = |(total, size), term: f64| (total + term, size + ROUNDING * term.abs());
            pairs.map(term).fold((0.0, 0.0), add)
        }
    };
    if total.abs() > rounding + blur { total } else { 0.0 }
}
