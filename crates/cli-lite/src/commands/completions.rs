//! `lpdec completions`.

use clap::Args;
use clap_complete::Shell;

use crate::error::Error;
use crate::output::Output;

/// Print a completion script for a shell
#[derive(Args, Debug)]
#[command(after_help = "Example:\n  lpdec completions bash")]
pub(crate) struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub(crate) fn run(
        &self,
        mut interface: clap::Command,
        output: &mut Output,
    ) -> Result<(), Error> {
        // clap_complete panics on a closed pipe, so it writes to memory.
        let mut script: Vec<u8> = Vec::new();
        clap_complete::generate(self.shell, &mut interface, "lpdec", &mut script);
        output.line(String::from_utf8_lossy(&script).trim_end())
    }
}
