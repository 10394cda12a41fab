//! The Pico's own LED, on a PWM pin, breathes in step with channel 0 of a PCA9633 at 0x62.

#![no_std]
#![no_main]

use defmt::{info, unwrap};
use embassy_executor::Spawner;
use embassy_rp::pwm::Pwm;
use embassy_sync::{blocking_mutex::raw::NoopRawMutex, mutex::Mutex};
use embassy_time::Duration;
use pca_led::pca963x::{Model, Pca963x, Wiring};
use pca_led_effects::{Color, Effect, Layout, PwmPin, Runner, Setup, State, Strip};
use static_cell::StaticCell;

const LIGHTS: [Layout; 2] = [Layout::single(Layout::OUTPUT, 0), Layout::single(0x62, 0)];

static BUS: StaticCell<Mutex<NoopRawMutex, board::Bus>> = StaticCell::new();
static STATE: StaticCell<State<1, 2>> = StaticCell::new();

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let (bus, led) = board::bus_and_led();
    let chip = unwrap!(Pca963x::new(Model::Pca9633, 0x62, Wiring::Direct));
    let setup =
        unwrap!(Setup::new(STATE.init_with(State::new)).chips([chip])).output(PwmPin::active_high(led));
    let (lights, runner) = unwrap!(setup.runner(BUS.init(Mutex::new(bus)), &LIGHTS));
    spawner.spawn(unwrap!(leds(runner)));

    Strip::new(&lights).play(Effect::breathe(Color::WHITE, Duration::from_secs(2)));
    info!("breathing in step");
}

#[embassy_executor::task]
async fn leds(mut runner: Runner<'static, NoopRawMutex, board::Bus, PwmPin<Pwm<'static>>>) -> ! {
    runner.run().await
}
