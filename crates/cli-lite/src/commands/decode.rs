//! `lpdec decode`.

use std::path::PathBuf;

use clap::Args;
use lpdec_field::{Field, with_field};
use lpdec_grs::Code;
use lpdec_gs::{Algorithm, Builder, Decoder, Metric, Outcome, Received, Target};

use crate::code::CodeArgs;
use crate::decoding::{DistanceArgs, decode_all};
use crate::diagnostics::note;
use crate::error::Error;
use crate::input::{self, Words};
use crate::limits::LimitArgs;
use crate::noise;
use crate::notes::{self, ALL_ONES, Remark};
use crate::output::Output;
use crate::reading::WordArgs;
use crate::report::{Listed, Report};

const AFTER_HELP: &str = "\
Examples:
  echo 7.4 0.1 16.8 1.3 6.2 -0.6 '?' 15.4 | lpdec decode -q 17 -n 8 -k 2 --twists points
  echo 6 0 0 1 0 | lpdec decode -q 7 -n 5 -k 1 --metric lee --radius 2 --json
  echo '(1,10) (2,13) (4,99) (6,25) (9,34)' | lpdec decode -q 1613 -k 2 --shares";

/// List the codewords near each received word
#[derive(Args, Debug)]
#[command(after_help = AFTER_HELP)]
pub(crate) struct Decode {
    /// Words of N real numbers each, taken mod q; ? is an erasure [default: standard input]
    file: Option<PathBuf>,

    /// The input is one word, as pairs (x, y), and gives the points; the metric defaults to hamming
    #[arg(long, conflicts_with_all = ["points", "generator"])]
    shares: bool,

    /// Find the nearest codeword and its ties; the default without a radius or a channel
    #[arg(long, conflicts_with_all = ["radius", "delta", "channel"])]
    nearest: bool,

    /// auto, gs, lattice, syndrome, roth-siegel (Lee metric, integer words), or exhaustive (tiny
    /// codes) [default: auto, and gs under --weights, --scale, --alpha or --max-work]
    #[arg(long, value_name = "A")]
    algorithm: Option<Algorithm>,

    /// Where the radius is out of reach, list what the limits allow, marked incomplete
    #[arg(long)]
    best_effort: bool,

    /// Show each codeword in the table; JSON always has them
    #[arg(long)]
    codewords: bool,

    /// Give each error vector: the received word less the codeword
    #[arg(long, alias = "errors", alias = "error-vector")]
    error_vectors: bool,

    #[command(flatten)]
    code: CodeArgs,

    #[command(flatten)]
    distance: DistanceArgs,

    #[command(flatten)]
    noise: NoiseArgs,

    #[command(flatten)]
    limits: LimitArgs,

    #[command(flatten)]
    input: WordArgs,
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Random noise")]
struct NoiseArgs {
    /// Rank codewords by likelihood under gaussian or laplace noise, or that of an exponent p
    #[arg(long, value_name = "C", value_parser = noise::exponent, conflicts_with_all = ["radius", "delta"])]
    channel: Option<f64>,

    /// The width r of the noise, whose density is proportional to f_r
    #[arg(long, value_name = "R", requires = "channel", conflicts_with = "sigma")]
    width: Option<f64>,

    /// The standard deviation of the noise, in place of its width
    #[arg(long, value_name = "S", requires = "channel")]
    sigma: Option<f64>,

    /// The noise is on the integers
    #[arg(long, requires = "channel")]
    discrete: bool,

    /// With --weights paper, the α of the average-case theorem: a larger one fails less often and
    /// costs more [default: 0.5]
    #[arg(long, value_name = "α", requires = "channel")]
    alpha: Option<f64>,
}

impl Decode {
    pub(crate) fn run(&self, output: &mut Output) -> Result<(), Error> {
        let target: Target = self.target()?;
        with_field!(self.code.field.modulus, |field| self.decode(field, target, output))
    }

    fn target(&self) -> Result<Target, Error> {
        let NoiseArgs { channel: Some(p), width, sigma, discrete, .. } = self.noise else {
            return Ok(self.distance.target().unwrap_or(Target::Nearest));
        };
        match self.distance.metric.filter(|metric| metric.p() != Some(p)) {
            Some(metric) => Err(Error::Invalid(format!(
                "--metric {metric} does not go with this --channel, whose own metric has p = {p}"
            ))),
            None => Ok(Target::Channel(noise::channel(p, width, sigma, discrete)?)),
        }
    }

    fn decoder<F: Field>(&self, code: &Code<F>) -> Result<Decoder<F>, Error> {
        let mut builder: Builder<F> = Decoder::builder(code).best_effort(self.best_effort);
        if let Some(algorithm) = self.algorithm {
            builder = builder.algorithm(algorithm);
        }
        if let Some(alpha) = self.noise.alpha {
            builder = builder.alpha(alpha);
        }
        builder = self.distance.apply(builder);
        if self.shares && self.distance.metric.is_none() && self.noise.channel.is_none() {
            builder = builder.metric(Metric::HAMMING);
        }
        Ok(self.limits.fitted().apply(builder).build()?)
    }

