//! `lpdec transmit`.

use std::path::PathBuf;

use clap::{ArgGroup, Args};
use lpdec_field::Field;
use lpdec_weights::{Channel, Metric, random_error, random_integer_error};

use crate::error::Error;
use crate::input::{Real, Source, Words};
use crate::modulus::{ModulusArgs, with_field};
use crate::output::{Output, note, spaced};
use crate::{batch, noise};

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
    #[arg(long, value_name = "C", value_parser = noise::exponent)]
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
}

impl Transmit {
    pub(crate) fn run(&self, output: &mut Output) -> Result<(), Error> {
        with_field!(self.field.modulus, |field| self.transmit(&field, output))
    }

    fn transmit<F: Field>(&self, field: &F, output: &mut Output) -> Result<(), Error> {
        let channel = |p: f64| noise::channel(p, self.width, self.sigma, self.discrete);
        let channel: Option<Channel> = self.channel.map(channel).transpose()?;
        if let Some(size) =
            self.radius.or(self.delta).filter(|size| !(0.0..=f64::MAX).contains(size))
        {
            let flag: &str = if self.radius.is_some() { "--radius" } else { "--delta" };
            return Err(Error::Invalid(format!(
                "{flag} is {size:?}, but it must be finite and at least 0"
            )));
        }
        let words = Words::received(Source::open(self.file.as_deref())?, field, None);
        let seed: u64 = self.seed.unwrap_or_else(|| {
            let seed: u32 = rand::random();
            note(format_args!("--seed {seed} repeats this noise"));
            seed.into()
        });
        let as_json: bool = output.is_json();
        // As everywhere, JSON has strings where a parser could not keep the symbols exact.
        let quoted: bool = as_json && field.modulus_u64().is_none_or(|q| q >= 1 << 53);
        batch::run(words, ASSUMED_LENGTH, output, |number, word| {
            let count: usize = word.iter().flatten().count();
            let errors: Vec<f64> =
                self.errors(channel, field.modulus_f64(), count, seed, number)?;
            let mut errors = errors.into_iter();
            let cell = |value: Option<Real<F::Element>>| {
                let Some((sent, error)) = value.and_then(|sent| Some((sent, errors.next()?)))
                else {
                    return Ok(if as_json { "null" } else { "?" }.to_owned());
                };
                let (symbol, offset) = noise::add(field, sent.nearest, sent.offset + error)?;
                let text: String = decimal(field, symbol, offset);
                Ok(if quoted { format!("\"{text}\"") } else { text })
            };
            let cells: Vec<String> =
                word.iter().copied().map(cell).collect::<Result<_, Error>>()?;
            Ok(match as_json {
                true => format!("{{\"word\":{number},\"received\":[{}]}}", cells.join(",")),
                false => spaced(cells),
            })
        })
    }

    /// The noise on the `count` coordinates of the word with this `number` that are not erased.
    fn errors(
        &self,
        channel: Option<Channel>,
        q: f64,
        count: usize,
        seed: u64,
        number: u64,
    ) -> Result<Vec<f64>, Error> {
        let mut rng = noise::stream(seed, number - 1);
        if let Some(channel) = channel {
            return Ok((0..count).map(|_| channel.sample(&mut rng)).collect());
        }
        if count == 0 {
            return Ok(Vec::new());
        }
        let metric: Metric = self.metric.unwrap_or_default();
        let radius: f64 = match self.radius {
            Some(radius) => radius,
            None => metric.radius(self.delta.unwrap_or(0.0), count)?,
        };
        let sampler = if self.discrete { random_integer_error } else { random_error };
        Ok(sampler(metric, q, count, radius, &mut rng)?)
    }
}

/// `symbol` + `offset` as a decimal number in [0, q), with every digit of both.
fn decimal<F: Field>(field: &F, symbol: F::Element, offset: f64) -> String {
    let size: String = offset.abs().to_string();
    let Some(digits) = size.strip_prefix("0.") else { return symbol.to_string() };
    if offset > 0.0 {
        return format!("{symbol}.{digits}");
    }
    // 1 − 0.digits, where the last digit is not 0.
    let complement = |(place, digit): (usize, u8)| {
        char::from(b'9' - digit + b'0' + u8::from(place + 1 == digits.len()))
    };
    let fraction: String = digits.bytes().enumerate().map(complement).collect();
    format!("{}.{fraction}", field.sub(symbol, field.one()))
}
