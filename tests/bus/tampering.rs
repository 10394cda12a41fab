//! Something else on the bus changes a register of a lit chip.

use embassy_embedded_hal::shared_bus::asynch::i2c::I2cDevice;
use embedded_hal_async::i2c::I2c;
use pca_led_effects::{Color, Effect, Health};
use pca_led_sim::{Chip, Model};

use crate::common::signals::pairs;
use crate::rig::{Rig, Want, row, span};
use crate::wires::{KINDS, Kind};

/// Each register that the light depends on, with bits to flip.
fn targets(chip: &Chip) -> Vec<(u8, u8)> {
    if chip.model() == Model::Pca9551 {
        // PSC0, PWM0, LS0 and LS1.
        return vec![(1, 0x20), (2, 0x40), (5, 0x01), (6, 0x40)];
    }
    let channels = chip.channels() as u8;
    let (grppwm, ledout0) = (2 + channels, 4 + channels);
    let mode2 = [(1, 0x10), (1, 0x20)];
    let duties = [(2, 0x80), (grppwm - 1, 0x01)];
    let group = [(grppwm, 0x40), (grppwm + 1, 0x20)];
    let selectors = (0..channels / 4).map(|index| (ledout0 + index, 0x02));
    [mode2, duties, group].concat().into_iter().chain(selectors).collect()
}

/// Flips the bits through the mutex, and checks that the chip is as it was 30 s later.
#[track_caller]
fn assert_mended(rig: &mut Rig, victim: usize, (register, bits): (u8, u8)) {
    let (chip, mut i2c) = (rig.chips[victim].clone(), I2cDevice::new(rig.mutex));
    let (address, before) = (chip.address(), chip.register(register));
    rig.tasks.spawn(async move { i2c.write(address, &[register, before ^ bits]).await.unwrap() });
    while chip.register(register) == before {
        rig.tasks.step(core::time::Duration::MAX);
    }
    rig.run(30_000);
    assert_eq!(chip.register(register), before, "register {register:#04x} of the {chip:?}, {:?}", rig.kind);
    assert!(rig.is_right(victim), "register {register:#04x} of the {chip:?}, {:?}", rig.kind);
}

#[test]
fn any_register_of_any_model_is_mended_within_thirty_seconds_and_the_other_chips_keep_still() {
    for (kind, victim) in pairs(KINDS, 0..5) {
        let mut rig = Rig::every_model(kind);
        rig.fill_all(150);
        rig.show(victim, 2, Want::Blink(200));
        let mut rig = rig.settled();
        for target in targets(&rig.chips[victim]) {
            assert_mended(&mut rig, victim, target);
            // So that each change meets another moment between two checks.
            rig.run(4321);
            rig.assert_well(target);
        }
        assert!((0..5).all(|chip| chip == victim || rig.chips[chip].history(0).is_empty()));
    }
}

#[test]
fn it_is_mended_at_other_check_periods_and_reported() {
    for (period, wait) in pairs([50, 7000, 20_000], [0, 3000, 11_000, 29_000]) {
        let mut rig = Rig::every_model(Kind::Hardware);
        rig.restart(|runner| runner.set_check_period(Some(span(period))));
        rig.fill_all(150);
        let seen = rig.watch();
        rig.run(100 + wait);
        seen.take();
        assert_mended(&mut rig, 3, (2, 0x80));
        assert_eq!(seen.take(), [(0x62, Health::Restoring), (0x62, Health::Online)]);
    }
}

#[test]
fn it_is_mended_while_other_chips_fade_and_no_fade_is_taken_for_tampering() {
    let mut rig = Rig::every_model(Kind::Hardware);
    rig.fill_all(150);
    let mut rig = rig.settled();
    let seen = rig.watch();
    for chip in [1, 2, 3, 4] {
        rig.lights[chip][1].play(Effect::breathe(Color::WHITE, span(700)));
    }
    rig.run(1);
    seen.take();
    assert_mended(&mut rig, 0, (0x17, 0x02));
    assert_eq!(seen.take(), [(0x15, Health::Restoring), (0x15, Health::Online)]);
}

#[test]
fn the_first_and_the_last_of_126_chips_at_100_khz_are_mended() {
    let mut rig = Rig::new::<126, 2016>(Kind::Hardware, 100_000, row());
    rig.fill_all(150);
    let mut rig = rig.settled();
    for victim in [0, 125] {
        assert_mended(&mut rig, victim, (0x11, 0x80));
    }
}
