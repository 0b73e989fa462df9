//! Tests of the public interface, against the definitions.

mod code;
mod distance;
mod roth_siegel;

use lpdec_field::Prime;
use lpdec_grs::Code;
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
