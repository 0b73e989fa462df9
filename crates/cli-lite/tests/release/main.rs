//! Programs and scripts as they were written against release 0.1.0. Later changes leave these files
//! alone: a failure here is a broken promise.
//!
//! They assert only what is promised. New keys may appear, a refusal or an unproven result may turn
//! into a proven one, and the costs and the certified radius belong to the algorithm that is named.

mod algebra;
mod analysis;
mod command;
mod decoding;
mod second;

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-6 * expected.abs(), "{found} is not {expected}");
}
