//! A budget dims a light, and puts none out while the lowest steps fit.

use pca_led_effects::{Color, Effect, Layout};
use pca_led_sim::Model;

use crate::common::signals::{WAYS, pairs};
use crate::oracle::{assert_near, last_blink};
use crate::rig::{A, B, PCA963X, RGB, Rig, SINGLE, ms, singles};

/// The average current of all chips, at 20 mA a channel.
fn milliamps<const N: usize>(rig: &Rig<N>) -> f64 {
    rig.chips.iter().flat_map(pca_led_sim::Chip::lights).sum::<f64>() * 20.0
}

#[test]
fn a_pilot_light_stays_lit_beside_a_lamp_that_is_over_the_budget() {
    for ((model, way), fine) in pairs(pairs(PCA963X, WAYS), [false, true]) {
        for (budget, level) in pairs([50, 10, 1], [1, 10, 30]) {
            let mut rig = Rig::with([model], [Layout::single(A, 3), RGB], |runner| {
                runner.set_budget(Some(budget));
                if fine {
                    runner.enable_fine_dimming(A).unwrap();
                }
            });
            rig.lights[1].set(Color::WHITE);
            way.play(rig.lights[0], Effect::solid(Color::level(level)));
            rig.run(20);
            let (duties, budget) = (rig.duties::<4>(), f64::from(budget));
            assert!(duties[3] > 0.0, "{model}, {way:?}, level {level} in {budget} mA: {duties:?}");
            // Each of the four channels may be rounded down by a step.
            assert!((budget - 4.0 * 20.0 / 256.0..=budget).contains(&milliamps(&rig)), "{duties:?}");
        }
    }
}

#[test]
fn a_pilot_light_of_any_layout_never_flickers_out_while_a_lamp_breathes() {
    let four = [0, 1, 2, 3];
    // Each layout, with a colour whose brightest part goes to channel 0.
    let pilots = [
        (SINGLE, Color::WHITE),
        (RGB.balance(&[40, 255, 255]), Color::ORANGE),
        (Layout::rgbw(A, [3, 1, 2, 0]), Color::WHITE),
        (Layout::rgba(A, four), Color::RED),
        (Layout::warm_cold(A, [0, 1], [2700, 6500]), Color::kelvin(3000)),
    ];
    for (layout, color) in pilots {
        let layouts = [layout, Layout::rgb(B, [0, 1, 2])];
        let mut rig = Rig::with([Model::Pca9633; 2], layouts, |runner| runner.set_budget(Some(5)));
        rig.show(color.dim(10));
        rig.lights[1].play(Effect::breathe(Color::WHITE, ms(1000)));
        for _ in 0..2000 {
            rig.run(1);
            assert!(rig.duties::<1>()[0] > 0.0, "out at {} ms: {layout:?}", rig.now());
        }
    }
}

#[test]
fn a_dim_blink_is_seen_on_the_chip_and_in_software() {
    let blink = Effect::blink(Color::level(10), ms(1000), ms(250));
    for (model, effect) in pairs(PCA963X, [blink, blink.in_software()]) {
        let layouts = [Layout::single(A, 3), RGB];
        let mut rig = Rig::with([model], layouts, |runner| runner.set_budget(Some(20)));
        rig.lights[1].set(Color::WHITE);
        rig.play(effect, 3100);
        assert_near(last_blink(&rig, 3), [1000.0, 250.0, 1.0], 0.2);
    }
}

#[test]
fn the_budget_holds_when_the_lowest_steps_do_not_fit() {
    // Sixteen lowest steps take 1.25 mA.
    let layouts = singles::<16>();
    let mut rig = Rig::with([Model::Pca9635], layouts, |runner| runner.set_budget(Some(1)));
    rig.lights.iter().for_each(|light| light.set(Color::WHITE));
    rig.run(20);
    assert!(milliamps(&rig) <= 1.0, "{:?}", rig.duties::<16>());
}
