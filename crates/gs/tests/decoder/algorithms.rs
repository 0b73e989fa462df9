//! Every algorithm's claims against brute force, over random small codes, metrics and radii.

use lpdec_gs::{Algorithm, Channel, Code, Decoder, Error, Field, Metric, Outcome, Prime, Target};
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use crate::common::{Case, codebook, counted, lp, random_message, small_code, sorted, within};

type Ranking = [(f64, Vec<u64>)];

/// A random case, often with Roth and Siegel's twists, and with an exponent from the least to 1e300.
fn case(rng: &mut ChaCha8Rng) -> Case {
    let mut case = Case::random(rng);
    if rng.random_ratio(1, 4) {
        let before = case.code.encode(&[1]).unwrap();
        case.code = case.code.with_roth_siegel_twists();
        let codeword = case.code.encode(&random_message(&case.code, rng)).unwrap();
        for ((value, symbol), other) in case.values.iter_mut().zip(codeword).zip(before) {
            let error = f64::from(rng.random_ratio(1, 5)) * (other % 3) as f64;
            *value = value.map(|value| symbol as f64 + value - value.round() + error);
        }
    }
    if rng.random_ratio(1, 5) {
        case.metric = lp(*[1e-5, 1e-3, 0.02, 0.1, 300.0, 1e9, 1e300].choose(rng).unwrap());
    }
    case
}

fn decoder(case: &Case, algorithm: Algorithm, best_effort: bool) -> Decoder<Prime> {
    let builder = Decoder::builder(&case.code).metric(case.metric).outliers(case.outliers);
    let builder = builder.algorithm(algorithm).best_effort(best_effort).max_nodes(2e7);
    // Under `auto`, the limit on work keeps exhaustive search from answering everything.
    builder.max_work(if algorithm == Algorithm::Auto { 400.0 } else { 1e5 }).build().unwrap()
}

/// Whatever `outcome` says about a radius is so.
fn check_list(case: &Case, ranking: &Ranking, outcome: &Outcome<u64>, radius: f64) {
    let (found, inside) = (sorted(outcome.list()), within(ranking, radius));
    assert!(found.iter().all(|message| inside.binary_search(message).is_ok()), "{case:?} {radius}");
    assert!(!outcome.is_complete() || found == inside, "{case:?} {radius} {outcome:?}");
    assert!(!outcome.is_unique() || inside.len() <= 1, "{case:?} {radius}");
    let certified = outcome.certified_radius().map_or(Vec::new(), |radius| within(ranking, radius));
    assert!(
        certified.iter().all(|message| found.binary_search(message).is_ok()),
        "{case:?} {radius}"
    );
}

/// A radius with a codeword on it or just outside, which holds up to hundreds of them.
fn radius(ranking: &Ranking, rng: &mut ChaCha8Rng) -> Option<f64> {
    let most = *[1, 2, 5, 400].choose(rng).unwrap();
    let distance = ranking[..ranking.len().min(most)].choose(rng).unwrap().0;
    Some(distance * [1.0, 1.0, 1.0 - 1e-7, 0.8, 1.3].choose(rng).unwrap())
        .filter(|radius| *radius < 1e300)
}

/// The list is exact, or is refused with a radius at which it is. Returns whether it was not refused.
fn check_radius(case: &Case, algorithm: Algorithm, radius: f64) -> bool {
    let (decoder, word, ranking) = (decoder(case, algorithm, false), case.word(), case.ranking());
    let (outcome, reached) = match decoder.decode(&word, Target::Radius(radius)) {
        Err(Error::RadiusOutOfReach { reachable: None, .. }) => return false,
        Err(Error::RadiusOutOfReach { reachable: Some(reachable), .. }) => {
            assert!(reachable < radius, "{case:?} {radius}");
            let outcome = decoder.decode(&word, Target::Radius(reachable));
            (outcome.unwrap_or_else(|error| panic!("{case:?} {error}")), reachable)
        }
        outcome => (outcome.unwrap(), radius),
    };
    assert!(outcome.is_complete(), "{case:?} {reached}");
    check_list(case, &ranking, &outcome, reached);
    reached == radius
}

fn applies(case: &Case, algorithm: Algorithm) -> bool {
    algorithm != Algorithm::Lattice || case.metric != Metric::HAMMING
}

