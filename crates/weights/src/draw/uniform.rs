//! Uniform numbers, signs and permutations.

use rand::Rng;

/// A multiple of 2^−53 in [0, 1).
pub(crate) fn unit<R: Rng + ?Sized>(rng: &mut R) -> f64 {
    (rng.next_u64() >> 11) as f64 * (f64::EPSILON / 2.0)
}

/// An odd multiple of 2^−53 in (0, 1).
pub(crate) fn open_unit<R: Rng + ?Sized>(rng: &mut R) -> f64 {
    open_unit_of(rng.next_u64())
}

/// As [`open_unit`], from the top 52 bits of `word`.
pub(super) fn open_unit_of(word: u64) -> f64 {
    ((word >> 11) | 1) as f64 * (f64::EPSILON / 2.0)
}

/// `size` with a random sign. The result is never −0.
pub(crate) fn signed<R: Rng + ?Sized>(size: f64, rng: &mut R) -> f64 {
    if rng.next_u32() >> 31 == 1 { size } else { 0.0 - size }
}

/// An integer in `0..bound`.
pub(crate) fn below<R: Rng + ?Sized>(bound: u64, rng: &mut R) -> u64 {
    scale(bound, u64::BITS, || rng.next_u64())
}

/// ⌊bound·x⌋ for a fraction x of two random digits of `bits` bits, by Canon's method: the second
/// digit is drawn only where it could carry. The bias is below bound/4^bits.
fn scale(bound: u64, bits: u32, mut digit: impl FnMut() -> u64) -> u64 {
    let (bound, base) = (u128::from(bound), 1_u128 << bits);
    let mut product = bound * u128::from(digit());
    if product % base + bound > base {
        product += (bound * u128::from(digit())) >> bits;
    }
    (product >> bits) as u64
}

/// The Fisher–Yates shuffle, on fewer than 2^32 items. One draw below a product of consecutive
/// counts gives, as its mixed-radix digits, the choices for all of them.
pub(crate) fn shuffle<T, R: Rng + ?Sized>(items: &mut [T], rng: &mut R) {
    let (mut digits, mut covered) = (0, 1);
    for count in 2..=items.len() as u64 {
        if count > covered {
            let mut product = 1;
            while product * (covered + 1) <= u64::from(u32::MAX) {
                covered += 1;
                product *= covered;
            }
            digits = scale(product, u32::BITS, || rng.next_u32().into());
        }
        items.swap(count as usize - 1, (digits % count) as usize);
        digits /= count;
    }
}
