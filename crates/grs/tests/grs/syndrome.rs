//! The syndrome decoder and its lists, against exhaustive search.

use std::cell::Cell;

use lpdec_field::Prime;
use lpdec_grs::{Code, Error, SyndromeDecoder};
use rand::RngExt;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::{codewords, distance, list, prime, rng, shuffled, symbols};

/// A code of at most 3,000 words, on any points and twists.
fn tiny_code(rng: &mut ChaCha8Rng) -> (u64, Code<Prime>) {
    let q = [2, 3, 5, 7, 11, 13, 17, 23][rng.random_range(0..8)];
    let mut points: Vec<u64> = (0..q).collect();
    points.shuffle(rng);
    let n =
        rng.random_range(1..=points.len().min(15)).max(rng.random_range(1..=points.len().min(15)));
    let k = rng.random_range(1..=n.min(3000_u64.ilog(q) as usize));
    let twists: Vec<u64> = symbols(q - 1, n, rng).iter().map(|t| t + 1).collect();
    let code = Code::on_points(prime(q), &points[..n], k).unwrap().with_twists(&twists).unwrap();
    (q, if rng.random() { code.with_systematic_messages() } else { code })
}

/// A codeword with any number of symbols redrawn, and up to n − k erasures.
fn tiny_word(q: u64, all: &[Vec<u64>], r: usize, rng: &mut ChaCha8Rng) -> (Vec<u64>, Vec<usize>) {
    let mut word = all[rng.random_range(0..all.len())].clone();
    for &at in &shuffled(word.len(), rng)[..rng.random_range(0..=r + 1)] {
        word[at] = rng.random_range(0..q);
    }
    let erased = if rng.random() { 0 } else { rng.random_range(0..=r) };
    let erasures = shuffled(word.len(), rng)[..erased].to_vec();
    erasures.iter().for_each(|&at| word[at] = rng.random());
    (word, erasures)
}

#[test]
fn unique_decoding_agrees_with_exhaustive_search() {
    let (rng, mut outcomes) = (&mut rng(1), [0, 0]);
    for _ in 0..400 {
        let (q, code) = tiny_code(rng);
        let (decoder, all) = (SyndromeDecoder::new(&code), codewords(&code, q));
        let r = code.length() - code.dimension();
        for _ in 0..20 {
            let (word, erasures) = tiny_word(q, &all, r, rng);
            let near = all.iter().find(|c| 2 * distance(c, &word, &erasures) + erasures.len() <= r);
            assert_eq!(decoder.codeword(&word, &erasures).unwrap().as_ref(), near);
            let found = decoder.decode(&word, &erasures).unwrap();
            assert_eq!(found.as_ref().map(|c| c.codeword()), near.map(|c| &c[..]));
            if let Some(found) = found {
                assert_eq!(code.encode(found.message()).unwrap(), found.codeword());
                assert_eq!(found.distance(), distance(found.codeword(), &word, &erasures));
            }
            outcomes[usize::from(near.is_some())] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 1000), "{outcomes:?}");
}

#[test]
fn lists_agree_with_exhaustive_search() {
    let (rng, mut long_lists) = (&mut rng(2), 0);
    for _ in 0..300 {
        let (q, code) = tiny_code(rng);
        let (decoder, all) = (SyndromeDecoder::new(&code), codewords(&code, q));
        let r = code.length() - code.dimension();
        for _ in 0..4 {
            let (word, erasures) = tiny_word(q, &all, r, rng);
            for radius in 0..=r - erasures.len() {
                let is_near = |c: &&Vec<u64>| distance(c, &word, &erasures) <= radius;
                let mut near: Vec<_> = all.iter().filter(is_near).cloned().collect();
                near.sort();
                assert_eq!(list(&decoder, &word, &erasures, radius), near);
                assert!(decoder.list_steps(erasures.len(), radius).is_finite());
                long_lists += usize::from(near.len() > 1);
            }
        }
    }
    assert!(long_lists > 500, "{long_lists}");
}

#[test]
fn callbacks_stop_a_list() {
    let decoder = SyndromeDecoder::new(&Code::new(prime(257), 100, 90).unwrap());
    let word = symbols(257, 100, &mut rng(3));
    let mut visits = 0;
    let visit = &mut |_| {
        visits += 1;
        visits < 2
    };
    assert_eq!(decoder.list(&word, &[], 7, visit, &|_| true), Ok(false));
    assert_eq!(visits, 2);
    let latest = Cell::new(0.0);
    let progress = |share| {
        assert!((latest.replace(share)..=1.0).contains(&share));
        share < 0.5
    };
    assert_eq!(decoder.list(&word, &[], 7, &mut |_| true, &progress), Ok(false));
    assert!(latest.get() >= 0.5);
}

#[test]
fn corrects_the_words_of_galois() {
    let check = |q, generator, first_root, word: &[u64], erasures: &[usize], message: &[u64]| {
        let code = Code::from_generator(prime(q), word.len(), message.len(), generator, first_root);
        let found = SyndromeDecoder::new(&code.unwrap()).decode(word, erasures).unwrap().unwrap();
        assert_eq!(found.message(), message);
        let is_wrong = |i: &usize| found.codeword()[*i] != word[*i] && !erasures.contains(i);
        (0..word.len()).filter(is_wrong).map(|i| i + 1).collect::<Vec<_>>()
    };
    let word = [5, 17, 0, 3, 902, 278, 813, 1, 407];
    assert_eq!(check(929, 3, 1, &word, &[], &[5, 17, 400, 3, 902]), [3, 8]);
    let word = [9, 1, 7, 11, 10, 9, 0, 3, 0, 10, 8, 0];
    assert_eq!(check(13, 2, 2, &word, &[], &[9, 0, 7, 11]), [2, 7, 12]);
    let word = [0, 4, 0, 58, 0, 2, 40, 87, 14, 9];
    assert_eq!(check(113, 3, 1, &word, &[0, 4], &[100, 4, 0, 58, 31, 2]), [10]);
}

#[test]
fn bad_input_names_its_cause() {
    let decoder = SyndromeDecoder::new(&Code::new(prime(7), 5, 3).unwrap());
    let word = [1, 2, 3, 4, 5];
    assert!(matches!(decoder.decode(&word[1..], &[]), Err(Error::WordLength { found: 4, .. })));
    assert!(matches!(decoder.decode(&word, &[5, 0]), Err(Error::Erasure { index: 5, .. })));
    assert_eq!(decoder.decode(&word, &[0, 1, 2]), Ok(None));
    assert_eq!(decoder.codeword(&[1, 0, 3, 0, 5], &[3, 1, 3]), Ok(Some(word.to_vec())));
    assert_eq!([0, 1, 3].map(|erasures| decoder.radius(erasures)), [Some(1), Some(0), None]);
    let list = |erasures, radius| decoder.list(&word, erasures, radius, &mut |_| true, &|_| true);
    assert!(matches!(list(&[0], 2), Err(Error::ListRadius { radius: 2, largest: 1, .. })));
    assert!(matches!(list(&[0, 1, 2], 0), Err(Error::TooManyErasures { erasures: 3, .. })));
    for (erasures, radius) in [(1, 2), (3, 0), (usize::MAX, 0), (0, usize::MAX)] {
        assert_eq!(decoder.list_steps(erasures, radius), f64::INFINITY);
    }
}
