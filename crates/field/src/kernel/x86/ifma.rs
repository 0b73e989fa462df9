//! The matrix product for lanes of one or four 64-bit words, on AVX-512 IFMA.
//!
//! Lanes are cut into *digits* of 52 bits, and eight columns at a time are multiplied exactly, as
//! integers. The kernel then reduces each sum.

use std::arch::x86_64::*;

use crate::Simd;
use crate::kernel::{Job, Kernel, Mode, View};

const DIGIT_BITS: usize = 52;
const COLUMNS: usize = 8;

/// The words of a sum of products.
pub(in crate::kernel) const SUM_WORDS: usize = 9;

/// The most products in one sum. Each adds up to ten digits to a counter of 64 bits.
const MOST_DEPTH: usize = 400;

/// With fewer rows, columns or terms than this, cutting the digits costs more than it saves.
const LEAST_SIDE: usize = 4;

/// A kernel whose lanes are integers of `DIGITS` digits, which is at most 5.
pub(in crate::kernel) trait Multiword<const DIGITS: usize>: Kernel {
    /// The words of a lane, least first.
    fn words(lane: &Self::Lane) -> &[u64];
    /// The lane of a sum of products of lanes.
    fn reduce_words(&self, sum: &[u64; SUM_WORDS]) -> Self::Lane;
}

/// Does the products and returns `true`, if the processor can and they are large enough.
pub(in crate::kernel) fn products<const DIGITS: usize, K: Multiword<DIGITS>>(
    kernel: &K,
    simd: Simd,
    jobs: &mut [Job<'_, K::Lane>],
    right: &View<'_, K::Lane>,
    mode: Mode,
) -> bool {
    let rows: usize = jobs.iter().map(|job| job.left.rows).sum();
    let is_large: bool = rows.min(right.rows).min(right.columns) >= LEAST_SIDE;
    let is_taken = is_large && simd == Simd::Avx512 && is_x86_feature_detected!("avx512ifma");
    if is_taken {
        // SAFETY: both features were detected.
        unsafe { multiply(kernel, jobs, right, mode) }
    }
    is_taken
}

/// The digits of an integer. The instructions ignore the bits above each.
#[inline(always)]
fn digits<const DIGITS: usize>(words: &[u64]) -> [u64; DIGITS] {
    std::array::from_fn(|d| {
        let word = |index: usize| u128::from(words.get(index).copied().unwrap_or(0));
        let (index, shift) = (d * DIGIT_BITS / 64, d * DIGIT_BITS % 64);
        ((word(index) | word(index + 1) << 64) >> shift) as u64
    })
}

#[target_feature(enable = "avx512f,avx512ifma,bmi2")]
fn multiply<const DIGITS: usize, K: Multiword<DIGITS>>(
    kernel: &K,
    jobs: &mut [Job<'_, K::Lane>],
    right: &View<'_, K::Lane>,
    mode: Mode,
) {
    let mut panel: Vec<[[u64; COLUMNS]; DIGITS]> = Vec::with_capacity(right.rows.min(MOST_DEPTH));
    for top in (0..right.rows).step_by(MOST_DEPTH) {
        for first in (0..right.columns).step_by(COLUMNS) {
            let width: usize = COLUMNS.min(right.columns - first);
            panel.clear();
            panel.resize(MOST_DEPTH.min(right.rows - top), [[0; COLUMNS]; DIGITS]);
            for (t, packed) in panel.iter_mut().enumerate() {
                for (j, lane) in right.row(top + t)[first..][..width].iter().enumerate() {
                    let digits: [u64; DIGITS] = digits(K::words(lane));
                    packed.iter_mut().zip(digits).for_each(|(columns, digit)| columns[j] = digit);
                }
            }
            for job in jobs.iter_mut().filter(|job| top == 0 || top < job.left.columns) {
                assert!(job.left.columns <= right.rows, "the right factor has enough rows");
                for i in 0..job.left.rows {
                    let counters = row_sums::<DIGITS, K>(&job.left.row(i)[top..], &panel);
                    for (j, out) in
                        job.out[i * job.stride + first..][..width].iter_mut().enumerate()
                    {
                        let sum: K::Lane = kernel.reduce_words(&carried::<DIGITS>(&counters, j));
                        *out =
                            if mode == Mode::Add || top > 0 { kernel.add(*out, sum) } else { sum };
                    }
                }
            }
        }
    }
}

/// For each digit of the sums, a counter for each column.
type Counters = [[u64; COLUMNS]; 10];

#[inline]
#[target_feature(enable = "avx512f,avx512ifma,bmi2")]
fn row_sums<const DIGITS: usize, K: Multiword<DIGITS>>(
    row: &[K::Lane],
    panel: &[[[u64; COLUMNS]; DIGITS]],
) -> Counters {
    // The low and the high halves of the products are summed apart, for shorter dependency chains.
    let (mut low, mut high) = ([_mm512_setzero_si512(); 10], [_mm512_setzero_si512(); 10]);
    for (lane, packed) in row.iter().zip(panel) {
        let left: [u64; DIGITS] = digits(K::words(lane));
        unrolled!(i in [0 1 2 3 4] below DIGITS, unrolled!(j in [0 1 2 3 4] below DIGITS, {
            let a: __m512i = _mm512_set1_epi64(left[i] as i64);
            // SAFETY: eight words are a register.
            let b: __m512i = unsafe { std::mem::transmute::<[u64; COLUMNS], __m512i>(packed[j]) };
            low[i + j] = _mm512_madd52lo_epu64(low[i + j], a, b);
            high[i + j + 1] = _mm512_madd52hi_epu64(high[i + j + 1], a, b);
        }));
    }
    unrolled!(d in [0 1 2 3 4 5 6 7 8 9] below 10, low[d] = _mm512_add_epi64(low[d], high[d]));
    // SAFETY: a register is eight words.
    unsafe { std::mem::transmute::<[__m512i; 10], Counters>(low) }
}

/// The words of the sum in one column.
#[inline(always)]
fn carried<const DIGITS: usize>(counters: &Counters, column: usize) -> [u64; SUM_WORDS] {
    let mut words: [u64; SUM_WORDS] = [0; SUM_WORDS];
    // `pending` is what the digits so far add from the word `done` on. It stays below 2^128.
    let (mut pending, mut done): (u128, usize) = (0, 0);
    unrolled!(d in [0 1 2 3 4 5 6 7 8 9] below 2 * DIGITS, {
        if d * DIGIT_BITS / 64 > done {
            (words[done], pending, done) = (pending as u64, pending >> 64, done + 1);
        }
        pending += u128::from(counters[d][column]) << (d * DIGIT_BITS % 64);
    });
    (words[done], words[done + 1]) = (pending as u64, (pending >> 64) as u64);
    words
}
