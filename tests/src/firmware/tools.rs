//! The programs outside cargo that the harness starts.

use std::fs::{self, File};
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

/// The command that starts the RP2040 emulator, whose npm packages are installed first if they are missing.
pub(super) fn rp2040_emulator() -> Result<Command> {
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

/// The command that starts the STM32 emulator, whose Python environment is set up first if it is missing or old.
pub(super) fn stm32_emulator() -> Result<Command> {
    let folder = in_repository("tests/emulator-stm32");
    let (requirements, environment) = (folder.join("requirements.txt"), folder.join(".venv"));
    let (python, installed) = (environment.join("bin/python"), environment.join("installed.txt"));

    let lock = File::open(&requirements)?;
    lock.lock()?;
    if fs::read(&installed).ok() != Some(fs::read(&requirements)?) {
        complete(Command::new("python3").args(["-m", "venv"]).arg(&environment))
            .context("the STM32 emulator needs Python 3 with its venv module (on Debian, python3-venv)")?;
        complete(Command::new(&python).args(["-m", "pip", "install", "-r"]).arg(&requirements))?;
        fs::copy(&requirements, installed)?;
    }

    let mut command = Command::new(python);
    command.args(["-m", "g474"]).current_dir(folder);
    Ok(command)
}
