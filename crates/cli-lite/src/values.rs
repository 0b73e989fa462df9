//! Values that several flags take: lists of numbers, and the names of channels.

use std::ops::Deref;
use std::str::FromStr;

/// More rows than any plot or table needs.
const MAX_VALUES: usize = 10_000;

/// The values of a range are rounded to this many digits, so that 3 × 0.1 is 0.3.
const DIGITS: usize = 14;

/// At least one finite number, from `a,b,c`, `from:to:step`, or both joined by commas.
#[derive(Clone, Debug)]
pub(crate) struct Values(Vec<f64>);

impl Deref for Values {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &self.0
    }
}

impl FromStr for Values {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut values: Vec<f64> = Vec::new();
        for item in text.trim().trim_end_matches(',').split(',') {
            let numbers: Vec<f64> = item.split(':').map(finite).collect::<Result<_, _>>()?;
            let (from, step, count): (f64, f64, f64) = match numbers[..] {
                [value] => (value, 0.0, 1.0),
                [from, to, step] => (from, step, range_length(from, to, step)?),
                _ => return Err(format!("'{item}' is neither a number nor from:to:step")),
            };
            if values.len() as f64 + count > MAX_VALUES as f64 {
                return Err(format!(
                    "'{item}' takes the list past its limit of {MAX_VALUES} values"
                ));
            }
            values.push(from);
            values.extend((1..count as u32).map(|i| nth(from, step, f64::from(i))));
        }
        Ok(Self(values))
    }
}

fn finite(text: &str) -> Result<f64, String> {
    let value: Option<f64> = text.trim().parse().ok().filter(|value: &f64| value.is_finite());
    value.ok_or_else(|| format!("'{text}' is not a finite number"))
}

fn range_length(from: f64, to: f64, step: f64) -> Result<f64, String> {
    match (to - from) / step {
        _ if step == 0.0 => Err("the step of from:to:step is 0".to_owned()),
        steps if steps < 0.0 => {
            Err(format!("a step of {step:?} leads from {from:?} away from {to:?}"))
        }
        // The end belongs to the range even if the division falls just short of it.
        steps => Ok((steps + 1e-9).floor() + 1.0),
    }
}

fn nth(from: f64, step: f64, index: f64) -> f64 {
    let value: f64 = from + index * step;
    if value.abs() < 1e-9 * step.abs() {
        return 0.0;
    }
    format!("{value:.*e}", DIGITS - 1).parse().unwrap_or(value)
}

/// The exponent p that the value of `--channel` stands for.
pub(crate) fn channel_exponent(text: &str) -> Result<f64, String> {
    match text.trim().to_ascii_lowercase().as_str() {
        "gaussian" | "normal" | "awgn" => Ok(2.0),
        "laplace" | "laplacian" => Ok(1.0),
        other => other.parse().map_err(|_| "use gaussian, laplace, or a number p".to_owned()),
    }
}
