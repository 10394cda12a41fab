//! The wave of the `one_stop` example, along the 32 channels of two PCA9635, for any controller.

use defmt::unwrap;
use embassy_sync::{blocking_mutex::raw::NoopRawMutex, mutex::Mutex};
use embassy_time::Duration;
use pca_led::pca963x::{Model, Pca963x, Wiring};
use pca_led_effects::{Color, Layout, Runner, State, Strip};
use static_cell::StaticCell;

const ADDRESSES: [u8; 2] = [0x15, 0x17];

static LIGHTS: StaticCell<[Layout; 32]> = StaticCell::new();
static STATE: StaticCell<State<2, 32>> = StaticCell::new();

/// Starts the wave, and gives its runner.
///
/// # Panics
///
/// If it is called twice.
pub fn start<BUS>(bus: &Mutex<NoopRawMutex, BUS>) -> Runner<'_, NoopRawMutex, BUS> {
    let chips = ADDRESSES.map(|address| unwrap!(Pca963x::new(Model::Pca9635, address, Wiring::Direct)));
    let layouts = LIGHTS.init(core::array::from_fn(|n| Layout::single(ADDRESSES[n / 16], n as u8 % 16)));
    let (lights, runner) = unwrap!(pca_led_effects::new(STATE.init_with(State::new), bus, chips, layouts));
    Strip::new(&lights).wave(Color::WHITE, Duration::from_secs(2));
    runner
}
