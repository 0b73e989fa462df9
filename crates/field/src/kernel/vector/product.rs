//! The blocked matrix product with delayed reduction.
//!
//! A strip of the right factor is packed into a *panel*: for each *step* of `DEPTH` rows, one to
//! four registers of sums. A *tile* of up to six rows of the result then stays in registers while
//! it runs down the panel, and reads the left factor where it lies.
//!
//! Registers go in *pairs*, which hold the even and the odd columns of one register of words, as
//! they are reduced together for the price of one. A last register on its own holds its columns in
//! order.

use std::cell::UnsafeCell;

use super::{Instructions, Modulus, shallow};
use crate::kernel::view::fits;
use crate::kernel::{Job, Mode, View};

/// The steps of a panel. More of them spread the reduction thinner, but leave the first-level cache.
const STEPS: usize = 128;

#[repr(align(64))]
struct Panel(#[expect(dead_code, reason = "used through a pointer")] [u8; STEPS * 4 * 64]);

thread_local! {
    /// Not on the stack, where each call would have to touch every page of it.
    static PANEL: UnsafeCell<Panel> = const { UnsafeCell::new(Panel([0; STEPS * 4 * 64])) };
}

/// `run` products may be added to a folded sum, and that is at least one step.
#[inline(always)]
pub(in crate::kernel) fn run<I: Instructions>(
    modulus: Modulus<I>,
    run: usize,
    jobs: &mut [Job<'_, I::Word>],
    right: View<'_, I::Word>,
    mode: Mode,
) {
    for job in jobs.iter() {
        assert!(job.left.columns <= right.rows, "the right factor has enough rows");
        assert!(fits(job.out.len(), job.left.rows, right.columns, job.stride), "the result fits");
    }
    let sums: usize = I::WORDS / 2;
    let panel: *mut I = PANEL.with(UnsafeCell::get).cast();
    // With 32 registers, a tile is large enough to repay its start.
    let steps = right.rows.div_ceil(I::DEPTH);
    let is_shallow = (1..=shallow::MOST_STEPS.min(2 * (run / I::DEPTH))).contains(&steps);
    if I::TILE_WIDTH == 2 && is_shallow && right.columns > I::WORDS {
        const { assert!(2 * shallow::MOST_STEPS * shallow::BLOCK * 64 <= size_of::<Panel>()) };
        // SAFETY: the shapes were checked, and two runs of products are below 2q·2^w. The panel is
        // this thread's, and is large enough.
        return unsafe {
            match steps {
                1 => shallow::run::<I, 1>(modulus, panel, jobs, &right, mode),
                2 => shallow::run::<I, 2>(modulus, panel, jobs, &right, mode),
                3 => shallow::run::<I, 3>(modulus, panel, jobs, &right, mode),
                _ => shallow::run::<I, 4>(modulus, panel, jobs, &right, mode),
            }
        };
    }
    let mut first: usize = 0;
    while first < right.columns {
        let width: usize = (right.columns - first).min(I::TILE_WIDTH * sums);
        let last: usize = (width - 1) % I::WORDS + 1;
        let strip = Strip { modulus, run: run / I::DEPTH, panel, first, last };
        // SAFETY: the shapes were checked, and the strip's `width` columns lie within them. The
        // panel is this thread's, and nothing that could use it is called meanwhile.
        unsafe {
            match width.div_ceil(sums) {
                1 => strip.multiply::<1>(jobs, right, mode),
                3 if I::TILE_WIDTH > 2 => strip.multiply::<3>(jobs, right, mode),
                4 if I::TILE_WIDTH > 2 => strip.multiply::<4>(jobs, right, mode),
                _ => strip.multiply::<2>(jobs, right, mode),
            }
        }
        first += width;
    }
}

/// Some columns of the product: `WIDTH` registers, of which the last may be partly filled.
#[derive(Clone, Copy)]
struct Strip<I> {
    modulus: Modulus<I>,
    /// The steps between two folds.
    run: usize,
    panel: *mut I,
    first: usize,
    /// The columns in the last pair, or in the register on its own.
    last: usize,
}

/// The rows of a left factor and of a result that are still to do, for one panel.
#[derive(Clone, Copy)]
struct Rows<W> {
    left: *const W,
    left_stride: usize,
    depth: usize,
    out: *mut W,
    out_stride: usize,
    add: bool,
}

impl<I: Instructions> Strip<I> {
    /// The columns of a pair, counted from 0.
    #[inline(always)]
    fn count<const WIDTH: usize>(self, pair: usize) -> usize {
        if pair + 1 == WIDTH.div_ceil(2) { self.last } else { I::WORDS }
    }

    /// The strip's columns of two rows, in the low and the high halves of sums. A missing row is zero.
    ///
    /// # Safety
    /// The strip can be read at each row that is given.
    #[inline(always)]
    unsafe fn interleave<const WIDTH: usize>(
        self,
        rows: [Option<*const I::Word>; 2],
    ) -> [I; WIDTH] {
        // SAFETY: `self.modulus` proves the instruction set, and only the strip's columns are read.
        unsafe {
            let mut sums = [I::zero(); WIDTH];
            unrolled!(j in [0 2] below WIDTH, {
                let (is_pair, count) = (j + 1 < WIDTH, self.count::<WIDTH>(j / 2));
                macro_rules! read {
                    ($row:expr) => {
                        match $row {
                            Some(row) if is_pair => I::load(row.add(j / 2 * I::WORDS), count),
                            Some(row) => I::widen(row.add(j / 2 * I::WORDS), count),
                            None => I::zero(),
                        }
                    };
                }
                let (low, high): (I, I) = (read!(rows[0]), read!(rows[1]));
                sums[j] = low.merge(high.raise());
                if is_pair {
                    sums[(j + 1) % WIDTH] = low.lower().merge(high);
                }
            });
            sums
        }
    }

    /// # Safety
    /// The strip lies within `right` and every result, and no left factor is deeper than `right`.
    #[inline(always)]
    unsafe fn multiply<const WIDTH: usize>(
        self,
        jobs: &mut [Job<'_, I::Word>],
        right: View<'_, I::Word>,
        mode: Mode,
    ) {
        let mut top: usize = 0;
        // An empty product still has to set its result to zero.
        while top == 0 || top < right.rows {
            let height: usize = (right.rows - top).min(STEPS * I::DEPTH);
            let corner: usize = top * right.stride + self.first;
            // SAFETY: these rows and columns lie within `right`.
            unsafe {
                self.pack::<WIDTH>(right.data.as_ptr().wrapping_add(corner), right.stride, height)
            };
            for job in jobs.iter_mut().filter(|job| top == 0 || top < job.left.columns) {
                let mut rows = Rows {
                    left: job.left.data.as_ptr().wrapping_add(top),
                    left_stride: job.left.stride,
                    depth: (job.left.columns - top).min(height),
                    out: job.out.as_mut_ptr().wrapping_add(self.first),
                    out_stride: job.stride,
                    add: mode == Mode::Add || top > 0,
                };
                let mut remaining: usize = job.left.rows;
                while remaining > 0 {
                    // SAFETY: no tile is higher than the rows that remain.
                    let done: usize = unsafe {
                        match remaining {
                            1 => self.call::<1, WIDTH>(rows),
                            2 => self.call::<2, WIDTH>(rows),
                            3 | 5 => self.call::<3, WIDTH>(rows),
                            4 | 7 | 8 => self.call::<4, WIDTH>(rows),
                            _ => self.call::<6, WIDTH>(rows),
                        }
                    };
                    rows.left = rows.left.wrapping_add(done * rows.left_stride);
                    rows.out = rows.out.wrapping_add(done * rows.out_stride);
                    remaining -= done;
                }
            }
            top += STEPS * I::DEPTH;
        }
    }

    /// # Safety
    /// `height` rows of the strip can be read from `corner` on, and fit the panel.
    #[inline(always)]
    unsafe fn pack<const WIDTH: usize>(self, corner: *const I::Word, stride: usize, height: usize) {
        for step in 0..height.div_ceil(I::DEPTH) {
            let row: usize = step * I::DEPTH;
            // SAFETY: only rows below `height` are read, and the panel has room for this step.
            unsafe {
                let low: *const I::Word = corner.add(row * stride);
                let mut packed: [I; WIDTH] = if I::DEPTH == 2 && row + 1 < height {
                    self.interleave([Some(low), Some(low.add(stride))])
                } else {
                    self.interleave([Some(low), None])
                };
                unrolled!(j in [0 1 2 3] below WIDTH, packed[j] = packed[j].arrange());
                self.panel.cast::<[I; WIDTH]>().add(step).write(packed);
            }
        }
    }

    /// [`Self::tile`] as a function of its own. Unoptimised, all of them in one frame would
    /// overflow a thread's stack.
    ///
    /// # Safety
    /// As for the tile.
    #[inline(always)]
    unsafe fn call<const HEIGHT: usize, const WIDTH: usize>(self, rows: Rows<I::Word>) -> usize {
        // SAFETY: `self.modulus` proves the instruction set, and the caller the rest.
        unsafe {
            I::enabled(
                #[inline(always)]
                move || self.tile::<HEIGHT, WIDTH>(rows),
            )
        }
    }

    /// Computes `HEIGHT` rows, and returns that number.
    ///
    /// # Safety
    /// `rows` has that many left, and the panel holds its depth.
    #[inline(always)]
    unsafe fn tile<const HEIGHT: usize, const WIDTH: usize>(self, rows: Rows<I::Word>) -> usize {
        // SAFETY: `self.modulus` proves the instruction set. Row i < HEIGHT of the left factor is
        // read below `depth`, and that of the result is touched in the strip's columns alone.
        unsafe {
            let mut sums = [[I::zero(); WIDTH]; HEIGHT];
            macro_rules! step {
                ($step:expr, |$from:ident| $factor:expr) => {
                    let mut right = [I::zero(); WIDTH];
                    unrolled!(j in [0 1 2 3] below WIDTH, right[j] = self.panel.add($step * WIDTH + j).read());
                    unrolled!(i in [0 1 2 3 4 5] below HEIGHT, {
                        let $from = rows.left.add(i * rows.left_stride + $step * I::DEPTH);
                        let factor: I = $factor;
                        unrolled!(j in [0 1 2 3] below WIDTH, sums[i][j] = sums[i][j].multiply_add(factor, right[j]));
                    });
                };
            }
            if rows.add {
                unrolled!(i in [0 1 2 3 4 5] below HEIGHT, {
                    sums[i] = self.interleave([None, Some(rows.out.add(i * rows.out_stride))]);
                });
            }
            let steps: usize = rows.depth / I::DEPTH;
            let (mut done, mut limit): (usize, usize) = (0, self.run);
            if steps * I::DEPTH < rows.depth {
                step!(steps, |from| I::splat_low(from.read()));
                limit -= 1;
            }
            loop {
                while done < limit.min(steps) {
                    step!(done, |from| I::broadcast(from));
                    done += 1;
                }
                if done == steps {
                    break;
                }
                unrolled!(i in [0 1 2 3 4 5] below HEIGHT, {
                    unrolled!(j in [0 1 2 3] below WIDTH, sums[i][j] = self.modulus.fold(sums[i][j]));
                });
                limit += self.run;
            }
            unrolled!(i in [0 1 2 3 4 5] below HEIGHT, unrolled!(j in [0 2] below WIDTH, {
                let out: *mut I::Word = rows.out.add(i * rows.out_stride + j / 2 * I::WORDS);
                let count: usize = self.count::<WIDTH>(j / 2);
                match sums[i].get(j + 1) {
                    Some(&odd) => self.modulus.reduce(sums[i][j], odd).store(out, count),
                    None => self.modulus.reduce(sums[i][j], I::zero()).narrow(out, count),
                }
            }));
        }
        HEIGHT
    }
}
