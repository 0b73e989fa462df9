//! The public polynomial functions and point sets, at sizes on both sides of their cut-offs.

use lpdec_field::kernel::KernelOf;
use lpdec_field::ring::{Multipoint, Ring};
use lpdec_field::{Ark, Error, Field, PointSet, Prime, poly, with_kernel};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::seq::SliceRandom;

use crate::{Full, Mersenne, PRIMES, fields, random, schoolbook, seeded, trimmed};

fn check_arithmetic<F: Field>(field: &F, lengths: &[(usize, usize)]) {
    let mut rng = seeded(1);
    for &(first, second) in lengths {
        let (a, b) = (
            random(field, first, &mut rng),
            [random(field, second, &mut rng), vec![field.neg(field.one())]].concat(),
        );
        let mut product = schoolbook(field, &a, &b);
        assert!(
            poly::mul(field, &a, &b) == trimmed(field, product.clone()),
            "{first} by {second} over {field:?}"
        );
        let rest = random(field, second, &mut rng);
        product.iter_mut().zip(&rest).for_each(|(c, &r)| *c = field.add(*c, r));
        assert!(
            poly::div_rem(field, &product, &b).unwrap()
                == (trimmed(field, a), trimmed(field, rest))
        );
    }
}

#[test]
fn products_and_quotients_match_the_schoolbook() {
    for field in fields() {
        check_arithmetic(
            &field,
            &[(0, 3), (1, 0), (8, 8), (9, 9), (33, 100), (300, 17), (257, 255)],
        );
    }
    for q in [2, 7, 257, 65537, (1 << 31) - 1, u64::MAX - 58] {
        check_arithmetic(&Prime::new(q).unwrap(), &[(2100, 1500)]);
    }
    check_arithmetic(&Ark::<ark_bn254::Fr>::new(), &[(3, 3), (150, 100)]);
    check_arithmetic(&Full::new(), &[(3, 3), (150, 100)]);
    check_arithmetic(&Mersenne::new(), &[(3, 3), (150, 100)]);
}

#[test]
fn long_products_agree_at_random_points() {
    for q in [12289, 65537, (1 << 31) - 1, 0xffff_ffff_0000_0001] {
        let (field, mut rng) = (Prime::new(q).unwrap(), seeded(2));
        let (a, b) = (random(&field, 70_000, &mut rng), random(&field, 9_001, &mut rng));
        let product = poly::mul(&field, &a, &b);
        for x in random(&field, 4, &mut rng) {
            let at = |a| poly::evaluate(&field, a, x);
            assert_eq!(at(&product), field.mul(at(&a), at(&b)));
        }
    }
}

fn check_roots<F: Field>(field: &F) {
    let mut rng = seeded(3);
    let squares = |x| {
        let roots = poly::roots(field, &[field.neg(x), field.zero(), field.one()]).unwrap();
        assert!(roots.iter().all(|&root| field.mul(root, root) == x));
        roots.len()
    };
    let non_square = (2..50).map(|x| field.element(x)).find(|&x| squares(x) == 0);
    assert_eq!(non_square.is_none(), field.modulus_u64() == Some(2));
    let rootless =
        non_square.map_or(vec![field.one(); 3], |x| vec![field.neg(x), field.zero(), field.one()]);
    for count in [0, 1, 2, 9] {
        let mut roots = random(field, count, &mut rng);
        roots.extend([field.zero(), field.neg(field.one())].iter().take(count / 2));
        let repeated =
            roots.iter().enumerate().flat_map(|(i, root)| std::iter::repeat_n(root, 3 - i % 3));
        let split = repeated.fold(vec![field.one()], |a, &root| {
            schoolbook(field, &a, &[field.neg(root), field.one()])
        });
        roots.sort();
        roots.dedup();
        assert_eq!(poly::roots(field, &split).unwrap(), roots);
        assert_eq!(poly::roots(field, &schoolbook(field, &split, &rootless)).unwrap(), roots);
    }
}

#[test]
fn roots_are_found_once_each() {
    fields().for_each(|field| check_roots(&field));
    check_roots(&Ark::<ark_bn254::Fr>::new());
    check_roots(&Full::new());
    check_roots(&Mersenne::new());
}

