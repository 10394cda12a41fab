//! A chip of your own: a PCA9685 fades at its 12 bits, in step with a PCA9633 on the same simulated bus.
//!
//! ```sh
//! cargo run -p pca-led-effects --example pca9685
//! ```

mod output;
mod simulated;
#[cfg(test)]
mod tests;

use embassy_embedded_hal::shared_bus::asynch::i2c::I2cDevice;
use embassy_futures::select::select;
use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use embassy_sync::mutex::Mutex;
use embassy_time::{Duration, Timer};
use pca_led::pca963x::{Model, Pca963x, Wiring};
use pca_led_effects::{Color, Control, Effect, Layout, Light, Setup, State, Strip};
use pca_led_sim as sim;
use pwm_pca9685::Pca9685;

use self::output::Pca9685Output;
use self::simulated::{ADDRESS, Simulated};

const LIGHTS: [Layout; 3] =
    [Layout::single(0x62, 0), Layout::single(Layout::OUTPUT, 0), Layout::rgb(Layout::OUTPUT, [13, 14, 15])];

/// What a program on the board can command, and the chips whose light it can look at.
struct Board<'a> {
    lights: &'a [Light<'a>],
    control: Control<'a>,
    pca9633: sim::Chip,
    pca9685: Simulated,
}

fn on_board(program: impl AsyncFnOnce(Board<'_>)) {
    let (wires, pca9685) = (sim::Bus::new(400_000), Simulated::default());
    let pca9633 = wires.add(sim::Model::Pca9633, 0x62);
    pca9685.set_power(true);
    wires.attach(pca9685.clone());

    let bus = Mutex::<NoopRawMutex, _>::new(wires.i2c());
    let chip = Pca963x::new(Model::Pca9633, 0x62, Wiring::Direct).unwrap();
    let output = Pca9685Output::new(Pca9685::new(I2cDevice::new(&bus), ADDRESS).unwrap());
    let mut state = State::<1, 3>::new();
    let setup = Setup::new(&mut state).chips([chip]).unwrap().output(output);
    let (lights, mut runner) = setup.runner(&bus, &LIGHTS).unwrap();

    let board = Board { lights: &lights, control: runner.control(), pca9633, pca9685 };
    sim::block_on(select(runner.run(), program(board)));
    assert_eq!(wires.misuse(), []);
}

fn main() {
    on_board(async |Board { lights, control, pca9633, pca9685 }| {
        let fade = Effect::fade(Color::WHITE, Duration::from_secs(2));
        Strip::new(lights).play(fade);
        println!("PCA9633 of 256   PCA9685 of 4096");
        while lights[0].is_playing() {
            Timer::after_millis(100).await;
            control.shown().await.unwrap();
            println!("{:14} {:17}", pca9633.light(0) * 256.0, pca9685.duty(0));
        }
    });
}
