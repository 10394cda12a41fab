//! Blinks that are left to a chip's own generator.

use pca_led_effects::{Color, Effect, Layout, Priority};
use pca_led_sim::Model;
use proptest::collection::vec;

use crate::common::for_all;
use crate::common::signals::pairs;
use crate::oracle::{assert_edges, assert_near, blink_edges, duty, last_blink, srgb};
use crate::rig::{A, B, MODELS, PCA963X, RGB, Rig, SINGLE, blink, ms, singles};

/// Lets the commands so far settle, runs on, and tells whether that took no write.
fn runs_alone<const N: usize>(rig: &mut Rig<N>, millis: u64) -> bool {
    rig.run(1100);
    rig.mark();
    rig.run(millis);
    rig.writes().is_empty()
}

#[test]
fn an_endless_blink_runs_on_every_model_with_no_further_writes() {
    for model in PCA963X.into_iter().chain([Model::Pca9551]) {
        let mut rig = Rig::on([model], [RGB]);
        rig.lights[0].play(Effect::blink(Color::rgb(255, 0, 230), ms(1000), ms(250)));
        assert!(runs_alone(&mut rig, 3_600_000), "{model}");
        let [red, blue] = if model == Model::Pca9551 { [256.0; 2] } else { [255.0, srgb(230.0).round()] };
        assert_near(last_blink(&rig, 0), [1000.0, 250.0, red], 0.01);
        assert_near(last_blink(&rig, 2), [1000.0, 250.0, blue], 0.01);
        assert_eq!(rig.history(1), []);
    }
}

#[test]
fn blinks_of_one_timing_share_the_generator() {
    let mut rig = Rig::new(singles::<2>());
    rig.play(blink(500, 125), 333);
    rig.lights[1].play(blink(500, 125));
    assert!(runs_alone(&mut rig, 3000));
    assert_eq!(rig.history(0), rig.history(1));
    rig.lights[0].stop();
    assert!(runs_alone(&mut rig, 3000));
    assert_near(last_blink(&rig, 1), [500.0, 125.0, 255.0], 0.01);
    assert_eq!(rig.history(0), []);
}

#[test]
fn two_leds_of_one_chip_each_keep_their_own_rate() {
    for (period, lit) in [(250, 125), (1000, 250)] {
        let mut rig = Rig::new(singles::<2>());
        rig.play(blink(1000, 500), 100);
        rig.lights[1].play(blink(period, lit));
        rig.run(5000);
        assert_near(last_blink(&rig, 0), [1000.0, 500.0, 255.0], 0.01);
        assert_edges(&rig, 1, blink_edges(100, period, lit, 5100));
    }
}

#[test]
fn a_pca9551_takes_two_rates_and_the_third_runs_in_software() {
    let mut rig = Rig::on([Model::Pca9551], singles::<4>());
    for (light, period) in rig.lights.iter().zip([1000, 500, 1000]) {
        light.play(blink(period, period / 4));
    }
    assert!(runs_alone(&mut rig, 3000));
    rig.mark();
    rig.lights[3].play(blink(2000, 500));
    rig.run(5000);
    for (channel, period) in [1000.0, 500.0, 1000.0].into_iter().enumerate() {
        assert_near(last_blink(&rig, channel), [period, period / 4.0, 256.0], 0.01);
    }
    assert_edges(&rig, 3, blink_edges(0, 2000, 500, 5000));
}

#[test]
fn only_a_period_that_the_chip_makes_within_two_percent_is_left_to_it() {
    for (model, hertz) in [(Model::Pca9633, 24.0), (Model::Pca9551, 38.0)] {
        for period in (10..300).step_by(3).chain([1020, 1021, 6700, 6900, 10_660, 11_000]) {
            let made = (period as f64 * hertz / 1e3).round().clamp(1.0, 256.0) * 1e3 / hertz;
            let close = (made / period as f64 - 1.0).abs() <= 0.02;
            let mut rig = Rig::on([model], [SINGLE]);
            rig.lights[0].play(blink(period, period / 2));
            assert_eq!(runs_alone(&mut rig, 3 * period + 5), close, "{period} ms on a {model}");
            assert_near([last_blink(&rig, 0)[0]], [if close { made } else { period as f64 }], 0.7);
        }
    }
}

