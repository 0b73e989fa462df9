//! Channels from their flags.

use lpdec_weights::Channel;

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
