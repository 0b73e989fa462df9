//! Univariate polynomials, as slices of coefficients with the constant term first.
//!
//! Arguments may end in zeros. Results never do, so the zero polynomial is the empty vector. An
//! ark-poly `DensePolynomial` dereferences to such a slice, and here it multiplies even over a field
//! that lacks the roots of unity which ark-poly's own product needs:
//!
//! ```
//! use ark_ff::fields::{Fp64, MontBackend, MontConfig};
//! use ark_poly::{DenseUVPolynomial, univariate::DensePolynomial};
//! use lpdec_field::{Ark, poly};
//!
//! #[derive(MontConfig)]
//! #[modulus = "23"]
//! #[generator = "5"]
//! struct Config;
//! type F23 = Fp64<MontBackend<Config, 1>>;
//!
//! let a = DensePolynomial::from_coefficients_vec([1, 2, 3].map(F23::from).to_vec());
//! let square = poly::mul(&Ark::<F23>::new(), &a, &a);
//! assert_eq!(DensePolynomial::from_coefficients_vec(square), a.naive_mul(&a));
//! ```

use crate::kernel::KernelOf;
use crate::ring::Ring;
use crate::{Error, Field, sort, with_kernel};

fn trimmed<'a, F: Field>(field: &F, a: &'a [F::Element]) -> &'a [F::Element] {
    &a[..a.iter().rposition(|&c| field.reduce(c) != field.zero()).map_or(0, |top| top + 1)]
}

fn nonzero<'a, F: Field>(field: &F, a: &'a [F::Element]) -> Result<&'a [F::Element], Error> {
    Some(trimmed(field, a)).filter(|a| !a.is_empty()).ok_or(Error::ZeroPolynomial)
}

/// The value of `a` at `x`.
pub fn evaluate<F: Field>(field: &F, a: &[F::Element], x: F::Element) -> F::Element {
    a.iter().rev().fold(field.zero(), |sum, &c| field.add(field.mul(sum, x), c))
}

/// The product a·b, over any field, whether or not it has roots of unity.
pub fn mul<F: Field>(field: &F, a: &[F::Element], b: &[F::Element]) -> Vec<F::Element> {
    with_kernel!(F, field, |kernel| {
        let [a, b] = [a, b].map(|factor| kernel.import_all(field, trimmed(field, factor)));
        kernel.export_all(field, &Ring::new(kernel.clone()).mul(&a, &b))
    })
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
    let (a, b) = (trimmed(field, a), nonzero(field, b)?);
    Ok(with_kernel!(F, field, |kernel| {
        let (a, b) = (kernel.import_all(field, a), kernel.import_all(field, b));
        let (quotient, remainder) = Ring::new(kernel.clone()).div_rem(&a, &b);
        (kernel.export_all(field, &quotient), kernel.export_all(field, &remainder))
    }))
}

/// The distinct roots of `a` in the field, in increasing order. The time grows with log q, not q.
///
/// # Errors
/// If `a` is zero.
pub fn roots<F: Field>(field: &F, a: &[F::Element]) -> Result<Vec<F::Element>, Error> {
    let a: &[F::Element] = nonzero(field, a)?;
    let mut roots: Vec<F::Element> = with_kernel!(F, field, |kernel| {
        kernel.export_all(field, &Ring::new(kernel.clone()).roots(&kernel.import_all(field, a)))
    });
    sort::by(&mut roots, |&a, &b| field.compare(a, b));
    Ok(roots)
}