fn check_point_set<F: Field>(field: &F, n: usize) {
    let mut rng = seeded(4);
    let points: Vec<_> = (0..n as u64).map(|i| field.neg(field.element(i))).collect();
    let set = PointSet::new(field, &points).unwrap();
    for length in [n / 3, n, 2 * n + 1] {
        let mut a = random(field, length, &mut rng);
        let values = set.evaluate(&a);
        for i in (0..n).rev().step_by(n / 50 + 1) {
            assert_eq!(
                values[i],
                poly::evaluate(field, &a, points[i]),
                "{length} at {n} over {field:?}"
            );
        }
        if length <= n {
            a.resize(n, field.zero());
            assert!(set.interpolate(&values).unwrap() == a);
        }
    }
    if let Some((&last, others)) = points.split_last() {
        let slope = others.iter().fold(field.one(), |all, &x| field.mul(all, field.sub(last, x)));
        assert_eq!(field.mul(set.weights()[n - 1], slope), field.one());
    }
}

#[test]
fn point_sets_evaluate_and_interpolate() {
    for field in fields() {
        for n in [0, 1, 2, 257, 600] {
            check_point_set(&field, n.min(field.modulus_f64() as usize));
        }
    }
    for (q, n) in
        [(12289, 12289), (65537, 9000), ((1 << 31) - 1, 6000), (0xffff_ffff_0000_0001, 2000)]
    {
        check_point_set(&Prime::new(q).unwrap(), n);
    }
    check_point_set(&Ark::<ark_bn254::Fr>::new(), 300);
}

/// About `n` points of each structure that has a method of its own, and of some that nearly do.
fn structures<F: Field>(field: &F, n: usize) -> Vec<Vec<F::Element>> {
    let mut rng = seeded(n as u64);
    let [first, step] = random(field, 2, &mut rng)[..] else { unreachable!() };
    let orbit = |first, ratio, step, count| -> Vec<F::Element> {
        let next = |&x: &F::Element| Some(field.add(field.mul(x, ratio), step));
        std::iter::successors(Some(first), next).take(count).collect()
    };
    let (zero, one) = (field.zero(), field.one());
    let mut sets = vec![
        random(field, n, &mut rng),
        orbit(first, one, step, n),
        orbit(first, step, zero, n),
        orbit(first, step, one, n),
        [orbit(first, one, step, n), vec![step]].concat(),
    ];
    let size = n.next_power_of_two();
    if let Some(root) = field.root_of_unity(size as u64) {
        let mut coset = orbit(first, root, zero, size);
        sets.extend([orbit(one, root, zero, size), coset.clone(), coset[..n].to_vec()]);
        coset.push(zero);
        coset.shuffle(&mut rng);
        sets.extend([coset[..n].to_vec(), [&coset[..n], &[step]].concat(), coset]);
    }
    for points in &mut sets {
        let mut seen = std::collections::HashSet::new();
        points.retain(|&x| seen.insert(x));
    }
    sets
}

fn check_structures<F: Field, K: KernelOf<F>>(field: &F, kernel: K, n: usize) {
    let (ring, mut rng) = (Ring::new(kernel.clone()), seeded(5));
    let (import, export) =
        (|a: &[_]| kernel.import_all(field, a), |a: &[_]| kernel.export_all(field, a));
    let dot = |a: &[F::Element], b: &[F::Element]| {
        a.iter().zip(b).fold(field.zero(), |sum, (&x, &y)| field.add(sum, field.mul(x, y)))
    };
    for (kind, points) in structures(field, n).into_iter().enumerate() {
        let (set, n) = (Multipoint::new(import(&points)), points.len());
        for length in [0, 1, n / 4, n / 2 + 1, n, n + 1] {
            let case = format!("{length} at {n} points of kind {kind} over {field:?}");
            let mut a = random(field, length, &mut rng);
            let values = export(&set.evaluate(&ring, &import(&a)));
            for i in (0..n).rev().step_by(n / 8 + 1) {
                assert_eq!(values[i], poly::evaluate(field, &a, points[i]), "{case}");
            }
            if length <= n {
                // Power sums are the transpose of evaluation.
                let weights = random(field, n, &mut rng);
                let sums = export(&set.power_sums(&ring, &import(&weights), length));
                assert_eq!(
                    (sums.len(), dot(&sums, &a)),
                    (length, dot(&weights, &values)),
                    "{case}"
                );
                a.resize(n, field.zero());
                assert!(export(&set.interpolate(&ring, &import(&values))) == a, "{case}");
            }
        }
    }
}

