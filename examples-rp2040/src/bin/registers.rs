//! The driver alone, on a PCA9633 at 0x62: sets a colour, then dims it with the group controller.

#![no_std]
#![no_main]

use defmt::{error, info, unwrap};
use embassy_executor::Spawner;
use embassy_time::{Delay, Timer};
use pca_led::Driver;
use pca_led::pca963x::{Model, Output, Pca963x, Wiring};

const ORANGE: [u8; 3] = [255, 96, 0];

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let chip = unwrap!(Pca963x::new(Model::Pca9633, 0x62, Wiring::Direct).ok());
    let mut leds = Driver::new(board::bus(), Delay, chip);
    for (channel, duty) in (0..).zip(ORANGE) {
        unwrap!(leds.set_output(channel, Output::Group(duty)).ok());
    }

    // The first flush starts the chip. Each later one is a write of one register.
    for dimming in [255, 128, 64, 32] {
        leds.set_group_dimming(dimming);
        if leds.flush().await.is_ok() {
            info!("orange at {=u8}/256", dimming);
        } else {
            error!("no answer from a PCA9633 at 0x62");
        }
        Timer::after_secs(1).await;
    }
}
