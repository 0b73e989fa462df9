//! Confidence intervals for a measured error rate.

use crate::Error;

/// The 97.5th percentile of the standard normal law.
const Z: f64 = 1.959_963_984_540_054;

/// Wilson's 95% score interval for a probability, from `errors` in `trials` independent trials.
/// With no trials it is (0, 1).
///
/// ```
/// let (low, high) = lpdec_weights::wilson_interval(0, 200)?;
/// assert!(low == 0.0 && (high - 0.0188).abs() < 1e-4);
/// # Ok::<(), lpdec_weights::Error>(())
/// ```
///
/// # Errors
/// If there are more errors than trials.
pub fn wilson_interval(errors: u64, trials: u64) -> Result<(f64, f64), Error> {
    let Some(successes) = trials.checked_sub(errors) else {
        let requirement: String = format!("at most the number of trials, {trials}");
        return Err(Error::range("the number of errors", errors as f64, requirement));
    };
    let spread: f64 = errors as f64 * successes as f64 / trials.max(1) as f64;
    let half: f64 = Z * (spread + Z * Z / 4.0).sqrt();
    let end = |side: f64| (errors as f64 + Z * Z / 2.0 + side) / (trials as f64 + Z * Z);
    Ok((if errors == 0 { 0.0 } else { end(-half) }, if successes == 0 { 1.0 } else { end(half) }))
}
