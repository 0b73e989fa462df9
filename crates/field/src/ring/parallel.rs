//! When work is worth a second thread.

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

/// Whether two tasks both ran to their end. On one thread, the second is skipped if the first did not.
pub(super) fn both_if(
    cycles: f64,
    a: impl FnOnce() -> bool + Send,
    b: impl FnOnce() -> bool + Send,
) -> bool {
    if worth_splitting(cycles) { rayon::join(a, b) == (true, true) } else { a() && b() }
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
