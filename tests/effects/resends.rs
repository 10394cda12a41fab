//! A control loop that sends the same fade again and again.

use pca_led_effects::{Color, Easing, Effect, Keyframe, Outcome};

use crate::common::TICK;
use crate::common::signals::{WAYS, Way, pairs};
use crate::oracle::{assert_edges, assert_follows, assert_near, duty, ease_in_out, hue};
use crate::rig::{MODELS, RGB, Rig, SINGLE, blink, ms};

/// Sends `effect` after each `interval`, until `end`.
fn resend(rig: &mut Rig<1>, way: Way, effect: Effect, interval: u64, end: u64) {
    for sent in (0..end).step_by(interval as usize) {
        way.play(rig.lights[0], effect);
        rig.run(interval.min(end - sent));
    }
}

#[test]
fn a_fade_to_black_that_is_sent_again_and_again_arrives_and_stays() {
    for ((model, layout), way) in pairs(pairs(MODELS, [SINGLE, RGB]), [Way::Base, Way::Strip]) {
        let mut rig = Rig::on([model], [layout]);
        rig.show(Color::WHITE);
        resend(&mut rig, way, Effect::fade(Color::BLACK, ms(500)), 20, 60_000);
        let last = rig.history(0).pop();
        assert!(last.is_some_and(|(time, duty)| duty == 0.0 && time < 511.0), "{model}, {way:?}: {last:?}");
    }
}

#[test]
fn a_fade_of_any_length_keeps_its_course_at_any_rate_of_resending() {
    for ((length, interval), way) in pairs(pairs([50, 500, 8000], [1, 7, 20, 333]), WAYS) {
        let mut rig = Rig::new([SINGLE]);
        rig.show(Color::level(51));
        resend(&mut rig, way, Effect::fade(Color::WHITE, ms(length)), interval, length);
        assert_follows(&rig, 0, 1.0, |time| duty(20.0 + 80.0 * time / length as f64));
    }
}

#[test]
fn so_does_a_fade_that_is_eased_delayed_or_a_pattern() {
    const RISE: &[Keyframe] = &[Keyframe::fade(Color::WHITE, ms(1000)).easing(Easing::InOut)];
    let fade = Effect::fade(Color::WHITE, ms(1000)).easing(Easing::InOut);
    for ((effect, delay), way) in pairs(pairs([fade, Effect::pattern(RISE)], [0, 300]), WAYS) {
        let mut rig = Rig::new([SINGLE]);
        resend(&mut rig, way, effect.delay(ms(delay)), 20, 1000 + delay);
        assert_follows(&rig, 0, 1.0, |time| duty(100.0 * ease_in_out((time - delay as f64).max(0.0) / 1e3)));
    }
}

#[test]
fn so_does_a_fade_round_the_hue_wheel() {
    for way in WAYS {
        let mut rig = Rig::new([RGB]);
        rig.show(Color::RED);
        resend(&mut rig, way, Effect::fade_round_hue(Color::GREEN, ms(960)), 20, 960);
        (0..3).for_each(|part| assert_follows(&rig, part, 1.0, |time| hue(time / 8.0, part)));
    }
}

#[test]
fn the_earlier_handle_is_replaced_and_the_later_one_finishes_at_the_first_ones_time() {
    let mut rig = Rig::new([SINGLE]);
    let first = rig.lights[0].fade_to(Color::WHITE, ms(500));
    rig.run(200);
    let second = rig.lights[0].fade_to(Color::WHITE, ms(500));
    assert_eq!(rig.beside(first.ended()), Outcome::Replaced);
    first.stop();
    assert_eq!(rig.beside(second.ended()), Outcome::Finished);
    assert_near([rig.now()], [500.0], TICK);
}

#[test]
fn a_fade_of_another_length_starts_anew_from_where_the_light_is() {
    for way in WAYS {
        let mut rig = Rig::new([SINGLE]);
        resend(&mut rig, way, Effect::fade(Color::WHITE, ms(1000)), 500, 500);
        resend(&mut rig, way, Effect::fade(Color::WHITE, ms(999)), 999, 999);
        assert_follows(&rig, 0, 1.0, |time| {
            duty(if time < 500.0 { time / 10.0 } else { 50.0 + 50.0 * (time - 500.0) / 999.0 })
        });
    }
}

#[test]
fn a_signal_that_is_sent_again_starts_anew() {
    for (way, effect) in pairs(WAYS, [Effect::flash(Color::WHITE, ms(100)), blink(1000, 100).repeat(1)]) {
        let mut rig = Rig::new([SINGLE]);
        resend(&mut rig, way, effect, 60, 180);
        rig.run(500);
        assert_edges(&rig, 0, [0, 220]);
    }
}

#[test]
fn a_slow_fade_of_the_brightness_keeps_its_course_while_it_and_the_switch_are_sent_again() {
    let mut rig = Rig::new([SINGLE]);
    rig.show(Color::WHITE);
    for _ in 0..2000 {
        rig.lights[0].fade_brightness(0, ms(600_000));
        rig.lights[0].set_on(true);
        rig.run(13);
    }
    assert_near(rig.duties(), [duty(100.0 - rig.now() / 6000.0)], 0.6);
}
