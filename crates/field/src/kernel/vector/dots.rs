//! A matrix times a vector, a few rows at a time.
//!
//! Each row has one register of sums. Neighbouring sums are then added up, of all those rows at
//! once, until each row has one.

use super::instructions::Word;
use super::{Instructions, Modulus};
use crate::kernel::View;

/// `run` products may be added to a folded sum, and that is at least two.
#[inline(always)]
pub(in crate::kernel) fn run<I: Instructions>(
    modulus: Modulus<I>,
    run: usize,
    out: &mut [I::Word],
    matrix: View<'_, I::Word>,
    vector: &[I::Word],
) {
    assert!(out.len() == matrix.rows && vector.len() == matrix.columns, "the shapes agree");
    let mut done = 0;
    while done < out.len() {
        let first = matrix.data.as_ptr().wrapping_add(done * matrix.stride);
        let rows = Rows { modulus, steps: run / 2, first, stride: matrix.stride, vector };
        // SAFETY: no more rows are taken than remain, and each is as long as the vector.
        done += unsafe {
            match &mut out[done..] {
                out @ [_, _, _, _, ..] if I::WORDS >= 8 => rows.multiply::<4>(out),
                out @ [_, _, ..] if I::WORDS < 8 => rows.multiply::<2>(out),
                out => rows.multiply::<1>(out),
            }
        };
    }
}

struct Rows<'a, I: Instructions> {
    modulus: Modulus<I>,
    /// The registers of a row between two folds.
    steps: usize,
    first: *const I::Word,
    stride: usize,
    vector: &'a [I::Word],
}

impl<I: Instructions> Rows<'_, I> {
    /// Computes `HEIGHT` rows, and returns that number: 1, 2 or 4, and at most a register's sums.
    ///
    /// # Safety
    /// That many rows can be read, and `out` has room for them.
    #[inline(always)]
    unsafe fn multiply<const HEIGHT: usize>(&self, out: &mut [I::Word]) -> usize {
        let (modulus, len) = (self.modulus, self.vector.len());
        // SAFETY: `modulus` proves the instruction set, and every load ends within `len` lanes.
        unsafe {
            let mut sums = [I::zero(); HEIGHT];
            macro_rules! step {
                ($at:expr, $count:expr, $factor:expr) => {
                    let factor: I = $factor;
                    unrolled!(i in [0 1 2 3] below HEIGHT, {
                        let row = I::load(self.first.add(i * self.stride + $at), $count);
                        sums[i] = sums[i].dot_add(row, factor);
                    });
                };
            }
            let (whole, rest) = (len / I::WORDS, len % I::WORDS);
            let (mut done, mut limit) = (0, self.steps - usize::from(rest > 0));
            if rest > 0 && whole > 0 {
                // The last register overlaps the one before, whose lanes are masked off.
                let mask = I::Word::RAMP.as_flattened().as_ptr().add(32 - I::WORDS + rest);
                let last = I::load(self.vector.as_ptr().add(len - I::WORDS), I::WORDS);
                step!(len - I::WORDS, I::WORDS, last.keep(I::load(mask, I::WORDS)));
            } else if rest > 0 {
                step!(0, rest, I::load(self.vector.as_ptr(), rest));
            }
            loop {
                while done < limit.min(whole) {
                    let at = done * I::WORDS;
                    step!(at, I::WORDS, I::load(self.vector.as_ptr().add(at), I::WORDS));
                    done += 1;
                }
                unrolled!(i in [0 1 2 3] below HEIGHT, sums[i] = modulus.fold(sums[i]));
                if done == whole {
                    break;
                }
                limit += self.steps;
            }
            let mut total = sums[0];
            if HEIGHT > 1 {
                total = modulus.fold(total.pair_sums(sums[1 % HEIGHT]));
            }
            if HEIGHT > 2 {
                let later = modulus.fold(sums[2 % HEIGHT].pair_sums(sums[3 % HEIGHT]));
                total = modulus.fold(total.pair_sums(later));
            }
            for _ in 0..(I::WORDS / 2 / HEIGHT).max(1).ilog2() {
                total = modulus.fold(total.pair_sums(total));
            }
            modulus.reduce(total, I::zero()).narrow(out.as_mut_ptr(), HEIGHT);
        }
        HEIGHT
    }
}
