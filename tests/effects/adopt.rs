//! Taking over from a boot loader.

use embedded_hal::i2c::I2c as _;
use pca_led_effects::{Color, Effect, Layout, Priority};
use pca_led_sim::{Model, block_on};

use crate::oracle::{assert_edges, assert_follows, assert_near, blink_edges, duty, last_blink, lightness};
use crate::rig::{A, RGB, Rig, SINGLE, blink, ms, singles};

/// A PCA9633 that was woken, and then given MODE2, PWM0 to PWM3, GRPPWM, GRPFREQ and LEDOUT.
fn booted<const N: usize>(layouts: [Layout; N], registers: [u8; 8]) -> Rig<N> {
    let mut rig = Rig::unstarted([Model::Pca9633], layouts);
    rig.bus.i2c().write(A, &[0x00, 0x00]).unwrap();
    rig.run(1);
    rig.bus.i2c().write(A, &[&[0x81], &registers[..]].concat()).unwrap();
    rig.run(1);
    rig.mark();
    rig
}

fn adopt<const N: usize>(rig: &mut Rig<N>) {
    rig.restart(|runner| assert_eq!(block_on(runner.adopt()), 1));
}

/// Channel 0 blinks at 2 Hz, channel 1 is at 100, channel 2 fully on.
const BLINKING: [u8; 8] = [0x25, 200, 100, 0, 0, 64, 11, 0b00_01_10_11];

#[test]
fn adopted_lights_stay_as_they_are_blinking_too() {
    let mut rig = booted(singles::<4>(), BLINKING);
    adopt(&mut rig);
    rig.run(10_000);
    // The only writes are those that turn All Call off.
    assert!(rig.writes().iter().all(|&time| time < 5.0));
    rig.lights[3].play(blink(1000, 500));
    rig.run(3000);
    assert_near(last_blink(&rig, 0), [500.0, 125.0, 200.0], 0.01);
    assert_near(last_blink(&rig, 3), [1000.0, 500.0, 255.0], 0.1);
    assert_eq!([rig.history(1), rig.history(2)], [[], []]);
}

#[test]
fn the_first_fade_starts_from_the_light_that_was_found() {
    let four = [0, 1, 2, 3];
    for (layout, found) in [
        (SINGLE, [90, 0, 0, 0]),
        (RGB.balance(&[255, 128, 200]), [200, 100, 30, 0]),
        (Layout::rgbw(A, four), [100, 0, 40, 120]),
        (Layout::rgba(A, four), [100, 0, 40, 120]),
        (Layout::warm_cold(A, [0, 1], [2700, 6500]), [120, 80, 0, 0]),
        (Layout::warm_cold(A, [0, 1], [2000, 10_000]), [60, 180, 0, 0]),
    ] {
        let mut rig = booted([layout], [0x05, found[0], found[1], found[2], found[3], 255, 0, 0xaa]);
        adopt(&mut rig);
        rig.mark();
        rig.play(Effect::fade(Color::BLACK, ms(5000)), 5100);
        assert_near([0, 1, 2, 3].map(|channel| rig.duty_at(channel, 5.0)), found.map(f64::from), 1.0);
        assert_eq!(rig.duties(), [0.0; 4]);
    }
}

#[test]
fn a_group_dimmed_light_fades_from_its_true_level() {
    let mut rig = booted([SINGLE], [0x05, 200, 0, 0, 0, 128, 0, 0b11]);
    adopt(&mut rig);
    rig.mark();
    rig.play(Effect::fade(Color::BLACK, ms(1000)), 1000);
    assert_follows(&rig, 0, 1.0, |time| duty(lightness(100.0) * (1.0 - time / 1000.0)));
}

#[test]
fn a_group_dimmed_light_keeps_its_level_on_a_chip_with_fine_dimming() {
    for fine_first in [true, false] {
        let mut rig = booted(singles::<2>(), [0x05, 200, 10, 0, 0, 128, 0, 0b11_11]);
        rig.restart(|runner| {
            if fine_first {
                runner.enable_fine_dimming(A).unwrap();
            }
            block_on(runner.adopt());
            runner.enable_fine_dimming(A).unwrap();
        });
        rig.run(100);
        assert_eq!([rig.history(0), rig.history(1)], [[], []]);
    }
}

#[test]
fn after_an_alert_the_adopted_colour_returns() {
    let mut rig = booted([RGB], [0x05, 200, 100, 30, 0, 255, 0, 0xaa]);
    adopt(&mut rig);
    rig.lights[0].alert(Priority::High, Effect::flash(Color::RED, ms(100)));
    rig.run(200);
    assert_eq!((rig.duty_at(1, 50.0), rig.duties()), (0.0, [200.0, 100.0, 30.0]));
}

#[test]
fn a_pca9551_keeps_its_light_and_its_generator() {
    let mut rig = Rig::unstarted([Model::Pca9551], singles::<3>());
    // BLINK0 at 1 Hz on channel 0, and channel 1 on.
    rig.bus.i2c().write(A, &[0x11, 37, 128, 0xff, 0x80, 0b01_01_00_10]).unwrap();
    rig.run(1);
    rig.mark();
    adopt(&mut rig);
    rig.lights[2].play(blink(500, 125));
    rig.run(4000);
    assert_near(last_blink(&rig, 0), [1000.0, 500.0, 256.0], 0.01);
    assert_near(last_blink(&rig, 2), [500.0, 125.0, 256.0], 0.01);
    assert_eq!((rig.history(1), rig.duties::<2>()[1]), (vec![], 256.0));
}

#[test]
fn a_chip_fresh_from_power_up_is_adopted_dark_and_then_plays() {
    let mut rig = Rig::unstarted([Model::Pca9633], [SINGLE]);
    adopt(&mut rig);
    rig.run(100);
    assert_eq!(rig.history(0), []);
    rig.show(Color::level(1));
    rig.play(blink(100, 30), 500);
    assert_edges(&rig, 0, blink_edges(0, 100, 30, 500));
}

#[test]
fn a_chip_that_cannot_be_read_is_started_dark() {
    let mut rig = booted(singles::<3>(), BLINKING);
    rig.chips[0].unplug();
    rig.restart(|runner| assert_eq!(block_on(runner.adopt()), 0));
    rig.chips[0].plug();
    rig.run(100);
    assert_eq!(rig.duties(), [0.0; 3]);
}
