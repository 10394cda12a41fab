//! Tables of keyframes.

use pca_led_effects::{Color, Easing, Effect, Keyframe};

use crate::oracle::{assert_edges, assert_follows, assert_near, duty, hue};
use crate::rig::{RGB, Rig, SINGLE, ms};

const BEACON: Effect = Effect::pattern(&[
    Keyframe::fade(Color::WHITE, ms(400)),
    Keyframe::hold(Color::level(51), ms(200)),
    Keyframe::fade(Color::level(153), ms(400)).easing(Easing::In),
]);

#[test]
fn a_pattern_waits_repeats_and_rests_at_its_last_colour() {
    let mut rig = Rig::new([SINGLE]);
    rig.show(Color::level(102));
    rig.play(BEACON.delay(ms(300)).repeat(2), 3000);
    assert_follows(&rig, 0, 1.0, |time| {
        let from = if time < 1300.0 { 40.0 } else { 60.0 };
        duty(match (time - 300.0) % 1000.0 {
            _ if !(300.0..2300.0).contains(&time) => from,
            t @ ..400.0 => from + (100.0 - from) * t / 400.0,
            ..600.0 => 20.0,
            t => 20.0 + 40.0 * ((t - 600.0) / 400.0).powi(2),
        })
    });
    rig.play(Effect::flash(Color::WHITE, ms(10)), 20);
    assert_near(rig.duties(), [duty(60.0)], 0.52);
}

#[test]
fn a_jump_after_a_fade_falls_on_its_own_time() {
    const SAW: &[Keyframe] = &[Keyframe::hold(Color::BLACK, ms(0)), Keyframe::fade(Color::WHITE, ms(333))];
    let mut rig = Rig::new([SINGLE]);
    rig.play(Effect::pattern(SAW).forever(), 1100);
    let history = rig.history(0);
    let drops = history.windows(2).filter(|pair| pair[1].1 < pair[0].1).map(|pair| pair[1].0 as u32);
    assert_eq!(drops.collect::<Vec<_>>(), [333, 666, 999]);
}

#[test]
fn a_keyframe_can_go_round_the_hue_wheel() {
    const SWING: &[Keyframe] =
        &[Keyframe::fade(Color::GREEN, ms(960)).round_hue(), Keyframe::fade(Color::RED, ms(960)).round_hue()];
    let mut rig = Rig::new([RGB]);
    rig.show(Color::RED);
    rig.play(Effect::pattern(SWING).forever(), 4000);
    for part in 0..3 {
        assert_follows(&rig, part, 1.0, |time| hue(120.0 - (time % 1920.0 - 960.0).abs() / 8.0, part));
    }
}

#[test]
fn a_pattern_stopped_in_its_lit_phase_returns_to_the_base_state() {
    const WINK: &[Keyframe] = &[Keyframe::hold(Color::WHITE, ms(500)), Keyframe::hold(Color::RED, ms(500))];
    for (base, duty) in [(Color::BLACK, 0.0), (Color::level(128), 48.0)] {
        let mut rig = Rig::new([SINGLE]);
        rig.show(base);
        rig.play(Effect::pattern(WINK).forever(), 250);
        rig.lights[0].stop();
        rig.run(1500);
        assert_edges(&rig, 0, [0, 250]);
        assert_eq!(rig.duties(), [duty]);
    }
}
