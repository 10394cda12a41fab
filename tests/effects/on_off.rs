//! A cycle keeps its rhythm on a channel that is only on or off, at any level.

use pca_led_effects::{Color, Easing, Effect, Keyframe, Layout, Strip};
use pca_led_sim::Model;

use crate::common::signals::{WAYS, pairs, pulses};
use crate::oracle::{assert_follows, duty, ease_in_out};
use crate::rig::{A, B, RGB, Rig, SINGLE, ms, singles};

/// Checks that a channel has switched at these times and no others, each at most a frame late.
#[track_caller]
fn assert_switches<const N: usize>(rig: &Rig<N>, channel: usize, ideal: &[f64]) {
    let shown: Vec<_> = rig.history(channel).iter().map(|&(time, _)| time).collect();
    let on_time = shown.iter().zip(ideal).all(|(shown, ideal)| (-1.0..11.0).contains(&(shown - ideal)));
    assert!(on_time && shown.len() == ideal.len(), "switches at {shown:?}, and not at {ideal:?}");
}

/// The times of three rounds, from the shares of one.
fn three_rounds(period: u64, shares: &[f64]) -> Vec<f64> {
    let round = |round| shares.iter().map(move |share| (f64::from(round) + share) * period as f64);
    (0..3).flat_map(round).collect()
}

/// Plays three rounds of `effect` in every way, on several layouts and at several levels.
#[track_caller]
fn assert_rhythm(effect: impl Fn(Color) -> Effect, period: u64, shares: &[f64]) {
    for (layout, way) in pairs([SINGLE, RGB, Layout::rgba(A, [0, 1, 2, 3])], WAYS) {
        for (level, brightness) in [(255, 255), (100, 255), (1, 255), (255, 1), (3, 3)] {
            let mut rig = Rig::on([Model::Pca9551], [layout]);
            rig.control.set_brightness(brightness);
            way.play(rig.lights[0], effect(Color::RED.dim(level)));
            rig.run(3 * period);
            assert_switches(&rig, 0, &three_rounds(period, shares));
        }
    }
}

#[test]
fn a_heartbeat_has_two_beats() {
    // The fades take 1, 2, 1 and 4 sixteenths. All but the second ease out, and so are half-way after this share.
    let half = 1.0 - 0.5_f64.sqrt();
    let shares = [half, 2.0, 3.0 + half, 4.0 + 4.0 * half].map(|sixteenths| sixteenths / 16.0);
    for period in [480, 1008, 8000] {
        assert_rhythm(|color| Effect::heartbeat(color, ms(period)), period, &shares);
    }
}

#[test]
fn a_breath_is_an_even_blink() {
    for (period, easing) in pairs([200, 2000, 30_000], [Easing::InOut, Easing::Linear]) {
        assert_rhythm(|color| Effect::breathe(color, ms(period)).easing(easing), period, &[0.25, 0.75]);
    }
}

#[test]
fn a_breath_is_on_while_it_is_past_half_way_after_its_easing() {
    let half = 0.5_f64.sqrt() / 2.0;
    assert_rhythm(|color| Effect::breathe(color, ms(2000)).easing(Easing::In), 2000, &[half, 0.5 + half]);
}

#[test]
fn a_pattern_that_never_reaches_black_keeps_its_rhythm() {
    let pattern = |color: Color| {
        let frames = vec![
            Keyframe::hold(color, ms(200)),
            Keyframe::hold(color.dim(60), ms(200)),
            Keyframe::fade(color, ms(200)),
            Keyframe::hold(color.dim(200), ms(200)),
            Keyframe::fade(color.dim(60), ms(200)),
        ];
        Effect::pattern(frames.leak()).forever()
    };
    assert_rhythm(pattern, 1000, &[0.0, 0.2, 0.5, 0.9]);
}

#[test]
fn a_wave_runs_along_a_strip() {
    let mut rig = Rig::on([Model::Pca9551], singles::<4>());
    Strip::new(&rig.lights).wave(Color::WHITE, ms(2000));
    rig.run(6400);
    for place in 0..4 {
        let start = place as f64 / 4.0;
        let mut ideal = three_rounds(2000, &[start + 0.25, start + 0.75]);
        ideal.retain(|&time| time < 6400.0);
        assert_switches(&rig, place, &ideal);
    }
}

#[test]
fn a_light_on_both_kinds_of_chip_breathes_on_one_and_blinks_on_the_other() {
    let layout = RGB.on_chips(&[A, B, B]);
    for models in [[Model::Pca9551, Model::Pca9633], [Model::Pca9633, Model::Pca9551]] {
        let mut rig = Rig::on(models, [layout]);
        rig.play(Effect::breathe(Color::WHITE, ms(2000)), 6000);
        if models[0] == Model::Pca9551 {
            assert_switches(&rig, 0, &three_rounds(2000, &[0.25, 0.75]));
        } else {
            let swell = |time: f64| 1.0 - (time % 2000.0 / 1000.0 - 1.0).abs();
            assert_follows(&rig, 0, 1.0, |time| duty(100.0 * ease_in_out(swell(time))));
        }
    }
}

#[test]
fn a_candle_and_a_plain_fade_are_on_at_any_level() {
    for way in WAYS {
        let mut rig = Rig::on([Model::Pca9551], [SINGLE]);
        rig.show(Color::WHITE);
        way.play(rig.lights[0], Effect::candle(Color::level(2), 7));
        rig.run(5000);
        way.play(rig.lights[0], Effect::fade(Color::level(1), ms(1000)));
        rig.run(2000);
        assert_switches(&rig, 0, &[]);
    }
}

#[test]
fn a_breath_switches_within_a_frame_beside_a_light_that_takes_every_frame() {
    for period in (1000..1100).step_by(4) {
        let mut rig = Rig::on([Model::Pca9551, Model::Pca9633], [SINGLE, Layout::single(B, 0)]);
        rig.lights[1].play(Effect::custom(ms(9000), |time, _| Color::level(128 | time.as_millis() as u8)));
        rig.play(Effect::breathe(Color::WHITE, ms(period)), 3 * period);
        assert_switches(&rig, 0, &three_rounds(period, &[0.25, 0.75]));
    }
}

#[test]
fn a_short_pulse_between_the_rhythm_and_the_tint_is_not_skipped() {
    // Red is among the brightest only until just past half-way, and the other two stay on their steps meanwhile.
    let (low, high) = (Color::rgb(191, 128, 255).dim(3), Color::rgb(128, 255, 0).dim(25));
    let layout = RGB.on_chips(&[A, B, B]).balance(&[255, 20, 20]);
    for period in (800..2400).step_by(80) {
        let mut rig = Rig::on([Model::Pca9551, Model::Pca9633], [layout]);
        rig.show(low);
        rig.play(Effect::breathe_between(low, high, ms(period)), 5);
        rig.mark();
        rig.run(3 * period);
        assert_eq!(pulses(&rig.chips[0], 0).len(), 6, "in {period} ms");
    }
}
