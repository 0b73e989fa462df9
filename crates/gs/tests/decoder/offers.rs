//! The radius that a refusal offers, and the cause that it names.

use lpdec_gs::{Algorithm, Code, Decoder, Error, Field, Metric, Prime, Target};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::common::{ALGORITHMS, code, counted, exact, lp, plant, rng};

#[test]
fn an_offered_radius_decodes_at_the_first_try() {
    counted(150, 0.45, |rng| {
        let q = *[31, 257, 65537, (1 << 31) - 1, (1 << 61) - 1].choose(rng).unwrap();
        let n = rng.random_range(4..=30);
        let (k, field) = (rng.random_range(1..=n / 2), Prime::new(q).unwrap());
        let plain = Code::on_roots_of_unity(field, n, k).ok().filter(|_| rng.random_ratio(1, 4));
        let plain = plain.unwrap_or_else(|| code(q, n, k));
        let code = match rng.random_range(0..5) {
            0 | 1 => plain,
            2 => plain.with_point_twists().unwrap(),
            3 => plain.with_roth_siegel_twists(),
            _ => plain.with_random_twists(rng.random()),
        };
        let metric =
            *[lp(0.5), Metric::LEE, lp(2.0), lp(2.0), lp(4.0), Metric::INFINITY, Metric::HAMMING]
                .choose(rng)
                .unwrap();
        let word = match rng.random_range(0..3) {
            0 => exact(&vec![0; n]),
            1 => exact(&(0..n).map(|_| rng.random_range(0..q)).collect::<Vec<_>>()),
            _ => plant(&code, metric, 0.5, rng).1,
        };
        let algorithm = *[&ALGORITHMS[..], &[Algorithm::Auto, Algorithm::Lattice]]
            .concat()
            .choose(rng)
            .unwrap();
        let builder = Decoder::builder(&code).metric(metric).algorithm(algorithm).max_work(1e5);
        let builder = builder.outliers(*[0, 0, 1, 2].choose(rng).unwrap());
        let builder = builder.max_nodes(10_f64.powf(rng.random_range(3.5..6.7)));
        let Ok(decoder) =
            builder.max_memory(2_f64.powf(rng.random_range(17.0..25.0)) as u64).build()
        else {
            return false;
        };
        let asked = *[1e300, 1e300, q as f64, n as f64].choose(rng).unwrap();
        let Some(radius) = decoder
            .decode(&word, Target::Radius(asked))
            .err()
            .and_then(|error| error.reachable_radius())
        else {
            return false;
        };
        let context = format!("{algorithm} {metric} {q} {n} {k} {radius} {word:?} {decoder:?}");
        // A late word of a batch has other plans.
        let position = *[0, 0, 1 << 20].choose(rng).unwrap();
        let outcome = decoder.decode_at(position, &word, Target::Radius(radius));
        assert!(outcome.unwrap_or_else(|error| panic!("{error}: {context:.900}")).is_complete());
        true
    });
}

#[test]
fn syndromes_offer_no_list_that_overfills_the_memory() {
    let (code, q) = (code((1 << 61) - 1, 14, 7), (1 << 61) - 1);
    let builder = Decoder::builder(&code).metric(Metric::HAMMING).algorithm(Algorithm::Syndrome);
    let (decoder, mut rng) = (builder.max_memory(1 << 20).build().unwrap(), rng(1));
    let word = exact(&(0..14).map(|_| rng.random_range(0..q)).collect::<Vec<_>>());
    // At the radius 7, each of the 3,432 sets of k symbols gives a codeword.
    let refusal = decoder.decode(&word, Target::Radius(14.0)).unwrap_err();
    assert_eq!(refusal.reachable_radius(), Some(6.0));
}

#[test]
fn information_sets_allow_for_the_short_words_of_a_plain_code() {
    let code = code(65537, 20, 8);
    let builder = Decoder::builder(&code).metric(Metric::LEE).algorithm(Algorithm::InformationSets);
    let decoder = builder.max_nodes(66_607.0).build().unwrap();
    let decode = |radius| decoder.decode(&exact(&[0; 20]), Target::Radius(radius));
    let radius = decode(1e300).unwrap_err().reachable_radius().unwrap();
    assert!(radius > 1.0 && decode(radius).unwrap().is_complete(), "{radius}");
}

#[test]
fn every_block_is_judged() {
    let code = code((1 << 61) - 1, 30, 8).with_roth_siegel_twists();
    let builder = Decoder::builder(&code).metric(Metric::INFINITY).outliers(1).max_nodes(4e7);
    let decode = |radius| builder.clone().build()?.decode(&exact(&[0; 30]), Target::Radius(radius));
    let radius = decode(1e300).unwrap_err().reachable_radius().unwrap();
    assert!(radius > 10.0 && decode(radius).unwrap().is_complete(), "{radius}");
}

#[test]
fn a_limit_on_memory_leaves_the_lattice_its_reach() {
    let code = code(257, 16, 8);
    let (_, word) = plant(&code, Metric::EUCLIDEAN, 1.0, &mut rng(1));
    for algorithm in [Algorithm::Auto, Algorithm::Lattice] {
        let decoder =
            Decoder::builder(&code).algorithm(algorithm).max_memory(32 << 20).build().unwrap();
        let radius =
            decoder.decode(&word, Target::Radius(35.0)).unwrap_err().reachable_radius().unwrap();
        assert!(radius >= 30.0, "{radius}");
        assert!(decoder.decode(&word, Target::Radius(radius)).unwrap().is_complete());
    }
}

#[test]
fn an_enormous_list_is_named_as_the_cause() {
    let refusal = |code: &Code<Prime>, radius: f64| {
        let word = exact(&vec![code.field().zero(); code.length()]);
        let decoder = Decoder::builder(code).metric(Metric::INFINITY).effort(0.03);
        let error = decoder.build().unwrap().decode(&word, Target::Radius(radius)).unwrap_err();
        assert!(matches!(error, Error::RadiusOutOfReach { reachable: Some(_), .. }), "{error}");
        error.to_string()
    };
    let plain = code((1 << 61) - 1, 32, 8);
    let (ones, typical) =
        (refusal(&plain, 1e10), refusal(&plain.clone().with_random_twists(0), 1e17));
    assert!(
        ones.contains("enormous") && ones.contains("all-ones") && !ones.contains("nodes"),
        "{ones}"
    );
    assert!(typical.contains("enormous") && typical.contains("a typical word has"), "{typical}");
    let dense = refusal(&plain.with_point_twists().unwrap(), 1e10);
    assert!(dense.contains("very many short codewords"), "{dense}");
}
