//! The flags that describe a code.

use std::io::Cursor;
use std::path::Path;
use std::sync::Arc;

use clap::Args;
use lpdec_field::AnyField;
use lpdec_grs::MAX_LENGTH;
use lpdec_gs::frontend::{AnyCode, Points, Recipe, Twists, Word, limb_count};
use lpdec_input::{Format, Header, Source};

use crate::diagnostics::note;
use crate::error::Error;
use crate::reading;

/// The `-q` flag.
#[derive(Args, Clone, Debug)]
pub(crate) struct ModulusArgs {
    /// A prime of up to 576 bits, as 257, 0x101 or 2^255-19; or babybear, koalabear, mersenne31,
    /// goldilocks, bn254, bls12-381, secp256k1, p256, ed25519
    #[arg(short = 'q', long, value_name = "Q")]
    pub(crate) modulus: AnyField,
}

/// The flags that describe a code.
#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "The code")]
pub(crate) struct CodeArgs {
    #[command(flatten)]
    field: ModulusArgs,

    /// The length; required unless the points are listed
    #[arg(short = 'n', long, value_name = "N")]
    length: Option<usize>,

    /// The dimension: a message is K coefficients, constant term first
    #[arg(short = 'k', long, value_name = "K")]
    dimension: usize,

    /// a,b,c, FROM:TO or @FILE, or `roots` for the n-th roots of unity [default: 1, 2, …, n mod q]
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    points: Option<String>,

    /// a,b,c or @FILE, or `random`, `random:SEED`, `points` or `roth-siegel` [default: all 1]
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    twists: Option<String>,

    /// A message is the first K symbols of its codeword, going in and coming out
    #[arg(long)]
    systematic: bool,

    /// The code of PDF417, DotCode and Python's galois: a word is a polynomial, highest degree
    /// first, with the roots A^C, …, A^(C+N−K−1); it is systematic
    #[arg(long, value_name = "A", allow_hyphen_values = true, conflicts_with_all = ["points", "twists"])]
    generator: Option<String>,

    /// The exponent C of its first root [default: 1]
    #[arg(long, value_name = "C", requires = "generator")]
    first_root: Option<i64>,

    /// With --points roots: the points are the powers of W [default: a root of order N]
    #[arg(long, value_name = "W", allow_hyphen_values = true)]
    root: Option<String>,

    /// With --points roots: the points are S times those powers
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    coset: Option<String>,

    /// With --points roots: the exponents go in bit-reversed order
    #[arg(long)]
    bit_reversed: bool,
}

impl CodeArgs {
    pub(crate) fn field(&self) -> &AnyField {
        &self.field.modulus
    }

    /// The code.
    pub(crate) fn build(&self) -> Result<Arc<dyn AnyCode>, Error> {
        let element = |flag, text: &Option<String>| {
            text.as_deref().map(|text| self.element(flag, text)).transpose()
        };
        let points = match (self.points.as_deref(), element("--generator", &self.generator)?) {
            _ if self.is_on_roots() => Points::Roots {
                root: element("--root", &self.root)?,
                shift: element("--coset", &self.coset)?,
                bit_reversed: self.bit_reversed,
            },
            (None, Some(generator)) => Points::Generator(generator, self.first_root.unwrap_or(1)),
            (None, None) => Points::Default,
            (Some(list), _) => {
                let Some((first, count)) = range(list)? else {
                    return self
                        .build_on(self.list("--points", list, "roots, FROM:TO")?, "--points");
                };
                let first = self.element("--points", &first.to_string())?;
                return self.finish(Points::From(first), self.counted(count, "--points")?);
            }
        };
        let cause = "-n is required: give the --length, list the --points, or decode --shares";
        self.finish(points, self.length.ok_or_else(|| Error::Invalid(cause.into()))?)
    }

    /// The code on the `points` that `flag` gave.
    pub(crate) fn build_on(&self, points: Vec<u64>, flag: &str) -> Result<Arc<dyn AnyCode>, Error> {
        let length = self.counted(points.len() / limb_count(self.field()), flag)?;
        self.finish(Points::Listed(points), length)
    }

