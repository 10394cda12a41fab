//! The TIMINGR of `pca-led-stm32` for every clock, against the I2C specification and the reference manual's formulas.
//!
//! That crate builds only for an STM32, so its one file of arithmetic is compiled here as well.

#![allow(unexpected_cfgs, unreachable_pub, reason = "that file is written for another crate")]

#[path = "../controllers/stm32/src/timing.rs"]
mod timing;

use pca_led::bit_bang::Speed;

use self::timing::Timing;

/// In nanoseconds: the period, `tLOW`, `tHIGH`, `tSU;DAT`, the longest rise and the longest fall.
const CLASSES: [(Speed, [f64; 6]); 3] = [
    (Speed::Standard, [10_000.0, 4700.0, 4000.0, 250.0, 1000.0, 300.0]),
    (Speed::Fast, [2500.0, 1300.0, 600.0, 100.0, 300.0, 300.0]),
    (Speed::FastPlus, [1000.0, 500.0, 260.0, 50.0, 120.0, 120.0]),
];

/// Floating-point error
const SLACK: f64 = 1e-6;

#[test]
fn every_clock_in_range_keeps_to_the_specification_and_near_the_rate() {
    for (speed, [period, low, high, setup, rise, fall]) in CLASSES {
        let range = Timing::new(0, speed).unwrap_err();
        assert!(range.least_hz <= 20_000_000 && range.most_hz >= 200_000_000);
        for hz in (range.least_hz..=range.most_hz).step_by(125_000) {
            let t = Timing::new(hz, speed).unwrap();
            let cycle = 1e9 / f64::from(hz);
            let steps = |count: u8, more: f64| (f64::from(count) + more) * (f64::from(t.presc) + 1.0) * cycle;
            let fastest = steps(t.scll, 1.0) + steps(t.sclh, 1.0) + 2.0 * (2.0 * cycle + 50.0);

            assert!(t.presc < 16 && t.sdadel < 16 && t.scldel < 16, "{hz} Hz: {t:?}");
            assert!(steps(t.scll, 1.0) + SLACK >= low, "{hz} Hz: {t:?}");
            assert!(steps(t.sclh, 1.0) + SLACK >= high, "{hz} Hz: {t:?}");
            assert!(steps(t.scldel, 1.0) + SLACK >= rise + setup, "{hz} Hz: {t:?}");
            assert!(steps(t.sdadel, 0.0) + SLACK >= fall - 50.0 - 3.0 * cycle, "{hz} Hz: {t:?}");
            assert!(fastest + SLACK >= period, "{hz} Hz: {t:?}");
            assert!(fastest <= period * if hz < 48_000_000 { 1.2 } else { 1.05 }, "{hz} Hz: {t:?}");
        }
    }
}

#[test]
fn a_clock_out_of_range_is_refused_with_the_range() {
    let error = Timing::new(16_000_000, Speed::FastPlus).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the I2C block's clock is 16000000 Hz, and this speed needs 17000000 to 600000000 Hz"
    );
    assert_eq!(Timing::new(250_000_000, Speed::Standard).unwrap_err().most_hz, 204_000_000);
}
