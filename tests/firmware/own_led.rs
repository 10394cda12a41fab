//! `own_led` breathes the Pico's LED in step with a chip's.

use std::collections::BTreeSet;

use anyhow::Result;
use pca_led_sim::Model;
use pca_led_tests::firmware::{Board, Emulator, Mcu};

use crate::common::standards::luminance;
use crate::oracle::{STEP, ms};

/// The LED is on GP25, which is output B of PWM slice 4.
const GPIO25_CTRL: u64 = 0x4001_40cc;
const FUNCSEL_PWM: u32 = 4;
const CH4_CSR: u64 = 0x4005_0050;
const CH4_CC: u64 = CH4_CSR + 0x0c;
const CH4_TOP: u64 = CH4_CSR + 0x10;

/// The share of the time for which GP25 is high, by the registers of its PWM.
fn pin_light(emulator: &mut Emulator) -> Result<f64> {
    let mut read = |address| anyhow::Ok(u32::from_le_bytes(emulator.peek(address, 4)?.try_into()?));
    assert_eq!(read(GPIO25_CTRL)?, FUNCSEL_PWM);
    assert_eq!(read(CH4_CSR)?, 1, "the slice has to run freely, and not be inverted");
    Ok(f64::from(read(CH4_CC)? >> 16) / f64::from(read(CH4_TOP)? + 1))
}

/// A breath of two seconds that eases in and out.
fn breath(millis: f64) -> f64 {
    let swell = 1.0 - (millis % 2000.0 / 1000.0 - 1.0).abs();
    luminance(if swell < 0.5 { 200.0 * swell.powi(2) } else { 100.0 - 200.0 * (1.0 - swell).powi(2) })
}

#[test]
fn the_pin_and_the_chip_show_the_same_breath_and_the_pin_in_finer_steps() -> Result<()> {
    let board = Board::new([(Model::Pca9633, 0x62)]);
    let mut emulator = Emulator::start(&Mcu::Rp2040.example("own_led")?, &board.bus)?;
    let mut lowest_steps = BTreeSet::new();
    for millis in (25..4000).step_by(10) {
        emulator.run_until(ms(millis))?;
        let (pin, chip) = (pin_light(&mut emulator)?, board.chips[0].light(0));
        assert!((pin - chip).abs() <= STEP, "{pin} and {chip} at {millis} ms");
        // It may be as old as a frame and the time that the board took to start.
        let error = (0..130).map(|tenths| (pin - breath(millis as f64 - f64::from(tenths) / 10.0)).abs());
        assert!(error.fold(1.0, f64::min) < STEP / 2.0, "{pin} at {millis} ms");
        if pin < STEP {
            lowest_steps.insert(pin.to_bits());
        }
    }
    assert!(lowest_steps.len() > 10, "{} steps below the chip's first", lowest_steps.len());
    assert_eq!(emulator.log()?, ["INFO breathing in step", "INFO LED chip 0x62: Online"]);
    assert_eq!(board.bus.misuse(), []);
    Ok(())
}
