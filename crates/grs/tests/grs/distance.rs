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
fn roth_and_siegels_bound_holds_by_enumeration() {
    let (rng, mut tight) = (&mut rng(1), 0);
    for q in [2_u64, 3, 5, 7, 11, 13, 17, 19] {
        for n in 1..q as usize {
            for k in (1..n).take(20_000_u64.ilog(q) as usize) {
                let code = on_random_points(q, n, k, rng).with_roth_siegel_twists();
                let scaled: Vec<u64> = code.twists().iter().map(|t| t * (q / 2)).collect();
                let code = code.with_twists(&scaled).unwrap();
                let bound = code.min_distance_bound(Norm::LEE).unwrap();
                let exact = code.min_distance(Norm::LEE).unwrap();
                assert!((2.0 * (n - k) as f64..=exact).contains(&bound), "({q}, {n}, {k})");
                tight += usize::from(bound == exact);
            }
        }
    }
    assert!(tight > 10, "{tight}");
}

#[test]
fn roth_and_siegels_bound_needs_every_coordinate_and_no_zero_point() {
    let code = |n, k| Code::new(prime(17), n, k).unwrap().with_roth_siegel_twists();
    assert_eq!(code(12, 8).unique_radius(Norm::LEE), Some(4.0));
    let unique = |radius, erasures, outliers| {
        code(12, 8).is_unique_within(Norm::LEE, radius, erasures, outliers)
    };
    assert!(unique(3.9, 0, 0) && !unique(4.0, 0, 0) && !unique(1.0, 1, 0) && !unique(1.0, 0, 1));
    // With the point 0, the word of all ones is a codeword, of norm 17.
    assert_eq!(code(17, 2).min_distance_bound(Norm::LEE), None);
    // At n = q − 1 both bounds apply.
    assert_eq!(code(16, 8).min_distance_bound(Norm::LEE), Some(16.0));
    assert_eq!(code(16, 1).min_distance_bound(Norm::LEE), Some(72.0));
    assert_eq!(code(16, 8).punctured_distance_bound(Norm::LEE, 1), Some(6.0));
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