#[test]
fn a_blink_that_needs_its_phase_or_opts_out_runs_in_software() {
    let second = blink(1000, 500);
    for (effect, start) in [(second.in_software(), 0), (second.repeat(9), 0), (second.delay(ms(40)), 40)] {
        let mut rig = Rig::new([SINGLE]);
        rig.play(effect, 3000);
        assert_edges(&rig, 0, blink_edges(start, 1000, 500, 3000));
        assert_eq!(rig.writes().len(), 6);
    }
}

#[test]
fn a_light_on_two_chips_or_with_fine_dimming_blinks_in_software() {
    let models = [Model::Pca9633; 2];
    let scattered = Rig::on(models, [RGB.on_chips(&[A, A, B])]);
    let fine = Rig::with(models, [RGB], |runner| runner.enable_fine_dimming(A).unwrap());
    for mut rig in [scattered, fine] {
        rig.mark();
        rig.play(blink(1000, 500), 3000);
        assert_edges(&rig, 0, blink_edges(0, 1000, 500, 3000));
    }
}

#[test]
fn on_the_chip_the_lit_colour_is_the_one_read() {
    let mut rig = Rig::new([SINGLE]);
    rig.play(blink(1000, 250), 600);
    assert_eq!((rig.lights[0].color(), rig.duties()), (Color::WHITE, [0.0]));
}

#[test]
fn a_paused_blink_on_the_chip_is_held_lit_even_just_after_another_command() {
    let mut rig = Rig::new([SINGLE]);
    rig.play(blink(1000, 250), 600);
    rig.lights[0].set_brightness(128);
    rig.lights[0].pause();
    assert!(runs_alone(&mut rig, 2000));
    assert_eq!((rig.history(0), rig.duties()), (vec![], [48.0]));
    rig.lights[0].resume();
    assert!(runs_alone(&mut rig, 3000));
    assert_near(last_blink(&rig, 0), [1000.0, 250.0, 48.0], 0.01);
}

#[test]
fn the_chip_and_software_give_the_same_light_through_a_brightness_change_and_a_stop() {
    for model in PCA963X {
        for effect in [blink(500, 125), blink(500, 125).in_software()] {
            let mut rig = Rig::on([model], [SINGLE]);
            rig.show(Color::level(51));
            rig.play(effect, 2000);
            assert_near(last_blink(&rig, 0), [500.0, 125.0, 255.0], 0.1);
            rig.lights[0].set_brightness(179);
            rig.run(2050);
            assert_near(last_blink(&rig, 0), [500.0, 125.0, duty(179.0 / 2.55).round()], 0.1);
            rig.lights[0].stop();
            assert!(runs_alone(&mut rig, 800));
            assert_eq!((rig.history(0), rig.duties()), (vec![], [duty(179.0 / 12.75).round()]));
        }
    }
}

#[test]
fn whatever_other_lights_do_a_steady_and_a_blinking_light_never_change() {
    let commands = vec((2..4_usize, 0..6_u8, 1..4_u64, 1..400_u64), 1..12);
    for_all(100, &(0..5_usize, commands), |(model, commands)| {
        let model = PCA963X.get(model).copied().unwrap_or(Model::Pca9551);
        let mut rig = Rig::on([model], [0, 1, 2, 3].map(|channel| Layout::single(A, channel)));
        rig.lights[1].play(blink(1000, 500));
        rig.show(Color::level(99));
        for (place, kind, halves, wait) in commands {
            let (light, effect) = (rig.lights[place], blink(500 * halves, 250 * halves));
            match kind {
                0 | 1 => _ = light.play(effect),
                2 => _ = light.alert(Priority::Low, effect),
                3 => light.clear(Priority::Low),
                4 => light.set(Color::WHITE),
                _ => light.stop(),
            }
            rig.run(wait);
        }
        rig.run(1500);
        assert_eq!(rig.history(0), []);
        assert!(rig.history(1).len() >= 3);
        for pair in rig.history(1).windows(2) {
            assert_near([pair[1].0 - pair[0].0], [500.0], 0.001);
        }
    });
}

#[test]
fn two_rates_that_start_in_one_frame_do_not_take_each_others_generator() {
    for (model, budget) in pairs(MODELS, [None, Some(100)]) {
        let mut rig = Rig::with([model], singles::<2>(), |runner| runner.set_budget(budget));
        rig.lights[1].play(blink(500, 250));
        rig.play(blink(1000, 250), 3100);
        assert_near([0, 1].map(|channel| last_blink(&rig, channel)[0]), [1000.0, 500.0], 1.0);
    }
}
