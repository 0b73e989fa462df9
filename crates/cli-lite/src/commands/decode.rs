//! `lpdec decode`.

use std::path::PathBuf;

use clap::Args;
use lpdec_gs::frontend::{
    AnyCode, AnyDecoder, Item, Settings, Size, Word, errors_to_other_codeword, may_be_luck,
};
use lpdec_gs::{Algorithm, Entry, Metric, Outcome, Target};
use lpdec_input::{Format, Shares, Words};

use crate::code::CodeArgs;
use crate::decoding::{DistanceArgs, decode_all};
use crate::diagnostics::note;
use crate::error::Error;
use crate::limits::LimitArgs;
use crate::notes::{self, Doubts, Remark};
use crate::output::Output;
use crate::reading::WordArgs;
use crate::report::{Listed, Report, Request};
use crate::sigmas::WithSigmas;
use crate::symbols::Notation;
use crate::values::channel_exponent;

const AFTER_HELP: &str = "\
Examples:
  echo 7.4 0.1 16.8 1.3 6.2 -0.6 '?' 15.4 | lpdec decode -q 17 -n 8 -k 2 --twists points
  echo 6 0 0 1 0 | lpdec decode -q 7 -n 5 -k 1 --metric lee --radius 2 --json
  echo '(1,10) (2,13) (4,99) (6,25) (9,34)' | lpdec decode -q 1613 -k 2 --shares";

const MISFIT: &str = "no polynomial was found that fits the shares better than luck would, so none is \
    named bad; check -q and -k, and that the shares belong to one secret";

/// List the codewords near each received word
#[derive(Args, Debug)]
#[command(after_help = AFTER_HELP)]
pub(crate) struct Decode {
    /// Words of N real numbers each, taken mod q; ? is an erasure [default: standard input]
    file: Option<PathBuf>,

    /// The input is shares: each is a point x, with a value y for each secret; the metric defaults
    /// to hamming
    #[arg(long, conflicts_with_all = ["points", "generator"])]
    shares: bool,

    /// With --shares: read and write values as hexadecimal bytes, the lowest first, as for ed25519
    #[arg(long, requires = "shares")]
    little_endian: bool,

    /// Find the nearest codeword and its ties; the default without a radius or a channel
    #[arg(long, conflicts_with_all = ["radius", "delta", "channel"])]
    nearest: bool,

    /// auto, gs, lattice, syndrome, information-sets, roth-siegel (Lee metric, integer words), or exhaustive (tiny
    /// codes) [default: auto, and gs under --weights, --scale, --alpha, or --max-work without --effort]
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
    #[arg(long, value_name = "C", value_parser = channel_exponent, conflicts_with_all = ["radius", "delta"])]
    channel: Option<f64>,

    /// The width r of the noise, whose density is proportional to f_r
    #[arg(long, value_name = "R", requires = "channel", conflicts_with = "sigma")]
    width: Option<f64>,

    /// The standard deviation of the noise, in place of its width
    #[arg(long, value_name = "S", requires = "channel")]
    sigma: Option<f64>,

