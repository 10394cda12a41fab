//! Small steps at the dark end, through the group controller.

use pca_led_effects::{Color, Effect, Error, Layout};
use pca_led_sim::Model;

use crate::oracle::{assert_near, duty, last_blink, lightness};
use crate::rig::{A, B, PCA963X, RGB, Rig, SINGLE, blink, ms, singles};

fn fine<const N: usize>(model: Model, layouts: [Layout; N]) -> Rig<N> {
    Rig::with([model], layouts, |runner| runner.enable_fine_dimming(A).unwrap())
}

/// Fades the first light up and down, and gives the largest step in L\* of its first `channels`.
fn largest_step<const N: usize>(rig: &mut Rig<N>, color: Color, channels: usize) -> f64 {
    let mut largest = 0.0;
    for (target, direction) in [(color, 1.0), (Color::BLACK, -1.0)] {
        rig.mark();
        let before = rig.duties::<4>();
        rig.play(Effect::fade(target, ms(20_000)), 20_100);
        for (channel, &before) in before.iter().enumerate().take(channels) {
            let mut shown = lightness(before);
            for (time, duty) in rig.history(channel) {
                let step = direction * (lightness(duty) - shown);
                assert!(step > 0.0, "channel {channel} goes back by {step} L* at {time} ms");
                (shown, largest) = (lightness(duty), step.max(largest));
            }
            assert!(shown != lightness(before));
        }
    }
    largest
}

#[test]
fn plain_steps_reach_three_and_a_half() {
    assert_near([largest_step(&mut Rig::new([SINGLE]), Color::WHITE, 1)], [3.53], 0.01);
}

#[test]
fn no_step_exceeds_one_nor_goes_backwards_whatever_the_other_channels_show() {
    for model in PCA963X {
        let mut rig = fine(model, singles::<4>());
        rig.lights[1].set(Color::WHITE);
        rig.lights[2].play(blink(1000, 500));
        rig.lights[3].play(Effect::breathe(Color::WHITE, ms(1300)));
        rig.run(10);
        let largest = largest_step(&mut rig, Color::WHITE, 1);
        println!("largest step on a {model}: {largest:.3} L*");
        assert!(largest <= if model == Model::Pca9632 { 0.95 } else { 0.56 }, "{largest} on a {model}");
        assert_eq!(rig.history(1), []);
    }
}

#[test]
fn each_channel_of_a_colour_keeps_the_bound_also_under_a_budget() {
    for model in PCA963X {
        for budgeted in [false, true] {
            let mut rig = fine(model, [RGB.balance(&[255, 220, 180])]);
            if budgeted {
                rig.restart(|runner| runner.set_budget(Some(100)));
            }
            assert!(largest_step(&mut rig, Color::kelvin(2700), 3) <= 1.0, "{model}");
        }
    }
}

#[test]
fn dim_levels_are_shown_to_within_half_a_fine_step() {
    for model in PCA963X {
        let mut rig = fine(model, [SINGLE]);
        for level in 2..=255 {
            rig.show(Color::level(level));
            assert_near(rig.duties().map(lightness), [f64::from(level) / 2.55], 0.5);
        }
    }
}

#[test]
fn it_is_chosen_for_each_chip() {
    let mut rig = Rig::with([Model::Pca9633; 2], [SINGLE, Layout::single(B, 0)], |runner| {
        runner.enable_fine_dimming(B).unwrap();
    });
    rig.lights[1].set(Color::level(1));
    rig.show(Color::level(1));
    assert_eq!([0, 1].map(|chip| rig.chips[chip].light(0)), [1.0 / 256.0, 40.0 / 65536.0]);
}

#[test]
fn enabled_between_two_runs_it_keeps_the_lights_as_they_were() {
    let mut rig = Rig::new(singles::<2>());
    rig.lights[1].set(Color::level(51));
    rig.play(blink(1000, 500), 100);
    rig.restart(|runner| runner.enable_fine_dimming(A).unwrap());
    rig.run(3000);
    assert_near(last_blink(&rig, 0), [1000.0, 500.0, 255.0], 0.1);
    assert_near([rig.duties::<2>()[1]], [duty(20.0)], 0.1);
}

#[test]
fn a_pca9551_and_an_unknown_address_are_refused() {
    Rig::with([Model::Pca9551], [SINGLE], |runner| {
        assert!(matches!(runner.enable_fine_dimming(A), Err(Error::NoDimming { address: A, .. })));
        assert!(matches!(runner.enable_fine_dimming(B), Err(Error::UnknownChip { address: B, .. })));
    });
}
