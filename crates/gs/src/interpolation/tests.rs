//! Both interpolation methods against the definition and each other, on every kernel.

use lpdec_field::kernel::{Kernel, KernelOf};
use lpdec_field::ring::Cutoffs;
use lpdec_field::{Ark, Field, Prime, Simd, poly, with_kernel};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::engine::{AnySolver, import};
use super::solver::Solver;
use super::tuning::Tuning;
use super::{Engine, Interpolation, Interpolator};
use crate::counting::degree_bound;
use crate::progress::Cancelled;
use crate::{Bivariate, Error};

/// The smallest and the largest prime of each lane width, and some with many roots of unity.
const PRIMES: [u64; 14] = [
    2,
    3,
    7,
    23,
    257,
    12289,
    32749,
    32771,
    65537,
    (1 << 31) - 1,
    2147483659,
    4294967291,
    0xffff_ffff_0000_0001,
    u64::MAX - 58,
];

struct Case<E> {
    points: Vec<E>,
    k: usize,
    multiplicities: Vec<Vec<(E, u32)>>,
    planted: Vec<Vec<E>>,
}

/// Mixed multiplicities, most of them on a few messages that share their first coefficients.
fn random_case<F: Field>(field: &F, longest: usize, rng: &mut ChaCha8Rng) -> Case<F::Element> {
    let n = rng.random_range(2..=longest).min(field.modulus_f64() as usize);
    let k = rng.random_range(2..=(n / 3).max(2));
    let first = if rng.random() { 0 } else { rng.random::<u32>() as u64 };
    let points: Vec<_> = (0..n as u64).map(|i| field.element(first + i)).collect();
    let mut planted = vec![(0..k).map(|_| field.element(rng.random())).collect::<Vec<_>>()];
    for _ in 0..rng.random_range(0..3) {
        let mut other = planted[0].clone();
        other[rng.random_range(0..k)..].fill(field.element(rng.random_range(0..2)));
        planted.push(other);
    }
    let (least, most) = (rng.random_range(0..3), rng.random_range(2..6));
    let noise = [0.0, 0.2, 0.9][rng.random_range(0..3)];
    let symbols_at = |&x| {
        let mut symbols = std::collections::BTreeMap::new();
        for message in &planted {
            let wrong = rng.random_bool(noise);
            let y =
                if wrong { field.element(rng.random()) } else { poly::evaluate(field, message, x) };
            symbols.insert(y, rng.random_range(least..=most));
        }
        symbols.into_iter().collect()
    };
    let multiplicities = points.iter().map(symbols_at).collect();
    Case { points, k, multiplicities, planted }
}

/// The first `count` coefficients of a(x + by).
fn shifted<F: Field>(field: &F, a: &[F::Element], by: F::Element, count: usize) -> Vec<F::Element> {
    let mut a = a.to_vec();
    for done in 0..count {
        for e in (done + 1..a.len()).rev() {
            a[e - 1] = field.add(a[e - 1], field.mul(by, a[e]));
        }
    }
    a.resize(count, field.zero());
    a
}

/// For the polynomial q(x, y − translation).
fn assert_vanishes<F: Field>(
    field: &F,
    case: &Case<F::Element>,
    q: &[Vec<F::Element>],
    translation: &[F::Element],
) {
    for (&x, symbols) in case.points.iter().zip(&case.multiplicities) {
        for &(y, m) in symbols {
            let (y, m) = (field.sub(y, poly::evaluate(field, translation, x)), m as usize);
            let in_x: Vec<_> = q.iter().map(|part| shifted(field, part, x, m)).collect();
            for a in 0..m {
                let order: Vec<_> = in_x.iter().map(|part| part[a]).collect();
                assert_eq!(shifted(field, &order, y, m - a), vec![field.zero(); m - a]);
            }
        }
    }
}

/// Checks one case on one solver, and returns how many planted messages had to be found.
fn check<F: Field, K: KernelOf<F>>(
    field: &F,
    case: &Case<F::Element>,
    solver: &Solver<K>,
) -> usize {
    let kernel = solver.ring.kernel();
    let constraints =
        case.multiplicities.iter().flatten().map(|&(_, m)| u64::from(m * (m + 1) / 2));
    let bound = degree_bound(constraints.sum(), case.k).0 as usize;
    let mut required = 0;
    let degrees = [Interpolation::Fast, Interpolation::Iterative].map(|method| {
        let q = solver
            .interpolate(import(field, kernel, &case.multiplicities), (method, true), &|_| true)
            .unwrap();
        let parts = solver.expand(&q, bound + 1);
        let degree = |(j, part): (usize, &Vec<_>)| {
            Some(solver.ring.trimmed(part).len().checked_sub(1)? + j * (case.k - 1))
        };
        assert_eq!(parts.iter().enumerate().filter_map(degree).max(), Some(q.degree));
        assert!(q.degree <= bound);
        let parts: Vec<_> = parts.iter().map(|part| kernel.export_all(field, part)).collect();
        assert_vanishes(field, case, &parts, &kernel.export_all(field, &q.translation));

        let mut roots: Vec<_> =
            solver.roots(&q).iter().map(|root| kernel.export_all(field, root)).collect();
        roots.sort();
        assert!(roots.is_sorted_by(|a, b| a < b) && roots.iter().all(|root| root.len() == case.k));
        for message in &case.planted {
            let scores = case.points.iter().zip(&case.multiplicities).flat_map(|(&x, symbols)| {
                let y = poly::evaluate(field, message, x);
                symbols.iter().filter(move |symbol| symbol.0 == y).map(|symbol| symbol.1 as usize)
            });
            if scores.sum::<usize>() > q.degree {
                assert!(roots.contains(message), "{method:?} lost a root over {field:?}");
                required += 1;
            }
        }
        q.degree
    });
    assert_eq!(degrees[0], degrees[1], "the least degree is unique");
    required
}

