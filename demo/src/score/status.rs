//! The scenes in which the lights tell something, as those of a product do.

use pca_led_effects::{Color, Effect, Priority, Strip};

use super::{ICE, MINT, ROSE, fade, ms};
use crate::Scene;
use crate::board::Lights;

pub(super) const ALERT: Scene = Scene {
    name: "Alert",
    about: "an alarm covers the breathing, which returns",
    length: ms(5500),
    cues: &[
        (0, |lights| {
            fade(&lights.row, Color::BLACK, 400);
            lights.white.fade_to(Color::BLACK, ms(400));
            fade(&lights.lamps, Color::kelvin(2700).dim(110), 800);
            lights.backlight.fade_to(MINT.dim(150), ms(600));
            lights.status.play(Effect::breathe(MINT, ms(1800)));
        }),
        (400, |lights| Strip::new(&lights.row).wave(MINT, ms(1800))),
        (2400, |lights| {
            let alarm = Effect::blink(Color::RED, ms(400), ms(250)).repeat(3);
            for light in [&lights.status, &lights.backlight].into_iter().chain(&lights.indicators) {
                light.alert(Priority::High, alarm);
            }
        }),
    ],
};

const GREETING: Effect = Effect::sequence(&[
    Effect::fade(Color::level(90), ms(800)),
    Effect::breathe_between(Color::level(90), Color::WHITE, ms(800)).repeat(3),
    Effect::fade(Color::BLACK, ms(700)),
]);

pub(super) const TEMPO: Scene = Scene {
    name: "Tempo",
    about: "a running wave speeds up, dims and returns",
    length: ms(4000),
    cues: &[
        (0, |lights| {
            Strip::new(&lights.row).wave(Color::AMBER, ms(1500));
            lights.white.play(GREETING);
            fade(&lights.lamps, ICE.dim(110), 800);
            fade(&[lights.backlight, lights.status], Color::AMBER.dim(150), 800);
        }),
        (1500, |lights| lights.row.iter().for_each(|light| light.set_speed(300))),
        (2300, |lights| lights.row.iter().for_each(|light| light.fade_brightness(80, ms(500)))),
        (3300, |lights| lights.row.iter().for_each(|light| light.fade_brightness(255, ms(500)))),
    ],
};

const HELLO: Effect = match Effect::morse(Color::WHITE, "HI HI", ms(135)) {
    Ok(effect) => effect,
    Err(_) => panic!("no Morse code"),
};

pub(super) const SIGNALS: Scene = Scene {
    name: "Signals",
    about: "a heartbeat, HI in Morse, and blink code 3",
    length: ms(5500),
    cues: &[(0, |lights| {
        for (light, wait) in lights.row.iter().zip([120, 60, 0, 60, 120]) {
            light.play(Effect::heartbeat(ROSE, ms(1100)).delay(ms(wait)));
        }
        lights.white.play(HELLO);
        // Early enough for their chip to be asleep before the bus is to rest.
        fade(&lights.lamps, Color::BLACK, 3000);
        lights.status.play(Effect::blink_code(Color::AMBER, 3));
        Strip::new(&lights.indicators[..3]).play(Effect::blink_code(Color::WHITE, 3));
        lights.backlight.fade_to(Color::PURPLE.dim(150), ms(800));
    })],
};

pub(super) const HANDS_OFF: Scene = Scene {
    name: "Hands off",
    about: "the chips blink by themselves, the bus rests",
    length: ms(5000),
    cues: &[(0, leave_to_chips), (4000, black_out)],
};

/// Each light gets a command of its own, because blinks that start in step stay in software.
fn leave_to_chips(lights: &Lights<'_>) {
    let blink = |color, period| Effect::blink(color, ms(period), ms(period / 2));
    for (light, hue) in lights.row.iter().zip([0, 35, 130, 200, 280]) {
        light.play(blink(Color::hsv(hue, 255, 255), 1000));
    }
    lights.white.play(blink(Color::WHITE, 1000));
    lights.status.play(blink(ICE, 750));
    for (light, period) in lights.indicators.iter().zip([500, 1000].into_iter().cycle()) {
        light.play(blink(Color::WHITE, period));
    }
}

fn black_out(lights: &Lights<'_>) {
    fade(&lights.row, Color::BLACK, 800);
    fade(&[lights.white, lights.backlight, lights.status], Color::BLACK, 800);
    fade(&lights.indicators, Color::BLACK, 0);
}
