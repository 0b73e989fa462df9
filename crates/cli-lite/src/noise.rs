//! Channels from their flags, the random stream of a word, and adding noise to a symbol.

use lpdec_field::Field;
use lpdec_gs::Received;
use lpdec_weights::Channel;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::error::Error;

/// The exponent p that the value of `--channel` stands for.
pub(crate) fn exponent(text: &str) -> Result<f64, String> {
    match text.trim().to_ascii_lowercase().as_str() {
        "gaussian" | "normal" | "awgn" => Ok(2.0),
        "laplace" | "laplacian" => Ok(1.0),
        other => other.parse().map_err(|_| "use gaussian, laplace, or a number p".to_owned()),
    }
}

/// The channel of `--channel`, `--width` or `--sigma`, and `--discrete`.
pub(crate) fn channel(
    p: f64,
    width: Option<f64>,
    sigma: Option<f64>,
    discrete: bool,
) -> Result<Channel, Error> {
    let channel: Channel = match (width, sigma) {
        (Some(width), _) => Channel::new(p, width)?,
        (None, Some(sigma)) => Channel::with_sigma(p, sigma)?,
        (None, None) => return Err(Error::Invalid("--channel needs --width or --sigma".into())),
    };
    Ok(if discrete { channel.discrete() } else { channel })
}

/// The randomness of the word or frame with this `index`, from 0. Stored results depend on it, so
/// it must never change.
pub(crate) fn stream(seed: u64, index: u64) -> ChaCha8Rng {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    rng.set_stream(index);
    rng
}

/// `symbol` + `noise` mod q, as the nearest symbol and an offset from it.
pub(crate) fn add<F: Field>(
    field: &F,
    symbol: F::Element,
    noise: f64,
) -> Result<(F::Element, f64), Error> {
    let noise: Received<F::Element> = Received::from_real(field, noise)?;
    Ok((noise.symbol().map_or(symbol, |steps| field.add(symbol, steps)), noise.offset()))
}
