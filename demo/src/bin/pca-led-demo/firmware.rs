//! What a microcontroller would run: a task for the runner, one for the show, and one that logs the chips' health.

use std::convert::Infallible;
use std::error::Error;

use embassy_executor::{SpawnError, SpawnToken, Spawner};
use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use embassy_sync::mutex::Mutex;
use embedded_hal::digital::InputPin;
use pca_led_demo::{Runner, Show, State};
use pca_led_effects::Control;
use pca_led_effects::pca_led::Healing;
use pca_led_effects::pca_led::bit_bang::{self, BitBang, Speed};
use pca_led_effects::pca_led::healing::Build;
use pca_led_sim::{Bus, Delay, I2c, Pin};

use crate::Failure;
use crate::journal::{Event, Journal};
use crate::options::Options;
use crate::playlist::Playlist;

/// What the viewer can reach of the running firmware.
pub(crate) struct Firmware {
    pub(crate) control: Control<'static>,
    pub(crate) playlist: &'static Playlist,
    pub(crate) journal: &'static Journal,
    is_bus_taken: Box<dyn Fn() -> bool>,
}

impl Firmware {
    pub(crate) fn boot(spawner: Spawner, wires: &Bus, options: &Options) -> Result<Self, Failure> {
        let playlist = Playlist::new(options.scene);
        let booted = if options.one_stop {
            let (scl, sda) = wires.pins();
            Self::spawn(spawner, playlist, BitBang::new(scl, sda, Delay, Speed::Fast), one_stop_task)
        } else {
            Self::spawn(spawner, playlist, Healing::new(Hardware(wires.clone()), Delay), led_task)
        };
        booted.map_err(|error| format!("cannot start the show: {error}"))
    }

    fn spawn<BUS: 'static, TASK>(
        spawner: Spawner,
        playlist: Playlist,
        bus: BUS,
        task: impl FnOnce(Runner<'static, NoopRawMutex, BUS>) -> Result<SpawnToken<TASK>, SpawnError>,
    ) -> Result<Self, Box<dyn Error>> {
        let (bus, playlist, journal) =
            (&*leak(Mutex::new(bus)), &*leak(playlist), &*leak(Journal::default()));
        let (show, runner) = pca_led_demo::new(leak(State::new()), bus)?;
        let control = runner.control();
        spawner.spawn(health_task(control, journal)?);
        spawner.spawn(task(runner)?);
        spawner.spawn(show_task(show, playlist)?);
        Ok(Self { control, playlist, journal, is_bus_taken: Box::new(|| bus.try_lock().is_err()) })
    }

    /// Whether the runner holds the bus.
    pub(crate) fn is_in_frame(&self) -> bool {
        (self.is_bus_taken)()
    }
}

/// The host's stand-in for a `StaticCell`.
fn leak<T>(value: T) -> &'static mut T {
    Box::leak(Box::new(value))
}

struct Hardware(Bus);

impl Build for Hardware {
    type Controller = I2c;
    type Error = bit_bang::Error<Infallible>;

    fn build(&mut self) -> Result<I2c, Self::Error> {
        let (scl, mut sda) = self.0.pins();
        // Only if need be, so that a recording of a sound bus holds nothing but transfers.
        if sda.is_low() == Ok(true) {
            bit_bang::free_bus(scl, sda, Delay)?;
        }
        Ok(self.0.i2c())
    }
}

#[embassy_executor::task]
async fn led_task(mut runner: Runner<'static, NoopRawMutex, Healing<Hardware, Delay>>) -> ! {
    runner.run().await
}

#[embassy_executor::task]
async fn one_stop_task(mut runner: Runner<'static, NoopRawMutex, BitBang<Pin, Pin, Delay>>) -> ! {
    runner.run_one_stop().await
}

#[embassy_executor::task]
async fn show_task(show: Show<'static>, playlist: &'static Playlist) -> ! {
    playlist.play(&show).await
}

#[embassy_executor::task]
async fn health_task(control: Control<'static>, journal: &'static Journal) -> ! {
    let mut watch = control.watch_health();
    loop {
        let (address, health) = watch.changed().await;
        journal.note(Some(address), Event::Became(health));
    }
}
