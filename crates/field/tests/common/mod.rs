//! The fields and the seeded input of both test programs.

use ark_ff::fields::{Fp256, MontBackend, MontConfig};
use lpdec_field::{Ark, BigUint, Field, Prime, Simd};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The smallest and the largest prime of each lane width, and some with many roots of unity.
pub(crate) const PRIMES: [u64; 16] = [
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

/// Those of this machine, or only the one that `LPDEC_SIMD` chooses, which saves an emulator's time.
pub(crate) fn instruction_sets() -> Vec<Simd> {
    std::env::var_os("LPDEC_SIMD").map_or_else(Simd::available, |_| vec![Simd::detect()])
}

/// Each prime on each instruction set.
pub(crate) fn fields() -> impl Iterator<Item = Prime> {
    let on = |simd| PRIMES.map(|q| Prime::new(q).unwrap().with_simd(simd));
    instruction_sets().into_iter().flat_map(on)
}

/// Just below 2^256, so that it leaves no bit to spare.
#[derive(MontConfig)]
#[modulus = "115792089237316195423570985008687907853269984665640564039457584007908834671663"]
#[generator = "3"]
pub(crate) struct FullConfig;
pub(crate) type Full = Ark<Fp256<MontBackend<FullConfig, 4>>>;

pub(crate) fn seeded(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

pub(crate) fn random<F: Field>(field: &F, len: usize, rng: &mut ChaCha8Rng) -> Vec<F::Element> {
    let element = |_| match field.modulus_u64() {
        Some(q) => field.element(rng.random_range(0..q)),
        None => field.element_big(&BigUint::from_slice(&rng.random::<[u32; 9]>())),
    };
    (0..len).map(element).collect()
}
