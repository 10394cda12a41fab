//! Priorities.

use pca_led_effects::Priority::{High, Low};
use pca_led_effects::{Color, Effect};

use crate::common::signals::pairs;
use crate::oracle::{assert_edges, assert_follows, duty};
use crate::rig::{RGB, Rig, SINGLE, blink, ms};

/// An alert keeps the level that it starts from to 0.2 L\*, which is up to 1.3 steps.
const STEPS: f64 = 2.0;

#[test]
fn the_highest_alert_shows_and_each_layer_returns_in_turn() {
    let mut rig = Rig::new([RGB]);
    let [light] = rig.lights;
    rig.show(Color::BLUE);
    light.alert(High, Effect::flash(Color::RED, ms(300)));
    rig.run(100);
    light.alert(Low, Effect::solid(Color::GREEN));
    rig.run(500);
    light.clear(High);
    light.clear(Low);
    rig.run(100);
    assert_edges(&rig, 0, [0, 300]);
    assert_edges(&rig, 1, [300, 600]);
    assert_edges(&rig, 2, [0, 600]);
}

#[test]
fn the_base_effect_runs_on_beneath_an_alert() {
    let mut rig = Rig::new([SINGLE]);
    rig.play(Effect::fade(Color::WHITE, ms(2000)), 500);
    rig.lights[0].alert(Low, Effect::flash(Color::BLACK, ms(700)));
    rig.run(1500);
    assert_follows(
        &rig,
        0,
        1.0,
        |time| if (500.0..1200.0).contains(&time) { 0.0 } else { duty(time / 20.0) },
    );
}

#[test]
fn a_base_colour_set_beneath_an_alert_shows_after_it() {
    let mut rig = Rig::new([RGB]);
    rig.lights[0].alert(Low, Effect::flash(Color::RED, ms(300)));
    rig.run(100);
    rig.play(Effect::solid(Color::GREEN), 400);
    assert_edges(&rig, 0, [0, 300]);
    assert_edges(&rig, 1, [300]);
}

#[test]
fn an_alert_shows_on_a_light_that_is_off_and_paused() {
    let mut rig = Rig::new([SINGLE]);
    rig.lights[0].set(Color::level(100));
    rig.lights[0].pause();
    rig.lights[0].set_on(false);
    rig.lights[0].alert(Low, blink(100, 40).repeat(2));
    rig.run(500);
    assert_edges(&rig, 0, [0, 40, 100, 140]);
}

#[test]
fn a_low_alert_does_not_disturb_a_high_one_that_is_fading() {
    let mut rig = Rig::new([SINGLE]);
    rig.show(Color::WHITE);
    rig.lights[0].alert(High, Effect::fade(Color::BLACK, ms(1000)));
    rig.play(Effect::solid(Color::BLACK), 300);
    rig.lights[0].alert(Low, blink(100, 50));
    rig.run(700);
    assert_follows(&rig, 0, STEPS, |time| duty(100.0 - time / 10.0));
}

#[test]
fn a_fading_low_alert_keeps_its_course_around_a_high_one() {
    let mut rig = Rig::new([SINGLE]);
    rig.lights[0].alert(Low, Effect::fade(Color::WHITE, ms(2000)));
    rig.run(777);
    rig.lights[0].alert(High, Effect::flash(Color::BLACK, ms(100)).delay(ms(223)));
    rig.run(1200);
    let level = |time: f64| if (1000.0..1100.0).contains(&time) { 0.0 } else { time / 20.0 };
    assert_follows(&rig, 0, STEPS, |time| duty(level(time)));
}

#[test]
fn an_alert_fades_from_the_colour_shown_when_it_starts_even_after_a_delay() {
    for delay in [0, 600] {
        let mut rig = Rig::new([SINGLE]);
        rig.play(Effect::fade(Color::WHITE, ms(1000)), 833 - delay);
        rig.lights[0].alert(Low, Effect::fade(Color::BLACK, ms(833)).delay(ms(delay)));
        rig.run(800 + delay);
        assert_follows(&rig, 0, STEPS, |time| duty(83.3 - (time - 833.0).abs() / 10.0));
    }
}

#[test]
fn a_delayed_alert_interrupts_a_blink_that_is_on_the_chip() {
    let mut rig = Rig::new([RGB]);
    rig.play(Effect::blink(Color::BLUE, ms(500), ms(250)), 100);
    rig.lights[0].alert(High, Effect::flash(Color::RED, ms(1000)).delay(ms(900)));
    rig.run(5000);
    assert_edges(&rig, 0, [1000, 2000]);
    assert!((1001..2000).all(|time| rig.duty_at(2, time.into()) == 0.0));
    assert!(rig.writes().iter().all(|&time| time < 2001.0) && rig.history(2).last().unwrap().0 > 4800.0);
}

#[test]
fn a_delayed_flash_keeps_its_time_over_a_custom_effect() {
    let mut rig = Rig::new([SINGLE]);
    rig.lights[0].play(Effect::custom(embassy_time::Duration::MAX, |_, _| Color::BLACK));
    rig.lights[0].alert(High, Effect::flash(Color::WHITE, ms(5)).delay(ms(103)));
    rig.run(200);
    assert_edges(&rig, 0, [103, 108]);
}

#[test]
fn a_delayed_flash_keeps_its_time_over_a_stock_effect() {
    let mut rig = Rig::new([SINGLE]);
    rig.lights[0].play(Effect::breathe(Color::level(100), ms(202)));
    rig.lights[0].alert(High, Effect::flash(Color::WHITE, ms(5)).delay(ms(103)));
    rig.run(200);
    assert!(rig.history(0).iter().any(|&(_, duty)| duty == 255.0), "{:?}", rig.history(0));
}

#[test]
fn an_alert_that_is_sent_again_and_again_never_lets_the_blink_beneath_it_through() {
    let alerts = [Effect::solid(Color::level(51)), Effect::custom(ms(100), |_, _| Color::level(51))];
    for (alert, interval) in pairs(alerts, [1, 3, 7, 13]) {
        let mut rig = Rig::new([SINGLE]);
        rig.play(Effect::blink(Color::WHITE, ms(62), ms(31)).in_software(), 0);
        rig.lights[0].alert(Low, alert);
        rig.run(5);
        rig.mark();
        for _ in 0..500 {
            rig.lights[0].alert(Low, alert);
            rig.run(interval);
        }
        assert_eq!(rig.history(0), [], "every {interval} ms");
    }
}
