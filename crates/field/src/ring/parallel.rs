//! When work is worth a second thread.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::Ring;
use crate::kernel::{Kernel, Mode, View};
use crate::parallel::{for_each, join};

/// Counts as one task that is in progress on a ring, until it is dropped.
#[derive(Debug)]
pub struct Task<'a>(&'a AtomicUsize);

impl Drop for Task<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Ordering::Relaxed);
    }
}

/// Whether two tasks both ran to their end. They run side by side only if `parallel`; otherwise the
/// second is skipped once the first has stopped.
pub(super) fn both(
    parallel: bool,
    a: impl FnOnce() -> bool + Send,
    b: impl FnOnce() -> bool + Send,
) -> bool {
    if parallel { join(a, b) == (true, true) } else { a() && b() }
}

impl<K: Kernel> Ring<K> {
    /// Announces a long task, such as one word of a batch. Splitting work costs something, so tasks
    /// only split theirs among the threads that the others leave them.
    pub fn begin_task(&self) -> Task<'_> {
        self.tasks.fetch_add(1, Ordering::Relaxed);
        Task(&self.tasks)
    }

    /// One task's share of the threads of rayon's current pool.
    pub fn threads(&self) -> usize {
        rayon::current_num_threads().div_ceil(self.tasks.load(Ordering::Relaxed).max(1))
    }

    /// Whether work of this many cycles is worth sharing.
    pub fn worth_splitting(&self, cycles: f64) -> bool {
        cycles > self.cutoffs.grain && self.threads() > 1
    }

    /// Runs two closures, side by side if together they take `cycles` enough.
    pub(super) fn join_if<A: Send, B: Send>(
        &self,
        cycles: f64,
        a: impl FnOnce() -> A + Send,
        b: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        if self.worth_splitting(cycles) { join(a, b) } else { (a(), b()) }
    }

    /// Runs `task` on each item, with its index and a scratch buffer.
    pub(super) fn for_each<T: Send>(
        &self,
        cycles: f64,
        items: impl Iterator<Item = T>,
        task: impl Fn(usize, T, &mut Vec<K::Lane>) + Sync,
    ) {
        if self.worth_splitting(cycles) {
            for_each(items, task);
        } else {
            let mut scratch: Vec<K::Lane> = Vec::new();
            items.enumerate().for_each(|(index, item)| task(index, item, &mut scratch));
        }
    }

    /// The rows of each block, where a matrix product goes a block at a time. Each block packs the
    /// right factor again, so there are no more of them than the cache or the threads ask for.
    pub(super) fn block_rows(&self, cycles: f64, rows: usize) -> usize {
        /// Fewer rows do not repay the packing.
        const LEAST: usize = 4;
        /// More rows do not stay in cache.
        const MOST: usize = 66;
        let threads: usize = if self.worth_splitting(cycles) { self.threads() } else { 1 };
        rows.div_ceil(rows.div_ceil(MOST).next_multiple_of(threads)).max(LEAST)
    }

    /// A matrix product into dense rows, shared between threads by rows.
    #[inline(never)]
    pub(super) fn shared_product(
        &self,
        out: &mut [K::Lane],
        left: View<'_, K::Lane>,
        right: View<'_, K::Lane>,
        mode: Mode,
    ) {
        /// Each part packs the right factor again, so it needs rows enough to repay that.
        const LEAST_ROWS: usize = 48;
        let cycles = || K::COSTS.product(left.rows, left.columns, right.columns);
        if left.rows < 2 * LEAST_ROWS || !self.worth_splitting(cycles()) {
            return self.kernel.product(out, right.columns, left, right, mode);
        }
        let (half, depth) = (left.rows / 2, left.columns);
        let (top, bottom) = out.split_at_mut(half * right.columns);
        join(
            || self.shared_product(top, left.block(0, half, depth), right, mode),
            || self.shared_product(bottom, left.block(half, left.rows - half, depth), right, mode),
        );
    }
}
