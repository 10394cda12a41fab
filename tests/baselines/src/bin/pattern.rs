//! Five RGB lights fade through a pattern of colours, which differ in tint and in level.

#![no_std]
#![no_main]

use embassy_executor::Spawner;
use embassy_time::Duration;
use job::engine::{self, RGB_LIGHTS};
use pca_led_effects::{Color, Effect, Keyframe, State, Strip};
use static_cell::StaticCell;

const STEP: Duration = Duration::from_secs(1);

const PATTERN: Effect = Effect::pattern(&[
    Keyframe::fade(Color::rgb(255, 40, 0), STEP),
    Keyframe::fade(Color::rgb(20, 160, 60), STEP),
    Keyframe::fade(Color::rgb(0, 60, 255), STEP),
    Keyframe::fade(Color::rgb(180, 0, 110), STEP),
])
.forever();

static STATE: StaticCell<State<1, 5>> = StaticCell::new();

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let (lights, runner) = engine::set_up(STATE.init_with(State::new), &RGB_LIGHTS);
    engine::spawn(spawner, runner);

    Strip::new(&lights).stagger(PATTERN, Duration::from_millis(200));
}
