//! The PCA9551.

use embedded_hal::digital::OutputPin;
use pca_led_sim::{Bus, Error, Model, clock};

use crate::rig::{ADDRESS, Rig, assert_blinks, ms, send, wait};

const INPUT: u8 = 0x00;
const LS0: u8 = 0x05;
const FROM_PSC0: u8 = 0x11;
const POWER_UP: [u8; 6] = [0xFF, 0x80, 0xFF, 0x80, 0x55, 0x55];

fn rig() -> Rig {
    Rig::new(Model::Pca9551)
}

#[test]
fn it_powers_up_dark_at_the_values_of_the_tables() {
    let rig = rig();
    assert_eq!(rig.read(FROM_PSC0, 6), POWER_UP);
    assert_eq!(rig.read(INPUT, 1), [0xFF]);
    assert_eq!(rig.chip.lights(), [0.0; 8]);
    assert!(!rig.chip.is_asleep());
}

#[test]
fn the_programming_example_gives_the_light_that_it_promises() {
    let bus = Bus::new(400_000);
    let chip = bus.add(Model::Pca9551, 0x60);
    send(&bus.wire(), 0xC0 >> 1, &[0x11, 0x25, 0x80, 0x09, 0xC0, 0x00, 0xFA]);
    bus.wire().stop();
    for channel in [4, 5] {
        assert_blinks(&chip, channel, 1.0, 0.5, 1.0);
    }
    // The example calls this 4 Hz, but its own formula gives 3.8 Hz.
    for channel in [6, 7] {
        assert_blinks(&chip, channel, 10.0 / 38.0, 0.25, 1.0);
    }
    assert_eq!(chip.lights()[..4], [1.0; 4]);
    assert_eq!(bus.misuse(), []);
}

#[test]
fn the_lit_share_falls_as_pwm_rises() {
    for (psc, pwm) in [(0, 1), (37, 64), (255, 255)] {
        let rig = rig();
        rig.write(&[FROM_PSC0, psc, pwm, 0, 0, 0b01_01_01_10]);
        assert_blinks(&rig.chip, 0, (f64::from(psc) + 1.0) / 38.0, (256.0 - f64::from(pwm)) / 256.0, 1.0);
    }
}

#[test]
fn pwm_zero_is_always_lit() {
    let rig = rig();
    rig.write(&[FROM_PSC0, 0, 0, 0, 0, 0b01_01_11_10]);
    wait(ms(1000));
    assert_eq!([0, 1].map(|channel| rig.chip.history(channel).len()), [1, 1]);
    assert_eq!(rig.chip.lights()[..3], [1.0, 1.0, 0.0]);
}

#[test]
fn a_write_shows_without_a_stop() {
    let rig = rig();
    send(&rig.bus.wire(), ADDRESS, &[LS0 + 1, 0b00_01_01_01]);
    assert_eq!(rig.chip.history(7), [(clock::now(), 1.0)]);
}

#[test]
fn auto_increment_rolls_over_through_input_which_ignores_writes() {
    let rig = rig();
    rig.write(&[0x16, 0x54, 0x00, 0x12]);
    assert_eq!(rig.read(0x16, 3), [0x54, 0xEF, 0x12]);
    assert_eq!(rig.read(0x06, 3), [0x54; 3]);
    assert_eq!(rig.bus.misuse(), []);
}

#[test]
fn input_shows_buttons_on_released_pins_and_zero_on_driven_ones() {
    let rig = rig();
    rig.write(&[LS0, 0b01_01_01_00]);
    rig.chip.pull_low(6, true);
    assert_eq!(rig.read(INPUT, 1), [0b1011_1110]);
    rig.chip.pull_low(6, false);
    assert_eq!(rig.read(INPUT, 1), [0b1111_1110]);
}

#[test]
fn input_follows_a_blinking_pin() {
    let rig = rig();
    rig.write(&[FROM_PSC0, 37, 128, 0, 0, 0b01_01_01_10]);
    let first = rig.read(INPUT, 1)[0];
    wait(ms(500));
    assert_eq!(rig.read(INPUT, 1), [first ^ 1]);
}

#[test]
fn reset_holds_it_dark_and_deaf_at_its_power_up_values() {
    let rig = rig();
    rig.write(&[FROM_PSC0, 1, 2, 3, 4, 0, 0]);
    let mut reset = rig.chip.reset_pin();
    reset.set_low().unwrap();
    assert_eq!(rig.chip.lights(), [0.0; 8]);
    assert_eq!(rig.try_write(&[LS0, 0]), Err(Error::AddressNack));
    reset.set_high().unwrap();
    assert_eq!(rig.read(FROM_PSC0, 6), POWER_UP);
}
