//! The kernels at their seams: around register widths and panel depths, and at the largest lanes.

use lpdec_field::kernel::{Kernel, KernelOf, Lane256, Mode, Narrowest};
use lpdec_field::ring::Ring;
use lpdec_field::{AnyField, Ark, Field, Prime, Prime256, with_kernel};
use rand::RngExt;

use crate::checks::{check_dots, check_product, check_sweeps, largest_lane, random_lanes};
use crate::common::{Full, fields, instruction_sets, random, seeded};

#[test]
fn products_match_the_definition() {
    let mut rng = seeded(1);
    for field in fields() {
        with_kernel!(Prime, &field, |kernel| {
            let lanes = random_lanes(&kernel, &field, 40_000, 2);
            for columns in
                [0, 1, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 32, 33, 47, 48, 49, 63, 64, 65, 130]
            {
                let depth =
                    [0, 1, 2, 3, 17, 63, 64, 127, 128, 129, 255, 256, 257][rng.random_range(0..13)];
                let mode = if rng.random() { Mode::Add } else { Mode::Set };
                check_product(&kernel, &lanes, [rng.random_range(0..14), depth, columns], mode);
            }
            // Shallow products run along their rows.
            for (depth, columns) in (1..10).flat_map(|depth| [(depth, 9 + 7 * depth), (depth, 530)])
            {
                let mode = if rng.random() { Mode::Add } else { Mode::Set };
                check_product(&kernel, &lanes, [3, depth, columns], mode);
            }
        });
    }
}

#[test]
fn sums_hold_their_worst_case() {
    for field in fields() {
        let q = field.modulus_u64().unwrap();
        with_kernel!(Prime, &field, |kernel| {
            for lane in [largest_lane(&kernel, &field), kernel.lane(q - 1)] {
                for depth in [1, 2, 3, 4, 5, 6, 7, 8, 9, 62, 63, 64, 65, 254, 255, 256, 257, 1001] {
                    check_product(&kernel, &vec![lane; 20_000], [4, depth, 17], Mode::Add);
                }
                check_product(&kernel, &vec![lane; 400_000], [1, 131_073, 1], Mode::Add);
            }
        });
    }
}

fn check_four_words<F: Field>(field: &F) {
    let kernel = Lane256::new(field);
    let elements = random(field, 12_000, &mut seeded(5));
    let lanes = kernel.import_all(field, &elements);
    assert!(kernel.export_all(field, &lanes) == elements);
    for (pair, lanes) in elements.chunks(2).zip(lanes.chunks(2)).take(200) {
        let ([a, b], [x, y]) = ([pair[0], pair[1]], [lanes[0], lanes[1]]);
        let results = [kernel.add(x, y), kernel.sub(x, y), kernel.mul(x, y), kernel.inv(x)];
        let expected = [field.add(a, b), field.sub(a, b), field.mul(a, b), field.inv(a).unwrap()];
        assert_eq!(kernel.export_all(field, &results), expected);
    }
    let largest =
        kernel.import(field, field.neg(field.inv(field.pow(field.element(2), 320)).unwrap()));
    assert_eq!(largest.to_string(), (field.modulus() - 1_u8).to_string());
    let sparse: Vec<_> =
        lanes.iter().zip(0..).map(|(&x, i)| if i % 7 < 3 { kernel.zero() } else { x }).collect();
    for lanes in [&lanes, &sparse, &vec![largest; 12_000]] {
        check_sweeps(&kernel, lanes, 9);
        check_product(&kernel, lanes, [4, 2, 30], Mode::Add);
        check_dots(&kernel, lanes, 3, 9);
        for top in [1, 3, 255, 256, (1 << 20) - 1, 1 << 20] {
            let points = [0, 1, top - 1, top].map(|x| kernel.lane(x));
            let value = |x| {
                lanes[..130]
                    .iter()
                    .rfold(kernel.zero(), |sum, &c| kernel.add(kernel.mul(sum, x), c))
            };
            assert!(Ring::new(kernel.clone()).horner(&lanes[..130], &points) == points.map(value));
        }
    }
    let small = [[4, 4, 4], [5, 7, 8], [4, 400, 9], [4, 801, 5], [1, 3, 2], [3, 1, 5], [3, 2, 5]];
    // These are large enough to be split into planes.
    let large = [[12, 128, 12], [13, 129, 17], [17, 31, 23], [11, 100, 70]];
    for shape in small.into_iter().chain(large) {
        check_product(&kernel, &lanes, shape, Mode::Set);
        check_product(&kernel, &vec![largest; 12_000], shape, Mode::Add);
    }
}

/// Lanes whose digits of 22 bits all lie at the ends of their signed range, so that the sums of the
/// planes are as large as they get.
#[test]
fn planes_of_one_word_hold_their_worst_case() {
    for simd in instruction_sets() {
        let field = Prime::new(u64::MAX - 58).unwrap().with_simd(simd);
        let Narrowest::Lane64(kernel) = Narrowest::of(&field) else {
            panic!("the lanes are words")
        };
        let (top, half) = ((1 << 20) - 1, 1 << 21);
        for digits in [[half - 1, half - 1, top], [half, half - 1, 0], [half - 1, half, top]] {
            let lane = digits[0] | digits[1] << 22 | digits[2] << 44;
            for depth in [79, 80, 81, 127, 160] {
                check_product(&kernel, &vec![lane; 20_000], [12, depth, 12], Mode::Add);
            }
        }
        check_product(&kernel, &random_lanes(&kernel, &field, 40_000, 7), [7, 80, 301], Mode::Set);
    }
}

#[test]
fn four_word_lanes_match_their_field() {
    for simd in instruction_sets() {
        check_four_words(&Ark::<ark_bn254::Fr>::new().with_simd(simd));
        check_four_words(&Full::new().with_simd(simd));
        for name in ["2^64+13", "2^127-1", "2^128+51", "2^192-237", "2^255-19", "2^256-189"] {
            let modulus = name.parse::<AnyField>().unwrap().modulus();
            check_four_words(&Prime256::new(&modulus).unwrap().with_simd(simd));
        }
    }
}

#[test]
fn tabulated_inverses_are_inverses() {
    for q in [3, 257, 32749] {
        with_kernel!(Prime, &Prime::new(q).unwrap(), |kernel| {
            let kernel = kernel.with_tables();
            assert!(
                (1..q)
                    .map(|x| kernel.lane(x))
                    .all(|x| kernel.mul(x, kernel.inv(x)) == kernel.one())
            );
        });
    }
}
