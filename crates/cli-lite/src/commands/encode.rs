//! `lpdec encode`.

use std::path::PathBuf;

use clap::Args;
use lpdec_input::Words;
use serde::Serialize;

use crate::batch;
use crate::code::CodeArgs;
use crate::error::Error;
use crate::output::{Output, json};
use crate::reading::InputArgs;
use crate::symbols::Symbols;

/// Encode messages, one a line, into codewords
#[derive(Args, Debug)]
#[command(after_help = "Example:\n  echo 3 0 7 | lpdec encode -q 17 -n 16 -k 3")]
pub(crate) struct Encode {
    /// Messages of K integers each, constant term first [default: standard input]
    file: Option<PathBuf>,

    #[command(flatten)]
    code: CodeArgs,

    #[command(flatten)]
    input: InputArgs,
}

#[derive(Serialize)]
struct Encoded<'a> {
    word: u64,
    message: Symbols<'a>,
    codeword: Symbols<'a>,
}

impl Encode {
    pub(crate) fn run(&self, output: &mut Output) -> Result<(), Error> {
        let (code, field, as_json) = (self.code.build()?, self.code.field(), output.is_json());
        let notation = self.input.notation(field);
        let messages =
            Words::messages(self.input.open(self.file.as_deref())?, field, code.dimension());
        batch::run(messages, code.length(), output, |word, message| {
            let codeword = code.encode(&message.symbols)?;
            let (message, codeword) =
                (notation.symbols(&message.symbols), notation.symbols(&codeword));
            Ok(match as_json {
                true => json(&Encoded { word, message, codeword }),
                false => codeword.spaced(),
            })
        })
    }
}
