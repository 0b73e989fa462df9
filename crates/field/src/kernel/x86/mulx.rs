//! Products of lanes of four words, with the multiplication of BMI2 that leaves the carry alone.
//!
//! A *row* is one word times a lane. For each word of the left factors in turn, its rows are added
//! to a sum of six words, and one Montgomery step takes the lowest word off.

use std::arch::asm;

use ruint::aliases::U256;

use crate::kernel::four_words::Modulus256;

/// sum + word·lane, which must fit. The even and the odd words of the lane each give products that
/// do not overlap, so each half takes one chain of carries.
#[inline]
#[target_feature(enable = "bmi2")]
fn add_row(mut sum: [u64; 6], word: u64, lane: &U256) -> [u64; 6] {
    // SAFETY: this reads the four words of `lane`, and the function has the feature.
    unsafe {
        asm!(
            "mulx {high}, {low}, [{lane}]",
            "add {0}, {low}",
            "adc {1}, {high}",
            "mulx {high}, {low}, [{lane} + 16]",
            "adc {2}, {low}",
            "adc {3}, {high}",
            "adc {4}, 0",
            "adc {5}, 0",
            "mulx {high}, {low}, [{lane} + 8]",
            "add {1}, {low}",
            "adc {2}, {high}",
            "mulx {high}, {low}, [{lane} + 24]",
            "adc {3}, {low}",
            "adc {4}, {high}",
            "adc {5}, 0",
            inout(reg) sum[0],
            inout(reg) sum[1],
            inout(reg) sum[2],
            inout(reg) sum[3],
            inout(reg) sum[4],
            inout(reg) sum[5],
            lane = in(reg) lane.as_limbs().as_ptr(),
            low = out(reg) _,
            high = out(reg) _,
            in("rdx") word,
            options(pure, readonly, nostack),
        );
    }
    sum
}

/// sum/2^64 mod q, below sum/2^64 + q.
#[inline]
#[target_feature(enable = "bmi2")]
fn step(modulus: &Modulus256, sum: [u64; 6]) -> [u64; 6] {
    let [_, a, b, c, d, e] = add_row(sum, sum[0].wrapping_mul(modulus.q_inverse), &modulus.q);
    [a, b, c, d, e, 0]
}

/// From a sum below 2^64·q to sum/2^64 mod q, in `0..q`.
#[inline]
#[target_feature(enable = "bmi2")]
pub(super) fn last_step(modulus: &Modulus256, sum: [u64; 6]) -> U256 {
    let [a, b, c, d, carry, _] = step(modulus, sum);
    modulus.reduce_once(U256::from_limbs([a, b, c, d]), carry != 0)
}

/// a·b/2^320 mod q.
#[inline]
#[target_feature(enable = "bmi2")]
pub(in crate::kernel) fn mul(modulus: &Modulus256, a: &U256, b: &U256) -> U256 {
    let mut sum = [0; 6];
    unrolled!(i in [0 1 2 3] below 4, sum = step(modulus, add_row(sum, a.as_limbs()[i], b)));
    last_step(modulus, sum)
}

/// Σ a_t·b_t/2^320 mod q.
#[inline]
#[target_feature(enable = "bmi2")]
pub(in crate::kernel) fn dot(modulus: &Modulus256, a: &[U256], b: &[U256]) -> U256 {
    let mut sum = [0; 6];
    macro_rules! over {
        ($terms:expr) => {
            unrolled!(i in [0 1 2 3] below 4, {
                for t in 0..$terms {
                    sum = add_row(sum, a[t].as_limbs()[i], &b[t]);
                }
                sum = step(modulus, sum);
            })
        };
    }
    // The shortest sums are those of the leaves of an interpolation, and go without loops.
    match a.len().min(b.len()) {
        1 => over!(1),
        2 => over!(2),
        terms => over!(terms),
    }
    last_step(modulus, sum)
}
