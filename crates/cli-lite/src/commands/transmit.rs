//! `lpdec transmit`.

use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;

use clap::{ArgGroup, Args};
use lpdec_gs::Metric;
use lpdec_gs::frontend::Size;
use lpdec_gs::noise::Noise;
use lpdec_input::Words;

use crate::batch;
use crate::code::ModulusArgs;
use crate::diagnostics::note;
use crate::error::Error;
use crate::output::Output;
use crate::reading::WordArgs;
use crate::values::channel_exponent;

const EXAMPLES: &str = "\
Example:
  echo 3 0 7 | lpdec encode -q 17 -n 16 -k 3 | lpdec transmit -q 17 --channel gaussian --width 1.5
  echo 1 2 3 4 | lpdec transmit -q 17 --metric lee --radius 3 --discrete --seed 1";

/// The length of a word is not known before it is read, so the read-ahead assumes a long one.
const ASSUMED_LENGTH: usize = 1 << 12;

/// Add random noise to words, one a line
#[derive(Args, Debug)]
#[command(after_help = EXAMPLES, group(ArgGroup::new("size").required(true)))]
pub(crate) struct Transmit {
    /// Words of real numbers mod q; ? stays an erasure [default: standard input]
    file: Option<PathBuf>,

    #[command(flatten)]
    field: ModulusArgs,

    /// gaussian, laplace, or a number p from 0.05 to 2
    #[arg(long, value_name = "C", value_parser = channel_exponent)]
    #[arg(conflicts_with_all = ["metric", "radius", "delta"])]
    channel: Option<f64>,

    /// The channel's width r: the density is proportional to exp(−(c_p·|x|/r)^p)
    #[arg(long, value_name = "R", group = "size", requires = "channel")]
    width: Option<f64>,

    /// That density's standard deviation, in place of the width
    #[arg(long, value_name = "S", group = "size", requires = "channel")]
    sigma: Option<f64>,

    /// In place of a channel: euclidean, lee, hamming, inf, or a number p > 0 [default: euclidean]
    #[arg(long, value_name = "M", conflicts_with_all = ["width", "sigma"])]
    metric: Option<Metric>,

    /// Add an error of this length in the metric
    #[arg(long, value_name = "D", group = "size")]
    radius: Option<f64>,

    /// Add an error of this relative length in the metric
    #[arg(long, value_name = "DELTA", group = "size")]
    delta: Option<f64>,

    /// Add only integers; an error is then as long as fits in the radius
    #[arg(long)]
    discrete: bool,

    /// The same seed gives the same noise [default: a random one, which is noted]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,

    #[command(flatten)]
    input: WordArgs,
}

impl Transmit {
    pub(crate) fn run(&self, output: &mut Output) -> Result<(), Error> {
        let (field, noise) = (&self.field.modulus, self.noise()?);
        let words = Words::received(self.input.open(self.file.as_deref())?, field, None);
        let (seed, notation, as_json) =
            (self.seed(), self.input.symbols.notation(field), output.is_json());
        batch::run(words, ASSUMED_LENGTH, output, |number, word| {
            let received = word.transmit(field, noise, seed, number - 1)?;
            let text = notation.word(field, &received, as_json)?;
            Ok(if as_json { format!("{{\"word\":{number},\"received\":[{text}]}}") } else { text })
        })
    }

    fn noise(&self) -> Result<Noise, Error> {
        let Self { radius, delta, channel, width, sigma, discrete, .. } = *self;
        let size = Size { radius, delta, channel, width, sigma, discrete };
        size.noise(self.metric.unwrap_or_default()).map_err(|error| {
            match radius
                .map(|length| ("--radius", length))
                .or(delta.map(|length| ("--delta", length)))
            {
                Some((flag, length)) => Error::Invalid(format!(
                    "{flag} is {length:?}, but it must be finite and at least 0"
                )),
                None => error.into(),
            }
        })
    }

    fn seed(&self) -> u64 {
        self.seed.unwrap_or_else(|| {
            // The standard hasher takes its keys from the system's randomness.
            let seed = RandomState::new().hash_one(()) >> 32;
            note(format_args!("--seed {seed} repeats this noise"));
            seed
        })
    }
}
