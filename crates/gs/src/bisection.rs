//! Searches along one real parameter.

/// The least value that [`largest`] tries before 0.
const SMALLEST: f64 = 1e-9;

/// The largest x in [0, `ceiling`] at which `attempt` succeeds, to the relative `precision`, and
/// what it gave there. The search starts from `guess` and takes success to be monotone.
pub(crate) fn largest<T, E>(
    guess: f64,
    ceiling: f64,
    precision: f64,
    mut attempt: impl FnMut(f64) -> Result<Option<T>, E>,
) -> Result<Option<(f64, T)>, E> {
    let (mut good, mut bad): (Option<(f64, T)>, Option<f64>) = (None, None);
    let (mut x, mut stride): (f64, f64) = (guess.max(SMALLEST).min(ceiling), 1.5);
    loop {
        match attempt(x)? {
            Some(found) => good = Some((x, found)),
            None => bad = Some(x),
        }
        x = match (good.as_ref().map(|&(x, _)| x), bad) {
            (Some(low), Some(high)) if low > 0.0 && high > low * (1.0 + precision) => {
                low.sqrt() * high.sqrt()
            }
            (Some(low), None) if low < ceiling => (low * stride).min(ceiling),
            (None, Some(high)) if high > SMALLEST => (high / stride).max(SMALLEST),
            (None, Some(high)) if high > 0.0 => 0.0,
            _ => return Ok(good),
        };
        stride *= stride;
    }
}

/// Where on [`low`, `high`] a unimodal function is largest, after `steps` golden sections.
pub(crate) fn peak(
    mut low: f64,
    mut high: f64,
    steps: usize,
    mut value: impl FnMut(f64) -> f64,
) -> f64 {
    const SECTION: f64 = 0.381_966_011_250_105;
    let mut best: f64 = low + SECTION * (high - low);
    let mut best_value: f64 = value(best);
    for _ in 0..steps {
        let far: f64 = if high - best > best - low { high } else { low };
        let mut other: f64 = best + SECTION * (far - best);
        let other_value: f64 = value(other);
        if other_value > best_value {
            (best, other, best_value) = (other, best, other_value);
        }
        *(if other < best { &mut low } else { &mut high }) = other;
    }
    best
}

/// `x` cut down to four significant digits, or to an integer if that keeps more, so that it can be
/// read and typed back.
pub(crate) fn round_down(x: f64) -> f64 {
    if (1e3..1e15).contains(&x) || x == 0.0 {
        return x.floor();
    }
    let digits: String = format!("{x:.16e}");
    let (mantissa, exponent): (&str, &str) = digits.split_once('e').unwrap_or((&digits, "0"));
    format!("{mantissa:.5}e{exponent}").parse().unwrap_or(x)
}
