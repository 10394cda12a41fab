//! The budget for average current.

use pca_led_effects::{Color, Effect, Layout};
use pca_led_sim::Model;
use proptest::prelude::any;

use crate::common::for_all;
use crate::oracle::{assert_near, last_blink};
use crate::rig::{A, B, RGB, Rig, SINGLE, blink, ms, singles};

#[test]
fn white_on_unequal_currents_keeps_the_budget_and_its_hue() {
    let layout = RGB.milliamps(&[10, 20, 30]).balance(&[255, 255, 153]);
    let mut rig = Rig::with([Model::Pca9633], [layout], |runner| runner.set_budget(Some(26)));
    rig.show(Color::WHITE);
    let factor: f64 = 256.0 * 26.0 / (10.0 + 20.0 + 30.0 * 0.6);
    assert_eq!(rig.duties(), [factor, factor, factor * 0.6].map(f64::floor));
}

#[test]
fn a_light_gets_its_current_back_when_another_goes_dark() {
    let mut rig = Rig::with([Model::Pca9633], singles::<2>(), |runner| runner.set_budget(Some(21)));
    rig.lights[1].set(Color::WHITE);
    rig.show(Color::WHITE);
    assert_eq!(rig.duties(), [134.0, 134.0]);
    rig.show(Color::BLACK);
    assert_eq!(rig.duties(), [0.0, 255.0]);
}

#[test]
fn a_pca9551_is_served_first_and_a_blink_on_the_chip_counts_as_lit() {
    let layouts = [SINGLE, Layout::single(B, 0).milliamps(&[14])];
    let mut rig = Rig::with([Model::Pca9633, Model::Pca9551], layouts, |runner| runner.set_budget(Some(20)));
    rig.lights[1].set(Color::WHITE);
    rig.play(blink(1000, 500), 3000);
    assert_eq!(rig.chips[1].light(0), 1.0);
    assert_near(last_blink(&rig, 0), [1000.0, 500.0, 76.0], 0.01);
}

#[test]
fn a_budget_set_between_two_runs_reaches_resting_lights() {
    let mut rig = Rig::new([SINGLE]);
    rig.show(Color::WHITE);
    rig.restart(|runner| runner.set_budget(Some(6)));
    rig.run(10);
    assert_eq!(rig.duties(), [76.0]);
}

#[test]
fn random_fades_never_exceed_the_budget() {
    let colors = any::<[[([u8; 3], u8); 3]; 2]>();
    let inputs = (0..300_u32, proptest::array::uniform8(0..100_u16), colors, any::<bool>());
    for_all(150, &inputs, |(budget, currents, scenes, fine)| {
        let layouts = [
            Layout::rgbw(A, [0, 1, 2, 3]).milliamps(&currents[..4]),
            Layout::rgb(A, [4, 5, 6]).milliamps(&currents[4..7]).balance(&[255, 90, 200]),
            Layout::single(A, 7).milliamps(&currents[7..]),
        ];
        let mut rig = Rig::with([Model::Pca9634], layouts, |runner| {
            runner.set_budget(Some(budget));
            if fine {
                runner.enable_fine_dimming(A).unwrap();
            }
        });
        for scene in scenes {
            for (light, (rgb, level)) in rig.lights.iter().zip(scene) {
                light.play(Effect::fade(Color::from(rgb).dim(level), ms(u64::from(rgb[0]))));
            }
            rig.run(300);
        }
        for time in rig.writes() {
            let draw = |channel| rig.duty_at(channel, time + 0.5) / 256.0 * f64::from(currents[channel]);
            let total: f64 = (0..8).map(draw).sum();
            assert!(total <= f64::from(budget), "{total} mA at {time} ms");
        }
    });
}

#[test]
fn a_fade_that_the_budget_has_held_still_goes_on_when_a_lamp_goes_dark() {
    let layouts = [Layout::single(A, 0), Layout::single(A, 1).milliamps(&[1000])];
    let mut rig = Rig::with([Model::Pca9635], layouts, |runner| runner.set_budget(Some(20)));
    rig.lights[1].set(Color::WHITE);
    rig.play(Effect::fade(Color::WHITE, ms(4000)), 1000);
    rig.lights[1].set(Color::BLACK);
    for _ in 0..20 {
        rig.run(100);
        // A budget rounds down.
        assert_near(rig.duties(), [crate::oracle::duty(rig.now() / 40.0) - 0.5], 1.5);
    }
}
