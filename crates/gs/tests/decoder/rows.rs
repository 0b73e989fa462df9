//! The lattice and information sets on soft input, against brute force.

use lpdec_gs::{
    Algorithm, Channel, Code, Decoder, Error, Field, Metric, Outcome, Prime, Received, Simd, Target,
};
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use crate::common::{
    code, codebook, counted, exact, on_threads, random_message, rng, small_code, sorted,
};

const METHODS: [Algorithm; 3] = [Algorithm::Lattice, Algorithm::InformationSets, Algorithm::Auto];

/// A small code, its modulus, and one of its codewords.
fn small_frame(rng: &mut ChaCha8Rng) -> (Code<Prime>, u64, Vec<u64>) {
    let code = small_code(rng);
    let (q, message) = (code.field().modulus_u64().unwrap(), random_message(&code, rng));
    let sent = code.encode(&message).unwrap();
    (code, q, sent)
}

fn decoder(code: &Code<Prime>, algorithm: Algorithm) -> Decoder<Prime> {
    // Under `auto`, the limit on work keeps exhaustive search from answering everything.
    Decoder::builder(code).algorithm(algorithm).max_work(400.0).build().unwrap()
}

/// `outcome` is proven, and its best are the messages whose codewords have the least finite `cost`.
fn assert_best(code: &Code<Prime>, outcome: &Outcome<u64>, cost: &dyn Fn(&[u64]) -> f64) {
    let all: Vec<_> = codebook(code).into_iter().map(|(message, c)| (cost(&c), message)).collect();
    let least = all.iter().fold(f64::MAX, |least, (cost, _)| cost.min(least));
    let best =
        all.into_iter().filter(|(cost, _)| *cost <= least + 1e-10).map(|(_, message)| message);
    assert!(outcome.is_complete(), "{code:?} {outcome:?}");
    assert_eq!(sorted(outcome.best()), best.collect::<Vec<_>>(), "{code:?}");
    assert!(outcome.list().len() <= outcome.best().len() + 15);
}

/// The logarithms of a row's likelihoods, if `sent` was sent.
fn row(kind: usize, q: u64, sent: u64, rng: &mut ChaCha8Rng) -> Vec<f64> {
    let sigma: f64 = rng.random_range(0.2..1.3);
    let mut received = || sent as f64 + sigma * rng.random_range(-2.0..2.0);
    let (first, second) = (received(), received() + q as f64 / 3.0);
    let bell = |error: f64| -(error / sigma).powi(2) / 2.0;
    let around = |x: f64, centre: f64| x - centre - q as f64 * ((x - centre) / q as f64).round();
    let value = |x: f64| match kind {
        0 => bell(around(x, first)),
        1 => bell(x - first),
        2 => {
            (q as f64 / 6.0 / sigma).powi(2)
                * (std::f64::consts::TAU * (x - first) / q as f64).cos()
        }
        3 => bell(around(x, first)).max(bell(around(x, second)) - 0.3),
        // Coarse values give ties, and these two give impossible symbols as well.
        4 => bell(around(x, first)).round(),
        5 if around(x, first).abs() <= 1.5 => -around(x, first).abs().round(),
        6 if x == first.round().rem_euclid(q as f64) || rng.random_ratio(2, 11) => {
            rng.random_range(0.0..3.0)
        }
        _ => f64::NEG_INFINITY,
    };
    (0..q).map(|x| x as f64).map(value).collect()
}

#[test]
fn likelihoods_give_the_answer_of_exhaustive_search() {
    for algorithm in METHODS {
        counted(200, 1.0, |rng| {
            let (code, q, sent) = small_frame(rng);
            let (kind, is_mixed) = (rng.random_range(0..7), rng.random_ratio(1, 5));
            let own = |&sent: &u64| {
                row(if is_mixed { rng.random_range(0..7) } else { kind }, q, sent, rng)
            };
            let mut rows: Vec<Vec<f64>> = sent.iter().map(own).collect();
            let erasures = rng.random_range(0..=code.length() - code.dimension())
                * usize::from(rng.random_ratio(1, 4));
            rows[..erasures].iter_mut().for_each(|row| row.fill(f64::NEG_INFINITY));
            let cost = |codeword: &[u64]| {
                rows.iter().zip(codeword).skip(erasures).map(|(row, &c)| -row[c as usize]).sum()
            };
            assert_best(
                &code,
                &decoder(&code, algorithm).decode_log_likelihoods_dense(&rows).unwrap(),
                &cost,
            );
            true
        });
    }
}

