//! Univariate polynomials, as slices of coefficients with the constant term first.
//!
//! Arguments may end in zeros. Results never do, so the zero polynomial is the empty vector. An
//! ark-poly `DensePolynomial` dereferences to such a slice.

use crate::{Error, Field};

fn trimmed<F: Field>(field: &F, mut a: Vec<F::Element>) -> Vec<F::Element> {
    while a.last().is_some_and(|&top| field.reduce(top) == field.zero()) {
        a.pop();
    }
    a
}

/// The value of `a` at `x`.
pub fn evaluate<F: Field>(field: &F, a: &[F::Element], x: F::Element) -> F::Element {
    a.iter().rev().fold(field.zero(), |sum, &c| field.add(field.mul(sum, x), c))
}

/// The product a·b, over any field, whether or not it has roots of unity.
pub fn mul<F: Field>(field: &F, a: &[F::Element], b: &[F::Element]) -> Vec<F::Element> {
    let mut product = vec![field.zero(); a.len() + b.len()];
    for (i, &x) in a.iter().enumerate() {
        for (j, &y) in b.iter().enumerate() {
            product[i + j] = field.add(product[i + j], field.mul(x, y));
        }
    }
    trimmed(field, product)
}

/// The quotient and the remainder of `a` by `b`.
///
/// # Errors
/// If `b` is zero.
#[expect(clippy::type_complexity, reason = "a pair of polynomials")]
pub fn div_rem<F: Field>(
    field: &F,
    a: &[F::Element],
    b: &[F::Element],
) -> Result<(Vec<F::Element>, Vec<F::Element>), Error> {
    let b = trimmed(field, b.to_vec());
    let inverse = b.last().and_then(|&top| field.inv(top)).ok_or(Error::ZeroPolynomial)?;
    let mut rest: Vec<F::Element> = a.iter().map(|&c| field.reduce(c)).collect();
    let mut quotient = vec![field.zero(); (a.len() + 1).saturating_sub(b.len())];
    for i in (0..quotient.len()).rev() {
        quotient[i] = field.mul(rest[i + b.len() - 1], inverse);
        for (j, &c) in b.iter().enumerate() {
            rest[i + j] = field.sub(rest[i + j], field.mul(quotient[i], c));
        }
    }
    Ok((trimmed(field, quotient), trimmed(field, rest)))
}

/// The distinct roots of `a` in the field, in increasing order.
///
/// # Errors
/// If `a` is zero.
pub fn roots<F: Field>(field: &F, a: &[F::Element]) -> Result<Vec<F::Element>, Error> {
    if trimmed(field, a.to_vec()).is_empty() {
        return Err(Error::ZeroPolynomial);
    }
    let all = (0..field.modulus_u64().unwrap_or(u64::MAX)).map(|x| field.element(x));
    Ok(all.filter(|&x| evaluate(field, a, x) == field.zero()).collect())
}