fn tuned<K: Kernel>(kernel: K, points: Vec<K::Lane>, k: usize) -> Solver<K> {
    Solver::new(kernel.with_tables(), points, k, Tuning::of::<K>())
}

/// Sends even tiny cases through every fast method.
fn lowered(leaf: usize, reencoded_share: f64) -> Tuning {
    Tuning { cutoffs: Cutoffs::LOWERED, leaf: (leaf, 0), reencoded_share, blocks: None }
}

fn check_field<F: Field>(field: &F, cases: usize, longest: usize, rng: &mut ChaCha8Rng) -> usize {
    let one = |index: usize| {
        let case = random_case(field, longest, rng);
        with_kernel!(F, field, |kernel| {
            let points = kernel.import_all(field, &case.points);
            if index % 4 == 3 {
                check(field, &case, &tuned(kernel, points, case.k))
            } else {
                let tuning = lowered([0, 8, 30][index % 4], if index % 8 < 4 { 0.0 } else { 1.0 });
                check(field, &case, &Solver::new(kernel, points, case.k, tuning))
            }
        })
    };
    (0..cases).map(one).sum()
}

#[test]
fn fast_and_iterative_agree_on_every_lane_width_and_instruction_set() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    // An emulator asks for one instruction set alone.
    let is_chosen = std::env::var_os("LPDEC_SIMD").is_some();
    for simd in if is_chosen { vec![Simd::detect()] } else { Simd::available() } {
        for q in PRIMES {
            let field = Prime::new(q).unwrap().with_simd(simd);
            assert!(check_field(&field, 12, 30, &mut rng) > 0, "no root was tested for q = {q}");
        }
    }
}

#[test]
fn fast_and_iterative_agree_on_a_wide_field() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    assert!(check_field(&Ark::<ark_bn254::Fr>::new(), 12, 20, &mut rng) > 0);
}

#[test]
fn fast_and_iterative_agree_on_long_codes() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    for q in [251, 257, 65537] {
        assert!(check_field(&Prime::new(q).unwrap(), 4, 250, &mut rng) > 0);
    }
}

#[test]
fn q_depends_neither_on_the_threads_nor_on_the_cuts() {
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    for q in [7, 23, 257, 257, 65537] {
        let field = Prime::new(q).unwrap();
        let case = random_case(&field, 120, &mut rng);
        let found = [(1, 0), (4, 0), (3, 50), (1, 400)].map(|(threads, leaf)| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            with_kernel!(Prime, &field, |kernel| {
                let points = kernel.import_all(&field, &case.points);
                let solver = Solver::new(kernel, points, case.k, lowered(leaf, 0.1));
                let method = Interpolation::Fast;
                let parts =
                    pool.install(|| solver.polynomial(&field, &case.multiplicities, method));
                Bivariate::new(&field, parts.unwrap()).parts().to_vec()
            })
        });
        assert!(!found[0].is_empty() && found.iter().all(|q| *q == found[0]), "q = {q}");
    }
}

#[test]
fn no_constraints_give_no_candidates() {
    let engine = Engine::new(&Prime::new(7).unwrap(), &[0, 1, 2], 2);
    for method in [Interpolation::Fast, Interpolation::Iterative] {
        let found = engine.candidates(&[vec![], vec![(3, 0)], vec![]], method, &|_| true).unwrap();
        assert_eq!((found.degree, found.messages.len()), (0, 0));
    }
}

#[test]
fn a_root_of_multiplicity_q_is_found_once() {
    let engine = Engine::new(&Prime::new(5).unwrap(), &[0, 1, 2, 3, 4], 2);
    let on_a_line: Vec<_> = (0..5).map(|x| vec![((2 + 3 * x) % 5, 5)]).collect();
    let found = engine.candidates(&on_a_line, Interpolation::Fast, &|_| true).unwrap();
    assert_eq!((found.degree, found.messages), (5, vec![vec![2, 3]]));
}

