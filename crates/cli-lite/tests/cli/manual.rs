//! The commands that the documentation and the help show, run in a shell.

use std::path::Path;
use std::process::{Command, Stdio};

use crate::{Run, lpdec, run, workspace};

/// Runs `line` in `folder`, with the built command as `lpdec` and for `cargo run`.
pub(crate) fn shell(line: &str, folder: &Path) -> Run {
    let line = line.replace("cargo run --release --", "lpdec");
    let script = format!("set -o pipefail; exec 2>&1; lpdec() {{ \"$LPDEC\" \"$@\"; }}; {line}");
    let mut command = Command::new("bash");
    command
        .args(["-c", &script])
        .env("LPDEC", env!("CARGO_BIN_EXE_lpdec"))
        .env("LC_ALL", "C")
        .current_dir(folder);
    run(command.stdin(Stdio::piped()).stdout(Stdio::piped()), "")
}

/// Each `$ command` in the console blocks of `page`, with the lines below it.
fn sessions(page: &str) -> Vec<(String, String)> {
    let mut sessions: Vec<(String, String)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        for line in block.lines().take_while(|&line| line != "```") {
            match (line.strip_prefix("$ "), sessions.last_mut()) {
                (Some(command), _) => sessions.push((command.into(), String::new())),
                (None, Some((command, _))) if command.ends_with(['\\', '|']) => {
                    *command += &format!("\n{line}")
                }
                (None, session) => {
                    session.expect("a block starts with a command").1 += &format!("{line}\n")
                }
            }
        }
    }
    sessions
}

/// Whether `text` is `shown`, in which `…` stands for anything.
fn matches(shown: &str, text: &str) -> bool {
    let Some((head, rest)) = shown.split_once('…') else { return shown == text };
    text.strip_prefix(head)
        .is_some_and(|text| text.char_indices().any(|(at, _)| matches(rest, &text[at..])))
}

#[test]
fn console_blocks_show_what_their_commands_print() {
    let pages = ["README.md", "docs/cli.md", "docs/recipes.md", "samples/README.md"];
    for name in pages.into_iter().chain(["crates/cli-lite/README.md"]) {
        let sessions =
            sessions(&std::fs::read_to_string(workspace().join(name)).unwrap().replace('\r', ""));
        assert!(!sessions.is_empty(), "{name} has no console block");
        // What needs no sample must work outside the checkout.
        let elsewhere = tempfile::tempdir().unwrap();
        for (line, shown) in sessions {
            let run = shell(
                &line,
                if line.contains("samples/") { workspace() } else { elsewhere.path() },
            );
            assert_eq!(run.code == Some(0), !shown.contains("error: "), "{name}: {line}: {run:?}");
            assert!(
                matches(&shown, &run.stdout),
                "{name}: {line}\nshows\n{shown}but prints\n{}",
                run.stdout
            );
        }
    }
}

#[test]
fn each_help_has_an_example_that_runs() {
    let top = lpdec("--help", "");
    let listed =
        top.ok().split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let names = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    for name in names.filter(|&name| !name.is_empty() && name != "help").chain([""]) {
        let help = lpdec(&format!("{name} --help"), "");
        let (_, examples) =
            help.ok().split_once("\nExample").unwrap_or_else(|| panic!("{name} has no example"));
        let lines: Vec<&str> =
            examples.lines().skip(1).take_while(|line| line.starts_with("  ")).collect();
        assert!(
            lines.iter().any(|line| line.contains(&format!("lpdec {name}"))),
            "{name}: {examples}"
        );
        let script = format!("set -e\n{}", lines.join("\n"));
        assert!(!shell(&script, tempfile::tempdir().unwrap().path()).ok().is_empty());
    }
}

#[test]
fn completions_know_the_commands_and_flags() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let run = lpdec(&format!("completions {shell}"), "");
        assert!(run.ok().contains("decode") && run.ok().contains("best-effort"), "{shell}");
    }
    let script = "eval \"$(lpdec completions bash)\"; COMP_WORDS=(lpdec decode --rad); COMP_CWORD=2; \
        _lpdec lpdec --rad decode; echo $COMPREPLY";
    assert_eq!(shell(script, workspace()).ok(), "--radius\n");
}
