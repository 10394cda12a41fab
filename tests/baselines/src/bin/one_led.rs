//! One LED breathes: the least that a program asks of the engine.

#![no_std]
#![no_main]

use embassy_executor::Spawner;
use embassy_time::Duration;
use job::{ADDRESS, engine};
use pca_led_effects::{Color, Effect, Layout, State};
use static_cell::StaticCell;

const LIGHTS: [Layout; 1] = [Layout::single(ADDRESS, 0)];

static STATE: StaticCell<State<1, 1>> = StaticCell::new();

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let ([light], runner) = engine::set_up(STATE.init_with(State::new), &LIGHTS);
    engine::spawn(spawner, runner);

    light.play(Effect::breathe(Color::WHITE, Duration::from_secs(2)));
}
