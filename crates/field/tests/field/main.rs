//! Every fast routine of the crate against an obvious slow twin.

mod kernels;
mod laws;
mod polynomials;
mod ring;
mod shared;
mod wide;

use ark_ff::fields::{Fp128, Fp256, MontBackend, MontConfig};
use lpdec_field::{Ark, BigUint, Field, Prime, Simd};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The smallest and the largest prime of each lane width, and some with many roots of unity.
const PRIMES: [u64; 16] = [
    2,
    3,
    5,
    23,
    257,
    1031,
    12289,
    32749,
    32771,
    65537,
    2013265921,
    (1 << 31) - 1,
    2147483659,
    4294967291,
    0xffff_ffff_0000_0001,
    u64::MAX - 58,
];

/// Each prime on each instruction set of this machine.
fn fields() -> impl Iterator<Item = Prime> {
    let on = |simd| PRIMES.map(|q| Prime::new(q).unwrap().with_simd(simd));
    Simd::available().into_iter().flat_map(on)
}

/// Just below 2^256, so that it leaves no bit to spare.
#[derive(MontConfig)]
#[modulus = "115792089237316195423570985008687907853269984665640564039457584007908834671663"]
#[generator = "3"]
struct FullConfig;
type Full = Ark<Fp256<MontBackend<FullConfig, 4>>>;

/// 2^127 − 1, which has no kernel of its own.
#[derive(MontConfig)]
#[modulus = "170141183460469231731687303715884105727"]
#[generator = "43"]
struct MersenneConfig;
type Mersenne = Ark<Fp128<MontBackend<MersenneConfig, 2>>>;

fn seeded(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

fn random<F: Field>(field: &F, len: usize, rng: &mut ChaCha8Rng) -> Vec<F::Element> {
    let element = |_| match field.modulus_u64() {
        Some(q) => field.element(rng.random_range(0..q)),
        None => field.element_big(&BigUint::from_slice(&rng.random::<[u32; 9]>())),
    };
    (0..len).map(element).collect()
}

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