    /// The `count` of the points that `flag` gave, unless `-n` says otherwise.
    fn counted(&self, count: usize, flag: &str) -> Result<usize, Error> {
        match self.length.filter(|&length| length != count) {
            Some(length) => {
                Err(Error::Invalid(format!("-n is {length}, but {flag} lists {count} points")))
            }
            None => Ok(count),
        }
    }

    fn is_on_roots(&self) -> bool {
        self.points.as_ref().is_some_and(|name| name.eq_ignore_ascii_case("roots"))
    }

    fn finish(&self, points: Points, length: usize) -> Result<Arc<dyn AnyCode>, Error> {
        let flags = [
            ("--root", self.root.is_some()),
            ("--coset", self.coset.is_some()),
            ("--bit-reversed", self.bit_reversed),
        ];
        if let Some((flag, _)) = flags.iter().find(|(_, is_given)| *is_given && !self.is_on_roots())
        {
            return Err(Error::Invalid(format!("{flag} needs --points roots")));
        }
        let twists = match self.twists.as_deref().map(|text| (Twists::named(text), text)) {
            None => Twists::Default,
            Some((Some(named), _)) => named,
            Some((None, list)) => Twists::Listed(self.list(
                "--twists",
                list,
                "random, random:SEED, points, roth-siegel",
            )?),
        };
        let (dimension, systematic) = (self.dimension, self.systematic);
        Ok(Recipe { length, dimension, points, twists, systematic }.build(self.field())?)
    }

    /// The one symbol that `flag` was given.
    fn element(&self, flag: &str, text: &str) -> Result<Vec<u64>, Error> {
        match Word::parse(self.field(), text.trim()) {
            Ok(value) if value.real(0) == 0.0 => Ok(value.symbols),
            _ => Err(Error::Invalid(format!(
                "{flag} is '{text}', but it must be an integer, in decimal or as 0x…"
            ))),
        }
    }

    /// The list that `flag` was given, itself or as `@FILE`. The flag also takes the `keywords`.
    fn list(&self, flag: &str, value: &str, keywords: &str) -> Result<Vec<u64>, Error> {
        let source = match value.strip_prefix('@') {
            Some(path) => reading::open(Some(Path::new(path)))?,
            None => Source::new(flag, Cursor::new(value.to_owned()), note)
                .with_format(Format { header: Header::Absent, ..Format::default() }),
        };
        lpdec_input::list(source, self.field()).map_err(|error| {
            match value.starts_with(char::is_alphabetic) {
                true => Error::Invalid(format!(
                    "unknown {flag} '{value}': use {keywords}, a list a,b,c, or @FILE"
                )),
                false => error.into(),
            }
        })
    }
}

/// The first point and the number of points, if `text` is a range `FROM:TO`.
fn range(text: &str) -> Result<Option<(i128, usize)>, Error> {
    let Some((from, to)) = text.split_once(':').filter(|_| !text.starts_with('@')) else {
        return Ok(None);
    };
    let refusal = |cause: &str| Error::Invalid(format!("--points {text}: {cause}"));
    let integer = |end: &str| {
        let parsed = match end.trim().split_once("0x") {
            Some((sign @ ("" | "-"), digits)) if !digits.starts_with(['-', '+']) => {
                i128::from_str_radix(&format!("{sign}{digits}"), 16)
            }
            _ => end.trim().parse(),
        };
        parsed.map_err(|_| refusal("a range is FROM:TO, with two integers of less than 128 bits"))
    };
    let (from, to) = (integer(from)?, integer(to)?);
    match to.abs_diff(from) {
        _ if to < from => Err(refusal("a range runs upward")),
        steps if steps >= MAX_LENGTH as u128 => {
            Err(refusal(&format!("a code has at most {MAX_LENGTH} points")))
        }
        steps => Ok(Some((from, steps as usize + 1))),
    }
}
