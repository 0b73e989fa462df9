//! `cargo xtask fsk`: how often the sent word comes first, from rows of likelihoods.
//!
//! The (63, 12) code over F_67 sends each symbol as one of 67 tones, to an ideal noncoherent receiver.
//! The energy of a bit is counted as for 64 tones, at six bits a symbol.

use std::time::Instant;

use anyhow::Result;
use lpdec_gs::noise::Stream;
use lpdec_gs::{Channel, Code, Decoder, Prime};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

const TONES: u64 = 67;
const EB_N0_DB: f64 = 4.6;
const WORK: f64 = 1e7;
const FRAMES: u64 = 2000;

/// The modified Bessel function I₀, by its series.
fn bessel(x: f64) -> f64 {
    let terms = (1..200).scan(1.0, |term, j| {
        *term *= (x / 2.0 / f64::from(j)).powi(2);
        Some(*term)
    });
    1.0 + terms.sum::<f64>()
}

fn main() -> Result<()> {
    let code = Code::new(Prime::new(TONES)?, 63, 12)?;
    let amplitude = (10_f64.powf(EB_N0_DB / 10.0) * 6.0 * 12.0 / 63.0).sqrt();
    let noise = Channel::with_sigma(2.0, 0.5_f64.sqrt())?;
    let (decoder, start) = (Decoder::builder(&code).max_work(WORK).build()?, Instant::now());
    let frame = |index: u64| {
        let (message, rng) = (
            Stream::new(1, index).elements(code.field(), 12),
            &mut ChaCha8Rng::seed_from_u64(index),
        );
        let mut likelihood = |is_sent: bool| {
            let size =
                (amplitude * f64::from(is_sent) + noise.sample(rng)).hypot(noise.sample(rng));
            bessel(2.0 * amplitude * size)
        };
        let row = |&sent: &u64| (0..TONES).map(|tone| likelihood(tone == sent)).collect();
        let outcome = decoder
            .decode_likelihoods_dense(&Vec::from_iter(code.encode(&message)?.iter().map(row)))?;
        Ok([
            outcome.list().first().is_some_and(|entry| entry.message() == message),
            outcome.is_complete(),
        ])
    };
    let verdicts: Vec<[bool; 2]> = (0..FRAMES).into_par_iter().map(frame).collect::<Result<_>>()?;
    let [first, proven] =
        [0, 1].map(|column| verdicts.iter().filter(|verdict| verdict[column]).count());
    println!("first in {first} of {FRAMES} frames, proven in {proven}, {:.1?}", start.elapsed());
    Ok(())
}