#[test]
fn lists_are_those_of_brute_force() {
    let shares = [(Algorithm::Lattice, 0.7), (Algorithm::Auto, 0.8), (Algorithm::Syndrome, 0.3)];
    for (algorithm, share) in shares
        .into_iter()
        .chain([(Algorithm::GuruswamiSudan, 0.5), (Algorithm::InformationSets, 0.7)])
    {
        counted(400, share, |rng| {
            let case = case(rng);
            let radius = radius(&case.ranking(), rng).filter(|_| applies(&case, algorithm));
            radius.is_some_and(|radius| check_radius(&case, algorithm, radius))
        });
    }
}

#[test]
fn lattice_lists_hold_past_half_the_modulus() {
    counted(60, 0.7, |rng| {
        let case = Case { outliers: 0, ..Case::random(rng) };
        let delta = case.code.field().modulus_f64() * rng.random_range(0.25..0.8);
        let radius = case.metric.radius(delta, case.code.length()).unwrap();
        applies(&case, Algorithm::Lattice) && check_radius(&case, Algorithm::Lattice, radius)
    });
}

#[test]
fn a_budget_may_be_spread_evenly_or_heaped_on_single_coordinates() {
    counted(300, 0.9, |rng| {
        let code = small_code(rng);
        let codeword = code.encode(&random_message(&code, rng)).unwrap();
        let (size, heaps) = (rng.random_range(0.3..2.5), rng.random_range(0..3));
        let error = |i: usize| match heaps {
            0 => [size, -size][i % 3 % 2],
            _ => 3.0 * size * f64::from(i * 7 % codeword.len() < heaps),
        };
        let values = codeword
            .iter()
            .enumerate()
            .map(|(i, &symbol)| Some(symbol as f64 + error(i)))
            .collect();
        let metric = lp(*[0.5, 1.0, 1.5, 2.0, 2.5, 4.0, f64::INFINITY].choose(rng).unwrap());
        let case = Case { code, metric, outliers: 0, values };
        [Algorithm::Lattice, Algorithm::Auto]
            .into_iter()
            .all(|algorithm| check_radius(&case, algorithm, case.distance(&codeword)))
    });
}

const SEARCHES: [Algorithm; 5] = [
    Algorithm::Auto,
    Algorithm::Lattice,
    Algorithm::Syndrome,
    Algorithm::GuruswamiSudan,
    Algorithm::InformationSets,
];

#[test]
fn best_effort_claims_only_what_its_list_shows() {
    counted(400, 0.8, |rng| {
        let (case, algorithm) = (case(rng), *SEARCHES.choose(rng).unwrap());
        let ranking = case.ranking();
        let Some(radius) = radius(&ranking, rng).filter(|_| applies(&case, algorithm)) else {
            return false;
        };
        let builder = Decoder::builder(&case.code).metric(case.metric).outliers(case.outliers);
        let (work, nodes) =
            (*[30.0, 1e3].choose(rng).unwrap(), *[1e3, 1e5, 1e6].choose(rng).unwrap());
        let decoder =
            builder.algorithm(algorithm).best_effort(true).max_work(work).max_nodes(nodes);
        let outcome =
            decoder.build().unwrap().decode(&case.word(), Target::Radius(radius)).unwrap();
        check_list(&case, &ranking, &outcome, radius);
        true
    });
}

#[test]
fn a_nearest_codeword_is_the_nearest_with_all_its_ties() {
    for (algorithm, share) in SEARCHES.into_iter().zip([0.8, 0.65, 0.5, 0.5, 0.6]) {
        counted(300, share, |rng| {
            let case = case(rng);
            let decoder = decoder(&case, algorithm, false);
            if decoder.check(Target::Nearest).is_err() {
                return false;
            }
            let (outcome, ranking) =
                (decoder.decode(&case.word(), Target::Nearest).unwrap(), case.ranking());
            let certified =
                outcome.certified_radius().map_or(Vec::new(), |radius| within(&ranking, radius));
            let (found, nearest) = (sorted(outcome.list()), ranking[0].0);
            // From there on ties are finer than those of the twin.
            if nearest < 4096.0 {
                assert!(
                    certified.iter().all(|message| found.contains(message)),
                    "{case:?} {outcome:?}"
                );
                assert!(
                    !outcome.is_complete() || found == within(&ranking, nearest),
                    "{case:?} {outcome:?}"
                );
            } else if outcome.is_complete() {
                assert!(
                    !found.is_empty()
                        && found.iter().all(|message| within(&ranking, nearest).contains(message))
                );
            }
            assert_eq!(outcome.best(), outcome.list());
            outcome.is_complete()
        });
    }
}

