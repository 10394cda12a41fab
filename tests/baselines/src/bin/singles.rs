//! Fifteen single LEDs breathe, each at its own period.

#![no_std]
#![no_main]

use embassy_executor::Spawner;
use embassy_time::Duration;
use job::{ADDRESS, engine};
use pca_led_effects::{Color, Effect, Layout, State};
use static_cell::StaticCell;

const LIGHTS: [Layout; 15] = {
    let mut lights = [Layout::single(ADDRESS, 0); 15];
    let mut channel = 0;
    while channel < 15 {
        lights[channel as usize] = Layout::single(ADDRESS, channel);
        channel += 1;
    }
    lights
};

static STATE: StaticCell<State<1, 15>> = StaticCell::new();

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let (lights, runner) = engine::set_up(STATE.init_with(State::new), &LIGHTS);
    engine::spawn(spawner, runner);

    for (light, millis) in lights.iter().zip((1500..).step_by(100)) {
        light.play(Effect::breathe(Color::WHITE, Duration::from_millis(millis)));
    }
}
