//! The flags that describe a code.

use clap::Args;
use lpdec_field::Field;
use lpdec_grs::Code;

use crate::error::Error;
use crate::input::{Source, Words};
use crate::modulus::ModulusArgs;

/// The flags that describe a code.
#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "The code")]
pub(crate) struct CodeArgs {
    #[command(flatten)]
    pub(crate) field: ModulusArgs,

    /// The length; required unless the points are listed
    #[arg(short = 'n', long, value_name = "N", required_unless_present = "points")]
    length: Option<usize>,

    /// The dimension: a message is K coefficients, constant term first
    #[arg(short = 'k', long, value_name = "K")]
    dimension: usize,

    /// a,b,c or @FILE, or `roots` for the n-th roots of unity [default: 1, 2, …, n mod q]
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
            self.length
                .ok_or_else(|| Error::Invalid("-n is required unless the points are listed".into()))
        };
        let code: Code<F> = match self.points.as_deref() {
            None => Code::new(field, length()?, self.dimension)?,
            Some(name) if name.eq_ignore_ascii_case("roots") => {
                Code::on_roots_of_unity(field, length()?, self.dimension)?
            }
            Some(list) => {
                let points: Vec<F::Element> = read_list("--points", list, "roots", &field)?;
                if let Some(length) = self.length.filter(|&length| length != points.len()) {
                    return Err(Error::Invalid(format!(
                        "-n is {length}, but --points lists {} points",
                        points.len()
                    )));
                }
                Code::on_points(field, &points, self.dimension)?
            }
        };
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

/// The list that `flag` was given, where it also takes the `keywords`.
fn read_list<F: Field>(
    flag: &str,
    value: &str,
    keywords: &str,
    field: &F,
) -> Result<Vec<F::Element>, Error> {
    Words::list(Source::flag(flag, value)?, field).map_err(|error| {
        match value.starts_with(char::is_alphabetic) {
            true => Error::Invalid(format!(
                "unknown {flag} '{value}': use {keywords}, a list a,b,c, or @FILE"
            )),
            false => error,
        }
    })
}
