//! Blink timings, against the data sheets' formulas in floating point.

use core::time::Duration;

use pca_led::pca963x::{Model, Output};
use pca_led::pca9551::Generator;
use pca_led::{Blink, Invalid};

use crate::common::for_all;
use crate::oracle::measure_blink;
use crate::rig::{MODELS, Rig};

/// An oscillator's speed in thousandths, a period in its steps, and the lit share of that period.
fn for_all_blinks(hertz: f64, test: impl Fn(u16, Blink, &dyn Fn(Blink, u8, f64, (f64, f64)))) {
    let steps = proptest::prop_oneof![0.51..6.0, 0.51..256.49];
    for_all(1500, &(500..=2000_u16, steps, 0.0..=1.0), |(permille, steps, duty): (u16, f64, f64)| {
        let step = 1000.0 / hertz / f64::from(permille);
        let period = Duration::from_secs_f64(steps * step);
        test(
            permille,
            Blink::new(period, period.mul_f64(duty)),
            &|achieved, prescaler, lit, (grain, most)| {
                let made = f64::from(prescaler) + 1.0;
                assert!((made - steps).abs() < 0.505, "{made} steps");
                assert!(
                    (lit - (duty * 256.0).clamp(grain, most)).abs() < grain / 2.0 + 0.05,
                    "lit for {lit}"
                );
                assert_eq!(lit % grain, 0.0);
                assert!((achieved.period().as_secs_f64() - made * step).abs() < 1e-6);
                assert!((achieved.lit().as_secs_f64() - made * step * lit / 256.0).abs() < 2e-6);
            },
        );
    });
}

#[test]
fn a_group_blink_is_the_nearest_that_the_chip_makes_and_is_reported() {
    for model in [Model::Pca9632, Model::Pca9633] {
        for_all_blinks(24.0, |permille, blink, assert_nearest| {
            let mut rig = Rig::new(model);
            rig.leds.set_calibration(permille).unwrap();
            let achieved = rig.leds.set_group_blink(blink).unwrap();
            assert_eq!(rig.leds.nearest_blink(blink), Ok(achieved));
            rig.flush();
            let grpfreq = rig.chip.register(7);
            let grain = if model == Model::Pca9632 && grpfreq < 4 { 4.0 } else { 1.0 };
            assert_nearest(achieved, grpfreq, rig.chip.register(6).into(), (grain, 256.0 - grain));
        });
    }
}

#[test]
fn a_pca9551_blink_is_the_nearest_that_the_chip_makes_and_is_reported() {
    for_all_blinks(38.0, |permille, blink, assert_nearest| {
        let mut rig = Rig::pca9551();
        rig.leds.set_calibration(permille).unwrap();
        let achieved = rig.leds.set_generator(Generator::Blink1, blink).unwrap();
        assert_eq!(rig.leds.nearest_blink(blink), Ok(achieved));
        rig.flush();
        assert_nearest(achieved, rig.chip.register(3), 256.0 - f64::from(rig.chip.register(4)), (1.0, 256.0));
    });
}

#[test]
fn calibration_gives_the_period_asked_for_on_a_fast_oscillator() {
    // A whole number of steps at 1.3 times both 24 Hz and 38 Hz.
    let blink = Blink::from_millis(5000, 1250);
    let assert_timing = |(period, lit): (f64, f64)| assert!((period - 5.0).abs() + (lit - 1.25).abs() < 1e-5);
    for model in MODELS {
        let mut rig = Rig::new(model);
        rig.chip.set_oscillator(1.3);
        rig.leds.set_calibration(1300).unwrap();
        rig.leds.set_output(0, Output::Group(255)).unwrap();
        rig.leds.set_group_blink(blink).unwrap();
        rig.flush();
        assert_timing(measure_blink(&rig.chip, 0));
    }
    let mut rig = Rig::pca9551();
    rig.chip.set_oscillator(1.3);
    rig.leds.set_calibration(1300).unwrap();
    rig.leds.set_blink(0, blink).unwrap();
    rig.flush();
    assert_timing(measure_blink(&rig.chip, 0));
}

#[test]
fn periods_beyond_half_a_step_outside_the_range_are_refused_and_change_nothing() {
    let mut rig = Rig::new(Model::Pca9633).started();
    for period in [0, 20, 10_688, 4_294_968, u32::MAX] {
        let result = rig.leds.set_group_blink(Blink::from_millis(period, 0));
        assert!(matches!(result, Err(Invalid::Period { min: 41_667, max: 10_666_667, .. })), "{result:?}");
    }
    assert!(rig.leds.set_group_blink(Blink::new(Duration::MAX, Duration::MAX)).is_err());
    assert!(rig.flush().is_empty());
    for (period, grpfreq) in [(21, 0x00), (10_687, 0xFF)] {
        rig.leds.set_group_blink(Blink::from_millis(period, 0)).unwrap();
        rig.flush();
        assert_eq!([6, 7].map(|at| rig.chip.register(at)), [0, grpfreq]);
    }
}
