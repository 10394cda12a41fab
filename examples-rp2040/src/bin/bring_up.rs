//! The first test of a new board. It scans the bus, and names the likely cause if nothing answers.
//!
//! List chips when you build it, and it also lights their channels one by one and checks what the driver assumes
//! of them. It writes to no others.
//!
//! ```sh
//! CHIPS=PCA9633@0x62,PCA9635@0x15 cargo run --release --bin bring_up
//! ```

#![no_std]
#![no_main]

use defmt::{Display2Format, info};
use embassy_executor::Spawner;
use embassy_time::Delay;

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let (scl, sda) = board::pins();
    let chips = option_env!("CHIPS").unwrap_or_default();
    pca_led_bring_up::run(scl, sda, Delay, chips, |line| info!("{}", Display2Format(&line))).await;
}
