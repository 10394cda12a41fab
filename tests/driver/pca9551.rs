//! The PCA9551's generators, GPIO and RESET pin.

use embedded_hal::digital::PinState;
use pca_led::pca9551::Output;
use pca_led::{Blink, Invalid};
use pca_led_sim::block_on;

use crate::oracle::{Staged, measure_blink};
use crate::rig::Rig;

#[test]
fn every_channel_lights_alone() {
    let mut rig = Rig::pca9551().started();
    for channel in 0..8 {
        rig.leds.set_output(channel, Output::On).unwrap();
        rig.flush();
        assert_eq!(rig.chip.lights(), (0..8).map(|at| f64::from(at == channel)).collect::<Vec<_>>());
        rig.leds.set_output(channel, Output::Off).unwrap();
    }
}

#[test]
fn a_third_blink_is_refused_and_the_first_two_go_on() {
    let mut rig = Rig::pca9551();
    rig.leds.set_blink(0, Blink::from_millis(1000, 250)).unwrap();
    rig.leds.set_blink(1, Blink::from_millis(500, 250)).unwrap();
    rig.flush();
    let refused = rig.leds.set_blink(2, Blink::from_millis(2000, 250));
    assert!(matches!(refused, Err(Invalid::ThirdBlink { micros: 2_000_000, .. })));
    assert!(rig.flush().is_empty());
    for (channel, expected) in [(0, 1.0), (1, 0.5)] {
        let (period, lit) = measure_blink(&rig.chip, channel);
        assert!((period - expected).abs() < 1e-6 && (lit - 0.25).abs() < 1e-6);
    }
    assert_eq!(rig.chip.history(2), []);
}

#[test]
fn a_generator_is_shared_by_equal_blinks_and_retimed_by_its_only_user() {
    let mut rig = Rig::pca9551().started();
    for (channel, period) in [(0, 1000), (1, 500), (2, 1001), (1, 2000)] {
        rig.leds.set_blink(channel, Blink::from_millis(period, period / 2)).unwrap();
    }
    assert!(rig.leds.set_blink(0, Blink::from_millis(3000, 100)).is_err());
    rig.flush();
    assert!((measure_blink(&rig.chip, 1).0 - 2.0).abs() < 1e-6);
    assert_eq!(rig.chip.history(0), rig.chip.history(2));
}

#[test]
fn a_high_pin_is_released_and_its_led_is_off() {
    let mut rig = Rig::pca9551().started();
    for (state, light, ls1) in [(PinState::Low, 1.0, 0x51), (PinState::High, 0.0, 0x55)] {
        rig.leds.set_pin(5, state).unwrap();
        rig.flush();
        assert_eq!((rig.chip.light(5), rig.chip.register(6)), (light, ls1));
        assert_eq!(rig.chip.pin_is_high(5), state == PinState::High);
    }
}

#[test]
fn an_input_is_released_first_and_follows_its_button() {
    let mut rig = Rig::pca9551();
    (0..8).for_each(|channel| rig.leds.set_output(channel, Output::On).unwrap());
    rig.flush();
    assert_eq!(block_on(rig.leds.read_input(6)), Ok(PinState::High));
    assert_eq!(block_on(rig.leds.read_pins()), Ok(1 << 6));

    rig.chip.pull_low(6, true);
    let before = rig.bus.bytes();
    assert_eq!(block_on(rig.leds.read_input(6)), Ok(PinState::Low));
    assert_eq!((rig.bus.bytes() - before, rig.bus.misuse()), (4, vec![]));
}

#[test]
fn a_second_driver_reads_a_button_and_leaves_the_lights_alone() {
    let mut rig = Rig::pca9551();
    rig.leds.set_output(5, Output::On).unwrap();
    rig.flush();
    rig.chip.pull_low(6, true);

    let chip = pca_led::Pca9551::new(rig.chip.address()).unwrap();
    let mut reader = pca_led::Driver::new(rig.bus.i2c(), pca_led_sim::Delay, chip);
    assert_eq!([6, 0].map(|pin| block_on(reader.read_input(pin))), [Ok(PinState::Low), Ok(PinState::High)]);
    assert_eq!(rig.chip.light(5), 1.0);
}

#[test]
fn the_reset_pin_darkens_the_chip_until_the_next_flush() {
    let mut rig = Rig::pca9551();
    rig.leds.set_output(0, Output::On).unwrap();
    rig.leds.set_blink(7, Blink::from_millis(1000, 500)).unwrap();
    rig.flush();
    rig.chip.stick_sda();
    block_on(rig.leds.reset(&mut rig.chip.reset_pin())).unwrap();
    assert_eq!(rig.chip.lights(), [0.0; 8]);
    rig.flush();
    rig.leds.assert_shown_by(&rig.chip);
}
