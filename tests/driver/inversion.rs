//! A PCA963x that was left running with the opposite inversion to its wiring's.

use core::time::Duration;

use pca_led::Pca963x;
use pca_led::pca963x::{Model, Output};
use pca_led_sim::{Fault, block_on};
use proptest::prelude::any;

use crate::common::{dip_power, for_all, ms, wait};
use crate::oracle::{Staged, measure_blink};
use crate::rig::{MODELS, Rig, WIRINGS};
use crate::start::scramble;

/// One clock at 400 kHz, which is the time from MODE2's acknowledgement to the STOP.
const CLOCK: Duration = Duration::from_nanos(2500);

/// A chip that is awake, changes on the STOP and dims as a group, with its other registers as given.
fn running(model: usize, n_type: bool, mut registers: [u8; 28]) -> Rig<Pca963x> {
    let rig = Rig::wired(MODELS[model], WIRINGS[if n_type { 2 } else { 0 }]);
    registers[0] &= !0x10;
    registers[1] &= !0x28;
    scramble(&rig, &registers, !n_type);
    wait(ms(1));
    rig
}

/// Flushes. Each channel must go to its new light within a clock of leaving its old one.
fn flush_within_a_clock(rig: &mut Rig<Pca963x>) {
    rig.flush();
    for channel in 0..rig.chip.channels() {
        if let [(first, _), .., (last, _)] = rig.chip.history(channel)[..] {
            assert!(last <= first + CLOCK, "channel {channel}: {:?}", rig.chip.history(channel));
        }
    }
    rig.leds.assert_shown_by(&rig.chip);
}

#[test]
fn adopting_it_keeps_its_light_but_for_one_clock() {
    for_all(200, &(0..4_usize, any::<bool>(), any::<[u8; 28]>()), |(model, n_type, registers)| {
        let mut rig = running(model, n_type, registers);
        let before = rig.chip.lights();
        block_on(rig.leds.adopt()).unwrap();
        flush_within_a_clock(&mut rig);
        // A dimmed channel is rounded to a step, and a PCA9632 had ignored two bits of its duty.
        let steps = if MODELS[model] == Model::Pca9632 { 3.5 } else { 0.5 };
        for (old, new) in before.into_iter().zip(rig.chip.lights()) {
            assert!((old - new).abs() <= steps / 256.0, "{old} became {new}");
        }
    });
}

#[test]
fn reading_it_before_the_start_leaves_one_clock_of_wrong_light() {
    for_all(200, &(0..4_usize, any::<bool>(), any::<[u8; 28]>()), |(model, n_type, registers)| {
        let mut rig = running(model, n_type, registers);
        rig.leds.set_duties(1, &registers[25..]).unwrap();
        block_on(rig.leds.read_back()).unwrap();
        flush_within_a_clock(&mut rig);
    });
}

#[test]
fn an_adopted_blink_keeps_its_period_and_its_lit_time() {
    let mut rig = Rig::new(Model::Pca9633);
    // Inverted, channel 0 is all but dark for a quarter of each second, and channel 1 is always lit.
    rig.poke(&[0x81, 0x35, 255, 0, 0, 0, 64, 23, 0b01_01_11_11]);
    rig.poke(&[0x00, 0x00]);
    wait(ms(1));
    block_on(rig.leds.adopt()).unwrap();
    rig.flush();
    let (period, lit) = measure_blink(&rig.chip, 0);
    assert!((period - 1.0).abs() < 1e-6 && (lit - 0.75).abs() < 1e-6, "{period} s, lit for {lit} s");
    assert_eq!(rig.chip.lights()[1..], [1.0, 0.0, 0.0]);
}

#[test]
fn a_fault_at_any_byte_of_the_change_is_mended_by_the_next_flush() {
    // The address registers take six bytes, and the outputs with the modes ten.
    for byte in 0..15 {
        let mut rig = running(1, false, [0; 28]);
        block_on(rig.leds.adopt()).unwrap();
        rig.bus.inject(byte, Fault::Nack);
        block_on(rig.leds.flush()).unwrap_err();
        rig.flush();
        assert_eq!(rig.chip.lights(), [1.0; 4]);
        rig.leds.assert_shown_by(&rig.chip);
    }
}

#[test]
fn the_change_does_not_hide_an_earlier_power_dip() {
    let mut rig = Rig::new(Model::Pca9633);
    rig.leds.set_duty(0, 64).unwrap();
    rig.flush();
    dip_power(&rig.chip);
    rig.leds.set_inverted(true);
    rig.leds.set_output(3, Output::On).unwrap();
    rig.flush();
    assert_eq!(block_on(rig.leds.check()), Ok(false));
    rig.flush();
    assert_eq!(rig.chip.lights(), [0.75, 1.0, 1.0, 0.0]);
}
