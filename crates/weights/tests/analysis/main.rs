//! The paper's analysis against independent values, its own figures, and its inequalities.

mod definitions;
mod digests;
mod extremes;
mod figures;
mod inequalities;
mod samplers;
mod vectors;

use proptest::test_runner::{Config, RngSeed};

/// The order of BN254's scalar field.
const BN254: f64 = 2.188_824_287_183_927_5e76;

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..Config::default() }
}

#[track_caller]
fn assert_close(actual: f64, expected: f64, relative: f64) {
    let error = (actual / expected - 1.0).abs();
    assert!(error <= relative, "{actual} is not {expected}: the relative error is {error:e}");
}

/// `low` ≤ `high`, up to the precision of the sums.
#[track_caller]
fn assert_below(low: f64, high: f64) {
    assert!(low <= high + 1e-10 * high.abs(), "{low} is above {high}");
}
