//! The scenes. Each takes the lights as the one before left them, and the last leaves them dark, so every
//! round is like the first.

use embassy_time::Duration;
use pca_led_effects::{Color, Easing, Effect, Keyframe, Light, Priority, Strip};

use crate::Scene;
use crate::board::Lights;

/// The scenes, in their order.
pub const SCENES: &[Scene] = &[RAINBOW, CHASE, CANDLES, SUNRISE, KELVIN, ALERT, SIGNALS, HANDS_OFF];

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

const RAINBOW: Scene = Scene {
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

const CHASE: Scene = Scene {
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

const CANDLES: Scene = Scene {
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

const SUNRISE: Scene = Scene {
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

const KELVIN: Scene = Scene {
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

const ALERT: Scene = Scene {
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

const HELLO: Effect = match Effect::morse(Color::WHITE, "HI HI", ms(135)) {
    Ok(effect) => effect,
    Err(_) => panic!("no Morse code"),
};

const SIGNALS: Scene = Scene {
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

const HANDS_OFF: Scene = Scene {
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

fn fade(lights: &[Light<'_>], color: Color, millis: u64) {
    Strip::new(lights).play(Effect::fade(color, ms(millis)));
}

const fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}
