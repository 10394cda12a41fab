//! The application sets five RGB lights from sRGB bytes, in every frame.

#![no_std]
#![no_main]

use embassy_executor::Spawner;
use embassy_time::Ticker;
use job::engine::{self, RGB_LIGHTS};
use pca_led_effects::{Color, State, Strip};
use static_cell::StaticCell;

static STATE: StaticCell<State<1, 5>> = StaticCell::new();

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let (lights, runner) = engine::set_up(STATE.init_with(State::new), &RGB_LIGHTS);
    engine::spawn(spawner, runner);

    let (strip, mut frames, mut frame) = (Strip::new(&lights), Ticker::every(job::FRAME), 0);
    loop {
        strip.set(job::next_picture(&mut frame).map(|[red, green, blue]| Color::rgb(red, green, blue)));
        frames.next().await;
    }
}
