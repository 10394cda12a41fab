//! What a microcontroller would run: a task for the runner, and one for the show.

use embassy_executor::{SpawnError, SpawnToken, Spawner};
use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use embassy_sync::mutex::Mutex;
use pca_led_demo::{Runner, Show, State};
use pca_led_effects::pca_led::bit_bang::{BitBang, Speed};
use pca_led_sim::{Bus, Delay, I2c, Pin};

use crate::Failure;

/// Tells whether the runner holds the bus.
pub(crate) type InFrame = Box<dyn Fn() -> bool>;

pub(crate) fn boot(spawner: Spawner, wires: &Bus, one_stop: bool) -> Result<InFrame, Failure> {
    let booted = if one_stop {
        let (scl, sda) = wires.pins();
        spawn(spawner, BitBang::new(scl, sda, Delay, Speed::Fast), one_stop_task)
    } else {
        spawn(spawner, wires.i2c(), led_task)
    };
    booted.map_err(|error| format!("cannot start the show: {error}"))
}

fn spawn<BUS: 'static, TASK>(
    spawner: Spawner,
    bus: BUS,
    task: impl FnOnce(Runner<'static, NoopRawMutex, BUS>) -> Result<SpawnToken<TASK>, SpawnError>,
) -> Result<InFrame, Box<dyn std::error::Error>> {
    let bus = &*Box::leak(Box::new(Mutex::new(bus)));
    let (show, runner) = pca_led_demo::new(Box::leak(Box::new(State::new())), bus)?;
    spawner.spawn(task(runner)?);
    spawner.spawn(show_task(show)?);
    Ok(Box::new(|| bus.try_lock().is_err()))
}

#[embassy_executor::task]
async fn led_task(mut runner: Runner<'static, NoopRawMutex, I2c>) -> ! {
    runner.run().await
}

#[embassy_executor::task]
async fn one_stop_task(mut runner: Runner<'static, NoopRawMutex, BitBang<Pin, Pin, Delay>>) -> ! {
    runner.run_one_stop().await
}

#[embassy_executor::task]
async fn show_task(show: Show<'static>) -> ! {
    show.play().await
}
