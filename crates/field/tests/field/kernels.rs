//! The kernels at their seams: around register widths and panel depths, and at the largest lanes.

use lpdec_field::kernel::{Job, Kernel, KernelOf, Lane256, Mode, Narrowest, Sweep, View};
use lpdec_field::ring::Ring;
use lpdec_field::{AnyField, Ark, Field, Prime, Prime256, Simd, with_kernel};
use rand::RngExt;

use crate::{Full, fields, random, seeded};

fn random_lanes<K: Kernel>(kernel: &K, field: &Prime, len: usize, seed: u64) -> Vec<K::Lane> {
    random(field, len, &mut seeded(seed)).into_iter().map(|x| kernel.lane(x)).collect()
}

/// Multiplies with gaps between the rows, which must stay as they are.
fn check_product<K: Kernel>(
    kernel: &K,
    lanes: &[K::Lane],
    [rows, depth, columns]: [usize; 3],
    mode: Mode,
) {
    let left = View::new(lanes, rows, depth, depth + 1);
    let right = View::new(&lanes[1..], depth, columns, columns + 2);
    let stride = columns + 3;
    let mut out = lanes[2..][..rows * stride].to_vec();
    let mut expected = out.clone();
    for i in 0..rows {
        for (j, sum) in expected[i * stride..][..columns].iter_mut().enumerate() {
            let start = if mode == Mode::Add { *sum } else { kernel.zero() };
            *sum = (0..depth)
                .fold(start, |sum, t| kernel.add(sum, kernel.mul(left.row(i)[t], right.row(t)[j])));
        }
    }
    kernel.product(&mut out, stride, left, right, mode);
    assert!(out == expected, "{rows} x {depth} x {columns}, {mode:?}, on {kernel:?}");
}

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

/// q − 1 in the kernel's own form, which is −1/radix.
fn largest_lane<K: Kernel>(kernel: &K, field: &Prime) -> K::Lane {
    let radix = field.pow(2, [16, 32, 128][size_of::<K::Lane>() / 4]);
    let largest = kernel.lane(field.neg(field.inv(radix).unwrap_or(1)));
    assert_eq!(format!("{largest:?}"), (field.modulus() - 1_u8).to_string());
    largest
}

fn check_dots<K: Kernel>(kernel: &K, lanes: &[K::Lane], rows: usize, len: usize) {
    let (matrix, vector) = (View::new(&lanes[1..], rows, len, len / 2 + 1), &lanes[..len]);
    let dot = |i| {
        let terms = matrix.row(i).iter().zip(vector);
        terms.fold(kernel.zero(), |sum, (&a, &b)| kernel.add(sum, kernel.mul(a, b)))
    };
    // The lanes after the result must stay as they are.
    let expected: Vec<_> = (0..rows).map(dot).chain([kernel.one(); 8]).collect();
    let mut out = vec![kernel.one(); rows + 8];
    kernel.dots(&mut out[..rows], matrix, vector);
    assert!(out == expected, "{rows} x {len} on {kernel:?}");
    assert!((0..rows).all(|i| kernel.dot(matrix.row(i), vector) == expected[i]));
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
    for simd in Simd::available() {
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
    for simd in Simd::available() {
        check_four_words(&Ark::<ark_bn254::Fr>::new().with_simd(simd));
        check_four_words(&Full::new().with_simd(simd));
        for name in ["2^64+13", "2^127-1", "2^128+51", "2^192-237", "2^255-19", "2^256-189"] {
            let modulus = name.parse::<AnyField>().unwrap().modulus();
            check_four_words(&Prime256::new(&modulus).unwrap().with_simd(simd));
        }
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
            let mut outs = lefts.map(|_| lanes[..140].to_vec());
            let mut expected = outs.clone();
            for ((out, left), depth) in expected.iter_mut().zip(lefts).zip([300, 5, 0]) {
                kernel.product(out, 20, left, right.block(0, depth, 20), Mode::Set);
            }
            let job = |(out, left)| Job { out: Vec::as_mut_slice(out), stride: 20, left };
            kernel.products(
                &mut outs.iter_mut().zip(lefts).map(job).collect::<Vec<_>>(),
                right,
                Mode::Set,
            );
            assert_eq!(outs, expected);
        });
    }
}

type OnTwoSlices<'f, L> = &'f dyn for<'a> Fn(&'a mut [L], &'a mut [L]);

fn check_sweeps<K: Kernel>(k: &K, lanes: &[K::Lane], len: usize) {
    let [a, b, x, y] = [0, 1, 2, 3].map(|i| &lanes[i * len..][..len]);
    let c = lanes[lanes.len() - 1];
    let run = |sweep: OnTwoSlices<'_, K::Lane>, each: &dyn Fn(usize) -> [K::Lane; 2]| {
        // The lanes around the two slices must stay as they are.
        let layout = |a: &[K::Lane], b: &[K::Lane]| [a, &[c; 40], b, &[c; 40]].concat();
        let mut buffer = layout(a, b);
        let (first, second) = buffer.split_at_mut(len + 40);
        sweep(&mut first[..len], &mut second[..len]);
        let [first, second] =
            [0, 1].map(|side| (0..len).map(|i| each(i)[side]).collect::<Vec<_>>());
        assert!(buffer == layout(&first, &second), "length {len} on {k:?}");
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
    let links: Vec<_> = (0..len).map(|i| k.lane(i as u64 % 3 % 2)).collect();
    let bidiagonal = |out: &mut [K::Lane], previous: &mut [K::Lane]| {
        k.sweep(Sweep::Bidiagonal { out, diagonal: x, source: y, links: &links, previous });
    };
    run(&bidiagonal, &|i| [k.add(k.mul(x[i], y[i]), k.mul(links[i], b[i])), b[i]]);
}

#[test]
fn sweeps_match_scalar_arithmetic() {
    for field in fields() {
        with_kernel!(Prime, &field, |kernel| {
            let mut lanes = random_lanes(&kernel, &field, 300, 4);
            lanes.iter_mut().step_by(5).for_each(|lane| *lane = kernel.neg(kernel.one()));
            (0..67).for_each(|len| check_sweeps(&kernel, &lanes, len));
        });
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
