//! Starting a chip from any state, and adopting one that runs.

use pca_led::pca963x::{Group, Model, Output, Wiring};
use pca_led::{Blink, Chip, Driver, Pca963x, Pca9551, pca9551};
use pca_led_sim::{self as sim, Delay, Device, Load, block_on};
use proptest::prelude::any;

use crate::common::{for_all, ms, wait};
use crate::oracle::{Forecast, Staged, light, share};
use crate::rig::{ADDRESS, MODELS, Rig, WIRINGS, answers};
use crate::scenes::{SCENES, Stage};

#[test]
fn one_duty_on_a_new_chip_lights_that_led_behind_any_load_with_no_flash() {
    for (model, wiring) in MODELS.into_iter().flat_map(|model| WIRINGS.map(|wiring| (model, wiring))) {
        let mut rig = Rig::wired(model, wiring);
        wait(ms(1));
        rig.bus.clear_log();
        block_on(rig.leds.init()).unwrap();
        // Behind an N-type transistor the LED is lit from power-up, and start-up only ends that.
        let levels: Vec<_> = rig.chip.history(1).into_iter().map(|(_, light)| light).collect();
        assert!(
            levels
                .iter()
                .skip_while(|&&light| wiring.1 == Load::NType && light == 1.0)
                .all(|&light| light == 0.0)
        );

        rig.leds.set_duty(1, 200).unwrap();
        rig.flush();
        assert_eq!(rig.chip.lights()[..3], [0.0, 200.0 / 256.0, 0.0]);
    }
}

#[test]
fn starting_one_chip_leaves_another_lit() {
    let mut rig = Rig::new(Model::Pca9633);
    rig.leds.set_duty(0, 64).unwrap();
    rig.flush();
    wait(ms(1));
    rig.bus.clear_log();
    rig.bus.add(sim::Model::Pca9635, 0x15);
    let other = Pca963x::new(Model::Pca9635, 0x15, Wiring::Direct).unwrap();
    block_on(Driver::new(rig.bus.i2c(), Delay, other).init()).unwrap();
    assert_eq!((rig.chip.light(0), rig.chip.history(0)), (0.25, vec![]));
}

struct Sensor;

impl Device for Sensor {
    fn address(&mut self, address: u8, _read: bool) -> bool {
        address == 0x70
    }

    fn write(&mut self, byte: u8) -> bool {
        panic!("the sensor was sent {byte:#04x}")
    }

    fn read(&mut self) -> u8 {
        0xFF
    }
}

#[test]
fn after_start_up_only_the_sensor_answers_at_0x70() {
    let alone = crate::board::Board::row(2).started();
    assert!((0x70..0x78).all(|address| !answers(&alone.bus, address)));

    let shared = crate::board::Board::row(2);
    shared.bus.attach(Sensor);
    let mut byte = [0];
    embedded_hal::i2c::I2c::read(&mut shared.started().bus.i2c(), 0x70, &mut byte).unwrap();
    assert_eq!(byte, [0xFF]);
}

/// Leaves the chip as other firmware might have, with nothing reserved. It is awake if bit 4 of MODE1 is clear.
pub(crate) fn scramble(rig: &Rig<Pca963x>, registers: &[u8; 28], inverted: bool) {
    let subadr1 = usize::from(4 + rig.leds.channels() + rig.leds.channels() / 4);
    let mut write = vec![0x81, registers[1] & 0x2D | u8::from(inverted) << 4];
    write.extend(&registers[2..subadr1]);
    write.extend(registers[subadr1..][..4].iter().map(|address| address | 0x80));
    rig.poke(&write);
    rig.poke(&[0x00, registers[0]]);
}

#[test]
fn a_pca963x_starts_from_any_state_with_no_flash() {
    let cases = (0..4_usize, 0..6_usize, any::<bool>(), any::<[u8; 28]>(), 0..3000_u64);
    for_all(600, &cases, |(model, scene, n_type, registers, delay)| {
        let mut rig = Rig::wired(MODELS[model], WIRINGS[if n_type { 2 } else { 0 }]);
        scramble(&rig, &registers, n_type);
        wait(ms(delay.saturating_sub(500)));
        // Duties that are staged and then switched off must not show either.
        rig.leds.set_duties(0, &registers[24..]).unwrap();
        rig.leds.stage(SCENES[scene]);
        let forecast = Forecast::of(&rig.chip);
        rig.flush();
        forecast.assert_no_flash(&rig.chip, |channel, _| light(&rig.leds, channel as u8).0);
        rig.leds.assert_shown_by(&rig.chip);
    });
}

#[test]
fn a_pca963x_left_with_the_opposite_inversion_is_wrong_for_one_short_write() {
    for_all(50, &(0..4_usize, any::<[u8; 28]>()), |(model, registers)| {
        let mut rig = Rig::new(MODELS[model]);
        scramble(&rig, &registers, true);
        rig.flush();
        let transfers = rig.bus.transfers();
        assert_eq!(transfers[2].data(), [0x81, 0x01]);
        assert!(rig.chip.history(0).last().is_none_or(|&(at, _)| at <= transfers[2].end()));
        rig.leds.assert_shown_by(&rig.chip);
    });
}

#[test]
fn a_pca9551_starts_from_any_state_with_no_flash() {
    for_all(200, &(any::<[u8; 6]>(), 0..7000_u64), |(registers, delay)| {
        let mut rig = Rig::pca9551();
        rig.poke(&[&[0x11], &registers[..]].concat());
        wait(ms(delay));
        let forecast = Forecast::of(&rig.chip);
        rig.flush();
        forecast.assert_no_flash(&rig.chip, |_, _| 0.0);
        assert_eq!([1, 2, 3, 4, 5, 6].map(|at| rig.chip.register(at)), [0xFF, 0x80, 0xFF, 0x80, 0x55, 0x55]);
    });
}

