//! Small shapes that reach every masked or partial store, with every number of lanes that it takes.

use lpdec_field::kernel::{Job, Kernel, KernelOf, Lane256, Mode, View};
use lpdec_field::{BigUint, Prime, Prime256, with_kernel};

use crate::checks::{
    Guarded, check_dots, check_pivots, check_product, check_sweeps, inside, largest_lane,
    random_lanes,
};
use crate::common::{fields, instruction_sets, random, seeded};

/// Every height of a tile with every width up to `most_columns`.
fn check_tiles<K: Guarded>(kernel: &K, lanes: &[K::Lane], most_columns: usize) {
    for mode in [Mode::Set, Mode::Add] {
        for columns in 1..=most_columns {
            // Two terms run along the rows, and nine take tiles, or IFMA from four rows on.
            for (rows, depth) in [(2, 2), (1, 9), (2, 9), (3, 9), (4, 9), (6, 9)] {
                check_product(kernel, lanes, [rows, depth, columns], mode);
            }
        }
        // On AVX2, wide lanes are split into planes at this size.
        (9..=16).for_each(|columns| check_product(kernel, lanes, [6, 40, columns], mode));
    }
}

#[test]
fn products_of_every_width_match_the_definition() {
    for field in fields() {
        with_kernel!(Prime, &field, |kernel| {
            check_tiles(&kernel, &random_lanes(&kernel, &field, 1000, 8), 65);
        });
    }
}

#[test]
fn dot_products_match_the_definition() {
    for field in fields() {
        with_kernel!(Prime, &field, |kernel| {
            let largest = vec![largest_lane(&kernel, &field); 20_000];
            for lanes in [random_lanes(&kernel, &field, 20_000, 6), largest] {
                (0..100).for_each(|len| check_dots(&kernel, &lanes, len % 11, len));
                [1023, 4096, 4099].into_iter().for_each(|len| check_dots(&kernel, &lanes, 7, len));
            }
        });
    }
}

#[test]
fn jobs_share_the_leading_rows_of_one_factor() {
    for field in fields() {
        with_kernel!(Prime, &field, |kernel| {
            let lanes = random_lanes(&kernel, &field, 6000, 3);
            let right = View::dense(&lanes, 300, 20);
            let lefts =
                [View::dense(&lanes, 3, 300), View::dense(&lanes, 7, 5), View::dense(&lanes, 1, 0)];
            let mut outs = lefts.map(|_| kernel.guarded(&lanes[..140]));
            let mut expected = outs.clone();
            for ((out, left), depth) in expected.iter_mut().zip(lefts).zip([300, 5, 0]) {
                kernel.product(inside(out), 20, left, right.block(0, depth, 20), Mode::Set);
            }
            let job = |(out, left)| Job { out: inside(Vec::as_mut_slice(out)), stride: 20, left };
            kernel.products(
                &mut outs.iter_mut().zip(lefts).map(job).collect::<Vec<_>>(),
                right,
                Mode::Set,
            );
            assert_eq!(outs, expected);
        });
    }
}

#[test]
fn sweeps_match_scalar_arithmetic() {
    for field in fields() {
        with_kernel!(Prime, &field, |kernel| {
            let mut lanes = random_lanes(&kernel, &field, 300, 4);
            lanes.iter_mut().step_by(5).for_each(|lane| *lane = kernel.neg(kernel.one()));
            (0..67).for_each(|len| check_sweeps(&kernel, &lanes, len));
            (1..67).for_each(|len| check_pivots(&kernel, &lanes, len));
        });
    }
}

#[test]
fn four_word_lanes_of_every_width_match_the_definition() {
    let field = Prime256::new(&((BigUint::from(1_u8) << 256) - 189_u8)).unwrap();
    for field in instruction_sets().into_iter().map(|simd| field.with_simd(simd)) {
        let kernel = Lane256::new(&field);
        let lanes = kernel.import_all(&field, &random(&field, 1000, &mut seeded(9)));
        check_tiles(&kernel, &lanes, 17);
        for len in 1..6 {
            check_dots(&kernel, &lanes, len, len);
            check_sweeps(&kernel, &lanes, len);
            check_pivots(&kernel, &lanes, len);
        }
    }
}
