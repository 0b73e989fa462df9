//! Codes that are too large to enumerate, on every kernel and every structure of points.

use std::collections::HashSet;

use lpdec_field::{BigUint, Field, Prime, Prime256, Prime576, Simd, poly};
use lpdec_grs::{Code, Norm, RothSiegel, SyndromeDecoder};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use crate::{distance, list, prime, rng, shuffled};

const BLS12_381: &str = "73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001";
const GOLDILOCKS: u64 = 0xffff_ffff_0000_0001;

fn bls12_381() -> Prime256 {
    Prime256::new(&BigUint::parse_bytes(BLS12_381.as_bytes(), 16).unwrap()).unwrap()
}

fn mersenne521() -> Prime576 {
    Prime576::new(&((BigUint::from(1_u8) << 521) - 1_u8)).unwrap()
}

fn nonzero<F: Field>(field: &F, count: usize, rng: &mut ChaCha8Rng) -> Vec<F::Element> {
    let draw = || field.element_big(&BigUint::from_slice(&rng.random::<[u32; 19]>()));
    std::iter::repeat_with(draw).filter(|&x| x != field.zero()).take(count).collect()
}

/// Consecutive points, scattered ones with 0, a geometric progression, and cosets if there are any.
fn codes<F: Field>(field: &F, n: usize, k: usize, rng: &mut ChaCha8Rng) -> Vec<Code<F>> {
    let mut seen = HashSet::new();
    let mut points = [vec![field.zero()], nonzero(field, 8 * n, rng)].concat();
    points.retain(|&x| seen.insert(x));
    let scattered: Vec<_> = shuffled(n, rng).into_iter().map(|i| points[i]).collect();
    let cyclic = |&generator| Code::from_generator(field.clone(), n, k, generator, 1).ok();
    let mut codes = vec![
        Code::new(field.clone(), n, k).unwrap(),
        Code::on_points(field.clone(), &scattered, k)
            .unwrap()
            .with_twists(&nonzero(field, n, rng))
            .unwrap(),
        points.iter().find_map(cyclic).unwrap(),
    ];
    if let Some(root) = field.root_of_unity(n.next_power_of_two() as u64) {
        let coset = Code::on_coset(field.clone(), n, k, Some(root), points[1]).unwrap();
        codes.extend(coset.clone().with_point_twists().unwrap().bit_reversed());
        codes.push(coset);
    }
    codes
}

/// `codeword` with so many errors, and the erasures, which are wrong too.
fn damaged<F: Field>(
    field: &F,
    codeword: &[F::Element],
    [errors, erasures]: [usize; 2],
    rng: &mut ChaCha8Rng,
) -> (Vec<F::Element>, Vec<usize>) {
    let (mut word, positions) = (codeword.to_vec(), shuffled(codeword.len(), rng));
    for (&at, error) in positions.iter().zip(nonzero(field, errors + erasures, rng)) {
        word[at] = field.add(word[at], error);
    }
    (word, positions[..erasures].to_vec())
}

fn check_hamming<F: Field>(code: &Code<F>, rng: &mut ChaCha8Rng) {
    let (field, n, k) = (code.field(), code.length(), code.dimension());
    let (decoder, r, case) =
        (SyndromeDecoder::new(code), n - k, format!("({n}, {k}) over {field:?}"));
    let polynomial = nonzero(field, k, rng);
    let codeword = code.evaluate(&polynomial).unwrap();
    for i in (0..n).rev().step_by(n / 4 + 1) {
        let value = poly::evaluate(field, &polynomial, code.points()[i]);
        assert_eq!(codeword[i], field.mul(value, code.twists()[i]), "{case}");
    }
    let message = if code.is_systematic() { &codeword[..k] } else { &polynomial };
    assert!(code.encode(message).unwrap() == codeword, "{case}");
    assert!(code.message(&codeword).unwrap() == message, "{case}");
    for damage in
        [[0, 0], [r / 2, 0], [r / 7, 0], [r.min(2) / 2, 0], [0, r], [r / 3, r - r / 3 * 2]]
    {
        let (word, erasures) = damaged(field, &codeword, damage, rng);
        let found = decoder.decode(&word, &erasures).unwrap().expect(&case);
        assert!(found.codeword() == codeword && found.message() == message, "{damage:?}, {case}");
        assert_eq!(found.distance(), damage[0]);
    }
    let (word, _) = damaged(field, &codeword, [r / 2 + 1, 0], rng);
    if let Some(other) = decoder.codeword(&word, &[]).unwrap() {
        assert!(code.message(&other).is_ok() && distance(&other, &word, &[]) <= r / 2, "{case}");
    }
}