#[test]
fn a_pca9551_starts_from_any_state_into_blinks_with_no_flash() {
    for_all(300, &(any::<[u8; 6]>(), any::<[u8; 6]>(), 0..7000_u64), |(old, new, delay)| {
        // The twin holds the new registers all along, and its generators run in the same phase.
        let (mut rig, twin) = (Rig::pca9551(), Rig::pca9551());
        rig.poke(&[&[0x11], &old[..]].concat());
        twin.poke(&[&[0x11], &new[..]].concat());
        let mut reader = Driver::new(twin.bus.i2c(), Delay, Pca9551::new(ADDRESS).unwrap());
        *rig.leds = block_on(reader.read_back()).unwrap();
        wait(ms(delay));

        let forecast = Forecast::of(&rig.chip);
        block_on(rig.leds.init()).unwrap();
        forecast.assert_no_flash(&rig.chip, |channel, at| twin.chip.light_at(channel, at));
        assert_eq!([1, 2, 3, 4, 5, 6].map(|at| rig.chip.register(at)), new);
    });
}

#[test]
fn starting_a_pca9551_with_a_blink_leaves_its_steady_leds_alone() {
    let mut rig = Rig::pca9551();
    rig.leds.set_output(1, pca9551::Output::On).unwrap();
    rig.leds.set_blink(0, Blink::from_millis(1000, 250)).unwrap();
    assert_eq!(rig.flush(), [vec![0x15, 0x51, 0x55], vec![0x11, 37, 192, 0xFF, 0x80, 0x52]]);
    wait(ms(1));
    rig.bus.clear_log();
    block_on(rig.leds.init()).unwrap();
    assert_eq!((rig.chip.light(1), rig.chip.history(1)), (1.0, vec![]));
}

#[test]
fn adopting_a_running_pca963x_changes_no_light_until_asked() {
    for_all(200, &(0..4_usize, any::<[u8; 28]>()), |(model, mut registers)| {
        registers[0] &= !0x10;
        let mut rig = Rig::new(MODELS[model]);
        scramble(&rig, &registers, false);
        let forecast = Forecast::of(&rig.chip);
        block_on(rig.leds.adopt()).unwrap();
        assert!(
            rig.bus.transfers()[2..].iter().all(|transfer| transfer.is_read() || transfer.data().len() == 1)
        );
        rig.flush();
        forecast.assert_no_flash(&rig.chip, |_, _| 0.0);
        rig.leds.assert_shown_by(&rig.chip);

        let outputs = 2..4 + rig.leds.channels() + rig.leds.channels() / 4;
        assert!(outputs.into_iter().all(|at| rig.chip.register(at) == registers[usize::from(at)]));
    });
}

#[test]
fn a_boot_loaders_blink_is_reported_and_goes_on_beside_a_new_duty() {
    let mut rig = Rig::new(Model::Pca9633);
    rig.poke(&[0x81, 0x25, 255, 0, 0, 0, 64, 23, 0b01_11]);
    rig.poke(&[0x00, 0x01]);
    wait(ms(1));
    block_on(rig.leds.adopt()).unwrap();
    assert_eq!([0, 1].map(|channel| rig.leds.output(channel).unwrap()), [Output::Group(255), Output::On]);
    assert_eq!(rig.leds.group(), Group::Blink(Blink::from_millis(1000, 250)));

    rig.leds.set_duty(2, 128).unwrap();
    rig.flush();
    assert_eq!((rig.chip.history(0), rig.chip.history(1)), (vec![], vec![]));
    assert_eq!(rig.chip.lights(), [share(255), 1.0, 0.5, 0.0]);
}

#[test]
fn adopting_keeps_the_light_that_a_boot_loader_made_without_inversion() {
    let mut rig = Rig::wired(Model::Pca9633, WIRINGS[2]);
    rig.poke(&[0x82, 0, 0, 64, 0, 0xFF, 0, 0b10_10_01_00]);
    rig.poke(&[0x00, 0x00]);
    assert_eq!(rig.chip.lights(), [1.0, 0.0, 0.75, 1.0]);
    block_on(rig.leds.adopt()).unwrap();
    rig.flush();
    assert_eq!(rig.chip.lights(), [1.0, 0.0, 0.75, 1.0]);
    assert_eq!(rig.leds.output(2), Ok(Output::Pwm(192)));
}

#[test]
fn adopting_a_sleeping_chip_never_shows_its_stale_outputs() {
    let mut rig = Rig::new(Model::Pca9633);
    rig.poke(&[0x08, 0x55]);
    block_on(rig.leds.adopt()).unwrap();
    rig.flush();
    assert!(!rig.chip.is_asleep() && (0..4).all(|channel| rig.chip.history(channel).is_empty()));
}

#[test]
fn adopting_a_pca9551_leaves_nothing_to_write() {
    let mut rig = Rig::pca9551();
    rig.poke(&[0x11, 0x25, 0x80, 0x09, 0xC0, 0x00, 0xFA]);
    block_on(rig.leds.adopt()).unwrap();
    assert!(rig.flush().is_empty());
    assert_eq!(rig.leds.output(0), Ok(pca9551::Output::On));
    assert_eq!(rig.leds.generator(pca9551::Generator::Blink0), Blink::from_millis(1000, 500));
    rig.leds.assert_shown_by(&rig.chip);
}