#[test]
fn a_channel_for_each_symbol_gives_the_answer_of_exhaustive_search() {
    for algorithm in METHODS {
        counted(100, 1.0, |rng| {
            let code = small_code(rng);
            let (q, sent) =
                (code.field().modulus_f64(), code.encode(&random_message(&code, rng)).unwrap());
            let p = *[2.0, 2.0, 1.0, 1.5].choose(rng).unwrap();
            let mut sigma = |_| *[0.05, 0.3, 0.6, 1.0, 4.0, 1e3].choose(rng).unwrap();
            let channels: Vec<Channel> =
                sent.iter().map(|c| Channel::with_sigma(p, sigma(c)).unwrap()).collect();
            let values: Vec<f64> =
                sent.iter().zip(&channels).map(|(&c, own)| c as f64 + own.sample(rng)).collect();
            let decoder = decoder(&code, algorithm);
            let (mut word, erasures) = (
                decoder.receive(&values).unwrap(),
                usize::from(sent.len() > code.dimension() && rng.random()),
            );
            word[..erasures].fill(Received::erased());
            let row = |i: usize| {
                Vec::from_iter(
                    (0..q as u32)
                        .map(|c| channels[i].ln_likelihood(values[i] - f64::from(c), q).unwrap()),
                )
            };
            let table: Vec<Vec<f64>> = (0..sent.len()).map(row).collect();
            let ln = |codeword: &[u64]| {
                (erasures..sent.len()).map(|i| table[i][codeword[i] as usize]).sum::<f64>()
            };
            let outcome = decoder.decode_channels(&word, &channels).unwrap();
            let (best, all) = (&outcome.list()[0], codebook(&code));
            assert!(outcome.is_complete(), "{code:?} {channels:?} {values:?}");
            assert!((best.log_likelihood().unwrap() - ln(best.codeword())).abs() < 1e-7);
            assert!(all.iter().all(|(_, codeword)| ln(codeword) <= ln(best.codeword()) + 1e-7));
            true
        });
    }
}

#[test]
fn sets_give_the_lists_of_exhaustive_search() {
    for algorithm in [Algorithm::InformationSets, Algorithm::Auto] {
        counted(200, 1.0, |rng| {
            let (code, q, sent) = small_frame(rng);
            let (size, trust) = (rng.random_range(1..5), rng.random_range(0.3..1.0));
            let set = |&sent: &u64| {
                let mut set: Vec<u64> =
                    (0..rng.random_range(1..=size)).map(|_| rng.random_range(0..q)).collect();
                set[0] = if rng.random_bool(trust) { sent } else { set[0] };
                set
            };
            let mut sets: Vec<Vec<u64>> = sent.iter().map(set).collect();
            let spare = code.length() - code.dimension();
            let erasures = rng.random_range(0..=spare) * usize::from(rng.random_ratio(1, 4));
            sets[..erasures].iter_mut().for_each(Vec::clear);
            let misses = |codeword: &[u64]| {
                sets.iter().zip(codeword).skip(erasures).filter(|(set, c)| !set.contains(c)).count()
            };
            let (decoder, most) =
                (decoder(&code, algorithm), rng.random_range(0..=spare - erasures));
            assert_best(&code, &decoder.decode_sets(&sets, None).unwrap(), &|codeword| {
                misses(codeword) as f64
            });
            let outcome = decoder.decode_sets(&sets, Some(most)).unwrap();
            let within =
                codebook(&code).into_iter().filter(|(_, codeword)| misses(codeword) <= most);
            assert_eq!(
                sorted(outcome.list()),
                within.map(|(message, _)| message).collect::<Vec<_>>()
            );
            assert!(outcome.is_complete() && outcome.certified_radius() == Some(most as f64));
            outcome.iter().all(|entry| entry.misses() == Some(misses(entry.codeword())))
        });
    }
}

