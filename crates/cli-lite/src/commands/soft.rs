//! `lpdec soft`.

use std::path::PathBuf;

use clap::Args;
use lpdec_gs::Algorithm;
use lpdec_gs::frontend::{Item, Settings, Soft as Values};
use lpdec_input::Matrices;

use crate::code::CodeArgs;
use crate::decoding::decode_all;
use crate::error::Error;
use crate::limits::LimitArgs;
use crate::notes::{self, Doubts};
use crate::output::Output;
use crate::reading::InputArgs;
use crate::report::{Listed, Report, Request};

const AFTER_HELP: &str = r#"Examples:
  echo '[{"3":0.9,"4":0.1}, {"5":1}, {"0":0.6,"1":0.4}, [0,0,1,1,0,0,0]]' | lpdec soft -q 7 -n 4 -k 2
  echo '[{"3":0.9,"4":0.1}, {"5":1}, {"0":0.6,"1":0.4}, [0,0,1,1,0,0,0]]' | lpdec soft -q 7 -n 4 -k 2 --tolerance 0.1
  echo '[[3, 50], [5, 8], [7, 77], [0]]' | lpdec soft -q 101 -n 4 -k 2 --sets --misses 1"#;

/// Find the most likely codeword from likelihoods, or list those that fit weights or sets
#[derive(Args, Debug)]
#[command(after_help = AFTER_HELP)]
pub(crate) struct Soft {
    /// Likelihoods or weights as JSON: N rows a word, each of Q values or of {symbol: value} [default: standard input]
    file: Option<PathBuf>,

    /// List every codeword with a correlation of at least √((k − 1)/n) + τ [default: the rows are
    /// likelihoods, and the most likely codeword is sought]
    #[arg(long, value_name = "τ", value_parser = positive)]
    tolerance: Option<f64>,

    /// The rows are natural logarithms of likelihoods; -inf is an impossible symbol
    #[arg(long, conflicts_with = "tolerance")]
    log: bool,

    /// Each row lists the symbols that are allowed; an empty row is an erasure
    #[arg(long, conflicts_with_all = ["tolerance", "log"])]
    sets: bool,

    /// With --sets: list every codeword that misses at most T rows [default: those that miss the fewest]
    #[arg(long, value_name = "T", requires = "sets")]
    misses: Option<usize>,

    /// auto, gs, lattice (likelihoods), syndrome, information-sets, or exhaustive [default: auto, and gs under --max-work without --effort]
    #[arg(long, value_name = "A")]
    algorithm: Option<Algorithm>,

    /// Where the tolerance or the misses are out of reach, list what the limits allow, marked incomplete
    #[arg(long)]
    best_effort: bool,

    /// Show each codeword in the table; JSON always has them
    #[arg(long)]
    codewords: bool,

    #[command(flatten)]
    code: CodeArgs,

    #[command(flatten)]
    limits: LimitArgs,

    #[command(flatten)]
    input: InputArgs,
}

/// The library checks this too, but only with each word.
fn positive(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|&value: &f64| value > 0.0 && value.is_finite())
        .ok_or("it must be a finite number above 0")
}

impl Soft {
    pub(crate) fn run(&self, output: &mut Output) -> Result<(), Error> {
        let (code, Self { algorithm, best_effort, .. }) = (self.code.build()?, self);
        let given = match self.tolerance {
            Some(tolerance) => Values::Weights(tolerance),
            None if self.sets => Values::Sets(self.misses),
            None if self.log => Values::Logarithms,
            None => Values::Likelihoods,
        };
        given.check(*algorithm)?;
        let decoder = code.decoder(&Settings {
            algorithm: *algorithm,
            best_effort: *best_effort,
            ..self.limits.fitted()
        })?;
        notes::ignored(decoder.algorithm(), self.limits.flags());
        let (field, n, as_json) = (self.code.field(), code.length(), output.is_json());
        let vectors = Matrices::new(self.input.open(self.file.as_deref())?, field, n, given);
        let values = vectors.soft();
        let items = vectors.map(|rows| Ok(Item::Rows(rows?, values)));
        let (notation, doubts) = (self.input.notation(field), Doubts::default());
        let dense_size: usize = usize::try_from(field.modulus() * n).unwrap_or(usize::MAX);
        let request = match given {
            Values::Weights(tolerance) => Request::Correlation(tolerance),
            Values::Sets(misses) => Request::Misses(misses),
            _ => Request::Likelihood,
        };
        decode_all(&*decoder, items, (dense_size, &doubts), output, |decoder, word, item| {
            let outcome = &decoder.decode_at((word - 1) as usize, item)?;
            doubts.raise(word, outcome, self.tolerance.is_none() && self.misses.is_none());
            let listed = &|entry| Listed::new(entry, notation);
            Ok(Report { word, request, outcome, listed }.render(as_json, self.codewords))
        })
    }
}
