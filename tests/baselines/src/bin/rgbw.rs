//! Four RGBW lights breathe in pale colours, each at its own period.

#![no_std]
#![no_main]

use embassy_executor::Spawner;
use embassy_time::Duration;
use job::{ADDRESS, engine};
use pca_led_effects::{Color, Effect, Layout, State};
use static_cell::StaticCell;

const LIGHTS: [Layout; 4] = [
    Layout::rgbw(ADDRESS, [0, 1, 2, 3]),
    Layout::rgbw(ADDRESS, [4, 5, 6, 7]),
    Layout::rgbw(ADDRESS, [8, 9, 10, 11]),
    Layout::rgbw(ADDRESS, [12, 13, 14, 15]),
];

const COLORS: [Color; 4] = [
    Color::rgb(255, 180, 120),
    Color::rgb(120, 255, 180),
    Color::rgb(180, 120, 255),
    Color::rgb(255, 230, 200),
];

static STATE: StaticCell<State<1, 4>> = StaticCell::new();

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let (lights, runner) = engine::set_up(STATE.init_with(State::new), &LIGHTS);
    engine::spawn(spawner, runner);

    for ((light, color), millis) in lights.iter().zip(COLORS).zip((2000..).step_by(300)) {
        light.play(Effect::breathe(color, Duration::from_millis(millis)));
    }
}
