//! The stock effects that fade, and the user's own functions.

use embassy_time::Duration;
use pca_led_effects::{Color, Easing, Effect};

use crate::oracle::{assert_follows, duty, ease_in_out, hue, lightness};
use crate::rig::{RGB, Rig, SINGLE, ms, singles};

fn triangle(time: f64, period: f64) -> f64 {
    1.0 - (2.0 * (time / period).fract() - 1.0).abs()
}

#[test]
fn a_breath_swells_and_sinks_once_a_period() {
    let mut rig = Rig::new(singles::<2>());
    rig.lights[1].play(Effect::breathe(Color::WHITE, ms(1700)).easing(Easing::Linear));
    rig.play(Effect::breathe(Color::WHITE, ms(3000)), 9000);
    assert_follows(&rig, 0, 1.0, |time| duty(100.0 * ease_in_out(triangle(time, 3000.0))));
    assert_follows(&rig, 1, 1.0, |time| duty(100.0 * triangle(time, 1700.0)));
}

#[test]
fn a_slow_dim_breath_rises_and_falls_with_no_tremble() {
    // A twentieth of the level, and a twentieth of the light.
    for level in [13, 68] {
        let mut rig = Rig::new([RGB]);
        rig.play(Effect::breathe(Color::rgb(255, 200, 90).dim(level), ms(10_000)), 10_000);
        assert!(rig.duty_at(0, 5000.0) >= duty(f64::from(level) / 2.55).round());
        for channel in 0..3 {
            for pair in rig.history(channel).windows(2) {
                assert_eq!(pair[1].1 - pair[0].1, if pair[1].0 < 5000.0 { 1.0 } else { -1.0 }, "{pair:?}");
            }
        }
    }
}

#[test]
fn a_heartbeat_is_a_strong_beat_a_weaker_one_and_a_rest() {
    let mut rig = Rig::new([SINGLE]);
    rig.play(Effect::heartbeat(Color::WHITE, ms(1600)), 3200);
    let out = |from: f64, to: f64, t: f64| to + (from - to) * (1.0 - t).powi(2);
    assert_follows(&rig, 0, 1.0, |time| {
        let level = match time % 1600.0 / 100.0 {
            t @ ..1.0 => out(0.0, 255.0, t),
            t @ ..3.0 => 255.0 - 215.0 * (t - 1.0) / 2.0,
            t @ ..4.0 => out(40.0, 190.0, t - 3.0),
            t @ ..8.0 => out(190.0, 0.0, (t - 4.0) / 4.0),
            _ => 0.0,
        };
        duty(level / 2.55)
    });
}

#[test]
fn candles_flicker_smoothly_in_the_upper_half_and_each_in_its_own_way() {
    let mut rig = Rig::new(singles::<2>());
    rig.lights[1].play(Effect::candle(Color::WHITE, 2));
    rig.play(Effect::candle(Color::WHITE, 1), 200);
    rig.mark();
    rig.run(20_000);
    let levels: Vec<f64> = rig.history(0).iter().map(|&(_, duty)| lightness(duty)).collect();
    assert!(levels.iter().all(|&level| level > 49.5));
    assert!(levels.iter().any(|&level| level < 65.0) && levels.iter().any(|&level| level > 99.0));
    // At its steepest, a swing of 50 L* in 100 ms moves 10 L* in a frame.
    assert!(levels.windows(2).all(|pair| (pair[0] - pair[1]).abs() < 10.5));
    let seconds = |channel| (0..20).map(|at| rig.duty_at(channel, f64::from(at) * 1e3)).collect::<Vec<_>>();
    assert_ne!(seconds(0), seconds(1));
    assert!(seconds(0).windows(2).filter(|pair| pair[0] == pair[1]).count() < 5);
}

#[test]
fn a_rainbow_blends_in_and_goes_round_the_wheel_once_a_period() {
    let mut rig = Rig::new([RGB]);
    rig.show(Color::BLUE);
    rig.play(Effect::rainbow(ms(4800)), 4800);
    assert_eq!([0, 1, 2].map(|part| rig.duty_at(part, 5.0)), [0.0, 0.0, 255.0]);
    assert!(rig.history(2).windows(2).all(|pair| (pair[0].1 - pair[1].1).abs() < 9.0));
    rig.mark();
    rig.run(9600);
    for part in 0..3 {
        assert_follows(&rig, part, 1.0, |time| hue(time * 360.0 / 4800.0, part));
    }
}

#[test]
fn a_custom_function_is_shown_each_frame_and_ends_at_the_resting_colour() {
    let mut rig = Rig::new([SINGLE]);
    rig.show(Color::level(204));
    let ramp = Effect::custom(ms(1000), |time, from| from.dim((time.as_millis() / 4) as u8));
    rig.play(ramp.repeat(2), 2500);
    let level = |time: f64| if time < 2000.0 { (time % 1000.0 / 4.0).floor() / 255.0 } else { 1.0 };
    assert_follows(&rig, 0, 1.0, |time| duty(80.0 * level(time)));
}

#[test]
fn an_endless_custom_function_sees_time_run_on() {
    let mut rig = Rig::new([SINGLE]);
    rig.play(Effect::custom(Duration::MAX, |time, _| Color::level(time.as_secs() as u8 * 50)), 5900);
    assert_follows(&rig, 0, 0.52, |time| duty((time / 1000.0).floor() * 50.0 / 2.55));
}
