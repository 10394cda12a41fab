//! The show goes through every fault on both boards. Within 2 s of each fault's end every light is right, and a sensor
//! on the same mutex never gives a wrong byte with `Ok`.

mod ideal;
mod spy;
mod stage;

use anyhow::Result;
use pca_led_tests::firmware::Mcu;

use self::stage::{Mishap, Stage};
use crate::oracle::ms;

/// A frame of the first scene has about 30 bytes, addresses included.
const FRAME_BYTES: u64 = 32;

fn meet_bus_faults(mut stage: Stage) -> Result<()> {
    for byte in 0..FRAME_BYTES {
        stage.survive(Mishap::Nack, byte)?;
    }
    for (chip, byte) in [0, 1, 2, 3, 4].into_iter().zip([3, 0, 17, 1, 9]) {
        stage.survive(Mishap::Unplugged(chip), byte)?;
        stage.survive(Mishap::SdaStuck(chip), byte)?;
        stage.survive(Mishap::SclHeld(ms(80)), byte)?;
        // This outlasts the chips' time-out, but not the runner's.
        stage.survive(Mishap::SclHeld(ms(30)), byte + 1)?;
    }
    stage.finish()
}

fn meet_busy_tasks(mut stage: Stage) -> Result<()> {
    for byte in (1..FRAME_BYTES).step_by(3) {
        stage.survive(Mishap::BusyTask(ms(30)), byte)?;
        stage.survive(Mishap::BusyTask(ms(200)), byte + 1)?;
    }
    stage.finish()
}

fn the_showcase_heals_after_bus_faults(mcu: Mcu) -> Result<()> {
    meet_bus_faults(Stage::showcase(mcu)?)
}

fn a_shared_bus_heals_after_bus_faults_at_100_khz(mcu: Mcu) -> Result<()> {
    meet_bus_faults(Stage::shared(mcu, 100_000)?)
}

fn a_shared_bus_heals_after_bus_faults_at_400_khz(mcu: Mcu) -> Result<()> {
    meet_bus_faults(Stage::shared(mcu, 400_000)?)
}

fn the_showcase_heals_after_busy_tasks(mcu: Mcu) -> Result<()> {
    meet_busy_tasks(Stage::showcase(mcu)?)
}

fn a_shared_bus_heals_after_busy_tasks_at_100_khz(mcu: Mcu) -> Result<()> {
    meet_busy_tasks(Stage::shared(mcu, 100_000)?)
}

fn a_shared_bus_heals_after_busy_tasks_at_400_khz(mcu: Mcu) -> Result<()> {
    meet_busy_tasks(Stage::shared(mcu, 400_000)?)
}

on_both_boards!(
    the_showcase_heals_after_bus_faults,
    a_shared_bus_heals_after_bus_faults_at_100_khz,
    a_shared_bus_heals_after_bus_faults_at_400_khz,
    the_showcase_heals_after_busy_tasks,
    a_shared_bus_heals_after_busy_tasks_at_100_khz,
    a_shared_bus_heals_after_busy_tasks_at_400_khz,
);
