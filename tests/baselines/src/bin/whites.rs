//! Eight pairs of a warm and a cold LED fade between two temperatures.

#![no_std]
#![no_main]

use embassy_executor::Spawner;
use embassy_time::Duration;
use job::{ADDRESS, engine};
use pca_led_effects::{Color, Effect, Keyframe, Layout, State, Strip};
use static_cell::StaticCell;

const fn pair(warm: u8) -> Layout {
    Layout::warm_cold(ADDRESS, [warm, warm + 1], [2700, 6500])
}

const LIGHTS: [Layout; 8] = [pair(0), pair(2), pair(4), pair(6), pair(8), pair(10), pair(12), pair(14)];

const STEP: Duration = Duration::from_millis(1500);

const TO_AND_FRO: Effect =
    Effect::pattern(&[Keyframe::fade(Color::kelvin(2700), STEP), Keyframe::fade(Color::kelvin(6500), STEP)])
        .forever();

static STATE: StaticCell<State<1, 8>> = StaticCell::new();

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let (lights, runner) = engine::set_up(STATE.init_with(State::new), &LIGHTS);
    engine::spawn(spawner, runner);

    let strip = Strip::new(&lights);
    strip.set([Color::kelvin(6500); 8]);
    strip.stagger(TO_AND_FRO, Duration::from_millis(100));
}