#[test]
fn hamming_lists_hold_up_to_the_redundancy() {
    for algorithm in [Algorithm::InformationSets, Algorithm::Auto] {
        counted(200, 1.0, |rng| {
            let (code, q, sent) = small_frame(rng);
            let (trust, spare) = (rng.random_range(0.0..1.0), code.length() - code.dimension());
            let mut word: Vec<Received<u64>> = sent
                .iter()
                .map(|&c| if rng.random_bool(trust) { c } else { rng.random_range(0..q) }.into())
                .collect();
            let erasures = rng.random_range(0..=spare) * usize::from(rng.random_ratio(1, 4));
            word[..erasures].fill(Received::erased());
            let errors = |codeword: &[u64]| {
                word.iter()
                    .zip(codeword)
                    .filter(|(y, c)| y.symbol().is_some_and(|y| y != **c))
                    .count()
            };
            let builder = Decoder::builder(&code).metric(Metric::HAMMING).algorithm(algorithm);
            let (decoder, radius) = (builder.max_work(400.0).build().unwrap(), spare - erasures);
            let radius = rng.random_range(0..=radius).max(rng.random_range(0..=radius));
            assert_best(&code, &decoder.decode(&word, Target::Nearest).unwrap(), &|codeword| {
                errors(codeword) as f64
            });
            let outcome = decoder.decode(&word, Target::Radius(radius as f64)).unwrap();
            let within =
                codebook(&code).into_iter().filter(|(_, codeword)| errors(codeword) <= radius);
            assert_eq!(
                sorted(outcome.list()),
                within.map(|(message, _)| message).collect::<Vec<_>>()
            );
            outcome.is_complete()
        });
    }
}

/// A message, and its codeword with all but so many `true` symbols replaced by random ones.
fn mostly_wrong<F: Field>(
    code: &Code<F>,
    right: usize,
    seed: u64,
) -> (Vec<F::Element>, Vec<F::Element>) {
    let (rng, field) = (&mut rng(seed), code.field());
    let message = random_message(code, rng);
    let mut word = code.encode(&message).unwrap();
    for index in rand::seq::index::sample(rng, code.length(), code.length() - right) {
        word[index] = field.pow(field.element(rng.random()), 7);
    }
    (message, word)
}

#[test]
fn a_few_true_shares_among_many_are_found_and_proven_in_each_width_of_lane() {
    for q in ["32749", "babybear", "goldilocks", "2^255-19", "2^521-1"] {
        lpdec_gs::with_field!(q.parse::<lpdec_gs::AnyField>().unwrap(), |field| {
            for (n, k, right) in [(20, 3, 5), (40, 3, 7), (30, 4, 8)] {
                let code = Code::new(field, n, k).unwrap();
                let (message, word) = mostly_wrong(&code, right, 1);
                let outcome = Decoder::new(&code, Metric::HAMMING)
                    .decode(&exact(&word), Target::Nearest)
                    .unwrap();
                assert!(
                    outcome.is_complete() && outcome.list()[0].message() == message,
                    "{q} {n} {outcome:?}"
                );
            }
        });
    }
}

#[test]
fn four_candidates_at_each_of_ten_points() {
    let code = code(65537, 10, 4);
    let planted: Vec<_> = (0..3).map(|seed| mostly_wrong(&code, 10, seed)).collect();
    let sets: Vec<Vec<u64>> = (0..10)
        .map(|i| planted.iter().map(|(_, word)| word[i]).chain([i.pow(5) as u64]).collect())
        .collect();
    let outcome = Decoder::new(&code, Metric::default()).decode_sets(&sets, Some(0)).unwrap();
    let mut messages: Vec<_> = planted.into_iter().map(|(message, _)| message).collect();
    messages.sort();
    assert!(outcome.is_complete() && sorted(outcome.list()) == messages, "{outcome:?}");
}

#[test]
fn the_eighth_power_on_the_roots_of_unity_has_its_long_list() {
    let field = Prime::new((1 << 31) - (1 << 24) + 1).unwrap();
    let code = Code::on_roots_of_unity(field, 32, 7).unwrap();
    let word: Vec<u64> = code.points().iter().map(|&x| field.pow(x, 8)).collect();
    let outcome =
        Decoder::new(&code, Metric::HAMMING).decode(&exact(&word), Target::Radius(24.0)).unwrap();
    // Each is x^8 less the product of x − a over four pairs of opposite points a.
    assert!(outcome.is_complete() && outcome.list().len() == 16 * 15 * 14 * 13 / 24);
}

