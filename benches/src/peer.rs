//! Asking another program, in JSON.

use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde::de::DeserializeOwned;

/// What `command` prints when it is given `question` on its standard input.
pub fn ask_peer<T: DeserializeOwned>(
    command: &[String],
    question: &serde_json::Value,
) -> Result<T> {
    let (program, arguments) =
        command.split_first().context("run this as `cargo xtask compare`")?;
    let mut child = Command::new(program)
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    serde_json::to_writer(child.stdin.take().context("the peer has no input")?, question)?;
    let output = child.wait_with_output()?;
    ensure!(output.status.success(), "{program} failed");
    Ok(serde_json::from_slice(&output.stdout)?)
}
