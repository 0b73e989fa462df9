//! The subcommands, one module each.

mod basis;
mod completions;
mod decode;
mod encode;
mod lattice;
mod merge;
mod plan;
mod rates;
mod simulate;
mod soft;
mod transmit;

use clap::Subcommand;

use crate::error::Error;
use crate::output::Output;

/// A subcommand and its flags. Its help is the comment on its struct.
#[derive(Subcommand, Debug)]
pub(crate) enum Command {
    Encode(encode::Encode),
    Decode(decode::Decode),
    Soft(soft::Soft),
    Plan(plan::Plan),
    Basis(basis::Basis),
    Lattice(lattice::Lattice),
    Rates(rates::Rates),
    Transmit(transmit::Transmit),
    Simulate(simulate::Simulate),
    Merge(merge::Merge),
    Completions(completions::Completions),
}

impl Command {
    /// Runs the subcommand of the command line that `interface` describes.
    pub(crate) fn run(
        &self,
        interface: fn() -> clap::Command,
        output: &mut Output,
    ) -> Result<(), Error> {
        match self {
            Self::Encode(command) => command.run(output),
            Self::Decode(command) => command.run(output),
            Self::Soft(command) => command.run(output),
            Self::Plan(command) => command.run(output),
            Self::Basis(command) => command.run(output),
            Self::Lattice(command) => command.run(output),
            Self::Rates(command) => command.run(output),
            Self::Transmit(command) => command.run(output),
            Self::Simulate(command) => command.run(output),
            Self::Merge(command) => command.run(output),
            Self::Completions(command) => command.run(interface(), output),
        }
    }
}
