//! One suite of field laws, against big integers, run on every kind of field.

use ark_ff::fields::{Fp64, MontBackend, MontConfig};
use lpdec_field::{Ark, BigUint, Error, Field, Prime, Simd, matrix};

use crate::{Full, Mersenne, PRIMES, random, seeded};

ark_ff::define_field!(modulus = "4294967291", generator = "2", name = NearTwoToThe32,);
ark_ff::define_field!(modulus = "257", generator = "3", name = Fermat,);
ark_ff::define_field!(modulus = "17", generator = "3", name = Tiny,);
ark_ff::define_field!(modulus = "12289", generator = "11", name = Short,);
ark_ff::define_field!(modulus = "3221225473", generator = "5", name = Long,);

#[derive(MontConfig)]
#[modulus = "18446744069414584321"]
#[generator = "7"]
struct GoldilocksConfig;

fn check_laws<F: Field>(field: &F) {
    let q = field.modulus();
    let mut elements = random(field, 20, &mut seeded(1));
    elements.extend([0, 1, -1, 2, -2].map(|x| field.element_signed(x)));
    let big = |a| field.to_big(a);
    for &a in &elements {
        assert_eq!(field.element_big(&(big(a) + &q * 5_u8)), a);
        assert_eq!(big(field.pow(a, 77)), big(a).modpow(&77_u8.into(), &q));
        assert_eq!(field.inv(a).map(big), big(a).modinv(&q));
        assert_eq!(field.reduce(a), a);
        assert_eq!(field.lift(a) < 0.0, big(a) * 2_u8 >= q);
        for &b in &elements {
            assert_eq!(big(field.add(a, b)), (big(a) + big(b)) % &q);
            assert_eq!(big(field.sub(a, b)), (big(a) + &q - big(b)) % &q);
            assert_eq!(big(field.mul(a, b)), big(a) * big(b) % &q);
            assert_eq!(field.compare(a, b), big(a).cmp(&big(b)));
        }
    }
    let squares: BigUint = elements.iter().map(|&a| big(a) * big(a)).sum();
    let product = matrix::product(field, &elements, &elements, [1, elements.len(), 1]).unwrap();
    assert_eq!(big(product[0]), squares % &q);
}

#[test]
fn run_time_primes_obey_the_laws() {
    PRIMES.iter().for_each(|&q| check_laws(&Prime::new(q).unwrap()));
}

#[test]
fn ark_fields_obey_the_laws() {
    check_laws(&Ark::<NearTwoToThe32>::new());
    check_laws(&Ark::<Fermat>::new());
    check_laws(&Ark::<Tiny>::new());
    check_laws(&Ark::<Short>::new());
    check_laws(&Ark::<Long>::new());
    check_laws(&Ark::<Fp64<MontBackend<GoldilocksConfig, 1>>>::new());
    check_laws(&Ark::<ark_bn254::Fr>::new());
    check_laws(&Full::new());
    check_laws(&Mersenne::new());
}

#[test]
fn small_ark_elements_equal_those_that_users_make() {
    let field = Ark::<Fermat>::new();
    for value in 0..257 {
        assert_eq!(field.to_u64(Fermat::from(value)), Some(value));
        assert!(field.add(field.element(value + 256), field.one()) == Fermat::from(value));
    }
}

#[test]
fn a_composite_modulus_is_refused() {
    for modulus in [0, 1, 4, 561, 3215031751, u64::MAX] {
        let error = Prime::new(modulus).unwrap_err();
        assert!(matches!(error, Error::NotPrime { .. }));
        assert_eq!(error.to_string(), format!("the modulus {modulus} is not prime"));
    }
}

#[test]
fn unreduced_arguments_are_taken_mod_q() {
    for q in PRIMES {
        let (field, top) = (Prime::new(q).unwrap(), u64::MAX);
        let square = (u128::from(top) * u128::from(top) % u128::from(q)) as u64;
        assert_eq!(field.mul(top, top), square);
        assert_eq!(field.sub(top, top % q), 0);
        assert_eq!(matrix::product(&field, &[top], &[top], [1, 1, 1]).unwrap(), [square]);
    }
}

#[test]
fn lifts_are_centred() {
    let lifts = |q| (0..q).map(|a| Prime::new(q).unwrap().lift(a)).collect::<Vec<_>>();
    assert_eq!(lifts(2), [0.0, -1.0]);
    assert_eq!(lifts(5), [0.0, 1.0, 2.0, -2.0, -1.0]);
    let wide = Ark::<ark_bn254::Fr>::new();
    assert_eq!(wide.lift(wide.element_signed(-3)), -3.0);
}

#[test]
fn roots_of_unity_come_from_the_least_generator() {
    let field = Prime::new(41).unwrap();
    assert_eq!(
        [40, 8, 1, 3, 0].map(|n| field.root_of_unity(n)),
        [Some(6), Some(27), Some(1), None, None]
    );
    assert_eq!(Prime::new(2).unwrap().root_of_unity(1), Some(1));
}

#[test]
fn instruction_sets_parse_and_cap() {
    for simd in Simd::available() {
        assert_eq!(simd.to_string().parse(), Ok(simd));
        assert_eq!(Prime::new(7).unwrap().with_simd(simd).simd(), simd);
    }
    let caps = ["portable", "neon", "avx2", "avx512"].map(|name| name.parse::<Simd>().unwrap());
    assert!(caps.is_sorted_by(|a, b| a < b));
    for cap in caps {
        let best = Simd::available().into_iter().filter(|&simd| simd <= cap).max();
        assert_eq!(Some(Prime::new(7).unwrap().with_simd(cap).simd()), best);
    }
    assert!("sse".parse::<Simd>().unwrap_err().to_string().contains("'sse'"));
}

#[test]
fn a_matrix_of_the_wrong_shape_is_refused() {
    let field = Prime::new(7).unwrap();
    for shape in [[2, 2, 1], [1, 2, 2], [usize::MAX, 2, 1], [1, 0, 1]] {
        assert!(matches!(
            matrix::product(&field, &[1, 2], &[3, 4], shape),
            Err(Error::Length { .. })
        ));
    }
    assert!(matrix::product(&field, &[], &[], [usize::MAX, 0, usize::MAX]).is_err());
    assert_eq!(matrix::product(&field, &[], &[3, 4], [0, 2, 1]), Ok(vec![]));
}
