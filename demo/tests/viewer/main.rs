//! The binary, run as a user would with its output in a pipe or on a terminal.

mod command_line;
#[cfg(unix)]
mod live;
mod recordings;
#[cfg(unix)]
mod terminal;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The viewer, set to run in an empty folder of its own, and that folder.
fn viewer(folder: &str, arguments: &[&str]) -> (Command, PathBuf) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("viewer").join(folder);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_pca-led-demo"));
    command.current_dir(&folder).args(arguments);
    (command, folder)
}

/// The output of a command that has to succeed with no complaint.
fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{command:?}: {output:?}");
    String::from_utf8(output.stdout).unwrap()
}
