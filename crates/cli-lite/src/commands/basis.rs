//! `lpdec basis`.

use clap::Args;

use crate::code::CodeArgs;
use crate::error::Error;
use crate::output::{Output, spaced};

/// Print a basis of the code's Construction-A lattice, in fplll's format
#[derive(Args, Debug)]
#[command(after_help = "Example:\n  lpdec basis -q 17 -n 4 -k 2 --twists points")]
pub(crate) struct Basis {
    #[command(flatten)]
    code: CodeArgs,
}

impl Basis {
    pub(crate) fn run(&self, output: &mut Output) -> Result<(), Error> {
        let code = self.code.build()?;
        // As everywhere, JSON has strings where a parser could not keep the numbers exact.
        let quote = if code.modulus().bits() > 53 { "\"" } else { "" };
        for (number, row) in (1..).zip(code.lattice_basis()) {
            output.line(&if output.is_json() {
                let entries = spaced(row.iter().map(|entry| format!("{quote}{entry}{quote}")));
                format!("{{\"row\":{number},\"vector\":[{}]}}", entries.replace(' ', ","))
            } else {
                format!("{}[{}]", if number == 1 { "[" } else { "" }, spaced(row))
            })?;
        }
        if output.is_json() { Ok(()) } else { output.line("]") }
    }
}
