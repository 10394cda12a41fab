//! A sunrise on channel 0 of a PCA9633 at 0x62: from dark to full in 20 s, with fine dimming, so that even
//! the first steps do not show.

#![no_std]
#![no_main]

use defmt::{info, unwrap};
use embassy_executor::Spawner;
use embassy_sync::{blocking_mutex::raw::NoopRawMutex, mutex::Mutex};
use embassy_time::Duration;
use pca_led::pca963x::{Model, Pca963x, Wiring};
use pca_led_effects::{Color, Layout, Runner, State};
use static_cell::StaticCell;

const LIGHTS: [Layout; 1] = [Layout::single(0x62, 0)];

static BUS: StaticCell<Mutex<NoopRawMutex, board::Bus>> = StaticCell::new();
static STATE: StaticCell<State<1, 1>> = StaticCell::new();

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let bus = BUS.init(Mutex::new(board::bus()));
    let chip = unwrap!(Pca963x::new(Model::Pca9633, 0x62, Wiring::Direct));
    let ([sun], mut runner) =
        unwrap!(pca_led_effects::new(STATE.init_with(State::new), bus, [chip], &LIGHTS));
    unwrap!(runner.enable_fine_dimming(0x62));
    spawner.spawn(unwrap!(leds(runner)));

    info!("dawn");
    sun.fade_to(Color::WHITE, Duration::from_secs(20)).ended().await;
    info!("day");
}

#[embassy_executor::task]
async fn leds(mut runner: Runner<'static, NoopRawMutex, board::Bus>) -> ! {
    runner.run().await
}
