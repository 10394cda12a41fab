//! A white wave along all 32 channels of two PCA9635 at 0x15 and 0x17. The board's hardware ends each frame with
//! one STOP, so both chips change at the same instant.

#![no_std]
#![no_main]

use defmt::{info, unwrap};
use embassy_executor::Spawner;
use embassy_sync::{blocking_mutex::raw::NoopRawMutex, mutex::Mutex};
use embassy_time::Duration;
use pca_led::bit_bang::Speed;
use pca_led::pca963x::{Model, Pca963x, Wiring};
use pca_led_effects::{Color, Layout, Runner, State, Strip};
use static_cell::StaticCell;

const ADDRESSES: [u8; 2] = [0x15, 0x17];

static BUS: StaticCell<Mutex<NoopRawMutex, board::OneStopBus>> = StaticCell::new();
static LIGHTS: StaticCell<[Layout; 32]> = StaticCell::new();
static STATE: StaticCell<State<2, 32>> = StaticCell::new();

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let bus = BUS.init(Mutex::new(board::one_stop_bus(Speed::Fast)));
    let chips = ADDRESSES.map(|address| unwrap!(Pca963x::new(Model::Pca9635, address, Wiring::Direct)));
    let layouts = LIGHTS.init(core::array::from_fn(|n| Layout::single(ADDRESSES[n / 16], n as u8 % 16)));
    let (lights, runner) = unwrap!(pca_led_effects::new(STATE.init_with(State::new), bus, chips, layouts));
    spawner.spawn(unwrap!(leds(runner)));

    Strip::new(&lights).wave(Color::WHITE, Duration::from_secs(2));
    info!("waving");
}

#[embassy_executor::task]
async fn leds(mut runner: Runner<'static, NoopRawMutex, board::OneStopBus>) -> ! {
    runner.run_one_stop().await
}
