//! The polynomial and power-series steps of this crate, each quasi-linear.
//!
//! Polynomials are as in [`lpdec_field::poly`]: constant term first, with no zeros at the top.

use lpdec_field::{Error, Field, poly};

/// Below this many terms the plain recurrence is faster than splitting it into products.
const PLAIN_RECURRENCE_TERMS: usize = 32;

type Poly<F> = Vec<<F as Field>::Element>;

/// The inverses of nonzero `values`, for the price of one inversion.
pub(crate) fn inverses<F: Field>(field: &F, values: &[F::Element]) -> Vec<F::Element> {
    let mut product = field.one();
    let mut result: Vec<F::Element> = Vec::with_capacity(values.len());
    for &value in values {
        result.push(product);
        product = field.mul(product, value);
    }
    let mut inverse = field.inv(product).expect("the values are nonzero");
    for (before, &value) in result.iter_mut().zip(values).rev() {
        *before = field.mul(*before, inverse);
        inverse = field.mul(inverse, value);
    }
    result
}

/// The product of x − a over `roots`.
pub(crate) fn vanishing<F: Field>(field: &F, roots: &[F::Element]) -> Poly<F> {
    match roots {
        [] => vec![field.one()],
        [root] => vec![field.neg(*root), field.one()],
        _ => {
            let (left, right) = roots.split_at(roots.len() / 2);
            poly::mul(field, &vanishing(field, left), &vanishing(field, right))
        }
    }
}

/// The series Ψ with Ψ(0) = 1 and xΨ′ = −Ψ·Σ_{l≥1} `sums[l]`·x^l, to as many terms as `sums` has.
///
/// `reciprocals[l − 1]` is 1/l.
pub(crate) fn from_power_sums<F: Field>(
    field: &F,
    sums: &[F::Element],
    reciprocals: &[F::Element],
) -> Poly<F> {
    let mut series: Poly<F> = vec![field.zero(); sums.len()];
    solve_terms(field, sums, reciprocals, &mut series, 0);
    trimmed(field, series)
}

/// Solves for the terms from `start` on. On entry `terms` holds what earlier terms add to each.
fn solve_terms<F: Field>(
    field: &F,
    sums: &[F::Element],
    reciprocals: &[F::Element],
    terms: &mut [F::Element],
    start: usize,
) {
    let count: usize = terms.len();
    if count <= PLAIN_RECURRENCE_TERMS {
        for i in 0..count {
            let total =
                (0..i).fold(terms[i], |t, j| field.add(t, field.mul(terms[j], sums[i - j])));
            terms[i] = match start + i {
                0 => field.one(),
                l => field.neg(field.mul(total, reciprocals[l - 1])),
            };
        }
        return;
    }
    let (left, right) = terms.split_at_mut(count / 2);
    solve_terms(field, sums, reciprocals, left, start);
    let carried: Poly<F> = poly::mul(field, left, &sums[..count]);
    for (term, &c) in right.iter_mut().zip(carried.iter().skip(left.len())) {
        *term = field.add(*term, c);
    }
    solve_terms(field, sums, reciprocals, right, start + left.len());
}

/// The Padé approximant: the least N and D with N ≡ `series`·D mod x^`order` and deg N ≤ `degree`.
///
/// It needs deg `series` < `order` and `degree` < `order`.
pub(crate) fn pade<F: Field>(
    field: &F,
    series: &[F::Element],
    order: usize,
    degree: usize,
) -> Result<[Poly<F>; 2], Error> {
    let mut power: Poly<F> = vec![field.zero(); order];
    power.push(field.one());
    let [_, row] = euclid(field, &power, series, order - degree - 1)?;
    let numerator: Poly<F> = combine(field, &row, &power, series);
    let [_, denominator] = row;
    Ok([numerator, denominator])
}

/// The matrix of the steps of Euclid on (a, b), deg a > deg b, whose quotients' degrees sum to at
/// most `budget`. This is the half-gcd recursion.
fn euclid<F: Field>(
    field: &F,
    a: &[F::Element],
    b: &[F::Element],
    budget: usize,
) -> Result<[[Poly<F>; 2]; 2], Error> {
    if b.is_empty() || a.len() - b.len() > budget {
        return Ok([[vec![field.one()], vec![]], [vec![], vec![field.one()]]]);
    }
    // Those quotients depend on the top 2·budget + 1 coefficients alone.
    let shift: usize = a.len().saturating_sub(2 * budget + 1);
    let (a, b) = (&a[shift..], &b[shift..]);
    let [upper, lower] = euclid(field, a, b, budget / 2)?;
    let (c, d) = (combine(field, &upper, a, b), combine(field, &lower, a, b));
    if d.is_empty() || a.len() - d.len() > budget {
        return Ok([upper, lower]);
    }
    let (quotient, remainder) = poly::div_rem(field, &c, &d)?;
    let step: [Poly<F>; 2] = [vec![field.one()], quotient.iter().map(|&c| field.neg(c)).collect()];
    let next: [Poly<F>; 2] = [0, 1].map(|j| combine(field, &step, &upper[j], &lower[j]));
    let rest = euclid(field, &d, &remainder, budget - (a.len() - d.len()))?;
    Ok(rest.map(|row| [0, 1].map(|j| combine(field, &row, &lower[j], &next[j]))))
}

/// row[0]·a + row[1]·b.
fn combine<F: Field>(field: &F, row: &[Poly<F>; 2], a: &[F::Element], b: &[F::Element]) -> Poly<F> {
    let (mut sum, other) = (poly::mul(field, &row[0], a), poly::mul(field, &row[1], b));
    sum.resize(sum.len().max(other.len()), field.zero());
    for (total, c) in sum.iter_mut().zip(other) {
        *total = field.add(*total, c);
    }
    trimmed(field, sum)
}

fn trimmed<F: Field>(field: &F, mut a: Poly<F>) -> Poly<F> {
    a.truncate(a.iter().rposition(|&c| c != field.zero()).map_or(0, |top| top + 1));
    a
}
