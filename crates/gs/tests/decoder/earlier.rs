//! The decoders that the paper compares itself with.

use lpdec_gs::{Algorithm, Decoder, Error, Metric, Prime, Received, Rule, Target};
use lpdec_weights::{random_integer_error, rates};

use crate::common::{add_errors, code, exact, messages, plant, random_message, rng};

fn roth_siegel(q: u64, n: usize, k: usize) -> lpdec_gs::Builder<Prime> {
    Decoder::builder(&code(q, n, k).with_roth_siegel_twists())
        .metric(Metric::LEE)
        .algorithm(Algorithm::RothSiegel)
}

#[test]
fn mook_peikert_decodes_at_80_percent_of_its_limit() {
    for k in [16, 64, 110] {
        let code = code(127, 126, k);
        let delta = 0.8 * rates::mook_peikert_delta(code.adjusted_rate()).unwrap();
        let (message, word) = plant(&code, Metric::EUCLIDEAN, delta, &mut rng(k as u64));
        let decoder = Decoder::builder(&code).rule(Rule::MookPeikert).build().unwrap();
        assert!(messages(&decoder.decode(&word, Target::Delta(delta)).unwrap()).contains(&message));
    }
}

#[test]
fn wu_kuijper_udaya_decodes_at_80_percent_of_its_limit() {
    for k in [8, 16, 64] {
        let (code, rng) = (code(127, 126, k), &mut rng(k as u64));
        let radius =
            (0.8 * 126.0 * rates::wu_kuijper_udaya_delta(127.0, code.adjusted_rate()).unwrap())
                .ceil();
        let message = random_message(&code, rng);
        let errors = random_integer_error(Metric::LEE, 127.0, 126, radius, rng).unwrap();
        let word = add_errors(code.field(), &code.encode(&message).unwrap(), &errors);
        let decoder =
            Decoder::builder(&code).metric(Metric::LEE).rule(Rule::WuKuijperUdaya).build().unwrap();
        assert!(
            messages(&decoder.decode(&word, Target::Radius(radius)).unwrap()).contains(&message)
        );
    }
}

#[test]
fn roth_siegel_corrects_the_lee_weight_n_minus_k_minus_1() {
    let (n, rng) = (20, &mut rng(7));
    for k in 2..n {
        let (decoder, weight) = (roth_siegel(41, n, k).build().unwrap(), n - k - 1);
        let one_sign: Vec<f64> = (0..n).map(|i| -f64::from(i < weight)).collect();
        let heaped: Vec<f64> = (0..n).map(|i| if i == k { weight as f64 } else { 0.0 }).collect();
        for errors in [
            one_sign,
            heaped,
            random_integer_error(Metric::LEE, 41.0, n, weight as f64, rng).unwrap(),
        ] {
            let message = random_message(decoder.code(), rng);
            let word = add_errors(
                decoder.code().field(),
                &decoder.code().encode(&message).unwrap(),
                &errors,
            );
            for target in [Target::Nearest, Target::Radius(weight as f64 + 0.9)] {
                let outcome = decoder.decode(&word, target).unwrap();
                assert!(outcome.is_complete() && outcome.is_unique());
                assert_eq!(messages(&outcome), [&message[..]]);
                assert_eq!(outcome.list()[0].distance(), Some(weight as f64));
            }
        }
    }
}

#[test]
fn each_refuses_what_it_does_not_cover() {
    let says = |error: Error, text: &str| assert!(error.to_string().contains(text), "{error}");
    says(roth_siegel(17, 8, 2).metric(Metric::EUCLIDEAN).build().unwrap_err(), "Lee metric");
    says(roth_siegel(17, 8, 2).outliers(1).build().unwrap_err(), "outliers");
    let plain = || Decoder::builder(&code(17, 8, 2)).metric(Metric::LEE);
    says(plain().algorithm(Algorithm::RothSiegel).build().unwrap_err(), "twists");
    says(
        plain().rule(Rule::MookPeikert).build().unwrap().check(Target::Nearest).unwrap_err(),
        "Euclidean",
    );

    let decoder = roth_siegel(17, 8, 2).build().unwrap();
    let with = |value| [vec![value], exact(&[0; 7])].concat();
    says(decoder.decode(&with(Received::erased()), Target::Nearest).unwrap_err(), "erasures");
    for decoder in [&decoder, &plain().rule(Rule::WuKuijperUdaya).build().unwrap()] {
        says(
            decoder.decode(&with(Received::new(0, 0.25)), Target::Nearest).unwrap_err(),
            "only integers",
        );
    }
    let error = decoder.decode(&exact(&[0; 8]), Target::Radius(6.0)).unwrap_err();
    assert_eq!(error.reachable_radius(), Some(5.0));
    says(error, "the gs algorithm would reach it");
    let effort = roth_siegel(17, 8, 2).best_effort(true).build().unwrap();
    let outcome = effort.decode(&exact(&[0; 8]), Target::Radius(6.0)).unwrap();
    assert_eq!(
        (outcome.is_complete(), outcome.certified_radius(), outcome.list().len()),
        (false, Some(5.0), 1)
    );
}