    /// A standard deviation for each symbol: one row of N, or one row for each word
    #[arg(long, value_name = "FILE", requires = "channel", conflicts_with_all = ["width", "sigma", "alpha"])]
    sigmas: Option<PathBuf>,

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
        let (target, field) = (self.target()?, self.code.field());
        let open = || self.input.open(self.file.as_deref());
        let shares = if self.shares { Some(self.read_shares()?) } else { None };
        let code = match &shares {
            Some(shares) => self.code.build_on(shares.points.clone(), "--shares")?,
            None => self.code.build()?,
        };
        let named = shares.as_ref().and_then(|shares| shares.threshold);
        if let Some(k) = named.filter(|&k| k != code.dimension()) {
            note(format_args!("the input says that k is {k}, but -k is {}", code.dimension()));
        }
        let decoder = code.decoder(&self.settings())?;
        decoder.check(target)?;
        let flags = self.distance.flags().into_iter().chain(self.limits.flags());
        notes::ignored(decoder.algorithm(), flags.chain([("--alpha", self.noise.alpha.is_some())]));
        let (n, as_json) = (code.length(), output.is_json());
        let words: Box<dyn Iterator<Item = _> + Send> = match &shares {
            Some(shares) => Box::new(shares.words.iter().cloned().map(Ok)),
            None if decoder.needs_integers(target) => Box::new(Words::integral(open()?, field, n)),
            None => Box::new(Words::received(open()?, field, Some(n))),
        };
        let items: Box<dyn Iterator<Item = _> + Send> = match (&self.noise.sigmas, target) {
            (Some(path), Target::Channel(like)) => {
                Box::new(WithSigmas::new(words, (path, like), field, n)?)
            }
            _ => Box::new(words.map(|word| Ok(Item::Word(word?, target)))),
        };
        let may_hint =
            self.distance.metric.is_none() && self.noise.channel.is_none() && !self.shares;
        let notes = Notes::default();
        let notation = match self.little_endian {
            true => Notation::little_endian(field),
            false => self.input.symbols.notation(field),
        };
        decode_all(&*decoder, items, (n, &notes.doubts), output, |decoder, number, item| {
            let outcome = &decoder.decode_at((number - 1) as usize, item)?;
            let word = item.word().expect("each item is a word");
            let is_integer = word.is_integer();
            let is_misfit = self.shares && fit_nothing(word, outcome);
            notes.misfit.make(is_misfit, number, MISFIT);
            notes.doubts.raise(number, outcome, outcome.radius().is_none() && !is_misfit);
            notes.give(&*code, decoder.metric(), number, outcome);
            if may_hint && is_integer {
                notes.hint_at_hamming(decoder, number, word, outcome);
            }
            let listed = &|entry| {
                let mut listed = Listed::new(entry, notation);
                listed.error_vector = self.error_vectors.then(|| decoder.errors(word, entry));
                if is_integer {
                    let positions = word.error_positions(entry.codeword());
                    listed.error_positions =
                        Some(positions.into_iter().map(|index| index + 1).collect());
                    listed.error_values = self
                        .error_vectors
                        .then(|| notation.integers(decoder.error_values(word, entry)));
                }
                let bad =
                    |shares| if is_misfit { Vec::new() } else { bad_points(shares, word, entry) };
                listed.bad_shares = shares.as_ref().map(|shares| notation.symbols(bad(shares)));
                listed
            };
            let report =
                Report { word: number, request: Request::Distance(target), outcome, listed };
            Ok(report.render(as_json, self.codewords))
        })
    }

    fn read_shares(&self) -> Result<Shares, Error> {
        let (format, little_endian) = (self.input.format(), self.little_endian);
        let format = Format { hex: format.hex || little_endian, little_endian, ..format };
        let source = self.input.open(self.file.as_deref())?.with_format(format);
        Ok(lpdec_input::shares(source, self.code.field())?)
    }

    fn target(&self) -> Result<Target, Error> {
        let NoiseArgs { channel, width, sigma, discrete, ref sigmas, .. } = self.noise;
        let is_input =
            |path: &Option<PathBuf>| path.as_ref().is_none_or(|path| path.as_os_str() == "-");
        if sigmas.is_some() && is_input(sigmas) && is_input(&self.file) {
            return Err(Error::Invalid(
                "the words and --sigmas cannot both be standard input".into(),
            ));
        }
        // With --sigmas, the channel's own width plays no part.
        let sigma = sigma.or(sigmas.as_ref().map(|_| 1.0));
        match (channel, self.distance.metric) {
            (Some(p), Some(metric)) if metric.p() != Some(p) => Err(Error::Invalid(format!(
                "--metric {metric} does not go with this --channel, whose own metric has p = {p}"
            ))),
            (Some(_), _) if width.or(sigma).is_none() => {
                Err(Error::Invalid("--channel needs --width or --sigma, or else --sigmas".into()))
            }
            _ => Ok(Size { channel, width, sigma, discrete, ..self.distance.size() }
                .target()?
                .unwrap_or_default()),
        }
    }

    fn settings(&self) -> Settings {
        let counts_errors = self.shares && self.noise.channel.is_none();
        self.distance.apply(Settings {
            metric: if counts_errors { Metric::HAMMING } else { Metric::default() },
            algorithm: self.algorithm,
            alpha: self.noise.alpha,
            best_effort: self.best_effort,
            ..self.limits.fitted()
        })
    }
}

/// The x of each share that is neither erased nor on the codeword of `entry`.
fn bad_points(Shares { points, .. }: &Shares, word: &Word, entry: &Entry<u64>) -> Vec<u64> {
    let symbols = entry.codeword().chunks_exact(word.width).zip(points.chunks_exact(word.width));
    let bad = symbols.enumerate().filter(|&(index, (symbol, _))| {
        !word.real(index).is_nan() && (word.real(index) != 0.0 || word.symbol(index) != symbol)
    });
    bad.flat_map(|(_, (_, point))| point).copied().collect()
}

/// Whether the search for the best codeword found none, or one that may be luck and is not the only
/// one within half the distance. Any k shares lie on some polynomial, so that is no ground for blame.
fn fit_nothing(word: &Word, outcome: &Outcome<u64>) -> bool {
    let is_doubtful = |entry: &Entry<u64>| {
        let errors = word.error_positions(entry.codeword()).len();
        may_be_luck(outcome) && 2 * errors > outcome.redundancy()
    };
    outcome.radius().is_none() && outcome.list().first().is_none_or(is_doubtful)
}

#[derive(Default)]
struct Notes {
    unique: Remark,
    doubts: Doubts,
    all_ones: Remark,
    hamming: Remark,
    misfit: Remark,
}

impl Notes {
    fn give(&self, code: &dyn AnyCode, metric: Metric, number: u64, outcome: &Outcome<u64>) {
        let text = "the radius is below half the minimum distance, so the answer is unique";
        self.unique.make(outcome.is_unique() && outcome.radius().is_some(), number, text);
        if self.all_ones.is_due(outcome.list().len() > 1 && metric != Metric::HAMMING) {
            notes::all_ones(code);
        }
    }

    fn hint_at_hamming(
        &self,
        decoder: &dyn AnyDecoder,
        number: u64,
        word: &Word,
        outcome: &Outcome<u64>,
    ) {
        let errors =
            self.hamming.is_open().then(|| errors_to_other_codeword(decoder, word, outcome));
        if let Some(errors) = errors.flatten() {
            let text = format!(
                "a codeword differs in only {errors} of the {} symbols; if only the number of errors \
                 matters, try --metric hamming",
                word.length()
            );
            self.hamming.make(true, number, &text);
        }
    }
}
