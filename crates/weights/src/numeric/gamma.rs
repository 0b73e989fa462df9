//! The upper incomplete gamma function Γ(a, x) = ∫ u^(a−1)·e^(−u) du from x to ∞.

/// Both expansions converge in under 100 terms for a ≤ 20, on their own side of x = a + 1.
const MAX_TERMS: u32 = 500;

/// ln(Γ(a, x)/Γ(a)), for a > 0 and finite x ≥ 0.
pub(crate) fn ln_upper_gamma_ratio(a: f64, x: f64) -> f64 {
    let ln_front: f64 = a * x.ln() - x - libm::lgamma(a);
    if x < a + 1.0 {
        (-ln_front.exp() * lower_series(a, x)).ln_1p()
    } else {
        ln_front - upper_fraction(a, x).ln()
    }
}

/// Σ x^j / (a(a+1)…(a+j)).
fn lower_series(a: f64, x: f64) -> f64 {
    let mut term: f64 = a.recip();
    let mut sum: f64 = term;
    for j in 1..MAX_TERMS {
        term *= x / (a + f64::from(j));
        sum += term;
        if term < sum * f64::EPSILON {
            break;
        }
    }
    sum
}

/// Legendre's continued fraction for x^a·e^(−x)/Γ(a, x), by Lentz's method.
fn upper_fraction(a: f64, x: f64) -> f64 {
    let mut value: f64 = x + 1.0 - a;
    let (mut upper, mut lower): (f64, f64) = (value, 0.0);
    for j in (1..MAX_TERMS).map(f64::from) {
        let (numerator, denominator): (f64, f64) = (j * (a - j), x + 1.0 - a + 2.0 * j);
        upper = denominator + numerator / upper;
        lower = (denominator + numerator * lower).recip();
        value *= upper * lower;
        if (upper * lower - 1.0).abs() < 2.0 * f64::EPSILON {
            break;
        }
    }
    value
}
