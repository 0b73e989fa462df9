//! The flags that describe a code.

use clap::Args;
use lpdec_field::Field;
use lpdec_grs::{Code, MAX_LENGTH};
use lpdec_gs::Received;

use crate::error::Error;
use crate::input::{self, Source};
use crate::modulus::ModulusArgs;

/// The flags that describe a code.
#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "The code")]
pub(crate) struct CodeArgs {
    #[command(flatten)]
    pub(crate) field: ModulusArgs,

    /// The length; required unless the points are listed
    #[arg(short = 'n', long, value_name = "N")]
    length: Option<usize>,

    /// The dimension: a message is K coefficients, constant term first
    #[arg(short = 'k', long, value_name = "K")]
    dimension: usize,

    /// a,b,c, FROM:TO or @FILE, or `roots` for the n-th roots of unity [default: 1, 2, …, n mod q]
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    points: Option<String>,

    /// a,b,c or @FILE, or `points`, or `roth-siegel` [default: all 1]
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
    /// The code over `field`, which is the one that `-q` names.
    pub(crate) fn build<F: Field>(&self, field: F) -> Result<Code<F>, Error> {
        let length = || {
            let cause = "-n is required: give the --length, list the --points, or decode --shares";
            self.length.ok_or_else(|| Error::Invalid(cause.into()))
        };
        if self.is_on_roots() {
            let (root, shift) =
                (element("--root", &self.root, &field)?, element("--coset", &self.coset, &field)?);
            let shift = shift.unwrap_or(field.one());
            let code = Code::on_coset(field, length()?, self.dimension, root, shift)?;
            return self.finish(if self.bit_reversed { code.bit_reversed()? } else { code });
        }
        if let Some(generator) = element("--generator", &self.generator, &field)? {
            let first_root = self.first_root.unwrap_or(1);
            return self.finish(Code::from_generator(
                field,
                length()?,
                self.dimension,
                generator,
                first_root,
            )?);
        }
        let Some(list) = self.points.as_deref() else {
            return self.finish(Code::new(field, length()?, self.dimension)?);
        };
        let points = match range(list)? {
            Some((first, count)) => {
                let first = field.element_big(&first.unsigned_abs().into());
                let first = if list.trim().starts_with('-') { field.neg(first) } else { first };
                (0..count).map(|step| field.add(first, field.element(step))).collect()
            }
            None => read_list("--points", list, "roots, FROM:TO", &field)?,
        };
        self.build_on(field, &points, "--points")
    }

    /// The code on the `points` that `flag` gave.
    pub(crate) fn build_on<F: Field>(
        &self,
        field: F,
        points: &[F::Element],
        flag: &str,
    ) -> Result<Code<F>, Error> {
        if let Some(length) = self.length.filter(|&length| length != points.len()) {
            return Err(Error::Invalid(format!(
                "-n is {length}, but {flag} lists {} points",
                points.len()
            )));
        }
        self.finish(Code::on_points(field, points, self.dimension)?)
    }

    fn is_on_roots(&self) -> bool {
        self.points.as_ref().is_some_and(|name| name.eq_ignore_ascii_case("roots"))
    }

    /// Gives `code` its twists and its messages.
    fn finish<F: Field>(&self, code: Code<F>) -> Result<Code<F>, Error> {
        let flags = [
            ("--root", self.root.is_some()),
            ("--coset", self.coset.is_some()),
            ("--bit-reversed", self.bit_reversed),
        ];
        if let Some((flag, _)) = flags.iter().find(|(_, is_given)| *is_given && !self.is_on_roots())
        {
            return Err(Error::Invalid(format!("{flag} needs --points roots")));
        }
        let code = if self.systematic { code.with_systematic_messages() } else { code };
        Ok(match self.twists.as_deref() {
            None => code,
            Some(name) if name.eq_ignore_ascii_case("points") => code.with_point_twists()?,
            Some(name) if name.eq_ignore_ascii_case("roth-siegel") => {
                code.with_roth_siegel_twists()
            }
            Some(list) => {
                let twists: Vec<F::Element> =
                    read_list("--twists", list, "points, roth-siegel", code.field())?;
                code.with_twists(&twists)?
            }
        })
    }
}

/// The one element that `flag` was given, if it was.
fn element<F: Field>(
    flag: &str,
    value: &Option<String>,
    field: &F,
) -> Result<Option<F::Element>, Error> {
    let parse = |text: &str| match Received::parse(field, text.trim())
        .map(|value| (value.symbol(), value.offset()))
    {
        Ok((Some(element), 0.0)) => Ok(element),
        _ => Err(Error::Invalid(format!(
            "{flag} is '{text}', but it must be an integer, in decimal or as 0x…"
        ))),
    };
    value.as_deref().map(parse).transpose()
}

/// The first point and the number of points, if `text` is a range `FROM:TO`.
fn range(text: &str) -> Result<Option<(i128, u64)>, Error> {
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
        steps => Ok(Some((from, steps as u64 + 1))),
    }
}

/// The list that `flag` was given, where it also takes the `keywords`.
fn read_list<F: Field>(
    flag: &str,
    value: &str,
    keywords: &str,
    field: &F,
) -> Result<Vec<F::Element>, Error> {
    input::list(Source::flag(flag, value)?, field).map_err(|error| {
        match value.starts_with(char::is_alphabetic) {
            true => Error::Invalid(format!(
                "unknown {flag} '{value}': use {keywords}, a list a,b,c, or @FILE"
            )),
            false => error,
        }
    })
}
