//! The scenes. Each can start from dark, or from the lights as the one before left them. The last leaves them dark,
//! so every round is like the first.

mod moods;
mod status;

use embassy_time::Duration;
use pca_led_effects::{Color, Effect, Light, Strip};

use crate::Scene;

/// The scenes, in their order.
pub const SCENES: &[Scene] = &[
    moods::RAINBOW,
    moods::CHASE,
    moods::CANDLES,
    moods::SUNRISE,
    moods::KELVIN,
    status::ALERT,
    moods::PALETTES,
    status::TEMPO,
    status::SIGNALS,
    status::HANDS_OFF,
];

/// How long one round of the show takes.
pub const LENGTH: Duration = {
    let (mut rest, mut ticks) = (SCENES, 0);
    while let [scene, later @ ..] = rest {
        ticks += scene.length.as_ticks();
        rest = later;
    }
    Duration::from_ticks(ticks)
};

/// The index in [`SCENES`] of the scene that is on when the show has played for `elapsed`.
pub fn scene_at(elapsed: Duration) -> usize {
    let mut end = 0;
    let ends = SCENES.iter().map(|scene| {
        end += scene.length.as_ticks();
        end
    });
    ends.take_while(|&end| end <= elapsed.as_ticks() % LENGTH.as_ticks()).count()
}

const NIGHT: Color = Color::hex(0x10_20_90);
const ICE: Color = Color::hex(0x40_d0_ff);
const FLAME: Color = Color::kelvin(1700);
const EMBER: Color = Color::hex(0x60_08_00);
const SKY: Color = Color::hex(0x60_b0_ff);
const MINT: Color = Color::hex(0x00_ff_90);
const ROSE: Color = Color::hex(0xff_10_50);

fn fade(lights: &[Light<'_>], color: Color, millis: u64) {
    Strip::new(lights).play(Effect::fade(color, ms(millis)));
}

const fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}
