//! An effect that is repeated is seen that many times.

use pca_led_effects::{Color, Effect, Keyframe, Outcome};
use pca_led_sim::Model;

use crate::common::TICK;
use crate::common::signals::{WAYS, Way, pairs, pulses};
use crate::oracle::{assert_edges, assert_follows, assert_near, blink_edges, duty, hue};
use crate::rig::{MODELS, RGB, Rig, SINGLE, blink, ms};

#[test]
fn a_repeated_flash_has_a_gap_as_long_as_itself() {
    for ((model, layout), way) in pairs(pairs(MODELS, [SINGLE, RGB]), WAYS) {
        for (length, count) in [(100, 3), (4, 20), (1500, 2), (100, 1)] {
            let mut rig = Rig::on([model], [layout]);
            way.play(rig.lights[0], Effect::flash(Color::ORANGE, ms(length)).repeat(count));
            let end = 2 * length * u64::from(count);
            rig.run(end + 1000);
            assert_edges(&rig, 0, blink_edges(0, 2 * length, length, end));
        }
    }
}

#[test]
fn an_endless_flash_goes_on_flashing() {
    for (model, way) in pairs(MODELS, WAYS) {
        let mut rig = Rig::on([model], [SINGLE]);
        way.play(rig.lights[0], Effect::flash(Color::WHITE, ms(70)).forever());
        rig.run(5000);
        assert_edges(&rig, 0, blink_edges(0, 140, 70, 5000));
    }
}

#[test]
fn the_gap_is_black_or_for_a_black_flash_the_starting_colour_and_none_follows_the_last() {
    for (way, (flash, lit, gap)) in pairs(WAYS, [(Color::WHITE, 255.0, 0.0), (Color::BLACK, 0.0, 48.0)]) {
        let mut rig = Rig::new([SINGLE]);
        rig.show(Color::level(128));
        way.play(rig.lights[0], Effect::flash(flash, ms(100)).repeat(3));
        rig.run(1000);
        assert_edges(&rig, 0, [0, 100, 200, 300, 400, 500]);
        let duties: Vec<_> = rig.history(0).iter().map(|&(_, duty)| duty).collect();
        assert_eq!(duties, [lit, gap, lit, gap, lit, 48.0], "{way:?}");
    }
}

#[test]
fn a_repeated_flash_has_ended_with_its_last_flash() {
    let mut rig = Rig::new([SINGLE]);
    let playing = rig.lights[0].play(Effect::flash(Color::WHITE, ms(100)).repeat(3));
    assert_eq!(rig.beside(playing.ended()), Outcome::Finished);
    assert_near([rig.now()], [500.0], TICK);
}

#[test]
fn each_round_of_a_fade_starts_again_from_the_starting_colour() {
    const RISE: &[Keyframe] = &[Keyframe::fade(Color::WHITE, ms(400))];
    let fade = Effect::fade(Color::WHITE, ms(400));
    for (way, effect) in pairs(WAYS, [fade.repeat(3), fade.forever(), Effect::pattern(RISE).repeat(3)]) {
        let mut rig = Rig::new([SINGLE]);
        rig.show(Color::level(51));
        way.play(rig.lights[0], effect);
        rig.run(1200);
        assert_follows(&rig, 0, 1.0, |time| duty(20.0 + 80.0 * (time / 400.0).fract()));
    }
}

#[test]
fn each_round_of_a_fade_round_the_hue_wheel_starts_again_too() {
    for way in WAYS {
        let mut rig = Rig::new([RGB]);
        rig.show(Color::RED);
        way.play(rig.lights[0], Effect::fade_round_hue(Color::GREEN, ms(960)).repeat(2));
        rig.run(1920);
        (0..3).for_each(|part| assert_follows(&rig, part, 1.0, |time| hue(time % 960.0 / 8.0, part)));
    }
}

#[test]
fn a_repeated_pattern_that_holds_one_colour_has_gaps_like_a_flash() {
    const LIT: &[Keyframe] = &[Keyframe::hold(Color::WHITE, ms(30)), Keyframe::hold(Color::WHITE, ms(70))];
    for (model, way) in pairs(MODELS, WAYS) {
        let mut rig = Rig::on([model], [SINGLE]);
        way.play(rig.lights[0], Effect::pattern(LIT).repeat(3));
        rig.run(1000);
        // As a base effect, it leaves its colour behind.
        assert_edges(&rig, 0, blink_edges(0, 200, 100, if way == Way::Alert { 600 } else { 500 }));
    }
}

#[test]
fn every_cycle_and_signal_gives_its_pulses_once_in_each_round() {
    let effects = [
        (Effect::flash(Color::WHITE, ms(300)), 1),
        (blink(300, 100), 1),
        (Effect::breathe(Color::WHITE, ms(1000)), 1),
        (Effect::blink_code(Color::WHITE, 2), 2),
        (Effect::morse(Color::WHITE, "R", ms(40)).unwrap(), 3),
    ];
    for ((effect, each), way) in pairs(effects, WAYS) {
        for count in [1, 2, 5] {
            let mut rig = Rig::on([Model::Pca9551], [SINGLE]);
            way.play(rig.lights[0], effect.repeat(count));
            rig.run(15_000);
            assert_eq!(pulses(&rig.chips[0], 0).len(), each * usize::from(count), "{way:?}: {effect:?}");
        }
    }
}