#[test]
fn a_list_or_a_search_past_the_limits_is_refused_with_a_radius_that_works() {
    for (n, k, nodes, memory) in [(30, 5, 4e9, 1 << 20), (60, 9, 1e6, 1 << 30)] {
        let code = code(65537, n, k);
        let builder =
            Decoder::builder(&code).metric(Metric::HAMMING).algorithm(Algorithm::InformationSets);
        let (decoder, word) = (
            builder.max_nodes(nodes).max_memory(memory).build().unwrap(),
            mostly_wrong(&code, 0, 1).1,
        );
        let offered = |error: Error| error.reachable_radius().unwrap_or_else(|| panic!("{error}"));
        let radius =
            offered(decoder.decode(&exact(&word), Target::Radius((n - k) as f64)).unwrap_err());
        assert!(
            2.0 * radius > (n - k) as f64
                && decoder.decode(&exact(&word), Target::Radius(radius)).unwrap().is_complete()
        );
        let sets: Vec<Vec<u64>> = word.iter().map(|&symbol| vec![symbol, symbol + 9]).collect();
        let misses = offered(decoder.decode_sets(&sets, Some(n - k)).unwrap_err());
        assert!(decoder.decode_sets(&sets, Some(misses as usize)).unwrap().is_complete());
    }
}

#[test]
fn results_depend_neither_on_the_threads_nor_on_the_instruction_set() {
    let outcomes = |simd: Simd, threads: usize| {
        let field = Prime::new(67).unwrap().with_simd(simd);
        let [long, short, sparse] = [(63, 12), (24, 10), (40, 3)]
            .map(|(n, k)| Code::new(field, n, k).unwrap().with_random_twists(0));
        let rng = &mut rng(5);
        let noisy = |&sent: &u64| {
            (0..67)
                .map(|x| rng.random_range(0.0_f64..1.0).powi(8) * 4.0 + 2.4 * f64::from(x == sent))
                .collect()
        };
        let flat: Vec<Vec<f64>> = mostly_wrong(&long, 63, 1).1.iter().map(noisy).collect();
        let peaked: Vec<Vec<f64>> =
            mostly_wrong(&short, 24, 1).1.iter().map(|&sent| row(2, 67, sent, rng)).collect();
        let decoder =
            |code| Decoder::builder(code).metric(Metric::HAMMING).effort(0.02).build().unwrap();
        on_threads(threads, || {
            [
                decoder(&long).decode_log_likelihoods_dense(&flat).unwrap(),
                decoder(&short).decode_log_likelihoods_dense(&peaked).unwrap(),
                decoder(&sparse)
                    .decode(&exact(&mostly_wrong(&sparse, 7, 2).1), Target::Radius(33.0))
                    .unwrap(),
            ]
        })
    };
    let first = outcomes(Simd::Portable, 1);
    assert_eq!(
        first.each_ref().map(Outcome::algorithm),
        [Algorithm::InformationSets, Algorithm::Lattice, Algorithm::InformationSets]
    );
    assert_eq!(first, outcomes(Simd::detect(), 5));
}

#[test]
fn a_batch_of_likelihoods_goes_on_after_a_bad_word() {
    let decoder = Decoder::new(&code(3, 3, 1), Metric::default());
    let word = |odd: Vec<f64>| vec![vec![0.1, 0.8, 0.1], odd, vec![0.2, 0.5, 0.3]];
    let words =
        [vec![f64::NAN, 1.0, 0.0], vec![1.0, -1.0, 0.0], vec![1.0; 2], vec![1.0; 3]].map(word);
    let results = decoder.decode_likelihoods_batch(&words, false);
    for (result, cause) in
        results.iter().zip(["likelihood NaN", "likelihood -1.0", "2 values, but q = 3"])
    {
        let error = result.as_ref().unwrap_err().to_string();
        assert!(error.starts_with("coordinate 2") && error.contains(cause), "{error}");
    }
    assert_eq!(results[3].as_ref().unwrap().list()[0].message(), [1]);
}

#[test]
fn a_channel_for_each_symbol_works_in_a_wide_field() {
    let code = code((1 << 61) - 1, 24, 12).with_random_twists(1);
    let ((message, sent), rng) = (mostly_wrong(&code, 24, 1), &mut rng(2));
    let channels: Vec<Channel> =
        (0..24).map(|i| Channel::with_sigma(2.0, 1e6 * f64::from(1 << (i % 6))).unwrap()).collect();
    let errors: Vec<f64> = channels.iter().map(|channel| channel.sample(rng)).collect();
    let word = crate::common::add_errors(code.field(), &sent, &errors);
    let outcome = Decoder::new(&code, Metric::default()).decode_channels(&word, &channels).unwrap();
    assert!(
        outcome.is_complete()
            && outcome.list()[0].message() == message
            && outcome.log2_chance() < Some(-50.0),
        "{outcome:?}"
    );
}
