//! A rainbow, staggered along five RGB lights.

#![no_std]
#![no_main]

use embassy_executor::Spawner;
use embassy_time::Duration;
use job::engine::{self, RGB_LIGHTS};
use pca_led_effects::{Effect, State, Strip};
use static_cell::StaticCell;

/// A round takes 256 frames, as in `smart_rainbow`.
const RAINBOW: Effect = Effect::rainbow(Duration::from_millis(2560));

static STATE: StaticCell<State<1, 5>> = StaticCell::new();

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let (lights, runner) = engine::set_up(STATE.init_with(State::new), &RGB_LIGHTS);
    engine::spawn(spawner, runner);

    Strip::new(&lights).stagger(RAINBOW, Duration::from_millis(160));
}
