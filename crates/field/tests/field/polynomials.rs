//! The public polynomial functions and point sets, at sizes on both sides of their cut-offs.

use lpdec_field::{Ark, Error, Field, PointSet, Prime, poly};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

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
