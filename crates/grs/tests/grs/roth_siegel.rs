use ark_bn254::Fr;
use lpdec_field::{Ark, Field, Prime};
use lpdec_grs::{Code, Error, Norm, RothSiegel};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::{codewords, lee, on_random_points, prime, rng, symbols};

/// An error of Lee weight `weight`. Each coordinate has a fixed sign; `heaped` fills them in turn.
fn error(q: u64, signs: &[i64], weight: usize, heaped: bool, rng: &mut ChaCha8Rng) -> Vec<i64> {
    let mut error = vec![0_i64; signs.len()];
    let mut at = rng.random_range(0..signs.len());
    for _ in 0..weight {
        while error[at].unsigned_abs() == q / 2 {
            at = rng.random_range(0..signs.len());
        }
        error[at] += signs[at];
        if !heaped {
            at = rng.random_range(0..signs.len());
        }
    }
    error
}

fn corrects_at_the_radius(q: u64, code: &Code<Prime>, rng: &mut ChaCha8Rng) {
    let (field, n, k) = (prime(q), code.length(), code.dimension());
    let decoder = RothSiegel::new(code).unwrap();
    assert_eq!(decoder.radius(), n - k - 1);
    let mixed = (0..n).map(|_| if rng.random() { 1 } else { -1 }).collect();
    for signs in [vec![1; n], vec![-1; n], mixed] {
        for heaped in [false, true] {
            let message = symbols(q, k, rng);
            let codeword = code.encode(&message).unwrap();
            let error = error(q, &signs, n - k - 1, heaped, rng);
            let word: Vec<u64> = codeword
                .iter()
                .zip(&error)
                .map(|(&c, &e)| field.add(c, field.element_signed(e)))
                .collect();
            let found = decoder.decode(&word).unwrap();
            let found = found.unwrap_or_else(|| panic!("q = {q}, k = {k}, error {error:?}"));
            assert_eq!((found.message(), found.codeword()), (&message[..], &codeword[..]));
            assert_eq!(found.distance(), n - k - 1);
        }
    }
}

#[test]
fn corrects_lee_weight_n_minus_k_minus_1_for_every_k() {
    let rng = &mut rng(1);
    for (q, n) in [(5, 4), (7, 6), (11, 10), (13, 12), (31, 30), (53, 52), (23, 15), (65537, 40)] {
        for k in 1..n {
            let code = match n as u64 + 1 == q {
                true => Code::new(prime(q), n, k).unwrap().with_point_twists().unwrap(),
                false => on_random_points(q, n, k, rng).with_roth_siegel_twists(),
            };
            corrects_at_the_radius(q, &code, rng);
        }
    }
    for k in [2, 32, 128, 200, 255] {
        corrects_at_the_radius(
            257,
            &Code::new(prime(257), 256, k).unwrap().with_point_twists().unwrap(),
            rng,
        );
    }
}

#[test]
fn agrees_with_exhaustive_search() {
    let rng = &mut rng(2);
    for _ in 0..300 {
        let q = [2, 3, 5, 7, 11, 13][rng.random_range(0..6)];
        let n = rng.random_range(1..q as usize);
        let k = rng.random_range(1..=n.min(3));
        let code = on_random_points(q, n, k, rng).with_roth_siegel_twists();
        assert!(code.min_distance(Norm::LEE).unwrap() >= 2.0 * (n - k) as f64);
        let (decoder, all) = (RothSiegel::new(&code).unwrap(), codewords(&code, q));
        for _ in 0..10 {
            let mut word = all[rng.random_range(0..all.len())].clone();
            for _ in 0..rng.random_range(0..=n - k + 2) {
                let at = rng.random_range(0..n);
                word[at] = (word[at] + if rng.random() { 1 } else { q - 1 }) % q;
            }
            let distance =
                |c: &[u64]| c.iter().zip(&word).map(|(&c, &y)| lee(q, c, y)).sum::<u64>();
            let near = all.iter().find(|c| distance(c) <= decoder.radius() as u64);
            assert_eq!(
                decoder.decode(&word).unwrap().map(|c| c.codeword().to_vec()).as_ref(),
                near
            );
        }
    }
}

#[test]
fn works_over_a_wide_field() {
    let code = Code::new(Ark::<Fr>::new(), 12, 3).unwrap().with_roth_siegel_twists();
    let message = [Fr::from(-1), Fr::from(0), Fr::from(77)];
    let mut word = code.encode(&message).unwrap();
    word[2] -= Fr::from(6);
    word[11] += Fr::from(2);
    assert_eq!(RothSiegel::new(&code).unwrap().decode(&word).unwrap().unwrap().message(), message);
}

#[test]
fn refuses_what_it_does_not_cover() {
    let plain = Code::new(prime(11), 8, 3).unwrap();
    assert_eq!(RothSiegel::new(&plain).unwrap_err(), Error::RothSiegelTwists);
    let with_zero = Code::new(prime(11), 11, 3).unwrap().with_roth_siegel_twists();
    assert!(matches!(RothSiegel::new(&with_zero), Err(Error::RothSiegelPoint { index: 10, .. })));
    let decoder = RothSiegel::new(&plain.with_roth_siegel_twists()).unwrap();
    assert!(matches!(decoder.decode(&[1, 2]), Err(Error::WordLength { .. })));
}
