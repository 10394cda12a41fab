//! Several lights as one strip.

use pca_led_effects::{Color, Effect, Layout, Strip};
use rgb::RGB8;
use smart_leds_trait::SmartLedsWriteAsync;

use crate::oracle::{assert_edges, assert_follows, assert_near, blink_edges, duty, ease_in_out, srgb};
use crate::rig::{A, RGB, Rig, blink, ms, singles};

#[test]
fn a_chase_lights_exactly_one_at_a_time() {
    let mut rig = Rig::new(singles::<4>());
    Strip::new(&rig.lights).chase(Color::WHITE, ms(125));
    rig.run(2000);
    for place in 0..4 {
        assert_edges(&rig, place, blink_edges(125 * place as u64, 500, 125, 2000));
    }
    assert_eq!(rig.writes().len(), 16);
}

#[test]
fn a_chase_darkens_the_lights_that_wait_their_turn() {
    let mut rig = Rig::new(singles::<3>());
    Strip::new(&rig.lights).play(Effect::solid(Color::WHITE));
    rig.run(10);
    Strip::new(&rig.lights).chase(Color::WHITE, ms(100));
    rig.run(10);
    assert_eq!(rig.duties(), [255.0, 0.0, 0.0]);
}

#[test]
fn one_wave_spans_the_strip() {
    let mut rig = Rig::new(singles::<4>());
    Strip::new(&rig.lights).wave(Color::WHITE, ms(2000));
    rig.run(5000);
    for place in 0..4 {
        assert_follows(&rig, place, 1.0, |time| {
            let phase = (time / 2000.0 - place as f64 / 4.0).max(0.0).fract();
            duty(100.0 * ease_in_out(1.0 - (2.0 * phase - 1.0).abs()))
        });
    }
}

#[test]
fn a_stagger_starts_each_light_later_and_adds_to_a_delay() {
    let mut rig = Rig::new(singles::<3>());
    Strip::new(&rig.lights).stagger(blink(1000, 500).delay(ms(20)), ms(77));
    rig.run(3000);
    for place in 0..3 {
        assert_edges(&rig, place, blink_edges(20 + 77 * place as u64, 1000, 500, 3000));
    }
}

#[test]
fn a_smart_leds_frame_is_one_write_and_spare_colours_are_ignored() {
    let mut rig = Rig::new([RGB, Layout::rgb(A, [5, 4, 3])]);
    let lights = rig.lights;
    let frame = [RGB8::new(10, 128, 250), RGB8::new(200, 0, 90), RGB8::new(255, 255, 255)];
    rig.beside(Strip::new(&lights).write(frame)).unwrap();
    rig.run(5);
    assert_near(rig.duties(), [10.0, 128.0, 250.0, 90.0, 0.0, 200.0, 0.0].map(srgb), 0.52);
    assert_eq!(rig.writes().len(), 1);
}

#[test]
fn a_loop_that_only_writes_frames_lets_the_runner_run() {
    let mut rig = Rig::new([RGB]);
    let (lights, chip) = (rig.lights, rig.chips[0].clone());
    let frames = rig.beside(async {
        let mut frames = 0;
        while chip.light(1) == 0.0 && frames < 1000 {
            Strip::new(&lights).write([(0, 255, 0)]).await.unwrap();
            frames += 1;
        }
        frames
    });
    assert!(frames < 1000);
}

#[test]
fn a_colour_from_the_rgb_crate_is_srgb() {
    let mut rig = Rig::new([RGB]);
    rig.show(RGB8::new(30, 99, 180).into());
    assert_near(rig.duties(), [30.0, 99.0, 180.0].map(srgb), 0.52);
}