    fn decode<F: Field>(&self, field: F, target: Target, output: &mut Output) -> Result<(), Error> {
        let open = || self.input.open(self.file.as_deref());
        let shares = self.shares.then(|| input::shares(open()?, &field)).transpose()?;
        let code = match &shares {
            Some(shares) => self.code.build_on(field, &shares.points, "--shares")?,
            None => self.code.build(field)?,
        };
        let decoder = self.decoder(&code)?;
        decoder.check(target)?;
        let flags = [self.distance.flags(), self.limits.flags()].concat();
        notes::ignored(
            decoder.algorithm(),
            flags.into_iter().chain([("--alpha", self.noise.alpha.is_some())]),
        );
        let (field, n, as_json) = (code.field(), code.length(), output.is_json());
        let words: Box<dyn Iterator<Item = _> + Send> = match shares {
            Some(shares) => Box::new(std::iter::once(Ok(shares.word))),
            None if decoder.needs_integers(target) => Box::new(Words::integral(open()?, field, n)),
            None => Box::new(Words::received(open()?, field, Some(n))),
        };
        let may_hint =
            self.distance.metric.is_none() && self.noise.channel.is_none() && !self.shares;
        let (notes, notation) = (Notes::default(), self.input.symbols.notation(field));
        let symbols = |symbols: &[F::Element]| notation.symbols(field, symbols);
        decode_all(&decoder, words, n, output, |decoder, number, word| {
            let outcome = decoder.decode_at((number - 1) as usize, word, target)?;
            let is_integer = word.iter().all(|value| value.offset() == 0.0);
            notes.give(decoder, number, word, &outcome, may_hint && is_integer);
            let listed = |index: usize| {
                let entry = &outcome.list()[index];
                let mut listed = Listed::new(entry, symbols);
                listed.error_vector = self.error_vectors.then(|| decoder.errors(word, entry));
                if is_integer {
                    let positions = decoder.error_positions(word, entry);
                    listed.error_positions =
                        Some(positions.into_iter().map(|index| index + 1).collect());
                    listed.error_values = self
                        .error_vectors
                        .then(|| notation.integers(decoder.error_values(word, entry)));
                }
                listed.bad_shares =
                    self.shares.then(|| symbols(&bad_points(&code, word, entry.codeword())));
                listed
            };
            Ok(Report::received(number, &outcome, target, &listed).render(as_json, self.codewords))
        })
    }
}

/// The points at which `word` is neither erased nor equal to `codeword`.
fn bad_points<F: Field>(
    code: &Code<F>,
    word: &[Received<F::Element>],
    codeword: &[F::Element],
) -> Vec<F::Element> {
    let is_bad = |&index: &usize| {
        ![Received::erased(), Received::exact(codeword[index])].contains(&word[index])
    };
    (0..word.len()).filter(is_bad).map(|index| code.points()[index]).collect()
}

#[derive(Default)]
struct Notes {
    unique: Remark,
    unchecked: Remark,
    all_ones: Remark,
    hamming: Remark,
}

impl Notes {
    fn give<F: Field>(
        &self,
        decoder: &Decoder<F>,
        number: u64,
        word: &[Received<F::Element>],
        outcome: &Outcome<F::Element>,
        may_hint: bool,
    ) {
        let text = "the radius is below half the minimum distance, so the answer is unique";
        self.unique.make(outcome.is_unique() && outcome.radius().is_some(), number, text);
        self.unchecked.unchecked(outcome.redundancy(), number);
        if self.all_ones.is_due(outcome.list().len() > 1 && decoder.metric() != Metric::HAMMING)
            && decoder.code().contains_all_ones()
        {
            note(ALL_ONES);
        }
        if may_hint && !outcome.is_complete() {
            // One large error can hide the codeword from a search in another metric.
            let hamming = Decoder::builder(decoder.code()).metric(Metric::HAMMING);
            let unique = hamming.algorithm(Algorithm::Syndrome).build().and_then(|decoder| {
                decoder.decode(word, Target::Radius((outcome.redundancy() / 2) as f64))
            });
            let present = word.iter().filter(|value| value.symbol().is_some()).count();
            let mut entries = outcome.iter().take(1).chain(unique.iter().flatten());
            let agrees =
                entries.any(|entry| 2 * decoder.error_positions(word, entry).len() < present);
            let text = "a codeword agrees in most places; if only the number of errors matters, try --metric hamming";
            self.hamming.make(agrees && outcome.redundancy() > 0, number, text);
        }
    }
}