#[test]
fn the_control_cancels_at_any_share() {
    let points: Vec<u64> = (0..64).collect();
    let engine = Engine::new(&Prime::new(257).unwrap(), &points, 4);
    let multiplicities: Vec<_> =
        points.iter().map(|&x| vec![(x * x * x * x * x % 257, 5)]).collect();
    for method in [Interpolation::Fast, Interpolation::Iterative] {
        for limit in [0.0, 0.3, 0.7] {
            let stopped = engine.candidates(&multiplicities, method, &|share| share < limit);
            assert_eq!(stopped.unwrap_err(), Cancelled);
        }
    }
}

/// Every message of k coefficients over a tiny field.
fn all_messages(q: u64, k: usize) -> impl Iterator<Item = Vec<u64>> {
    (0..q.pow(k as u32))
        .map(move |index| (0..k as u32).rev().map(|e| index / q.pow(e) % q).collect())
}

#[test]
fn roots_alone_are_exactly_those_of_a_search() {
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    for _ in 0..300 {
        let (q, k) = ([2, 3, 5][rng.random_range(0..3)], rng.random_range(1..5));
        let field = Prime::new(q).unwrap();
        let sum = |a: &[u64], b: &[u64]| -> Vec<u64> {
            (0..a.len().max(b.len()))
                .map(|e| (a.get(e).unwrap_or(&0) + b.get(e).unwrap_or(&0)) % q)
                .collect()
        };
        // A power of x times some factors a·y + b, most of them monic, some repeated.
        let mut parts = vec![[vec![0; rng.random_range(0..6)], vec![1]].concat()];
        for _ in 0..rng.random_range(0..5) {
            let b: Vec<u64> = (0..rng.random_range(0..6)).map(|_| rng.random_range(0..q)).collect();
            let a = if rng.random_bool(0.7) { vec![1] } else { vec![rng.random_range(0..q), 1] };
            for _ in 0..[1, 1, 2, q][rng.random_range(0..4)] {
                let times =
                    |j: usize, by| parts.get(j).map_or(vec![], |part| poly::mul(&field, part, by));
                parts = (0..=parts.len())
                    .map(|j| sum(&times(j, &b), &times(j.wrapping_sub(1), &a)))
                    .collect();
            }
        }
        let is_root = |f: &Vec<u64>| {
            let value = parts
                .iter()
                .rev()
                .fold(vec![], |high, part| sum(&poly::mul(&field, &high, f), part));
            value.iter().all(|&c| c == 0)
        };
        let expected: Vec<_> = all_messages(q, k).filter(is_root).collect();
        assert_eq!(
            Bivariate::new(&field, parts.clone()).roots(k).unwrap(),
            expected,
            "{parts:?} mod {q}"
        );
    }
}

#[test]
fn a_long_double_root_needs_no_deep_recursion() {
    let (field, mut rng) = (Prime::new(65537).unwrap(), ChaCha8Rng::seed_from_u64(5));
    let f: Vec<u64> = (0..20_000).map(|_| rng.random_range(1..65537)).collect();
    let parts = vec![poly::mul(&field, &f, &f), poly::mul(&field, &f, &[65535]), vec![1]];
    assert!(Bivariate::new(&field, parts).roots(f.len()).unwrap() == [f]);
}

#[test]
fn interpolation_alone_merges_repeated_points() {
    let field = Prime::new(17).unwrap();
    let q = Interpolator::new(&field, 2).interpolate(&[(1, 2, 1), (18, 2, 2), (1, 19, 0)]).unwrap();
    let case = Case { points: vec![1], k: 2, multiplicities: vec![vec![(2, 2)]], planted: vec![] };
    assert_vanishes(&field, &case, q.parts(), &[]);
    assert_eq!(q.weighted_degree(2), Some(2));
    assert_eq!(Interpolator::new(&field, 2).interpolate(&[]).unwrap().parts(), [[1]]);
}

#[test]
fn interpolation_and_roots_alone_refuse_bad_input() {
    let field = Prime::new(17).unwrap();
    let refusal = |interpolator: Interpolator<_>, m| {
        interpolator.interpolate(&[(0, 0, m), (1, 0, m), (2, 0, m)]).unwrap_err()
    };
    let new = |k| Interpolator::new(&field, k);
    for k in [0, 1, usize::MAX] {
        assert!(matches!(refusal(new(k), 1), Error::OutOfRange { name: "k", .. }));
    }
    assert!(matches!(refusal(new(2).max_work(f64::NAN), 1), Error::OutOfRange { .. }));
    assert!(matches!(refusal(new(2), u32::MAX), Error::WorkLimit { .. }));
    assert!(matches!(refusal(new(2).max_work(f64::INFINITY), u32::MAX), Error::MemoryLimit { .. }));
    assert!(matches!(Bivariate::new(&field, vec![vec![17]]).roots(1), Err(Error::Field(_))));
    assert!(matches!(
        Bivariate::new(&field, vec![vec![1]]).roots(0),
        Err(Error::OutOfRange { .. })
    ));
}
