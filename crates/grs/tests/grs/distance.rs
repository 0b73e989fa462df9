use lpdec_grs::{Code, Error, Norm, unique_rate};
use proptest::prelude::*;

use crate::{codewords, lee, on_random_points, prime, rng, seeded};

#[test]
fn the_bounds_need_twists_proportional_to_the_points() {
    let plain = Code::new(prime(7), 4, 2).unwrap();
    assert_eq!(plain.min_distance_bound(Norm::LEE), None);
    assert_eq!(plain.unique_radius(Norm::Hamming), Some(1.5));
    let scaled = plain.with_twists(&[3, 6, 2, 5]).unwrap();
    assert_eq!(scaled.min_distance_bound(Norm::LEE), Some(21.0 / 8.0));
    assert_eq!(scaled.min_distance_bound(Norm::EUCLIDEAN), Some((105.0_f64 / 48.0).sqrt()));
    assert_eq!(scaled.min_distance_bound(Norm::Lp(1.5)), None);
    assert_eq!(Code::on_points(prime(7), &[0], 1).unwrap().min_distance_bound(Norm::LEE), None);
}

#[test]
fn uniqueness_is_strict_and_counts_ignored_coordinates() {
    let code = Code::new(prime(11), 9, 2).unwrap();
    let unique = |radius, erasures, outliers| {
        code.is_unique_within(Norm::Hamming, radius, erasures, outliers)
    };
    assert!(unique(3.0, 0, 0) && unique(3.0, 1, 0) && unique(2.0, 1, 1));
    assert!(!unique(4.0, 0, 0) && !unique(3.0, 2, 0) && !unique(3.0, 0, 1) && !unique(0.0, 8, 0));
}

#[test]
fn unique_rates_invert_the_bounds_of_long_codes() {
    let code = Code::new(prime(10007), 2000, 250).unwrap().with_point_twists().unwrap();
    for (norm, unit) in
        [(Norm::LEE, 2000.0), (Norm::EUCLIDEAN, 2000_f64.sqrt()), (Norm::Hamming, 2000.0)]
    {
        let rate = unique_rate(norm, code.unique_radius(norm).unwrap() / unit).unwrap();
        assert!((0.124..0.125).contains(&rate), "{norm:?}: {rate}");
    }
    assert!((unique_rate(Norm::LEE, 1e12).unwrap() * 8e12 - 1.0).abs() < 1e-12);
    assert!(matches!(unique_rate(Norm::Lp(3.0), 1.0), Err(Error::NoBound { .. })));
    assert!(matches!(unique_rate(Norm::LEE, -1.0), Err(Error::Delta { .. })));
}

#[test]
fn enumeration_has_limits() {
    let code = Code::new(prime(257), 256, 32).unwrap();
    assert_eq!(code.min_distance(Norm::LEE), Err(Error::TooLargeToEnumerate));
    assert_eq!(code.min_distance(Norm::Hamming), Ok(225.0));
    assert!(matches!(code.min_distance(Norm::Lp(0.0)), Err(Error::Exponent { .. })));
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_bounds_are_below_the_enumerated_distance(
        q in prop::sample::select(vec![2_u64, 3, 5, 7, 11, 13, 17]), n in 1..17_usize, k in 1..4_usize, seed: u64,
    ) {
        let n = n.min(q as usize - 1);
        let code = on_random_points(q, n, k.min(n), &mut rng(seed)).with_point_twists().unwrap();
        let words = codewords(&code, q);
        let least = |size: &dyn Fn(&Vec<u64>) -> f64| words[1..].iter().map(size).fold(f64::MAX, f64::min);
        for p in [0.5, 1.0, 2.0, 3.0] {
            let slow = least(&|w| w.iter().map(|&c| (lee(q, c, 0) as f64).powf(p)).sum::<f64>().powf(1.0 / p));
            prop_assert!((code.min_distance(Norm::Lp(p)).unwrap() / slow - 1.0).abs() < 1e-12);
        }
        let widest = least(&|w| w.iter().map(|&c| lee(q, c, 0)).max().unwrap() as f64);
        prop_assert_eq!(code.min_distance(Norm::Lp(f64::INFINITY)).unwrap(), widest);
        let sparsest = least(&|w| w.iter().filter(|&&c| c != 0).count() as f64);
        prop_assert_eq!(code.min_distance(Norm::Hamming).unwrap(), sparsest);
        for norm in [Norm::LEE, Norm::EUCLIDEAN, Norm::Hamming] {
            prop_assert!(code.min_distance_bound(norm).unwrap() <= code.min_distance(norm).unwrap() + 1e-12);
        }
    }
}
