//! The flags that describe a code.

use clap::Args;
use lpdec_field::Field;
use lpdec_grs::{Code, MAX_LENGTH};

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
}

impl CodeArgs {
    /// The code over `field`, which is the one that `-q` names.
    pub(crate) fn build<F: Field>(&self, field: F) -> Result<Code<F>, Error> {
        let length = || {
            let cause = "-n is required: give the --length, list the --points, or decode --shares";
            self.length.ok_or_else(|| Error::Invalid(cause.into()))
        };
        let list = match self.points.as_deref() {
            None => return self.twist(Code::new(field, length()?, self.dimension)?),
            Some(name) if name.eq_ignore_ascii_case("roots") => {
                return self.twist(Code::on_roots_of_unity(field, length()?, self.dimension)?);
            }
            Some(list) => list,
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
        self.twist(Code::on_points(field, points, self.dimension)?)
    }

    fn twist<F: Field>(&self, code: Code<F>) -> Result<Code<F>, Error> {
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
