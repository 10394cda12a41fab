//! The demo's show, on the five chips of the demo board. It carries on without those that are missing, and
//! lights them once they answer. The engine's `defmt` feature logs each change in a chip's health.

#![no_std]
#![no_main]

use defmt::{info, unwrap};
use embassy_executor::Spawner;
use embassy_sync::{blocking_mutex::raw::NoopRawMutex, mutex::Mutex};
use pca_led_demo::{Runner, State};
use static_cell::StaticCell;

static BUS: StaticCell<Mutex<NoopRawMutex, board::Bus>> = StaticCell::new();
static STATE: StaticCell<State> = StaticCell::new();

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let bus = BUS.init(Mutex::new(board::bus()));
    let (show, runner) = unwrap!(pca_led_demo::new(STATE.init_with(State::new), bus));
    spawner.spawn(unwrap!(leds(runner)));

    info!("playing the show");
    show.play().await
}

#[embassy_executor::task]
async fn leds(mut runner: Runner<'static, NoopRawMutex, board::Bus>) -> ! {
    runner.run().await
}
