//! The bound on how often luck gives so good a codeword.

use lpdec_gs::{Algorithm, Channel, Code, Decoder, Field, Metric, Outcome, Prime, Target};
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use crate::common::{Case, code, counted, exact, lp, plant, rng};

const EXPONENTS: [f64; 9] = [0.05, 0.5, 1.0, 1.5, 2.0, 2.0, 3.0, 500.0, f64::INFINITY];

/// Every word of `length` symbols mod `q`.
fn all_words(q: u64, length: usize) -> impl Iterator<Item = Vec<u64>> {
    let digits = move |index: u64| (0..length as u32).map(|at| index / q.pow(at) % q).collect();
    (0..q.pow(length as u32)).map(digits)
}

/// A code with so few words over its field that they can be counted.
fn countable(rng: &mut ChaCha8Rng) -> Code<Prime> {
    let (q, n) = *[(2, 2), (5, 5), (7, 4), (17, 3), (101, 2)].choose(rng).unwrap();
    code(q, n, 1)
}

fn exhaustive(code: &Code<Prime>, metric: Metric, outliers: usize) -> Decoder<Prime> {
    let builder = Decoder::builder(code).metric(metric).outliers(outliers);
    builder.algorithm(Algorithm::Exhaustive).build().unwrap()
}

/// Checks the bound against the true share of `words` that are as good, out of q^`checks`. Returns
/// whether it is within a factor of 32 too.
fn check_count(outcome: &Outcome<u64>, words: usize, q: u64, checks: usize) -> bool {
    let truth = ((words as f64).log2() - checks as f64 * (q as f64).log2()).min(0.0);
    let bound = outcome.log2_chance().unwrap();
    assert!(truth - 1e-9 <= bound && bound <= 0.0, "{truth} {outcome:?}");
    bound < truth + 5.0
}

#[test]
fn the_bound_counts_every_word_that_is_as_near() {
    counted(300, 0.9, |rng| {
        let code = countable(rng);
        let (q, n) = (code.field().modulus_u64().unwrap(), code.length());
        let is_hamming = rng.random_ratio(1, 6);
        let metric = if is_hamming { Metric::HAMMING } else { lp(*EXPONENTS.choose(rng).unwrap()) };
        let grid: f64 = if is_hamming { 1.0 } else { *[1.0, 2.0, 1e6].choose(rng).unwrap() };
        let spread = q as f64 * rng.random_range(0.05_f64..0.7).powi(2);
        let noise = |_| Some((rng.random_range(-spread..spread) * grid).round() / grid);
        let mut values: Vec<Option<f64>> = (0..n).map(noise).collect();
        let (erased, outliers) =
            (n > 3 && rng.random(), usize::from(n > 2 && rng.random_ratio(1, 3)));
        values[0] = values[0].filter(|_| !erased);
        let case = Case { code, metric, outliers, values };
        let outcome =
            exhaustive(&case.code, metric, outliers).decode(&case.word(), Target::Nearest);
        let outcome = outcome.unwrap();
        let best = outcome.list()[0].distance().unwrap() * (1.0 + 1e-12);
        // An erased symbol is free, so counting it too is the same as one more check.
        check_count(
            &outcome,
            all_words(q, n).filter(|w| case.distance(w) <= best).count(),
            q,
            n - 1,
        )
    });
}

#[test]
fn the_bound_counts_every_word_that_fits_soft_input_as_well() {
    counted(150, 0.9, |rng| {
        let code = countable(rng);
        let (q, n) = (code.field().modulus_u64().unwrap(), code.length());
        let (signal, density) = (rng.random_range(0.0..5.0), rng.random_range(0.2..1.2));
        let mut value = |x: u64| match x {
            0 => (signal * rng.random::<f64>()).exp(),
            _ => f64::from(rng.random::<f64>() < density) * rng.random_range(0.1..3.0),
        };
        let rows: Vec<Vec<f64>> = (0..n).map(|_| (0..q).map(&mut value).collect()).collect();
        let decoder = exhaustive(&code, Metric::default(), 0);
        let (outcome, term): (_, fn(f64) -> f64) = match rng.random() {
            true => (decoder.decode_likelihoods_dense(&rows).unwrap(), f64::ln),
            false => (decoder.decode_soft_dense(&rows, 1e-3).unwrap(), |weight| weight),
        };
        let fit = |word: &[u64]| {
            rows.iter().zip(word).map(|(row, &x)| term(row[x as usize])).sum::<f64>()
        };
        let best = fit(outcome.list()[0].codeword()) - 1e-12;
        check_count(&outcome, all_words(q, n).filter(|word| fit(word) >= best).count(), q, n - 1)
    });
}

#[test]
fn random_words_are_as_lucky_as_the_bound_allows_and_no_more() {
    const WORDS: usize = 1500;
    let (code, rng) = (code(13, 8, 2).with_point_twists().unwrap(), &mut rng(1));
    let channel = Target::Channel(Channel::with_sigma(2.0, 1.0).unwrap());
    let metrics = [Metric::HAMMING, Metric::EUCLIDEAN, Metric::LEE, Metric::INFINITY, lp(0.5)];
    let targets = metrics.map(|metric| (metric, Target::Nearest));
    for (metric, target) in targets.into_iter().chain([(Metric::EUCLIDEAN, channel)]) {
        let (decoder, grid) =
            (exhaustive(&code, metric, 0), if metric == Metric::HAMMING { 1.0 } else { 64.0 });
        let chance = |_| {
            let value = |_| (rng.random_range(0.0..13.0_f64) * grid).floor() / grid;
            let word = decoder.receive(&Vec::from_iter((0..8).map(value))).unwrap();
            decoder.decode(&word, target).unwrap().log2_chance().unwrap()
        };
        let chances: Vec<f64> = (0..WORDS).map(chance).collect();
        let below = |bound: f64| chances.iter().filter(|&&chance| chance <= bound).count() as f64;
        for bound in [-1.0, -3.0, -5.0, -8.0] {
            let expected = WORDS as f64 * 2_f64.powf(bound);
            assert!(below(bound) <= expected + 3.0 * expected.sqrt(), "{metric} {bound}");
        }
        assert!(below(-1.0) > WORDS as f64 / 50.0, "{metric}: {}", below(-1.0));
    }
}

#[test]
fn long_codes_get_about_the_true_figure() {
    let chance = |code: &Code<Prime>, metric: Metric, delta: f64| {
        let word = plant(code, metric, delta, &mut rng(2)).1;
        Decoder::new(code, metric)
            .decode(&word, Target::Delta(delta))
            .unwrap()
            .log2_chance()
            .unwrap()
    };
    // C(256, 16)·256^16 words, and 257^32 syndromes.
    assert!((-45.2..-45.0).contains(&chance(&code(257, 256, 224), Metric::HAMMING, 1.0 / 16.0)));
    // The ball of radius 32 in 256 dimensions has a volume of 2^775.2, and there are 257^240 syndromes.
    let twisted = code(257, 256, 16).with_point_twists().unwrap();
    assert!((-1146.2..-1126.0).contains(&chance(&twisted, Metric::EUCLIDEAN, 2.0)));
    let far = exact(&[0, 5, 11, 2, 16, 7, 3, 3]);
    let empty = Decoder::new(&code(17, 8, 2), Metric::LEE).decode(&far, Target::Radius(1.0));
    assert_eq!(empty.unwrap().log2_chance(), None);
}
