//! Products of lanes of four words, with the multiplication of BMI2 that leaves the carry alone.
//!
//! A *row* is one word times a lane. For each word of the left factors in turn, its rows are added
//! to a sum of six words, and one Montgomery step takes the lowest word off.
//!
//! A lane that multiplies many others is first *spread*: divided by 2^192, 2^128, 2^64 and 1. The
//! four rows of a product then all lie at the bottom of the sum, and take two steps instead of five.

use std::arch::asm;

use ruint::aliases::U256;

use crate::kernel::four_words::{self, Modulus256};
use crate::kernel::pack::{self, ByLane, Scalar};
use crate::kernel::{Job, Mode, Sweep, View};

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

/// From words + carry·2^256, which is below 2q, to `0..q`, in one chain of borrows.
#[inline(always)]
fn reduce_once(modulus: &Modulus256, words: [u64; 4], carry: u64) -> U256 {
    let mut less = words;
    // SAFETY: this reads the four words of q.
    unsafe {
        asm!(
            "sub {0}, [{q}]",
            "sbb {1}, [{q} + 8]",
            "sbb {2}, [{q} + 16]",
            "sbb {3}, [{q} + 24]",
            "sbb {8}, 0",
            "cmovc {0}, {4}",
            "cmovc {1}, {5}",
            "cmovc {2}, {6}",
            "cmovc {3}, {7}",
            inout(reg) less[0],
            inout(reg) less[1],
            inout(reg) less[2],
            inout(reg) less[3],
            in(reg) words[0],
            in(reg) words[1],
            in(reg) words[2],
            in(reg) words[3],
            inout(reg) carry => _,
            q = in(reg) modulus.q.as_limbs().as_ptr(),
            options(pure, readonly, nostack),
        );
    }
    U256::from_limbs(less)
}

/// a + b mod q.
#[inline(always)]
pub(super) fn add(modulus: &Modulus256, a: U256, b: U256) -> U256 {
    let (sum, carry) = four_words::add(a, b);
    reduce_once(modulus, sum.into_limbs(), carry.into())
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
    reduce_once(modulus, [a, b, c, d], carry)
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

#[inline]
#[target_feature(enable = "bmi2")]
fn spread(modulus: &Modulus256, c: U256) -> [U256; 4] {
    let mut parts = [c; 4];
    unrolled!(i in [2 1 0] below 3, {
        let [a, b, c, d] = parts[i + 1].into_limbs();
        parts[i] = last_step(modulus, [a, b, c, d, 0, 0]);
    });
    parts
}

#[inline]
#[target_feature(enable = "bmi2")]
fn add_spread(mut sum: [u64; 6], a: &U256, spread: &[U256; 4]) -> [u64; 6] {
    unrolled!(i in [0 1 2 3] below 4, sum = add_row(sum, a.as_limbs()[i], &spread[i]));
    sum
}

/// Matrix products with each left factor spread, which suits more columns than terms.
#[target_feature(enable = "bmi2")]
pub(in crate::kernel) fn products(
    modulus: &Modulus256,
    jobs: &mut [Job<'_, U256>],
    right: &View<'_, U256>,
    mode: Mode,
) {
    let mut terms = Vec::with_capacity(right.rows);
    for job in jobs {
        assert!(job.left.columns <= right.rows, "the right factor has enough rows");
        for i in 0..job.left.rows {
            terms.clear();
            for (t, &c) in job.left.row(i).iter().enumerate().filter(|(_, c)| !c.is_zero()) {
                terms.push((right.row(t), spread(modulus, c)));
            }
            let out = &mut job.out[i * job.stride..][..right.columns];
            // The shortest sums go without loops.
            // SAFETY: this function has the feature.
            unsafe {
                match &terms[..] {
                    terms @ [_] => along_row(modulus, terms, out, mode),
                    terms @ [_, _] => along_row(modulus, terms, out, mode),
                    terms => along_row(modulus, terms, out, mode),
                }
            }
        }
    }
}

/// One row of a product, from the rows of the right factor, each with its spread factor. Zeros are
/// common there, and are skipped.
///
/// # Safety
/// The processor has BMI2.
#[inline(always)]
unsafe fn along_row(
    modulus: &Modulus256,
    terms: &[(&[U256], [U256; 4])],
    out: &mut [U256],
    mode: Mode,
) {
    for (j, out) in out.iter_mut().enumerate() {
        let (mut sum, mut is_zero) = ([0; 6], true);
        for (row, spread) in terms {
            if row[j].as_limbs()[0] != 0 || !row[j].is_zero() {
                // SAFETY: the caller has the feature.
                (sum, is_zero) = (unsafe { add_spread(sum, &row[j], spread) }, false);
            }
        }
        // SAFETY: as above.
        let sum =
            unsafe { if is_zero { U256::ZERO } else { last_step(modulus, step(modulus, sum)) } };
        *out = if mode == Mode::Add { add(modulus, *out, sum) } else { sum };
    }
}

/// The value of a polynomial at the integer x, where x^`group` is below 2^62. Each group of
/// coefficients takes one row for each, and one step: so the nth group from the constant term on
/// comes out divided by 2^(64·n).
#[target_feature(enable = "bmi2")]
pub(in crate::kernel) fn value_at(
    modulus: &Modulus256,
    coefficients: &[U256],
    group: usize,
    x: u64,
) -> U256 {
    let mut value = U256::ZERO;
    for coefficients in coefficients.chunks(group).rev() {
        let (mut sum, mut power) = ([0; 6], 1);
        for coefficient in coefficients {
            (sum, power) = (add_row(sum, power, coefficient), power * x);
        }
        value = last_step(modulus, add_row(sum, power, &value));
    }
    value
}

/// A modulus, on a processor that has BMI2.
#[derive(Clone, Copy)]
struct Mulx<'a>(&'a Modulus256);

impl Scalar for Mulx<'_> {
    type Lane = U256;
    type Factor = [U256; 4];

    #[inline(always)]
    fn is_zero(self, a: U256) -> bool {
        a.is_zero()
    }

    #[inline(always)]
    fn sum(self, a: U256, b: U256) -> U256 {
        add(self.0, a, b)
    }

    #[inline(always)]
    fn difference(self, a: U256, b: U256) -> U256 {
        self.0.sub(a, b)
    }

    #[inline(always)]
    fn product(self, a: U256, b: U256) -> U256 {
        // SAFETY: `self` proves the instruction set.
        if a.is_zero() { a } else { unsafe { mul(self.0, &a, &b) } }
    }

    #[inline(always)]
    fn prepare(self, c: U256) -> [U256; 4] {
        // SAFETY: `self` proves the instruction set.
        unsafe { spread(self.0, c) }
    }

    #[inline(always)]
    fn prepared_product(self, a: U256, factor: &[U256; 4]) -> U256 {
        // SAFETY: `self` proves the instruction set.
        unsafe { last_step(self.0, step(self.0, add_spread([0; 6], &a, factor))) }
    }
}

/// Runs one pass over slices.
#[target_feature(enable = "bmi2")]
pub(in crate::kernel) fn sweep(modulus: &Modulus256, sweep: &mut Sweep<'_, U256>) {
    pack::run(ByLane(Mulx(modulus)), sweep);
}
