//! The subcommands, one module each.

mod completions;
mod encode;

use clap::Subcommand;

use crate::error::Error;
use crate::output::Output;

/// A subcommand and its flags. Its help is the comment on its struct.
#[derive(Subcommand, Debug)]
pub(crate) enum Command {
    Encode(encode::Encode),
    Completions(completions::Completions),
}

impl Command {
    pub(crate) fn run(&self, output: &mut Output) -> Result<(), Error> {
        match self {
            Self::Encode(command) => command.run(output),
            Self::Completions(command) => command.run(output),
        }
    }
}
