//! Five RGB lights breathe with fine dimming, each at its own period.

#![no_std]
#![no_main]

use defmt::unwrap;
use embassy_executor::Spawner;
use embassy_time::Duration;
use job::ADDRESS;
use job::engine::{self, RGB_LIGHTS};
use pca_led_effects::{Color, Effect, State};
use static_cell::StaticCell;

const COLORS: [Color; 5] = [
    Color::rgb(255, 180, 120),
    Color::rgb(120, 255, 180),
    Color::rgb(180, 120, 255),
    Color::rgb(255, 160, 0),
    Color::rgb(0, 80, 255),
];

static STATE: StaticCell<State<1, 5>> = StaticCell::new();

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let (lights, mut runner) = engine::set_up(STATE.init_with(State::new), &RGB_LIGHTS);
    unwrap!(runner.enable_fine_dimming(ADDRESS).ok());
    engine::spawn(spawner, runner);

    for ((light, color), millis) in lights.iter().zip(COLORS).zip((2000..).step_by(300)) {
        light.play(Effect::breathe(color, Duration::from_millis(millis)));
    }
}