#[test]
fn every_structure_of_points_evaluates_sums_and_interpolates() {
    fn check<F: Field>(field: &F, lengths: &[usize]) {
        for &n in lengths {
            with_kernel!(F, field, |kernel| check_structures(field, kernel, n));
        }
    }
    fields().for_each(|field| check(&field, &[1, 3, 4, 65, 257]));
    for q in [12289, 32749, 65537, (1 << 31) - 1] {
        check(&Prime::new(q).unwrap(), &[1024, 1025, 3300]);
    }
    check(&Prime::new(0xffff_ffff_0000_0001).unwrap(), &[512, 900]);
    check(&Ark::<ark_bn254::Fr>::new(), &[16, 300]);
}

#[test]
fn windows_and_products_of_roots_match_the_schoolbook() {
    for q in [3, 12289, 65537, 0xffff_ffff_0000_0001] {
        let (field, mut rng) = (&Prime::new(q).unwrap(), seeded(6));
        for (first, second) in [(0, 5), (1, 1), (7, 40), (200, 129), (513, 1024)] {
            let (a, b) = (random(field, first, &mut rng), random(field, second, &mut rng));
            let product = [schoolbook(field, &a, &b), vec![0; 9]].concat();
            let vanishing = a.iter().fold(vec![1], |all, &x| schoolbook(field, &all, &[q - x, 1]));
            with_kernel!(Prime, field, |kernel| {
                let ring = Ring::new(kernel.clone());
                let (a, b) = (kernel.import_all(field, &a), kernel.import_all(field, &b));
                assert!(kernel.export_all(field, &ring.with_roots(&a)) == vanishing);
                let ends = [0, first / 2, first, second, first + second + 3];
                for window in ends.iter().flat_map(|&start| ends.map(|end| start..end.max(start))) {
                    let found = kernel.export_all(field, &ring.window(&a, &b, window.clone()));
                    assert!(found == product[window.clone()], "{window:?} of {first} by {second}");
                }
            });
        }
    }
}

#[test]
fn bad_arguments_name_their_cause() {
    let field = Prime::new(7).unwrap();
    let repeated = PointSet::new(&field, &[1, 2, 8]).unwrap_err();
    assert_eq!(repeated.to_string(), "points 1 and 3 are both 1; points must be distinct");
    let set = PointSet::new(&field, &[1, 2]).unwrap();
    assert_eq!(set.interpolate(&[1]).unwrap_err().to_string(), "expected 2 values, found 1");
    assert_eq!(poly::roots(&field, &[0, 7]), Err(Error::ZeroPolynomial));
    assert_eq!(poly::div_rem(&field, &[1], &[]), Err(Error::ZeroPolynomial));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn arbitrary_arguments_get_right_answers(
        q in proptest::sample::select(PRIMES.to_vec()),
        a in vec(prop_oneof![0..3_u64, any::<u64>()], 0..12),
        b in vec(prop_oneof![0..3_u64, any::<u64>()], 0..12),
    ) {
        let field = Prime::new(q).unwrap();
        prop_assert_eq!(poly::mul(&field, &a, &b), trimmed(&field, schoolbook(&field, &a, &b)));
        if let Ok((quotient, rest)) = poly::div_rem(&field, &a, &b) {
            let at = |a| poly::evaluate(&field, a, 12345);
            prop_assert_eq!(at(&a), field.add(field.mul(at(&quotient), at(&b)), at(&rest)));
        }
        if let Ok(roots) = poly::roots(&field, &a) {
            let vanishes = |x: &u64| poly::evaluate(&field, &a, *x) == 0;
            prop_assert!(roots.iter().all(vanishes));
            prop_assert!((0..q.min(300)).filter(vanishes).all(|x| roots.contains(&x)));
        }
        if let Ok(set) = PointSet::new(&field, &a) {
            let values: Vec<_> = a.iter().map(|&x| poly::evaluate(&field, &b, x)).collect();
            prop_assert_eq!(set.evaluate(&b), values.clone());
            prop_assert_eq!(set.evaluate(&set.interpolate(&values).unwrap()), values);
        }
    }
}
