//! How much of the wire the runner fills on the simulator, with no cap on its frame rate.

use std::array;
use std::cell::OnceCell;
use std::time::Duration;

use anyhow::{Result, ensure};
use embassy_futures::select::select;
use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use embassy_sync::mutex::Mutex;
use embedded_hal_async::i2c::{ErrorType, I2c, Operation};
use pca_led::pca963x::{Model, Pca963x, Wiring};
use pca_led_effects::{Color, Layout, Light, State, Strip};
use pca_led_sim::{Bus, block_on, clock};

use crate::limits;
use crate::table::{Figure, Table, Unit};

const FIRST_ADDRESS: u8 = 0x08;
const WARM_UP: Duration = Duration::from_secs(2);
const LENGTH: Duration = Duration::from_secs(10);
/// A START, 18 bytes with their ACKs, and a STOP.
const BIT_TIMES_A_CHIP: f64 = 164.0;

pub(crate) fn table() -> Result<Table> {
    let mut figures = Vec::new();
    for (hertz, speed) in [(100_000, "100 kHz"), (400_000, "400 kHz"), (1_000_000, "1 MHz")] {
        let rates = [rate::<1, 16>(hertz)?, rate::<16, 256>(hertz)?, rate::<100, 1600>(hertz)?];
        for (chips, rate) in [1, 16, 100].into_iter().zip(rates) {
            let share = 100.0 * rate * f64::from(chips) * BIT_TIMES_A_CHIP / f64::from(hertz);
            let figure = Figure::new(format!("{chips} PCA9635 at {speed}"), share, Unit::Percent);
            figures.push(figure.after([format!("{rate:.1}")]).limit(limits::FRAME_RATE));
        }
    }
    Ok(Table::with_columns(&["Frame rate with no cap", "frames a second", "of the wire's limit"], figures))
}

/// The changes of light in a second, on average over all channels.
fn rate<const CHIPS: usize, const LIGHTS: usize>(hertz: u32) -> Result<f64> {
    let wires = Bus::new(hertz);
    let addresses: [u8; CHIPS] = array::from_fn(|n| FIRST_ADDRESS + n as u8);
    let simulated = addresses.map(|address| wires.add(pca_led_sim::Model::Pca9635, address));
    let chips = addresses
        .map(|address| Pca963x::new(Model::Pca9635, address, Wiring::Direct).expect("a free address"));
    let layouts: [Layout; LIGHTS] = array::from_fn(|n| Layout::single(addresses[n / 16], n as u8 % 16));

    let mut state = Box::new(State::new());
    let handles = OnceCell::new();
    let bus =
        Mutex::<NoopRawMutex, _>::new(Restless { i2c: wires.i2c(), lights: &handles, bright: [false; 128] });
    let (lights, mut runner) = pca_led_effects::new(&mut state, &bus, chips, &layouts)?;
    handles.get_or_init(|| lights.to_vec());
    runner.set_frame_rate(None);

    block_on(select(runner.run(), async {
        clock::sleep(WARM_UP).await;
        wires.clear_log();
        clock::sleep(LENGTH).await;
    }));
    ensure!(wires.misuse().is_empty(), "the runner misuses a chip: {:?}", wires.misuse());

    let changes = simulated.iter().flat_map(|chip| (0..16).map(|channel| chip.history(channel).len()));
    let changes: Vec<_> = changes.collect();
    ensure!(changes.iter().all(|count| count.abs_diff(changes[0]) <= 1), "some channels miss frames");
    Ok(changes.iter().sum::<usize>() as f64 / LIGHTS as f64 / LENGTH.as_secs_f64())
}

/// A controller that commands another level for all lights of a chip whenever that chip is written. No effect
/// changes every channel in every frame, both when a frame takes 164 µs and when it takes 164 ms.
struct Restless<'a> {
    i2c: pca_led_sim::I2c,
    lights: &'a OnceCell<Vec<Light<'a>>>,
    /// By chip.
    bright: [bool; 128],
}

impl ErrorType for Restless<'_> {
    type Error = pca_led_sim::Error;
}

impl I2c for Restless<'_> {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), Self::Error> {
        if let ([Operation::Write(_)], Some(lights)) = (&*operations, self.lights.get()) {
            let chip = usize::from(address - FIRST_ADDRESS);
            self.bright[chip] ^= true;
            let color = Color::level(if self.bright[chip] { 200 } else { 100 });
            Strip::new(&lights[16 * chip..][..16]).set([color; 16]);
        }
        self.i2c.transaction(address, operations).await
    }
}
