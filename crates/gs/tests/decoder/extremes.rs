//! Every algorithm at the ends of the float range, against a twin that works in logarithms.

use lpdec_gs::{
    Algorithm, Channel, Code, Decoder, Error, Field, Metric, Outcome, Prime, Received, Target,
};
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use crate::common::{
    ALGORITHMS, Case, code, codebook, counted, exact, lp, messages, random_message, small_code,
    sorted,
};

fn decoder(code: &Code<Prime>, algorithm: Algorithm) -> lpdec_gs::Builder<Prime> {
    // Under `auto`, the limit on work keeps exhaustive search from answering everything.
    let work = if algorithm == Algorithm::Auto { 400.0 } else { 1e5 };
    let builder = Decoder::builder(code).algorithm(algorithm).max_nodes(3e6);
    if algorithm == Algorithm::Exhaustive { builder } else { builder.max_work(work) }
}

/// The logarithm of the distance in ℓp, which may be far out of range itself.
fn ln_distance(word: &[Received<u64>], codeword: &[u64], q: f64, p: f64) -> f64 {
    let size = |(value, &symbol): (&Received<u64>, &u64)| {
        let steps = value.symbol().unwrap() as f64 - symbol as f64;
        (steps - q * (steps / q).round() + value.offset()).abs()
    };
    word.iter().zip(codeword).map(size).map(|size| size.min(q - size).powf(p)).sum::<f64>().ln() / p
}

/// A word, and an exponent at which some codeword lies near the largest float or the least.
fn far_or_near(code: &Code<Prime>, rng: &mut ChaCha8Rng) -> (Vec<Received<u64>>, f64, f64) {
    let (q, sent) =
        (code.field().modulus_u64().unwrap(), code.encode(&random_message(code, rng)).unwrap());
    if rng.random_ratio(1, 3) {
        let tiny = |&symbol: &u64| {
            Received::new(symbol, *[0.0, 0.0, 1e-305, -3e-300].choose(rng).unwrap())
        };
        let word: Vec<_> = sent.iter().map(tiny).collect();
        let p = *[0.01, 0.1, 0.5, 1.0].choose(rng).unwrap();
        return (word.clone(), p, ln_distance(&word, &sent, q as f64, p).exp());
    }
    let steps = |&symbol: &u64| (symbol + [1, 1, q - 1, q - 1, 0, 2].choose(rng).unwrap()) % q;
    let word = exact(&sent.iter().map(steps).collect::<Vec<_>>());
    let (aim, mut low, mut high) = (f64::MAX.ln() - rng.random_range(0.0..1.5), 1e-5_f64, 1.0);
    for _ in 0..60 {
        let p = (low * high).sqrt();
        *(if ln_distance(&word, &sent, q as f64, p) > aim { &mut low } else { &mut high }) = p;
    }
    (word.clone(), high, ln_distance(&word, &sent, q as f64, high).exp())
}

#[test]
fn lists_hold_at_the_largest_and_the_least_radii() {
    for algorithm in ALGORITHMS {
        counted(80, 0.25, |rng| {
            let short = code(1009, rng.random_range(2..7), 1);
            let code = if rng.random() { short } else { small_code(rng) };
            let (word, p, own) = far_or_near(&code, rng);
            let radii = [own, own, own * (1.0 - 1e-6), if own > 1.0 { f64::MAX } else { 5e-324 }];
            let (radius, q) =
                (*radii.choose(rng).unwrap(), code.field().modulus_u64().unwrap() as f64);
            let decoder =
                decoder(&code, algorithm).metric(lp(p)).best_effort(true).build().unwrap();
            let outcome = decoder.decode(&word, Target::Radius(radius)).unwrap();
            let (found, certified) = (sorted(outcome.list()), outcome.certified_radius());
            for (message, codeword) in codebook(&code) {
                let ln = ln_distance(&word, &codeword, q, p);
                let is_listed = found.binary_search(&message).is_ok();
                let is_due = |radius: f64| ln <= radius.ln() + 1e-10;
                let is_missed = !is_listed
                    && (outcome.is_complete() && is_due(radius) || certified.is_some_and(is_due));
                let is_extra = is_listed && ln > radius.ln() + 1e-8;
                assert!(
                    !is_missed && !is_extra,
                    "{algorithm} {code:?} {word:?} {p} {radius} {message:?}"
                );
            }
            outcome.is_complete()
        });
    }
}

