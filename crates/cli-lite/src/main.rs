//! The `lpdec` command.
#![forbid(unsafe_code)]

use std::process::ExitCode;

fn main() -> ExitCode {
    lpdec_cli_lite::main(std::env::args_os()).into()
}
