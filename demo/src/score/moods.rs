//! The scenes that are there to be looked at.

use pca_led_effects::{Color, Easing, Effect, Keyframe, Palette, Strip};

use super::{EMBER, FLAME, ICE, MINT, NIGHT, ROSE, SKY, fade, ms};
use crate::Scene;

pub(super) const RAINBOW: Scene = Scene {
    name: "Rainbow",
    about: "one effect, staggered along the lights",
    length: ms(5500),
    cues: &[(0, |lights| {
        Strip::new(&lights.row).stagger(Effect::rainbow(ms(2750)), ms(250));
        Strip::new(&lights.lamps).stagger(Effect::rainbow(ms(4000)), ms(700));
        lights.backlight.play(Effect::rainbow(ms(5500)));
        lights.white.play(Effect::breathe(Color::WHITE, ms(2750)));
        lights.status.play(Effect::breathe(MINT, ms(2750)));
        Strip::new(&lights.indicators).stagger(Effect::blink(Color::WHITE, ms(2750), ms(1375)), ms(150));
    })],
};

const COMET: &[Keyframe] = &[
    Keyframe::fade(Color::WHITE, ms(80)),
    Keyframe::fade(ICE, ms(120)),
    Keyframe::fade(NIGHT, ms(400)).easing(Easing::Out),
    Keyframe::fade(NIGHT.dim(90), ms(360)),
];

pub(super) const CHASE: Scene = Scene {
    name: "Chase",
    about: "a comet from a table of keyframes",
    length: ms(4000),
    cues: &[(0, |lights| {
        Strip::new(&lights.row).stagger(Effect::pattern(COMET).forever(), ms(120));
        lights.white.play(Effect::pattern(COMET).forever().delay(ms(600)));
        Strip::new(&lights.indicators).chase(Color::WHITE, ms(120));
        lights.lamps[0].play(Effect::breathe(Color::PURPLE, ms(1920)));
        lights.lamps[1].play(Effect::breathe(Color::MAGENTA, ms(3840)));
        lights.backlight.play(Effect::fade_round_hue(NIGHT, ms(1000)));
        lights.status.fade_to(ICE, ms(600));
    })],
};

pub(super) const CANDLES: Scene = Scene {
    name: "Candles",
    about: "seven flames, and idle chips doze off",
    length: ms(4500),
    cues: &[
        (0, |lights| {
            fade(&lights.row, FLAME, 500);
            fade(&lights.lamps, FLAME, 500);
            fade(&[lights.white, lights.backlight, lights.status], Color::BLACK, 500);
            fade(&lights.indicators, Color::BLACK, 0);
        }),
        (500, |lights| {
            for (light, seed) in lights.row.iter().chain(&lights.lamps).zip(0..) {
                light.play(Effect::candle(FLAME, seed));
            }
        }),
        (3500, |lights| {
            Strip::new(&lights.row).stagger(Effect::fade(Color::BLACK, ms(400)), ms(120));
            fade(&lights.lamps, Color::BLACK, 900);
        }),
    ],
};

const DAWN: &[Keyframe] = &[
    Keyframe::fade(EMBER, ms(2500)),
    Keyframe::fade(Color::ORANGE.dim(200), ms(1800)),
    Keyframe::fade(Color::kelvin(2700), ms(1700)),
];

const MORNING_SKY: &[Keyframe] = &[Keyframe::fade(NIGHT, ms(3000)), Keyframe::fade(SKY, ms(3000))];

pub(super) const SUNRISE: Scene = Scene {
    name: "Sunrise",
    about: "fine dimming: no steps, even near black",
    length: ms(6000),
    cues: &[
        (0, |lights| {
            Strip::new(&lights.lamps).play(Effect::pattern(DAWN));
            lights.backlight.play(Effect::pattern(MORNING_SKY));
        }),
        (3000, |lights| {
            let horizon = [ROSE.dim(170), Color::ORANGE, Color::kelvin(3000), Color::ORANGE, ROSE.dim(170)];
            for ((light, color), wait) in lights.row.iter().zip(horizon).zip([1000, 500, 0, 500, 1000]) {
                light.play(Effect::fade(color, ms(2000)).easing(Easing::Out).delay(ms(wait)));
            }
        }),
    ],
};

const WHITES: &[Keyframe] = &[
    Keyframe::fade(Color::kelvin(10_000), ms(2000)).easing(Easing::InOut),
    Keyframe::fade(Color::kelvin(2000), ms(2000)).easing(Easing::InOut),
];

pub(super) const KELVIN: Scene = Scene {
    name: "Kelvin",
    about: "2000 K to 10000 K, with white and amber LEDs",
    length: ms(4000),
    cues: &[(0, |lights| {
        Strip::new(&lights.lamps).play(Effect::pattern(WHITES));
        for (light, kelvin) in lights.row.iter().zip([2000, 2700, 4000, 6500, 10_000]) {
            light.fade_to(Color::kelvin(kelvin), ms(1000));
        }
        lights.white.fade_to(Color::WHITE, ms(1000));
    })],
};

pub(super) const PALETTES: Scene = Scene {
    name: "Palettes",
    about: "gradients along the lights, then over time",
    length: ms(4000),
    cues: &[
        (0, |lights| {
            Strip::new(&lights.row).gradient(Palette::SUNSET);
            lights.lamps[0].play(Effect::gradient(Palette::FOREST, ms(2000)));
            lights.lamps[1].play(Effect::gradient(Palette::FIRE, ms(2000)));
            lights.backlight.play(Effect::gradient(Palette::SUNSET, ms(4000)));
            lights.status.play(Effect::breathe_between(NIGHT, ROSE, ms(2000)));
        }),
        (1200, |lights| Strip::new(&lights.row).stagger(Effect::gradient(Palette::OCEAN, ms(1400)), ms(200))),
    ],
};
