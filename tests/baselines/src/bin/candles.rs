//! Five RGB candles, each with its own seed.

#![no_std]
#![no_main]

use embassy_executor::Spawner;
use job::engine::{self, RGB_LIGHTS};
use pca_led_effects::{Color, Effect, State};
use static_cell::StaticCell;

const FLAME: Color = Color::kelvin(1900);

static STATE: StaticCell<State<1, 5>> = StaticCell::new();

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let (lights, runner) = engine::set_up(STATE.init_with(State::new), &RGB_LIGHTS);
    engine::spawn(spawner, runner);

    for (light, seed) in lights.iter().zip(0..) {
        light.play(Effect::candle(FLAME, seed));
    }
}
