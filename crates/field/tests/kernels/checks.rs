//! Each operation of a kernel against its definition, with guards around every output.

use std::ops::Not;

use lpdec_field::kernel::{Kernel, Mode, Sweep, View};
use lpdec_field::{Field, Prime};

use crate::common::{random, seeded};

/// The guards on each side of an output: as many lanes as the widest register has.
const MARGIN: usize = 32;

/// A kernel whose lanes are integers.
pub(crate) trait Guarded: Kernel<Lane: Not<Output = Self::Lane>> {
    /// All ones. No element has this lane and no sum has this upper half, so a stray store changes it.
    fn guard(&self) -> Self::Lane {
        !self.zero()
    }

    /// `lanes` between guards.
    fn guarded(&self, lanes: &[Self::Lane]) -> Vec<Self::Lane> {
        [&[self.guard(); MARGIN], lanes, &[self.guard(); MARGIN]].concat()
    }
}

impl<K: Kernel<Lane: Not<Output = K::Lane>>> Guarded for K {}

/// What lies between the guards.
pub(crate) fn inside<L>(guarded: &mut [L]) -> &mut [L] {
    let end = guarded.len() - MARGIN;
    &mut guarded[MARGIN..end]
}

pub(crate) fn random_lanes<K: Kernel>(
    kernel: &K,
    field: &Prime,
    len: usize,
    seed: u64,
) -> Vec<K::Lane> {
    random(field, len, &mut seeded(seed)).into_iter().map(|x| kernel.lane(x)).collect()
}

/// q − 1 in the kernel's own form, which is −1/radix.
pub(crate) fn largest_lane<K: Kernel>(kernel: &K, field: &Prime) -> K::Lane {
    let radix = field.pow(2, [16, 32, 128][size_of::<K::Lane>() / 4]);
    let largest = kernel.lane(field.neg(field.inv(radix).unwrap_or(1)));
    assert_eq!(format!("{largest:?}"), (field.modulus() - 1_u8).to_string());
    largest
}

/// The rows of the result have guards between them too.
pub(crate) fn check_product<K: Guarded>(
    kernel: &K,
    lanes: &[K::Lane],
    [rows, depth, columns]: [usize; 3],
    mode: Mode,
) {
    let left = View::new(lanes, rows, depth, depth + 1);
    let right = View::new(&lanes[1..], depth, columns, columns + 2);
    let stride = columns + 3;
    let start = |at| if at % stride < columns { lanes[2 + at] } else { kernel.guard() };
    let mut out = kernel.guarded(&(0..rows * stride).map(start).collect::<Vec<_>>());
    let mut expected = out.clone();
    for i in 0..rows {
        for (j, sum) in inside(&mut expected)[i * stride..][..columns].iter_mut().enumerate() {
            let start = if mode == Mode::Add { *sum } else { kernel.zero() };
            *sum = (0..depth)
                .fold(start, |sum, t| kernel.add(sum, kernel.mul(left.row(i)[t], right.row(t)[j])));
        }
    }
    kernel.product(inside(&mut out), stride, left, right, mode);
    assert!(out == expected, "{rows} x {depth} x {columns}, {mode:?}, on {kernel:?}");
}

pub(crate) fn check_dots<K: Guarded>(kernel: &K, lanes: &[K::Lane], rows: usize, len: usize) {
    let (matrix, vector) = (View::new(&lanes[1..], rows, len, len / 2 + 1), &lanes[..len]);
    let dot = |i| {
        let terms = matrix.row(i).iter().zip(vector);
        terms.fold(kernel.zero(), |sum, (&a, &b)| kernel.add(sum, kernel.mul(a, b)))
    };
    let expected: Vec<_> = (0..rows).map(dot).collect();
    let mut out = kernel.guarded(&vec![kernel.one(); rows]);
    kernel.dots(inside(&mut out), matrix, vector);
    assert!(out == kernel.guarded(&expected), "{rows} x {len} on {kernel:?}");
    assert!((0..rows).all(|i| kernel.dot(matrix.row(i), vector) == expected[i]));
}

