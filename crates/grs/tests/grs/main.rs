//! Tests of the public interface, against the definitions.

mod code;
mod distance;
mod families;
mod lattice;
mod planted;
mod roth_siegel;
mod syndrome;

use lpdec_field::{Field, Prime};
use lpdec_grs::{Code, SyndromeDecoder};
use proptest::test_runner::{Config, RngSeed};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() }
}

fn rng(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

fn prime(q: u64) -> Prime {
    Prime::new(q).unwrap()
}

fn symbols(q: u64, count: usize, rng: &mut ChaCha8Rng) -> Vec<u64> {
    (0..count).map(|_| rng.random_range(0..q)).collect()
}

/// A plain code on n random nonzero points.
fn on_random_points(q: u64, n: usize, k: usize, rng: &mut ChaCha8Rng) -> Code<Prime> {
    let mut points: Vec<u64> = (1..q).collect();
    points.shuffle(rng);
    Code::on_points(prime(q), &points[..n], k).unwrap()
}

/// Every codeword, the zero word first.
fn codewords(code: &Code<Prime>, q: u64) -> Vec<Vec<u64>> {
    let k = code.dimension() as u32;
    let message = |index: u64| (0..k).map(|j| index / q.pow(j) % q).collect::<Vec<_>>();
    (0..q.pow(k)).map(|index| code.encode(&message(index)).unwrap()).collect()
}

fn lee(q: u64, a: u64, b: u64) -> u64 {
    a.abs_diff(b).min(q - a.abs_diff(b))
}

fn shuffled(n: usize, rng: &mut ChaCha8Rng) -> Vec<usize> {
    let mut positions: Vec<usize> = (0..n).collect();
    positions.shuffle(rng);
    positions
}

/// The Hamming distance outside the erasures.
fn distance<E: PartialEq>(a: &[E], b: &[E], erasures: &[usize]) -> usize {
    (0..a.len()).filter(|i| a[*i] != b[*i] && !erasures.contains(i)).count()
}

/// The whole list, sorted.
fn list<F: Field>(
    decoder: &SyndromeDecoder<F>,
    word: &[F::Element],
    erasures: &[usize],
    radius: usize,
) -> Vec<Vec<F::Element>> {
    let mut found = Vec::new();
    let visit = &mut |codeword| {
        found.push(codeword);
        true
    };
    assert_eq!(decoder.list(word, erasures, radius, visit, &|_| true), Ok(true));
    assert!(found.is_sorted_by_key(|codeword| distance(codeword, word, erasures)));
    found.sort();
    found
}
