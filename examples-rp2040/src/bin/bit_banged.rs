//! A chase across two PCA9635 at 0x15 and 0x17, on a bit-banged bus. Each frame has one STOP, so the light
//! leaves one chip at the very instant that it reaches the other.

#![no_std]
#![no_main]

use board::Line;
use defmt::{info, unwrap};
use embassy_executor::Spawner;
use embassy_sync::{blocking_mutex::raw::NoopRawMutex, mutex::Mutex};
use embassy_time::{Delay, Duration};
use pca_led::bit_bang::{BitBang, Speed};
use pca_led::pca963x::{Model, Pca963x, Wiring};
use pca_led_effects::{Color, Layout, Runner, State, Strip};
use static_cell::StaticCell;

type Bus = BitBang<Line, Line, Delay>;

const ADDRESSES: [u8; 2] = [0x15, 0x17];

static BUS: StaticCell<Mutex<NoopRawMutex, Bus>> = StaticCell::new();
static LIGHTS: StaticCell<[Layout; 32]> = StaticCell::new();
static STATE: StaticCell<State<2, 32>> = StaticCell::new();

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let (scl, sda) = board::pins();
    let bus = BUS.init(Mutex::new(BitBang::new(scl, sda, Delay, Speed::Fast)));
    let chips = ADDRESSES.map(|address| unwrap!(Pca963x::new(Model::Pca9635, address, Wiring::Direct)));
    let layouts = LIGHTS.init(core::array::from_fn(|n| Layout::single(ADDRESSES[n / 16], n as u8 % 16)));
    let (lights, runner) = unwrap!(pca_led_effects::new(STATE.init_with(State::new), bus, chips, layouts));
    spawner.spawn(unwrap!(leds(runner)));

    Strip::new(&lights).chase(Color::WHITE, Duration::from_millis(50));
    info!("chasing");
}

#[embassy_executor::task]
async fn leds(mut runner: Runner<'static, NoopRawMutex, Bus>) -> ! {
    runner.run_one_stop().await
}