#[test]
fn the_lattice_shares_out_a_radius_above_half_the_largest_float() {
    for algorithm in [Algorithm::Auto, Algorithm::Lattice] {
        let decoder = Decoder::builder(&code(1009, 4, 1)).metric(lp(0.001954)).algorithm(algorithm);
        let outcome =
            decoder.build().unwrap().decode(&exact(&[1, 1, 1008, 1008]), Target::Radius(1.5e308));
        assert_eq!(messages(&outcome.unwrap()), [[1], [1008], [0]]);
    }
}

#[test]
fn an_offset_that_has_underflowed_is_refused_where_its_size_counts() {
    let code = code(7, 2, 1);
    let word = ["1e-400", "0"].map(|text| Received::parse(code.field(), text).unwrap());
    let decode = |metric| Decoder::new(&code, metric).decode(&word, Target::Radius(1e-100));
    assert!(matches!(decode(lp(0.001)), Err(Error::Coordinate { index: 0, .. })));
    assert_eq!(messages(&decode(Metric::LEE).unwrap()), [[0]]);
}

/// A complete `outcome` has the likeliest codewords under `table`, of logarithms, as its best.
fn check_best(code: &Code<Prime>, table: &[Vec<f64>], outcome: &Outcome<u64>) -> bool {
    let top = |row: &[f64]| row.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let loss = |codeword: &[u64]| -> f64 {
        table.iter().zip(codeword).map(|(row, &c)| top(row) - row[c as usize]).sum()
    };
    let all: Vec<_> = codebook(code).into_iter().map(|(message, c)| (loss(&c), message)).collect();
    let (least, best) = (
        all.iter().fold(f64::INFINITY, |least, (loss, _)| loss.min(least)),
        sorted(outcome.best()),
    );
    let is_right = |(loss, message): &(f64, Vec<u64>)| match best.binary_search(message) {
        Ok(_) => *loss <= least * (1.0 + 1e-8) + 1e-9,
        Err(_) => *loss > least || least == f64::INFINITY,
    };
    assert!(!outcome.is_complete() || all.iter().all(is_right), "{code:?} {table:?} {outcome:?}");
    outcome.is_complete()
}

#[test]
fn the_likeliest_codeword_holds_for_the_largest_and_the_least_likelihoods() {
    for algorithm in ALGORITHMS {
        counted(80, 0.2, |rng| {
            let (code, is_log) = (small_code(rng), rng.random());
            let (q, sent) = (
                code.field().modulus_u64().unwrap(),
                code.encode(&random_message(&code, rng)).unwrap(),
            );
            let levels: &[f64] = match is_log {
                true => &[f64::NEG_INFINITY, -1e100, -1e50, -1e4, -1e-300, 0.0, 5e-324, 1e3, 5e99],
                false => &[0.0, 5e-324, 1e-320, f64::MIN_POSITIVE, 1e-200, 1.0, 1e200, f64::MAX],
            };
            let row = |&sent: &u64| {
                let peak = if rng.random_ratio(1, 4) { rng.random_range(0..q) } else { sent };
                let highest = rng.random_range(1..levels.len());
                let level = |x| {
                    if x == peak {
                        highest
                    } else {
                        rng.random_range(0..=highest).min(rng.random_range(0..highest + 3))
                    }
                };
                (0..q).map(level).map(|level| levels[level]).collect()
            };
            let rows: Vec<Vec<f64>> = sent.iter().map(row).collect();
            let decoder = decoder(&code, algorithm).build().unwrap();
            if is_log {
                return check_best(
                    &code,
                    &rows,
                    &decoder.decode_log_likelihoods_dense(&rows).unwrap(),
                );
            }
            let table: Vec<Vec<f64>> =
                rows.iter().map(|row| row.iter().map(|p| p.ln()).collect()).collect();
            check_best(&code, &table, &decoder.decode_likelihoods_dense(&rows).unwrap())
        });
    }
}

#[test]
fn the_narrowest_and_the_widest_channels_give_the_answer_of_exhaustive_search() {
    for algorithm in ALGORITHMS.into_iter().filter(|&algorithm| algorithm != Algorithm::Exhaustive)
    {
        counted(30, 0.2, |rng| {
            let case = Case::random(rng);
            let (p, width) = (
                [0.05, 1.0, 2.0].choose(rng).unwrap(),
                [1e-100, 1e-100, 1e-9, 1e100].choose(rng).unwrap(),
            );
            let target = Target::Channel(Channel::new(*p, *width).unwrap());
            let [found, all] = [algorithm, Algorithm::Exhaustive].map(|algorithm| {
                decoder(&case.code, algorithm)
                    .build()
                    .unwrap()
                    .decode(&case.word(), target)
                    .unwrap()
            });
            assert!(
                !found.is_complete() || sorted(found.best()) == sorted(all.best()),
                "{case:?} {target:?}"
            );
            found.is_complete()
        });
    }
}
