//! Runs firmware on the emulator, and makes sure that it does its job.

use std::collections::HashMap;
use std::ops::Range;
use std::time::Duration;

use anyhow::{Result, ensure};
use pca_led_sim::{Model, Transfer};
use pca_led_tests::firmware::{self, Board, Elf, Package, Run};

const FRAME: Duration = Duration::from_millis(10);

/// A firmware, and the board that it runs on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Trial {
    pub(crate) firmware: &'static str,
    /// The addresses of the PCA9635s that have to be written in every frame.
    pub(crate) moving: Vec<u8>,
    /// The addresses of those that have to be lit and left alone.
    pub(crate) resting: Vec<u8>,
    /// The time after reset in which cycles and frames are counted.
    pub(crate) window: Range<Duration>,
    /// The share of frames, in per cent, that may go unsent because no duty changes in them.
    pub(crate) still_frames: usize,
}

impl Trial {
    /// One chip at 0x15, for ten seconds after start-up.
    pub(crate) fn of(firmware: &'static str) -> Self {
        let window = Duration::from_secs(1)..Duration::from_secs(11);
        Self { firmware, moving: vec![0x15], resting: Vec::new(), window, still_frames: 0 }
    }

    /// The same firmware, on a board that lacks the chip at `address`.
    pub(crate) fn without(mut self, address: u8) -> Self {
        self.moving.retain(|&other| other != address);
        self.resting.retain(|&other| other != address);
        self
    }

    fn frames(&self) -> usize {
        self.window.end.abs_diff(self.window.start).div_duration_f64(FRAME).round() as usize
    }

    fn run(&self) -> Result<Run> {
        let name = self.firmware;
        let board =
            Board::new(self.moving.iter().chain(&self.resting).map(|&address| (Model::Pca9635, address)));
        let run = run(name, &board, self.window.end)?;

        let writes = board.writes(self.window.clone());
        for chip in &board.chips {
            let frames = frames_for(chip.address(), &writes);
            let as_meant = if self.moving.contains(&chip.address()) {
                // A frame may fall on either side of the window's edge.
                (self.frames() * (100 - self.still_frames) / 100 - 1..=self.frames() + 1).contains(&frames)
            } else {
                frames == 0 && chip.light(0) > 0.0
            };
            ensure!(as_meant, "{name} is not doing its job: {frames} frames for the {chip:?}");
        }
        Ok(run)
    }
}

/// The trials that have been run, since several tables draw on one.
#[derive(Default)]
pub(crate) struct Trials(HashMap<Trial, Run>);

impl Trials {
    /// The record from reset to the end of the trial's window.
    pub(crate) fn run(&mut self, trial: &Trial) -> Result<&Run> {
        if !self.0.contains_key(trial) {
            self.0.insert(trial.clone(), trial.run()?);
        }
        Ok(&self.0[trial])
    }

    pub(crate) fn cycles_a_frame(&mut self, trial: &Trial) -> Result<f64> {
        Ok(self.run(trial)?.cycles(trial.window.clone()) as f64 / trial.frames() as f64)
    }
}

/// Builds an RP2040 example or a baseline.
pub(crate) fn build(name: &str) -> Result<Elf> {
    if Package::Baselines.has(name) { Package::Baselines } else { Package::Rp2040 }.build(name)
}

/// Runs firmware from reset, and checks that it misuses no chip.
pub(crate) fn run(name: &str, board: &Board, length: Duration) -> Result<Run> {
    let run = firmware::run(&build(name)?, &board.bus, length)?;
    ensure!(board.bus.misuse().is_empty(), "{name} misuses a chip: {:?}", board.bus.misuse());
    Ok(run)
}

/// The frames that a chip gets. Writes that follow each other closely are one frame.
fn frames_for(address: u8, writes: &[Transfer]) -> usize {
    let starts: Vec<_> =
        writes.iter().filter(|write| write.address() == address).map(Transfer::start).collect();
    starts.chunk_by(|&earlier, &later| later < earlier + FRAME / 4).count()
}
