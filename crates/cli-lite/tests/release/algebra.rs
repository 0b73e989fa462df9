//! `lpdec-field` and `lpdec-grs`.

use std::cmp::Ordering;

use lpdec_field::{BigUint, Field, PointSet, Prime, Simd, matrix, poly};
use lpdec_grs::{
    Code, Correction, MAX_ENUMERATED_SYMBOLS, MAX_LENGTH, Norm, RothSiegel, unique_rate,
};

use crate::assert_near;

fn f17() -> Prime {
    Prime::new(17).unwrap()
}

/// A function of the user's that is generic over the field.
fn half<F: Field>(field: &F) -> Option<F::Element> {
    field.inv(field.add(field.one(), field.one()))
}

#[test]
fn field_arithmetic() {
    let f = f17();
    assert_eq!((f.modulus(), f.modulus_u64(), f.modulus_f64()), (17_u8.into(), Some(17), 17.0));
    assert_eq!(
        [f.element(20), f.element_signed(-1), f.element_big(&BigUint::from(36_u8))],
        [3, 16, 2]
    );
    assert_eq!([f.sub(3, 5), f.neg(4), f.mul(5, 7), f.pow(2, 5), f.reduce(18)], [15, 13, 1, 15, 1]);
    assert_eq!((half(&f), f.inv(f.zero())), (Some(9), None));
    assert_eq!((f.to_u64(5), f.to_big(5), f.lift(16)), (Some(5), 5_u8.into(), -1.0));
    assert_eq!(
        (f.compare(3, 16), f.root_of_unity(4), f.root_of_unity(5)),
        (Ordering::Less, Some(13), None)
    );
    assert!(matches!(Prime::new(15), Err(lpdec_field::Error::NotPrime { modulus: 15, .. })));
}

#[test]
fn instruction_sets() {
    assert!(Simd::available().contains(&Simd::detect()));
    assert_eq!(f17().with_simd(Simd::Portable).simd(), Simd::Portable);
    for (simd, name) in
        [(Simd::Portable, "portable"), (Simd::Avx2, "avx2"), (Simd::Avx512, "avx512")]
    {
        assert_eq!((name.parse(), simd.to_string().as_str()), (Ok(simd), name));
    }
}

#[test]
fn polynomials_and_matrices() {
    let f = f17();
    let product: Vec<u64> = poly::mul(&f, &[1, 1], &[2, 1]);
    assert_eq!((&product[..], poly::evaluate(&f, &product, 2)), (&[2, 3, 1][..], 12));
    assert_eq!(poly::div_rem(&f, &[3, 3, 1], &[1, 1]), Ok((vec![2, 1], vec![1])));
    assert_eq!(poly::roots(&f, &product), Ok(vec![15, 16]));
    let set: PointSet<Prime> = PointSet::new(&f, &[0, 1, 2]).unwrap();
    assert_eq!((set.points(), set.weights()), (&[0, 1, 2][..], vec![9, 16, 9]));
    assert_eq!(set.evaluate(&product), [2, 6, 12]);
    assert_eq!(set.interpolate(&[2, 6, 12]), Ok(product));
    assert_eq!(matrix::product(&f, &[1, 2, 3, 4, 5, 6], &[7, 8, 9], [2, 3, 1]), Ok(vec![16, 3]));
    assert!(matches!(PointSet::new(&f, &[1, 1]), Err(lpdec_field::Error::RepeatedPoint { .. })));
}

#[test]
fn codes() {
    let code: Code<Prime> = Code::new(f17(), 8, 2).unwrap();
    assert_eq!((code.length(), code.dimension(), code.adjusted_rate()), (8, 2, 0.125));
    assert_eq!((code.field(), code.points()), (&f17(), &[1, 2, 3, 4, 5, 6, 7, 8][..]));
    assert!(code.contains_all_ones() && code.point_set().points() == code.points());
    let code = code.with_point_twists().unwrap();
    assert_eq!(code.encode(&[5, 2]), Ok(vec![7, 1, 16, 1, 7, 0, 14, 15]));
    assert_eq!(code.message(&[7, 1, 16, 1, 7, 0, 14, 15]), Ok(vec![5, 2]));
    assert!(matches!(code.message(&[1; 8]), Err(lpdec_grs::Error::NotCodeword)));
    let code = Code::on_points(f17(), &[0, 3], 1).unwrap().with_twists(&[2, 1]).unwrap();
    assert_eq!((code.twists(), code.inverse_twists()), (&[2, 1][..], &[9, 1][..]));
    assert_eq!(Code::on_roots_of_unity(f17(), 4, 2).unwrap().points(), [1, 13, 16, 4]);
    assert!(matches!(
        Code::new(f17(), 4, 5),
        Err(lpdec_grs::Error::Dimension { dimension: 5, length: 4, .. })
    ));
    const { assert!(MAX_LENGTH >= 1 << 20 && MAX_ENUMERATED_SYMBOLS >= 1 << 28) };
}

#[test]
fn distances_and_roth_siegel() {
    let code = Code::new(f17(), 8, 2).unwrap();
    assert_eq!(code.min_distance_bound(Norm::Hamming), Some(7.0));
    assert_eq!(code.unique_radius(Norm::Hamming), Some(3.5));
    assert!(
        code.is_unique_within(Norm::Hamming, 3.0, 0, 0)
            && !code.is_unique_within(Norm::Hamming, 3.0, 1, 0)
    );
    assert_eq!((code.min_distance(Norm::LEE), Norm::EUCLIDEAN), (Ok(8.0), Norm::Lp(2.0)));
    assert_near(unique_rate(Norm::EUCLIDEAN, 0.5).unwrap(), 0.277_350_1);

    let code = code.with_roth_siegel_twists();
    let (decoder, sent) = (RothSiegel::new(&code).unwrap(), code.encode(&[5, 2]).unwrap());
    let mut word = sent.clone();
    word[3] = (word[3] + 5) % 17;
    let found: Correction<u64> = decoder.decode(&word).unwrap().unwrap();
    assert_eq!((found.message(), found.codeword()), (&[5, 2][..], &sent[..]));
    assert_eq!((found.distance(), decoder.radius()), (5, 5));
}