/// `outcome` is complete only if its best are the most likely under `table`, of logarithms.
fn check_likeliest(code: &Code<Prime>, table: &[Vec<f64>], outcome: &Outcome<u64>) -> bool {
    let ln =
        |codeword: &[u64]| table.iter().zip(codeword).map(|(row, &c)| row[c as usize]).sum::<f64>();
    for entry in outcome {
        assert!(
            (entry.log_likelihood().unwrap() - ln(entry.codeword())).abs() < 1e-8,
            "{outcome:?}"
        );
    }
    assert!(outcome.list().is_sorted_by(|a, b| ln(a.codeword()) + 1e-8 >= ln(b.codeword())));
    let all: Vec<_> = codebook(code).into_iter().map(|(message, c)| (ln(&c), message)).collect();
    let top = all.iter().map(|(ln, _)| *ln).fold(f64::NEG_INFINITY, f64::max);
    let above = |margin: f64| {
        all.iter().filter(move |(ln, _)| *ln > top - margin).map(|(_, message)| message)
    };
    let best = sorted(outcome.best());
    let is_right =
        above(1e-13).all(|m| best.contains(m)) && best.iter().all(|m| above(1e-6).any(|n| n == m));
    assert!(!outcome.is_complete() || is_right, "{code:?} {outcome:?}");
    outcome.is_complete()
}

#[test]
fn a_codeword_proven_most_likely_under_a_channel_is_so() {
    for (algorithm, share) in SEARCHES.into_iter().zip([0.8, 0.7, 0.5, 0.5, 0.6]) {
        counted(200, share, |rng| {
            let case = Case { outliers: 0, metric: Metric::EUCLIDEAN, ..case(rng) };
            let p = *[0.5, 1.0, 1.5, 2.0, 2.0].choose(rng).unwrap();
            let (channel, q) = (
                Channel::with_delta(p, rng.random_range(0.2..1.2)).unwrap(),
                case.code.field().modulus_f64(),
            );
            let outcome = decoder(&case, algorithm, false)
                .decode(&case.word(), Target::Channel(channel))
                .unwrap();
            let ln = |value: Option<f64>, c: u64| {
                value.map_or(0.0, |y| channel.ln_likelihood(y - c as f64, q).unwrap())
            };
            let table: Vec<Vec<f64>> =
                case.values.iter().map(|&y| (0..q as u64).map(|c| ln(y, c)).collect()).collect();
            let case = Case { metric: lp(p), ..case };
            let certified = outcome
                .certified_radius()
                .map_or(Vec::new(), |radius| within(&case.ranking(), radius));
            assert!(
                certified.iter().all(|message| sorted(outcome.list()).contains(message)),
                "{outcome:?}"
            );
            check_likeliest(&case.code, &table, &outcome)
        });
    }
}

#[test]
fn a_codeword_proven_most_likely_under_rows_of_likelihoods_is_so() {
    let shares =
        [(Algorithm::Auto, 0.7), (Algorithm::GuruswamiSudan, 0.5), (Algorithm::Syndrome, 0.4)];
    for (algorithm, share) in shares.into_iter().chain([(Algorithm::Exhaustive, 1.0)]) {
        counted(150, share, |rng| {
            let code = small_code(rng);
            let (q, codeword) = (
                code.field().modulus_u64().unwrap(),
                code.encode(&random_message(&code, rng)).unwrap(),
            );
            let (density, signal, is_coarse) =
                (rng.random_range(0.3..1.3), rng.random_range(0.5..4.0), rng.random());
            let mut likelihood = |is_sent: bool| {
                let ln: f64 = rng.random_range(0.0..2.0)
                    + signal * f64::from(is_sent) * rng.random_range(0.0..2.0);
                f64::from(rng.random_range(0.0..1.0) < density + f64::from(is_sent))
                    * if is_coarse { ln.ceil() } else { ln.exp() }
            };
            let mut rows: Vec<Vec<f64>> =
                codeword.iter().map(|&c| (0..q).map(|x| likelihood(x == c)).collect()).collect();
            let mut table: Vec<Vec<f64>> =
                rows.iter().map(|row| row.iter().map(|p| p.ln()).collect()).collect();
            if code.length() > code.dimension() && rng.random() {
                rows[0].fill(0.0);
                table[0].fill(0.0);
            }
            let work = if algorithm == Algorithm::Auto { 2e3 } else { 2e5 };
            let decoder = Decoder::builder(&code)
                .algorithm(algorithm)
                .max_work(work)
                .max_nodes(1e6)
                .build()
                .unwrap();
            check_likeliest(&code, &table, &decoder.decode_likelihoods_dense(&rows).unwrap())
        });
    }
}
