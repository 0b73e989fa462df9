//! The portable matrix product: a dot product for each entry.

use super::{Job, Kernel, Mode, View, transpose};

/// Columns that are transposed at a time. They stay in cache while every row passes over them.
const STRIP: usize = 32;

#[inline]
pub(super) fn products<K: Kernel>(
    kernel: &K,
    jobs: &mut [Job<'_, K::Lane>],
    right: &View<'_, K::Lane>,
    mode: Mode,
) {
    let depth: usize = right.rows;
    let mut strip: Vec<K::Lane> = kernel.zeros(depth * STRIP.min(right.columns));
    for first in (0..right.columns).step_by(STRIP) {
        let width: usize = STRIP.min(right.columns - first);
        if depth > 0 {
            let columns = View::new(&right.data[first..], depth, width, right.stride);
            transpose(&mut strip, depth, columns);
        }
        for job in jobs.iter_mut() {
            assert!(job.left.columns <= depth, "the right factor has enough rows");
            for i in 0..job.left.rows {
                let row: &[K::Lane] = job.left.row(i);
                for (j, out) in job.out[i * job.stride + first..][..width].iter_mut().enumerate() {
                    let sum: K::Lane = kernel.dot(row, &strip[j * depth..][..row.len()]);
                    *out = if mode == Mode::Add { kernel.add(*out, sum) } else { sum };
                }
            }
        }
    }
}
