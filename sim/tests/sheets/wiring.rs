//! From a PCA963x's output states, through inversion and the OE pin, to each kind of load.

use embedded_hal::digital::OutputPin;
use pca_led_sim::{Load, Model};

use crate::rig::{MODE2, PCA9633, PCA9634, PCA9635, PWM0, Rig, SHEETS, Sheet};

/// Channels 0 to 3 are off, on, at a quarter, and at a quarter of a half.
fn four_states(sheet: Sheet) -> Rig {
    let rig = Rig::running(sheet);
    rig.write(&[0x80 | PWM0, 64, 64, 64, 64]);
    rig.write(&[0x80 | sheet.grppwm, 128, 0, 0b11_10_01_00]);
    rig
}

const AS_WRITTEN: [f64; 4] = [0.0, 1.0, 0.25, 0.125];
const INVERTED: [f64; 4] = [1.0, 0.0, 0.75, 0.875];

#[test]
fn every_channel_has_its_own_pwm_register_and_selector() {
    for sheet in SHEETS {
        for channel in 0..Rig::new(sheet.model).chip.channels() {
            let rig = Rig::running(sheet);
            let only = |light| (0..rig.chip.channels()).map(move |n| if n == channel { light } else { 0.0 });
            rig.write(&[PWM0 + channel as u8, 64]);
            assert!(only(0.25).eq(rig.chip.lights()), "{sheet:?}, channel {channel}");
            rig.write(&[sheet.ledout + channel as u8 / 4, 1 << (channel % 4 * 2)]);
            assert!(only(1.0).eq(rig.chip.lights()), "{sheet:?}, channel {channel}");
        }
    }
}

#[test]
fn pwm_has_256_linear_steps_and_stops_short_of_full() {
    for sheet in SHEETS {
        let rig = Rig::running(sheet);
        for pwm in 0..=255 {
            rig.write(&[PWM0, pwm]);
            assert_eq!(rig.chip.light(0), f64::from(pwm) / 256.0);
        }
    }
}

#[test]
fn invrt_suits_n_type_drivers_and_inverts_every_other_load() {
    let table = [
        (Load::Direct, AS_WRITTEN, INVERTED),
        (Load::Zener, AS_WRITTEN, INVERTED),
        (Load::PType, AS_WRITTEN, INVERTED),
        (Load::NType, INVERTED, AS_WRITTEN),
    ];
    for sheet in SHEETS {
        for (load, plain, invrt) in table {
            let rig = four_states(sheet);
            rig.chip.set_load(load);
            for (mode2, expected) in [(0x01, plain), (0x05, plain), (0x11, invrt), (0x15, invrt)] {
                rig.write(&[MODE2, mode2]);
                assert_eq!(rig.chip.lights()[..4], expected, "{sheet:?}, {load:?}, MODE2 {mode2:#04x}");
            }
        }
    }
}

#[test]
fn a_pin_is_low_while_on_unless_inverted() {
    let rig = four_states(PCA9633);
    assert_eq!([0, 1].map(|channel| rig.chip.pin_is_high(channel)), [true, false]);
    rig.write(&[MODE2, 0x15]);
    assert_eq!([0, 1].map(|channel| rig.chip.pin_is_high(channel)), [false, true]);
}

#[test]
fn with_oe_high_only_outne_counts() {
    for sheet in [PCA9633, PCA9634, PCA9635] {
        for (outne, direct, n_type) in [(0b00, 1.0, 0.0), (0b01, 0.0, 1.0), (0b10, 0.0, 1.0)] {
            for invrt_and_outdrv in [0x00, 0x04, 0x10, 0x14] {
                let rig = four_states(sheet);
                rig.chip.oe_pin().set_high().unwrap();
                rig.write(&[MODE2, invrt_and_outdrv | outne]);
                assert_eq!(rig.chip.lights()[..4], [direct; 4]);
                rig.chip.set_load(Load::NType);
                assert_eq!(rig.chip.lights()[..4], [n_type; 4]);
            }
        }
    }
}

#[test]
fn oe_low_brings_the_light_back() {
    let rig = four_states(PCA9635);
    let mut oe = rig.chip.oe_pin();
    oe.set_high().unwrap();
    assert_eq!(rig.chip.lights()[..4], [0.0; 4]);
    oe.set_low().unwrap();
    assert_eq!(rig.chip.lights()[..4], AS_WRITTEN);
}

#[test]
fn n_type_loads_are_lit_from_power_up_until_invrt_is_set() {
    for sheet in [PCA9633, PCA9634, PCA9635] {
        let rig = Rig::new(sheet.model);
        rig.chip.set_load(Load::NType);
        assert_eq!(rig.chip.light(0), 1.0);
        rig.chip.oe_pin().set_high().unwrap();
        assert_eq!(rig.chip.light(0), 1.0);
        rig.chip.oe_pin().set_low().unwrap();
        rig.write(&[MODE2, 0x15]);
        assert_eq!(rig.chip.light(0), 0.0);
    }
}

#[test]
#[should_panic(expected = "the PCA9632 has no OE pin")]
fn a_pca9632_has_no_oe_pin() {
    Rig::new(Model::Pca9632).chip.oe_pin();
}

#[test]
#[should_panic(expected = "the PCA9634 has no channel 8")]
fn asking_for_a_missing_channel_names_it() {
    Rig::new(Model::Pca9634).chip.light(8);
}
