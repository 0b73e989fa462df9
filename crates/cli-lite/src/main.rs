//! The `lpdec` command.
#![forbid(unsafe_code)]

fn main() {}
