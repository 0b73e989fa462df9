//! `lpdec soft`.

use std::path::PathBuf;

use clap::Args;
use lpdec_field::Field;
use lpdec_grs::Code;
use lpdec_gs::{Decoder, Outcome};

use crate::code::CodeArgs;
use crate::decoding::decode_all;
use crate::error::Error;
use crate::input::Matrices;
use crate::limits::LimitArgs;
use crate::modulus::with_field;
use crate::output::Output;
use crate::reading::InputArgs;
use crate::report::{Listed, Report};

const AFTER_HELP: &str = r#"Example:
  echo '[{"3":0.9,"4":0.1}, {"5":1}, {"0":0.6,"1":0.4}, [0,0,1,1,0,0,0]]' | lpdec soft -q 7 -n 4 -k 2 --tolerance 0.1"#;

/// List the codewords that correlate with your own weights
#[derive(Args, Debug)]
#[command(after_help = AFTER_HELP)]
pub(crate) struct Soft {
    /// Weight vectors as JSON: N rows each, of Q weights or of {symbol: weight} [default: standard input]
    file: Option<PathBuf>,

    /// List every codeword with a correlation of at least √((k − 1)/n) + τ
    #[arg(long, value_name = "τ", value_parser = positive)]
    tolerance: f64,

    /// Where the tolerance is out of reach, list what the limits allow, marked incomplete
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
        with_field!(self.code.field.modulus, |field| self.decode(&self.code.build(field)?, output))
    }

    fn decode<F: Field>(&self, code: &Code<F>, output: &mut Output) -> Result<(), Error> {
        let decoder: Decoder<F> = self
            .limits
            .fitted()
            .apply(Decoder::builder(code).best_effort(self.best_effort))
            .build()?;
        let (field, n, as_json) = (code.field(), code.length(), output.is_json());
        let vectors = Matrices::new(self.input.open(self.file.as_deref())?, field, n);
        let notation = self.input.notation(field);
        let dense_size: usize = (n as f64 * field.modulus_f64()) as usize;
        decode_all(&decoder, vectors, dense_size, output, |decoder, number, weights| {
            let outcome: Outcome<F::Element> = decoder.decode_soft(weights, self.tolerance)?;
            let entry = |index: usize| {
                Listed::new(&outcome.list()[index], |symbols| notation.symbols(field, symbols))
            };
            Ok(Report::soft(number, &outcome, self.tolerance, &entry)
                .render(as_json, self.codewords))
        })
    }
}
