//! The corners where list decoders tend to go wrong.

use lpdec_gs::{Algorithm, Decoder, Error, Metric, Prime, Received, Target};

use crate::common::{code, code_from_zero, exact, messages};

fn list(code: &lpdec_gs::Code<Prime>, metric: Metric, word: &[u64], radius: f64) -> Vec<Vec<u64>> {
    let outcome = Decoder::new(code, metric).decode(&exact(word), Target::Radius(radius)).unwrap();
    assert!(outcome.is_complete());
    messages(&outcome)
}

#[test]
fn dimension_one() {
    assert_eq!(list(&code(7, 5, 1), Metric::LEE, &[6, 0, 0, 1, 0], 2.0), [[0]]);
    assert_eq!(list(&code(7, 5, 1), Metric::LEE, &[6, 0, 0, 1, 0], 1e300).len(), 7);
    let wide = code(u64::MAX - 58, 4, 1);
    assert_eq!(list(&wide, Metric::INFINITY, &[0, 1000, 3, 4], 501.0), [[500], [499], [501]]);
}

#[test]
fn zero_as_a_point_with_n_equal_to_q_and_the_root_zero() {
    assert_eq!(
        list(&code_from_zero(5, 5, 2), Metric::HAMMING, &[0, 0, 0, 3, 4], 2.0),
        [[0, 0], [0, 1]]
    );
}

#[test]
fn a_word_beyond_the_radius_is_not_decoded() {
    let (code, word) = (code_from_zero(13, 10, 3), [7, 8, 2, 2, 6, 1, 2, 9, 6, 10]);
    assert!(list(&code, Metric::HAMMING, &word, 4.0).is_empty());
    assert_eq!(list(&code, Metric::HAMMING, &word, 5.0), [[6, 6, 9], [7, 6, 9]]);
}

#[test]
fn dimension_equal_to_the_length() {
    let code = code(7, 4, 4);
    let decoder = Decoder::new(&code, Metric::EUCLIDEAN);
    let word = decoder.receive(&[1.1, 5.8, 0.0, 3.25]).unwrap();
    for target in [Target::Nearest, Target::Radius(0.7)] {
        let outcome = decoder.decode(&word, target).unwrap();
        assert!(outcome.is_complete());
        assert_eq!(messages(&outcome), [code.message(&[1, 6, 0, 3]).unwrap()]);
    }
}

#[test]
fn the_zero_message_and_a_zero_top_coefficient_keep_k_coefficients_under_twists() {
    let code = code(17, 16, 4).with_point_twists().unwrap();
    for message in [[0, 0, 0, 0], [3, 5, 0, 0], [0, 0, 0, 1]] {
        let mut word = code.encode(&message).unwrap();
        word[2] += 1;
        assert_eq!(list(&code, Metric::LEE, &word, 4.0), [message]);
    }
}

#[test]
fn multiplicities_above_q_and_a_root_of_multiplicity_q() {
    for (q, multiplicity) in [(2, 2), (2, 5), (3, 3), (3, 7), (5, 5)] {
        let code = code_from_zero(q, q, 2);
        let rows: Vec<_> =
            code.encode(&[1, 1]).unwrap().iter().map(|&c| vec![(c, multiplicity)]).collect();
        let outcome = Decoder::new(&code, Metric::LEE).decode_multiplicities(&rows).unwrap();
        assert_eq!(messages(&outcome), [[1, 1]]);
    }
}

#[test]
fn exactly_n_minus_k_erasures_decode_and_one_more_is_refused() {
    let mut word = vec![Received::erased(); 4];
    word.extend(exact(&[2, 4]));
    for algorithm in [Algorithm::GuruswamiSudan, Algorithm::Exhaustive] {
        for metric in [Metric::EUCLIDEAN, Metric::LEE, Metric::HAMMING, Metric::INFINITY] {
            let decoder = Decoder::builder(&code_from_zero(7, 6, 2))
                .metric(metric)
                .algorithm(algorithm)
                .build()
                .unwrap();
            for target in [Target::Nearest, Target::Radius(0.0), Target::Radius(0.9)] {
                let outcome = decoder.decode(&word, target).unwrap();
                assert!(outcome.is_complete());
                assert_eq!(messages(&outcome), [[1, 2]]);
            }
            let fewer = [&word[..5], &[Received::erased()]].concat();
            let error = decoder.decode(&fewer, Target::Nearest).unwrap_err();
            assert!(
                matches!(error, Error::TooManyErasures { erasures: 5, redundancy: 4, .. }),
                "{error}"
            );
        }
    }
}

#[test]
fn real_values_wrap_exactly() {
    let field = Prime::new(17).unwrap();
    let parts = |value: f64| {
        Received::from_real(&field, value).map(|y| (y.symbol().unwrap(), y.offset())).unwrap()
    };
    assert_eq!(parts(-0.25), (0, -0.25));
    assert_eq!(parts(16.5), (0, -0.5));
    assert_eq!(parts(-0.5), (0, -0.5));
    assert_eq!(parts(-35.0), (16, 0.0));
    // 2^8 = 1 mod 17.
    assert_eq!(parts(3.0 * 2_f64.powi(800)), (3, 0.0));
    assert_eq!(parts(-(2_f64.powi(63))), (8, 0.0));
}

#[test]
fn an_error_vector_is_lifted_and_skips_erasures() {
    let decoder = Decoder::new(&code(7, 5, 1), Metric::LEE);
    let mut word = decoder.receive(&[6.25, 0.0, 0.0, 1.0, 3.5]).unwrap();
    word[1] = Received::erased();
    let outcome = decoder.decode(&word, Target::Nearest).unwrap();
    assert_eq!(
        decoder.errors(&word, &outcome.list()[0]),
        [Some(-0.75), None, Some(0.0), Some(1.0), Some(-3.5)]
    );
}
