//! Whether a blink runs on the chip or in software changes nothing that a person can see, but for its phase.

use pca_led_effects::{Color, Effect, Keyframe, Layout, Light, Priority};
use pca_led_sim::Model;

use crate::common::TICK;
use crate::common::signals::{WAYS, Way, pairs};
use crate::oracle::{assert_edges, assert_follows, assert_near, blink_edges, duty, last_blink};
use crate::rig::{A, MODELS, PCA963X, RGB, Rig, SINGLE, blink, ms, singles};

/// A light whose blink is on the chip and has just gone dark, at the mark.
fn in_the_dark_part(model: Model, layout: Layout, way: Way, [period, lit]: [u64; 2]) -> Rig<1> {
    let mut rig = Rig::on([model], [layout]);
    way.play(rig.lights[0], Effect::blink(Color::ORANGE, ms(period), ms(lit)));
    rig.run(20);
    rig.mark();
    while rig.history(0).last().is_none_or(|&(_, duty)| duty > 0.0) {
        rig.run(5);
    }
    assert_eq!(rig.writes(), [], "the blink is not on the {model}");
    rig.mark();
    rig
}

#[test]
fn a_fade_to_black_in_the_dark_part_of_a_blink_stays_dark() {
    const OUT: &[Keyframe] = &[Keyframe::fade(Color::BLACK, ms(300)), Keyframe::hold(Color::BLACK, ms(300))];
    let followers = [
        Effect::fade(Color::BLACK, ms(600)),
        Effect::fade(Color::BLACK, ms(60_000)),
        Effect::fade_round_hue(Color::BLACK, ms(600)),
        Effect::pattern(OUT),
        Effect::custom(ms(600), |_, from| from),
    ];
    // How the blink is played, and how what follows it.
    let ways = WAYS.map(|way| (Way::Base, way)).into_iter().chain([(Way::Alert, Way::Alert)]);
    for ((first, second), model) in pairs(ways, MODELS) {
        for (layout, follower) in pairs([SINGLE, RGB, Layout::rgbw(A, [0, 1, 2, 3])], followers) {
            for timing in [[1000, 100], [500, 250]] {
                let mut rig = in_the_dark_part(model, layout, first, timing);
                second.play(rig.lights[0], follower);
                rig.run(590);
                assert_eq!(rig.history(0), [], "{model}, {first:?} then {second:?}: {follower:?}");
            }
        }
    }
}

#[test]
fn a_fade_up_and_a_delay_start_from_black_after_a_blink_on_the_chip() {
    for (model, way) in pairs(PCA963X, WAYS) {
        for delay in [0, 300] {
            let mut rig = in_the_dark_part(model, SINGLE, Way::Base, [1000, 100]);
            way.play(rig.lights[0], Effect::fade(Color::WHITE, ms(1000)).delay(ms(delay)));
            rig.run(990 + delay);
            assert_follows(&rig, 0, 1.0, |time| duty((time - delay as f64).max(0.0) / 10.0));
        }
    }
}

#[test]
fn a_fade_starts_from_black_after_a_blink_that_lay_beneath_one_on_the_chip() {
    let mut rig = in_the_dark_part(Model::Pca9633, SINGLE, Way::Alert, [1000, 100]);
    let [light] = rig.lights;
    light.play(blink(500, 250));
    light.fade_to(Color::WHITE, ms(1000));
    light.clear(Priority::Low);
    rig.run(990);
    assert_follows(&rig, 0, 1.0, |time| duty(time / 10.0));
}

#[test]
fn a_blink_in_software_keeps_its_edges_when_another_light_lets_go_of_the_generator() {
    let releases: [fn(Light<'_>); 6] = [
        |light| light.stop(),
        |light| light.set(Color::WHITE),
        |light| light.pause(),
        |light| light.set_on(false),
        |light| light.set_brightness(0),
        |light| _ = light.alert(Priority::High, Effect::flash(Color::WHITE, ms(700))),
    ];
    for (model, way) in pairs(MODELS, WAYS) {
        for (release, (period, lit)) in pairs(releases, [(1000, 500), (2000, 250)]) {
            // Between them, the first two lights take every generator.
            let mut rig = Rig::on([model], singles::<3>());
            rig.play(blink(500, 125), 10);
            rig.lights[1].play(blink(500, if model == Model::Pca9551 { 250 } else { 125 }));
            rig.run(391);
            rig.mark();
            way.play(rig.lights[2], blink(period, lit));
            rig.run(1300);
            rig.lights[..2].iter().copied().for_each(release);
            rig.run(3000);
            // Nor does a command of its own move it to the chip.
            rig.lights[2].set_on(true);
            rig.run(3001);
            assert_edges(&rig, 2, blink_edges(0, period, lit, 7301));
        }
    }
}

#[test]
fn a_short_pulse_in_a_long_period_keeps_its_length() {
    for (model, way) in pairs(MODELS, WAYS) {
        for (period, lit) in [(10_000, 10), (5000, 5), (2000, 3), (10_000, 9990), (5000, 4995)] {
            let mut rig = Rig::on([model], [SINGLE]);
            way.play(rig.lights[0], blink(period, lit));
            rig.run(3 * period + 5);
            let [shown_period, shown_lit, _] = last_blink(&rig, 0);
            assert_near([shown_period, shown_lit], [period as f64, lit as f64], 0.1 + TICK);
        }
    }
}

#[test]
fn the_lit_and_the_dark_time_of_any_blink_are_right_within_a_tenth() {
    for (model, period) in pairs(MODELS, [125, 167, 500, 1000, 3000, 6500, 10_000]) {
        for short in [2, 3, 5, 7, 11, 17, 26, 45, 60, 100] {
            for lit in [short, period - short] {
                let mut rig = Rig::on([model], [SINGLE]);
                rig.play(blink(period, lit), 4 * period);
                let [shown_period, shown_lit, _] = last_blink(&rig, 0);
                let times = [(shown_lit, lit as f64), (shown_period - shown_lit, (period - lit) as f64)];
                let close = times.iter().all(|(shown, ideal)| (shown - ideal).abs() <= 0.101 * ideal + TICK);
                assert!(close, "{lit} ms in {period} ms is {shown_lit} in {shown_period} on a {model}");
            }
        }
    }
}
