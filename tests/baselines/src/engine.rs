//! Our engine on one PCA9635, set up as the `five_fades` example does it: the runner has a task of its own, the bus
//! is the plain HAL's, and errors are not logged.

use board::PlainBus;
use defmt::unwrap;
use embassy_executor::Spawner;
use embassy_sync::{blocking_mutex::raw::NoopRawMutex, mutex::Mutex};
use pca_led::pca963x::{Model, Pca963x, Wiring};
use pca_led_effects::{Layout, Light, State};
use static_cell::StaticCell;

use crate::{ADDRESS, LIGHTS};

/// The runner of every job.
pub type Runner = pca_led_effects::Runner<'static, NoopRawMutex, PlainBus>;

/// Five RGB lights on the channels 0 to 14.
pub const RGB_LIGHTS: [Layout; LIGHTS] = [
    Layout::rgb(ADDRESS, [0, 1, 2]),
    Layout::rgb(ADDRESS, [3, 4, 5]),
    Layout::rgb(ADDRESS, [6, 7, 8]),
    Layout::rgb(ADDRESS, [9, 10, 11]),
    Layout::rgb(ADDRESS, [12, 13, 14]),
];

/// Starts the board, and gives its bus.
pub fn bus() -> &'static Mutex<NoopRawMutex, PlainBus> {
    static BUS: StaticCell<Mutex<NoopRawMutex, PlainBus>> = StaticCell::new();
    BUS.init(Mutex::new(board::plain_bus()))
}

/// Starts the board, and gives the lights and their runner, with every setting at its default.
///
/// # Panics
///
/// If the layouts do not fit the chip.
pub fn set_up<const N: usize>(
    state: &'static mut State<1, N>,
    layouts: &'static [Layout; N],
) -> ([Light<'static>; N], Runner) {
    let chip = unwrap!(Pca963x::new(Model::Pca9635, ADDRESS, Wiring::Direct).ok());
    unwrap!(pca_led_effects::new(state, bus(), [chip], layouts).ok())
}

/// Gives the runner its task.
///
/// # Panics
///
/// If it is called twice.
pub fn spawn(spawner: Spawner, runner: Runner) {
    spawner.spawn(unwrap!(leds(runner)));
}

#[embassy_executor::task]
async fn leds(mut runner: Runner) -> ! {
    runner.run().await
}
