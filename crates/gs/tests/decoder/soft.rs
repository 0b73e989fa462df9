//! Soft decoding and the caller's own multiplicities, against brute force.

use lpdec_gs::{Algorithm, Decoder, Error, Field, Metric};
use proptest::prelude::*;
use rand::RngExt;

use crate::common::{code, codebook, random_message, rng, seeded, small_code, sorted};

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_soft_list_holds_what_its_tolerance_says(seed: u64) {
        let rng = &mut rng(seed);
        let code = small_code(rng);
        let (q, n) = (code.field().modulus_u64().unwrap() as usize, code.length());
        let mut weights = vec![vec![0.0; q]; n];
        let (density, unit) = (rng.random_range(0.0..1.0), [1.0, 1e-200, 1e200][rng.random_range(0..3)]);
        weights.iter_mut().flatten().for_each(|w| *w = f64::from(rng.random_bool(density)) * rng.random_range(0.0..0.3));
        for _ in 0..rng.random_range(1..4) {
            let codeword = code.encode(&random_message(&code, rng)).unwrap();
            weights.iter_mut().zip(codeword).for_each(|(row, c)| row[c as usize] += rng.random_range(0.0..1.0));
        }
        let norm = (weights.iter().flatten().map(|w| w * w).sum::<f64>() * n as f64).sqrt();
        let excess = |c: &[u64]| weights.iter().zip(c).map(|(row, &c)| row[c as usize]).sum::<f64>() / norm - code.adjusted_rate().sqrt();
        let all: Vec<_> = codebook(&code).into_iter().map(|(message, c)| (excess(&c), message)).collect();
        let above = |tolerance: f64| all.iter().filter(|(e, _)| *e >= tolerance - 1e-12).map(|(_, m)| m.clone()).collect::<Vec<_>>();
        // The last codeword that is above a random tolerance lies exactly on the one used.
        let floor = rng.random_range(0.001..0.3);
        let tolerance = all.iter().map(|&(e, _)| e).filter(|&e| e >= floor).reduce(f64::min).unwrap_or(floor);

        let scaled: Vec<Vec<f64>> = weights.iter().map(|row| row.iter().map(|w| w * unit).collect()).collect();
        let by_sets = Decoder::builder(&code).algorithm(Algorithm::InformationSets).build().unwrap();
        if let Ok(outcome) = by_sets.decode_soft_dense(&scaled, tolerance) {
            prop_assert_eq!(sorted(outcome.list()), above(tolerance));
        }
        let decoder = Decoder::builder(&code).max_work(1e5).best_effort(true).build().unwrap();
        let outcome = decoder.decode_soft_dense(&scaled, tolerance).unwrap();
        let (found, certified) = (sorted(outcome.list()), outcome.tolerance().unwrap());
        prop_assert_eq!(outcome.is_complete(), certified == tolerance);
        prop_assert!(above(certified).iter().all(|message| found.contains(message)));
        prop_assert!(found.iter().all(|message| above(tolerance).contains(message)));
    }

    #[test]
    fn own_multiplicities_list_the_scores_above_the_degree(seed: u64) {
        let rng = &mut rng(seed);
        let code = small_code(rng);
        let mut rows = vec![std::collections::BTreeMap::new(); code.length()];
        for _ in 0..rng.random_range(0..4) {
            let codeword = code.encode(&random_message(&code, rng)).unwrap();
            rows.iter_mut().zip(codeword).for_each(|(row, c)| _ = row.insert(c, rng.random_range(0..4_u32)));
        }
        let constraints: u32 = rows.iter().flat_map(|row| row.values()).map(|m| m * (m + 1) / 2).sum();
        let slope = code.dimension() as u32 - 1;
        let monomials = |degree: u32| (0..=constraints).map(|j| (degree + 1).saturating_sub(j * slope)).sum::<u32>();
        let degree = (0..).find(|&degree| monomials(degree) > constraints).unwrap();
        let score = |c: &[u64]| rows.iter().zip(c).filter_map(|(row, c)| row.get(c)).sum::<u32>();
        let expected: Vec<_> = codebook(&code).into_iter().filter(|(_, c)| score(c) > degree).map(|(m, _)| m).collect();

        let pairs: Vec<Vec<_>> = rows.iter().map(|row| row.clone().into_iter().collect()).collect();
        let outcome = Decoder::new(&code, Metric::LEE).decode_multiplicities(&pairs).unwrap();
        prop_assert_eq!(sorted(outcome.list()), expected);
        prop_assert!(outcome.list().iter().all(|entry| entry.score() == Some(score(entry.codeword()).into())));
    }
}

#[test]
fn bad_weights_are_named() {
    let decoder = Decoder::new(&code(7, 3, 2), Metric::LEE);
    let says = |row: Vec<(u64, f64)>, tolerance: f64, text: &str| {
        let error = decoder.decode_soft(&[vec![], row, vec![]], tolerance).unwrap_err();
        assert!(error.to_string().contains(text), "{error}");
    };
    says(vec![(1, -1.0)], 0.1, "coordinate 2: the symbol 1 has the weight -1.0");
    says(vec![(1, f64::NAN)], 0.1, "NaN");
    says(vec![(1, 1.0), (8, 1.0)], 0.1, "the symbol 1 is given twice");
    says(vec![(1, 0.0)], 0.1, "the largest weight");
    says(vec![(1, 1.0)], 0.0, "the tolerance");
    assert!(
        decoder
            .decode_soft_dense(&vec![vec![1.0; 6]; 3], 0.1)
            .unwrap_err()
            .to_string()
            .contains("q = 7")
    );
    assert!(matches!(
        decoder.decode_multiplicities(&vec![vec![(0, u32::MAX)]; 3]),
        Err(Error::WorkLimit { .. })
    ));
}

#[test]
fn a_tolerance_out_of_reach_is_refused_with_one_that_works() {
    let decoder = Decoder::builder(&code(17, 16, 3)).max_work(1e5).build().unwrap();
    let weights: Vec<_> = (0..16).map(|i| vec![(i, 1.0), (i + 1, 0.7), (i + 5, 0.3)]).collect();
    let Err(Error::ToleranceOutOfReach { reachable: Some(reachable), .. }) =
        decoder.decode_soft(&weights, 1e-6)
    else {
        panic!("a tolerance of 1e-6 fits no small limit");
    };
    assert!(reachable < 0.1 && decoder.decode_soft(&weights, reachable).unwrap().is_complete());
}
