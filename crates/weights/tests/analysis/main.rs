//! The paper's analysis against independent values, its own figures, and its inequalities.

mod vectors;

/// The order of BN254's scalar field.
const BN254: f64 = 2.188_824_287_183_927_5e76;

#[track_caller]
fn assert_close(actual: f64, expected: f64, relative: f64) {
    let error = (actual / expected - 1.0).abs();
    assert!(error <= relative, "{actual} is not {expected}: the relative error is {error:e}");
}