fn check_lee<F: Field>(code: &Code<F>, rng: &mut ChaCha8Rng) {
    let (field, code) = (code.field(), code.clone().with_roth_siegel_twists());
    let decoder = RothSiegel::new(&code).unwrap();
    let message = nonzero(field, code.dimension(), rng);
    let codeword = code.encode(&message).unwrap();
    for share_of_positive in [0.0, 0.5, 0.9] {
        let mut word = codeword.clone();
        let signs: Vec<_> =
            word.iter().map(|_| if rng.random_bool(share_of_positive) { 1 } else { -1 }).collect();
        for _ in 0..decoder.radius() {
            let at = rng.random_range(0..word.len());
            word[at] = field.add(word[at], field.element_signed(signs[at]));
        }
        let found = decoder.decode(&word).unwrap().unwrap();
        assert!(found.message() == message && found.distance() == decoder.radius());
        assert!(decoder.codeword(&word).unwrap().unwrap() == codeword);
    }
}

fn check_shapes<F: Field>(field: &F, shapes: &[(usize, usize)]) {
    let rng = &mut rng(1);
    for &(n, k) in shapes {
        for code in codes(field, n, k, rng) {
            check_hamming(&code, rng);
            if !code.points().contains(&field.zero()) {
                check_lee(&code, rng);
            }
        }
    }
}

#[test]
fn short_codes_on_every_kernel() {
    let shapes = [(1, 1), (2, 1), (8, 8), (16, 1), (33, 17), (64, 31), (128, 63)];
    for simd in Simd::available() {
        for q in [257, 32749, 65537, (1 << 31) - 1, GOLDILOCKS, u64::MAX - 58] {
            check_shapes(&prime(q).with_simd(simd), &shapes);
        }
    }
    check_shapes(&bls12_381(), &shapes);
    check_shapes(&mersenne521(), &shapes[..6]);
}

#[test]
fn long_codes_around_the_cut_offs() {
    let shapes =
        [(512, 256), (513, 256), (1024, 511), (1500, 1480), (2048, 1), (2600, 1100), (4400, 100)];
    for q in [12289, 32749, 65537, (1 << 31) - 1] {
        check_shapes(&prime(q), &shapes);
    }
    check_shapes(&prime(GOLDILOCKS), &shapes[..3]);
    check_shapes(&prime(u64::MAX - 58), &[(1100, 40)]);
    check_shapes(&bls12_381(), &[(512, 200)]);
}

/// On roots of unity, errors that repeat with a period leave most syndromes zero. The key equation
/// then takes long steps, and its degrees are uneven.
#[test]
fn sparse_syndromes_decode() {
    let rng = &mut rng(7);
    for (q, n, k) in [(12289, 4096, 1000), (65537, 4096, 2048), (GOLDILOCKS, 1024, 300)] {
        let (field, code) = (prime(q), Code::on_roots_of_unity(prime(q), n, k).unwrap());
        let decoder = SyndromeDecoder::new(&code);
        for period in [8, 16, 64] {
            for stray in [0, 1, (n - k) / 2 - n / period] {
                let mut word = vec![0; n];
                let degree = rng.random_range(0..n as u64);
                (0..n).step_by(period).for_each(|i| word[i] = field.pow(code.points()[i], degree));
                let (word, _) = damaged(&field, &word, [stray, 0], rng);
                assert!(decoder.codeword(&word, &[]).unwrap() == Some(vec![0; n]), "{q}, {period}");
            }
        }
    }
}

#[test]
fn codes_on_the_whole_field() {
    let rng = &mut rng(2);
    for (q, k) in [(17, 4), (257, 100), (929, 400), (65537, 60_000)] {
        for n in [q - 1, q] {
            check_hamming(&Code::new(prime(q as u64), n, k).unwrap(), rng);
        }
    }
}

