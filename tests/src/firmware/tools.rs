//! The programs outside cargo that the harness starts.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// The absolute form of a path that is relative to the repository's root.
pub(super) fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(path)
}

/// Runs a command to its end, and shows its output only if it fails.
pub(super) fn complete(command: &mut Command) -> Result<()> {
    let program = command.get_program().display().to_string();
    let output = command.output().with_context(|| format!("cannot start {program}"))?;
    ensure!(output.status.success(), "{program} failed:\n{}", String::from_utf8_lossy(&output.stderr));
    Ok(())
}

/// The command that starts the emulator, whose npm packages are installed first if they are missing.
pub(super) fn emulator() -> Result<Command> {
    let folder = in_repository("tests/emulator");

    // Tests run in parallel, and only one may install.
    let lock = File::open(folder.join("package.json"))?;
    lock.lock()?;
    // npm writes this file last.
    if !folder.join("node_modules/.package-lock.json").exists() {
        complete(Command::new("npm").arg("ci").current_dir(&folder))?;
    }

    let mut command = Command::new("node");
    command.arg(folder.join("src/main.js"));
    Ok(command)
}