/// A step of elimination in three rows of `len` lanes, with the pivot in each row in turn.
pub(crate) fn check_pivots<K: Guarded>(k: &K, lanes: &[K::Lane], len: usize) {
    for (row, column) in [0, len / 2, len - 1].into_iter().enumerate() {
        let mut matrix = lanes[..3 * len].to_vec();
        matrix[row * len..][..column].fill(k.zero());
        let inverse = k.inv(matrix[row * len + column]);
        let entry = |at: usize| {
            let (i, scaled) = (at / len, k.mul(inverse, matrix[row * len + at % len]));
            if i == row {
                scaled
            } else {
                k.sub(matrix[at], k.mul(matrix[i * len + column], scaled))
            }
        };
        let expected: Vec<_> = (0..3 * len).map(entry).collect();
        let mut out = k.guarded(&matrix);
        k.sweep(Sweep::Pivot { matrix: inside(&mut out), stride: len, row, column, inverse });
        assert!(out == k.guarded(&expected), "row {row} of length {len} on {k:?}");
    }
}

type OnTwoSlices<'f, L> = &'f dyn for<'a> Fn(&'a mut [L], &'a mut [L]);

pub(crate) fn check_sweeps<K: Guarded>(k: &K, lanes: &[K::Lane], len: usize) {
    let [a, b, x, y] = [0, 1, 2, 3].map(|i| &lanes[i * len..][..len]);
    let c = lanes[lanes.len() - 1];
    let run = |sweep: OnTwoSlices<'_, K::Lane>, each: &dyn Fn(usize) -> [K::Lane; 2]| {
        let mut buffers = [a, b].map(|lanes| k.guarded(lanes));
        let [first, second] = &mut buffers;
        sweep(inside(first), inside(second));
        let expected = [0, 1].map(|side| (0..len).map(|i| each(i)[side]).collect::<Vec<_>>());
        assert!(buffers == expected.map(|lanes| k.guarded(&lanes)), "length {len} on {k:?}");
    };
    run(&|a, _| k.sweep(Sweep::Add(a, x)), &|i| [k.add(a[i], x[i]), b[i]]);
    run(&|a, _| k.sweep(Sweep::AddScaled(a, c, x)), &|i| [k.add(a[i], k.mul(c, x[i])), b[i]]);
    run(&|a, _| k.sweep(Sweep::Scale(a, c)), &|i| [k.mul(c, a[i]), b[i]]);
    run(&|a, _| k.sweep(Sweep::Horner(a, x, c)), &|i| [k.add(k.mul(a[i], x[i]), c), b[i]]);
    run(&|a, b| k.sweep(Sweep::SumAndDifference(a, b)), &|i| {
        [k.add(a[i], b[i]), k.sub(a[i], b[i])]
    });
    run(&|a, b| k.sweep(Sweep::Butterfly(a, b, c)), &|i| {
        [k.add(a[i], k.mul(c, b[i])), k.sub(a[i], k.mul(c, b[i]))]
    });
    run(&|a, b| k.sweep(Sweep::InverseButterfly(a, b, c)), &|i| {
        [k.add(a[i], b[i]), k.mul(c, k.sub(a[i], b[i]))]
    });
    run(&|a, _| k.sweep(Sweep::Combine(a, c, x, y)), &|i| [k.add(k.mul(c, x[i]), y[i]), b[i]]);
    run(&|a, _| k.sweep(Sweep::Difference(a, x, c, y)), &|i| [k.mul(k.sub(x[i], c), y[i]), b[i]]);
    let links: Vec<_> = (0..len).map(|i| k.lane(i as u64 % 3 % 2)).collect();
    let bidiagonal = |out: &mut [K::Lane], previous: &mut [K::Lane]| {
        k.sweep(Sweep::Bidiagonal { out, diagonal: x, source: y, links: &links, previous });
    };
    run(&bidiagonal, &|i| [k.add(k.mul(x[i], y[i]), k.mul(links[i], b[i])), b[i]]);
}
