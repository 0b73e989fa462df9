//! The matrix product for a right factor of a few rows.
//!
//! With so few terms, starting a tile costs more than running it. Here the whole width of the right
//! factor is packed, and one row of the result at a time runs along it, with its left factor in
//! registers.

use super::{Instructions, Modulus};
use crate::kernel::pack::Pack;
use crate::kernel::{Job, Mode, View};

/// The most steps of `DEPTH` rows.
pub(super) const MOST_STEPS: usize = 4;

/// The registers of a row of the result that are packed at a time.
pub(super) const BLOCK: usize = 32;

/// # Safety
/// `right` has more than `STEPS − 1` steps and at most `STEPS`, whose products add up to less than
/// 2q·2^w. No left factor is deeper, and every result fits. `panel` has room for `2 * STEPS * BLOCK`
/// registers.
#[inline(always)]
pub(super) unsafe fn run<I: Instructions, const STEPS: usize>(
    modulus: Modulus<I>,
    panel: *mut I,
    jobs: &mut [Job<'_, I::Word>],
    right: &View<'_, I::Word>,
    mode: Mode,
) {
    let panel = panel.cast::<[[I; 2]; STEPS]>();
    for first in (0..right.columns).step_by(BLOCK * I::WORDS) {
        let width = (right.columns - first).min(BLOCK * I::WORDS);
        // Runs a block on each register of a row, with its index and the lanes that it holds.
        macro_rules! across {
            (|$index:ident, $count:ident| $body:block) => {
                for $index in 0..width / I::WORDS {
                    let $count = I::WORDS;
                    $body
                }
                if let ($index, $count @ 1..) = (width / I::WORDS, width % I::WORDS) {
                    $body
                }
            };
        }
        // SAFETY: `modulus` proves the instruction set. Rows of `right` and of the results are
        // touched in these `width` columns alone, and rows of a left factor within their length.
        unsafe {
            across!(|index, count| {
                let from = right.data.as_ptr().add(first + index * I::WORDS);
                unrolled!(s in [0 1 2 3] below STEPS, {
                    let row = s * I::DEPTH;
                    let low = I::load(from.add(row * right.stride), count);
                    let has_next = I::DEPTH == 2 && (s + 1 < STEPS || row + 1 < right.rows);
                    let high = if has_next { I::load(from.add((row + 1) * right.stride), count) } else { I::zero() };
                    let pair = [low.merge(high.raise()).arrange(), low.lower().merge(high).arrange()];
                    panel.add(index).cast::<[I; 2]>().add(s).write(pair);
                });
            });
            for job in jobs.iter_mut() {
                for i in 0..job.left.rows {
                    let row = job.left.data.as_ptr().wrapping_add(i * job.left.stride);
                    let mut factors = [I::zero(); STEPS];
                    unrolled!(s in [0 1 2 3] below STEPS, if (s + 1) * I::DEPTH <= job.left.columns {
                        factors[s] = I::broadcast(row.add(s * I::DEPTH));
                    } else if s * I::DEPTH < job.left.columns {
                        factors[s] = I::splat_low(row.add(s * I::DEPTH).read());
                    });
                    let out = job.out.as_mut_ptr().add(i * job.stride + first);
                    across!(|index, count| {
                        let (packed, out) = (&*panel.add(index), out.add(index * I::WORDS));
                        let mut sums = [I::zero(); 2];
                        unrolled!(s in [0 1 2 3] below STEPS, unrolled!(j in [0 1] below 2, {
                            sums[j] = sums[j].multiply_add(factors[s], packed[s][j]);
                        }));
                        let mut lanes = modulus.reduce(sums[0], sums[1]);
                        if mode == Mode::Add {
                            lanes = modulus.add(lanes, I::load(out, count));
                        }
                        lanes.store(out, count);
                    });
                }
            }
        }
    }
}
