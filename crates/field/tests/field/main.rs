//! Every fast routine above the kernels against an obvious slow twin.

#[path = "../common/mod.rs"]
mod common;
mod laws;
mod polynomials;
mod ring;
mod shared;
mod wide;

use ark_ff::fields::{Fp128, MontBackend, MontConfig};
use lpdec_field::{Ark, Field};

use crate::common::{Full, PRIMES, fields, random, seeded};

/// 2^127 − 1, which has no kernel of its own.
#[derive(MontConfig)]
#[modulus = "170141183460469231731687303715884105727"]
#[generator = "43"]
struct MersenneConfig;
type Mersenne = Ark<Fp128<MontBackend<MersenneConfig, 2>>>;

fn schoolbook<F: Field>(field: &F, a: &[F::Element], b: &[F::Element]) -> Vec<F::Element> {
    let mut product = vec![field.zero(); (a.len() + b.len()).saturating_sub(1)];
    for (i, &x) in a.iter().enumerate() {
        for (j, &y) in b.iter().enumerate() {
            product[i + j] = field.add(product[i + j], field.mul(x, y));
        }
    }
    product
}

fn trimmed<F: Field>(field: &F, mut a: Vec<F::Element>) -> Vec<F::Element> {
    while a.pop_if(|top| *top == field.zero()).is_some() {}
    a
}
