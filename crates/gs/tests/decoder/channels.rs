//! Decoding for random noise.

use lpdec_gs::{Channel, Code, Decoder, Field, Prime, Received, Rule, Target};
use proptest::prelude::*;
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use crate::common::{
    add_errors, code, codebook, messages, random_message, rng, seeded, small_code, sorted,
};

fn transmit(
    code: &Code<Prime>,
    channel: Channel,
    rng: &mut ChaCha8Rng,
) -> (Vec<u64>, Vec<Received<u64>>) {
    let message = random_message(code, rng);
    let noise: Vec<f64> = (0..code.length()).map(|_| channel.sample(rng)).collect();
    let word = add_errors(code.field(), &code.encode(&message).unwrap(), &noise);
    (message, word)
}

/// How many of `frames` miss the sent word, and the failure bound if every frame reports it.
fn misses(decoder: &Decoder<Prime>, channel: Channel, frames: usize) -> (usize, Option<f64>) {
    let rng = &mut rng(9);
    let (sent, words): (Vec<_>, Vec<_>) =
        (0..frames).map(|_| transmit(decoder.code(), channel, rng)).unzip();
    let outcomes: Vec<_> = decoder
        .decode_batch(&words, Target::Channel(channel))
        .into_iter()
        .map(Result::unwrap)
        .collect();
    let missed = sent
        .iter()
        .zip(&outcomes)
        .filter(|(message, outcome)| !messages(outcome).contains(message));
    (
        missed.count(),
        outcomes.iter().map(|outcome| outcome.failure_bound()).reduce(Option::and).unwrap(),
    )
}

#[test]
fn posterior_weights_decode_where_rounding_fails() {
    let code = code(127, 126, 16).with_point_twists().unwrap();
    let missed = |rule| {
        misses(
            &Decoder::builder(&code).rule(rule).max_work(1e7).build().unwrap(),
            Channel::new(2.0, 4.2).unwrap(),
            20,
        )
        .0
    };
    assert!(missed(Rule::Posterior) <= 1);
    assert!(missed(Rule::Hard) >= 18);
}

#[test]
fn paper_weights_miss_less_often_than_the_theorem_allows() {
    let decoder = Decoder::builder(&code(127, 126, 8)).rule(Rule::Paper).build().unwrap();
    for channel in [Channel::new(2.0, 3.5).unwrap(), Channel::new(1.0, 2.5).unwrap()] {
        for channel in [channel, channel.discrete()] {
            let (missed, bound) = misses(&decoder, channel, 40);
            assert!(
                bound.unwrap() < 0.1 && missed as f64 <= 40.0 * bound.unwrap(),
                "{missed}, {bound:?}"
            );
        }
    }
}

#[test]
fn the_failure_bound_is_withheld_where_the_multiplicities_do_not_justify_it() {
    let decoder = |alpha| {
        Decoder::builder(&code(127, 126, 8))
            .rule(Rule::Paper)
            .alpha(alpha)
            .max_work(1e5)
            .build()
            .unwrap()
    };
    let bound = |alpha, width| misses(&decoder(alpha), Channel::new(2.0, width).unwrap(), 1).1;
    assert!(bound(0.3, 2.0).unwrap() > bound(0.5, 2.0).unwrap());
    assert_eq!(bound(0.999, 4.0), None);
    assert_eq!(bound(0.5, 40.0), None);
}

#[test]
fn an_easy_word_stops_at_the_first_step() {
    let (code, channel) = (code(127, 126, 16), Channel::new(2.0, 0.8).unwrap());
    let (message, word) = transmit(&code, channel, &mut rng(10));
    let outcome = Decoder::builder(&code)
        .rule(Rule::Posterior)
        .build()
        .unwrap()
        .decode(&word, Target::Channel(channel))
        .unwrap();
    assert!(outcome.is_complete() && outcome.cost().constraints() == 126);
    assert_eq!(outcome.best()[0].message(), message);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_codeword_marked_complete_is_the_most_likely(seed: u64) {
        let rng = &mut rng(seed);
        let code = small_code(rng);
        let channel = Channel::with_delta(*[0.5, 1.0, 1.5, 2.0].choose(rng).unwrap(), rng.random_range(0.1..1.5)).unwrap();
        let channel = if rng.random() { channel.discrete() } else { channel };
        let (_, word) = transmit(&code, channel, rng);
        let rules = [Rule::Posterior, Rule::Posterior, Rule::Paper, Rule::Optimal, Rule::MookPeikert, Rule::Hard];
        let decoder = Decoder::builder(&code).rule(*rules.choose(rng).unwrap()).max_work(1e5).build().unwrap();
        let outcome = decoder.decode(&word, Target::Channel(channel)).unwrap();
        let likelihoods: Vec<f64> = outcome.list().iter().map(|entry| entry.log_likelihood().unwrap()).collect();
        prop_assert!(likelihoods.is_sorted_by(|a, b| a + 1e-9 >= *b));
        if outcome.is_complete() {
            let q = code.field().modulus_f64();
            let term = |y: &Received<u64>, c: u64| channel.ln_likelihood(y.symbol().unwrap() as f64 + y.offset() - c as f64, q).unwrap();
            let table: Vec<Vec<f64>> = word.iter().map(|y| (0..q as u64).map(|c| term(y, c)).collect()).collect();
            let is_best = |c: &[u64]| {
                table.iter().zip(c).map(|(row, &c)| row[c as usize]).sum::<f64>() >= likelihoods[0] - 1e-9 * likelihoods[0].abs()
            };
            let best: Vec<_> = codebook(&code).into_iter().filter(|(_, c)| is_best(c)).map(|(m, _)| m).collect();
            prop_assert_eq!(sorted(outcome.best()), best);
        }
    }
}
