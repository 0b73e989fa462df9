//! When work is worth a second thread.

use rayon::prelude::*;

use crate::kernel::{Kernel, Mode, View};

/// The cycles below which handing half of a task to another thread costs more than it saves.
const GRAIN: f64 = 60_000.0;

pub(super) fn worth_splitting(cycles: f64) -> bool {
    cycles > GRAIN && rayon::current_num_threads() > 1
}

/// Runs two closures, side by side if together they take `cycles` enough.
pub(super) fn join_if<A: Send, B: Send>(
    cycles: f64,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if worth_splitting(cycles) { rayon::join(a, b) } else { (a(), b()) }
}

/// Whether two tasks both ran to their end. They run side by side only if `parallel`; otherwise the
/// second is skipped once the first has stopped.
pub(super) fn both(parallel: bool, a: impl FnOnce() -> bool + Send, b: impl FnOnce() -> bool + Send) -> bool {
    if parallel { rayon::join(a, b) == (true, true) } else { a() && b() }
}

/// Runs `task` on each row of `width` lanes, with the row's index and a scratch buffer.
pub(super) fn for_each_row<L: Send>(
    cycles: f64,
    rows: &mut [L],
    width: usize,
    task: impl Fn(usize, &mut [L], &mut Vec<L>) + Sync,
) {
    if worth_splitting(cycles) {
        let rows = rows.par_chunks_mut(width).enumerate();
        rows.for_each_init(Vec::new, |scratch, (index, row)| task(index, row, scratch));
    } else {
        let mut scratch: Vec<L> = Vec::new();
        rows.chunks_mut(width).enumerate().for_each(|(index, row)| task(index, row, &mut scratch));
    }
}

/// A matrix product into dense rows, shared between threads by rows.
pub(super) fn product<K: Kernel>(
    kernel: &K,
    out: &mut [K::Lane],
    left: View<'_, K::Lane>,
    right: View<'_, K::Lane>,
    mode: Mode,
) {
    /// Each part packs the right factor again, so it needs rows enough to repay that.
    const LEAST_ROWS: usize = 48;
    let cycles: f64 = K::COSTS.product(left.rows, left.columns, right.columns);
    if left.rows < 2 * LEAST_ROWS || !worth_splitting(cycles) {
        return kernel.product(out, right.columns, left, right, mode);
    }
    let half: usize = left.rows / 2;
    let (top, bottom) = out.split_at_mut(half * right.columns);
    rayon::join(
        || product(kernel, top, left.block(0, half, left.columns), right, mode),
        || product(kernel, bottom, left.block(half, left.rows - half, left.columns), right, mode),
    );
}
