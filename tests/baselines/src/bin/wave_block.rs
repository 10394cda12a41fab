//! The wave on the RP2040's I2C block, with a STOP after each chip.

#![no_std]
#![no_main]

use job::{engine, wave};

#[embassy_executor::main]
async fn main(spawner: embassy_executor::Spawner) {
    engine::spawn(spawner, wave::start(engine::bus()));
}
