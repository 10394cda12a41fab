//! Fades, their easings and their paths.

use pca_led_effects::{Color, Easing, Effect};

use crate::oracle::{assert_follows, assert_near, duty, ease_in_out, hue, srgb};
use crate::rig::{RGB, Rig, SINGLE, ms};

#[test]
fn a_ten_second_fade_is_within_one_step_of_the_ideal_curve_throughout() {
    let mut rig = Rig::new([SINGLE]);
    rig.play(Effect::fade(Color::WHITE, ms(10_000)), 10_100);
    for time in (1..100_000).map(|tenths| f64::from(tenths) / 10.0) {
        assert_near([rig.duty_at(0, time)], [duty(time / 100.0)], 1.0);
    }
    assert!(rig.history(0).iter().map(|&(_, duty)| duty).eq((1..=255).map(f64::from)));
}

#[test]
fn each_easing_follows_its_formula() {
    let check = |easing, formula: fn(f64) -> f64| {
        let mut rig = Rig::new([SINGLE]);
        rig.play(Effect::fade(Color::WHITE, ms(2000)).easing(easing), 2100);
        assert_follows(&rig, 0, 1.0, |time| duty(100.0 * formula((time / 2000.0).min(1.0))));
    };
    check(Easing::Linear, |t| t);
    check(Easing::In, |t| t * t);
    check(Easing::Out, |t| 1.0 - (1.0 - t).powi(2));
    check(Easing::InOut, ease_in_out);
}

#[test]
fn a_fade_lands_on_its_own_time_between_two_frames() {
    let mut rig = Rig::new([SINGLE]);
    rig.play(Effect::fade(Color::WHITE, ms(123)), 200);
    let &(time, duty) = rig.history(0).last().unwrap();
    assert_eq!((time as u32, duty), (123, 255.0));
}

#[test]
fn a_new_target_halfway_goes_on_from_the_colour_shown() {
    let mut rig = Rig::new([RGB]);
    rig.show(Color::RED);
    rig.play(Effect::fade(Color::GREEN, ms(2000)), 1000);
    rig.play(Effect::fade(Color::BLUE, ms(1000)), 1100);
    let second = |time: f64| (time / 1000.0 - 1.0).clamp(0.0, 1.0);
    let first = |time: f64| time.min(1000.0) / 2000.0;
    assert_follows(&rig, 0, 1.0, |time| 256.0 * (1.0 - first(time)) * (1.0 - second(time)));
    assert_follows(&rig, 1, 1.0, |time| 256.0 * first(time) * (1.0 - second(time)));
    assert_follows(&rig, 2, 1.0, |time| 256.0 * second(time));
}

#[test]
fn from_off_to_a_colour_and_back_the_hue_holds() {
    let mut rig = Rig::new([RGB]);
    rig.play(Effect::fade(Color::rgb(255, 150, 60), ms(1000)), 1000);
    rig.play(Effect::fade(Color::BLACK, ms(1000)), 1100);
    for (channel, value) in [255.0, 150.0, 60.0].into_iter().enumerate() {
        let level = |time: f64| (100.0 - (time - 1000.0).abs() / 10.0).max(0.0);
        assert_follows(&rig, channel, 1.0, |time| duty(level(time)) * srgb(value) / 256.0);
    }
    assert_eq!(rig.duties(), [0.0; 3]);
}

#[test]
fn a_hue_fade_takes_the_short_way_round_the_wheel() {
    for (from, to, turn) in [(0, 120, 120.0), (0, 240, -120.0), (300, 70, 130.0)] {
        let mut rig = Rig::new([RGB]);
        rig.show(Color::hsv(from, 255, 255));
        rig.play(Effect::fade_round_hue(Color::hsv(to, 255, 255), ms(4000)), 4100);
        for part in 0..3 {
            // Straight pieces cut the wheel's corners.
            let degrees = |time: f64| f64::from(from) + turn * (time / 4000.0).min(1.0);
            assert_follows(&rig, part, 3.0, |time| hue(degrees(time), part));
        }
        assert_near(rig.duties(), [0, 1, 2].map(|part| hue(to.into(), part)), 1.0);
    }
}

#[test]
fn a_delayed_fade_holds_the_colour_shown_until_it_starts() {
    let mut rig = Rig::new([SINGLE]);
    rig.play(Effect::fade(Color::WHITE, ms(1000)), 800);
    rig.play(Effect::fade(Color::BLACK, ms(800)).delay(ms(500)), 1400);
    assert_follows(&rig, 0, 1.0, |time| duty((time.min(2100.0 - time) / 10.0).clamp(0.0, 80.0)));
}

#[test]
fn a_slow_hue_fade_cuts_no_corner_of_the_wheel() {
    for degrees in [130, 170] {
        let mut rig = Rig::new([RGB]);
        rig.show(Color::RED);
        rig.play(Effect::fade_round_hue(Color::hsv(degrees, 255, 255), ms(20_000)), 20_000);
        for part in 0..3 {
            assert_follows(&rig, part, 1.0, |time| hue(f64::from(degrees) * time / 20_000.0, part));
        }
    }
}