/// Plants a word between two codewords at the minimum distance, and compares its list with the
/// slow twin: unique decoding after erasing each set of as many positions as the radius needs.
fn check_list<F: Field>(code: &Code<F>, erased: usize, radius: usize, rng: &mut ChaCha8Rng) {
    let (field, n, k) = (code.field(), code.length(), code.dimension());
    let (decoder, order) = (SyndromeDecoder::new(code), shuffled(n, rng));
    let (erasures, rest) = order.split_at(erased);
    let factor = |all: Vec<_>, &at: &usize| {
        poly::mul(field, &all, &[field.neg(code.points()[at]), field.one()])
    };
    let lightest = code.evaluate(&rest[..k - 1].iter().fold(vec![field.one()], factor)).unwrap();
    let mut word = lightest.clone();
    rest[k - 1..][..radius].iter().for_each(|&at| word[at] = field.zero());

    let mut trials = vec![erasures.to_vec()];
    for _ in 0..2 * radius + erased + k - n {
        let longer = |trial: &Vec<usize>| {
            let from = trial[erased..].last().map_or(0, |last| last + 1);
            (from..n)
                .filter(|at| !erasures.contains(at))
                .map(|at| [trial, &[at][..]].concat())
                .collect::<Vec<_>>()
        };
        trials = trials.iter().flat_map(longer).collect();
    }
    let mut near: Vec<_> =
        trials.iter().filter_map(|trial| decoder.codeword(&word, trial).unwrap()).collect();
    near.retain(|codeword| distance(codeword, &word, erasures) <= radius);
    near.sort();
    near.dedup();
    assert!(near.contains(&lightest) && near.contains(&vec![field.zero(); n]));
    assert!(list(&decoder, &word, erasures, radius) == near, "radius {radius} over {field:?}");
}

#[test]
fn lists_agree_with_erasure_trials() {
    fn check<F: Field>(field: &F, cases: &[(usize, usize)]) {
        let rng = &mut rng(3);
        for code in &codes(field, 20, 12, rng)[..2] {
            cases.iter().for_each(|&(erased, radius)| check_list(code, erased, radius, rng));
        }
    }
    let cases = [(0, 5), (1, 4), (1, 5), (0, 6), (3, 5)];
    for q in [23, 257, 65537, GOLDILOCKS] {
        check(&prime(q), &cases);
    }
    check(&bls12_381(), &cases[..3]);
    check(&mersenne521(), &cases[..2]);
    check_list(&Code::new(prime(257), 255, 223).unwrap(), 0, 17, &mut rng(4));
    check_list(&Code::new(prime(65537), 700, 100).unwrap(), 1, 300, &mut rng(4));
}

#[test]
fn every_table_is_built_from_many_threads_at_once() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(6).build().unwrap();
    let shapes = [(2013265921, 8192, 4000), (929, 200, 136)];
    let all: Vec<Code<Prime>> =
        shapes.iter().flat_map(|&(q, n, k)| codes(&prime(q), n, k, &mut rng(5))).collect();
    for code in all {
        let (field, n, k) = (code.field(), code.length(), code.dimension());
        // Other codes, with tables of their own, give the twists and the word.
        let twin = Code::on_points(*field, code.points(), k).unwrap().with_roth_siegel_twists();
        let code =
            Code::on_points(*field, code.points(), k).unwrap().with_twists(twin.twists()).unwrap();
        let message = nonzero(field, k, &mut rng(6));
        let codeword = twin.encode(&message).unwrap();
        let mut word = codeword.clone();
        word.iter_mut().step_by(2).take((n - k) / 2).for_each(|y| *y = field.add(*y, 1));
        let task = |index: usize| match (index % 3, code.min_distance_bound(Norm::LEE)) {
            (0, _) => code.encode(&message).unwrap() == codeword,
            (1, Some(_)) => {
                RothSiegel::new(&code).unwrap().decode(&word).unwrap().unwrap().message() == message
            }
            _ => {
                SyndromeDecoder::new(&code).decode(&word, &[]).unwrap().unwrap().message()
                    == message
            }
        };
        assert!(pool.install(|| (0..12).into_par_iter().with_max_len(1).all(task)));
    }
}
