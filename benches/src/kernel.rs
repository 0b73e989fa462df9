//! Matrix products of the shapes that a decode uses.

use std::hint::black_box;

use lpdec_field::kernel::{Kernel, Mode, View};
use lpdec_field::{Field, with_kernel};

/// Rows, depth and columns of the products in each stage, for q = 257, n = 256, k = 32, δ = 1.8.
/// Each is the median over one decode, weighted by multiply-adds.
pub const SHAPES: [(&str, [usize; 3]); 5] = [
    ("expansion", [90, 153, 64]),
    ("residual", [61, 384, 52]),
    ("transform", [32, 17, 2496]),
    ("pointwise", [48, 48, 52]),
    ("leaf", [31, 21, 614]),
];

/// A task that does one product of this shape, on the lanes of `field`.
pub fn product_task<F: Field>(field: &F, [rows, depth, columns]: [usize; 3]) -> Box<dyn FnMut()> {
    with_kernel!(F, field, |kernel| {
        let lanes =
            |len: usize| (0..len as u64).map(|i| kernel.lane(i * i + 1)).collect::<Vec<_>>();
        let (left, right, mut out) =
            (lanes(rows * depth), lanes(depth * columns), lanes(rows * columns));
        Box::new(move || {
            let (left, right) =
                (View::dense(&left, rows, depth), View::dense(&right, depth, columns));
            kernel.product(black_box(&mut out), columns, left, right, Mode::Set);
        })
    })
}
