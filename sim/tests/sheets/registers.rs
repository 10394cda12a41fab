//! The PCA963x register maps and the control byte.

use embedded_hal::i2c::I2c;
use pca_led_sim::Error;

use crate::rig::{ADDRESS, MODE1, MODE2, PCA9632, PCA9633, PCA9634, PCA9635, PWM0, Rig, SHEETS, Sheet};

#[test]
fn registers_power_up_at_the_values_of_the_tables() {
    for (sheet, mode2, channels) in
        [(PCA9632, 0x01, 4), (PCA9633, 0x05, 4), (PCA9634, 0x05, 8), (PCA9635, 0x05, 16)]
    {
        let rig = Rig::new(sheet.model);
        let (pwm, ledout) = (vec![0; channels], vec![0; channels / 4]);
        let expected = [&[0x91, mode2][..], &pwm, &[0xFF, 0x00], &ledout, &[0xE2, 0xE4, 0xE8, 0xE0]].concat();
        assert_eq!(rig.read(0x80, expected.len()), expected, "{sheet:?}");
        assert_eq!(rig.chip.lights(), vec![0.0; channels]);
        assert!(rig.chip.is_asleep());
    }
}

#[test]
fn a_read_with_no_control_byte_starts_at_mode1_and_runs_on() {
    let mut bytes = [0; 3];
    Rig::new(PCA9634.model).bus.i2c().read(ADDRESS, &mut bytes).unwrap();
    assert_eq!(bytes, [0x91, 0x05, 0x00]);
}

#[test]
fn the_pointer_outlasts_a_stop() {
    let rig = Rig::new(PCA9633.model);
    rig.write(&[0x80 | PCA9633.subadr1]);
    for expected in [0xE2, 0xE4, 0xE8, 0xE0] {
        let mut byte = [0];
        rig.bus.i2c().read(ADDRESS, &mut byte).unwrap();
        assert_eq!(byte, [expected]);
    }
}

#[test]
fn mode1_mirrors_the_auto_increment_bits_and_ignores_writes_to_them() {
    let rig = Rig::new(PCA9633.model);
    for (control, mode1) in [(0x00, 0x11), (0x80, 0x91), (0xA0, 0xB1), (0xC0, 0xD1), (0xE0, 0xF1)] {
        assert_eq!(rig.read(control, 1), [mode1]);
    }
    rig.write(&[MODE1, 0xF0]);
    assert_eq!(rig.chip.register(MODE1), 0x10);
}

#[test]
fn reserved_bits_read_as_zero() {
    for sheet in SHEETS {
        let rig = Rig::new(sheet.model);
        rig.write(&[MODE2, 0xFE]);
        rig.write(&[0x80 | sheet.subadr1, 0x11, 0x21, 0x31, 0x41]);
        assert_eq!(rig.read(MODE2, 1), [0x3E]);
        assert_eq!(rig.read(0x80 | sheet.subadr1, 4), [0x10, 0x20, 0x30, 0x40]);
    }
}

#[test]
fn a_pointer_past_the_last_register_is_not_acknowledged() {
    for (sheet, pointers) in [(PCA9632, 16), (PCA9633, 16), (PCA9634, 32), (PCA9635, 32)] {
        let rig = Rig::new(sheet.model);
        for pointer in 0..pointers {
            let expected = if pointer <= sheet.allcalladr { Ok(()) } else { Err(Error::DataNack) };
            assert_eq!(rig.try_write(&[pointer]), expected, "{sheet:?}, pointer {pointer:#04x}");
        }
    }
}

/// What `i2cdump` gives: for each control byte one byte read, or nothing if it is refused.
fn dump(rig: &Rig) -> Vec<Option<u8>> {
    let read = |control| {
        let mut byte = [0];
        rig.bus.i2c().write_read(ADDRESS, &[control], &mut byte).ok().map(|()| byte[0])
    };
    (0..=255).map(read).collect()
}

/// The sixteen rows of a real dump, given its first. They differ only in MODE1, and rows 2 to 7 fail.
fn real_dump(registers: [u8; 13]) -> Vec<Option<u8>> {
    let row = |mode1_bits: u8| {
        let mut row = registers.map(Some).to_vec();
        row[0] = Some(registers[0] | mode1_bits);
        row.resize(16, None);
        row.repeat(2)
    };
    [row(0x00), vec![None; 96], row(0x80), row(0xA0), row(0xC0), row(0xE0)].concat()
}

// Two dumps of the backlight chip of a Grove RGB LCD, published in documentation/I2CLinux.md of
// TheIoTLearningInitiative/InternetOfThingsSensors. Its MODE2 is a PCA9632's.
#[test]
fn four_channel_chips_answer_every_control_byte_as_a_real_one_does() {
    for (sheet, mode2) in [(PCA9632, 0x01), (PCA9633, 0x05)] {
        let rig = Rig::new(sheet.model);
        assert_eq!(dump(&rig), real_dump([0x11, mode2, 0, 0, 0, 0, 0xFF, 0, 0, 0xE2, 0xE4, 0xE8, 0xE0]));
        for write in [[0x00, 0x00], [0x08, 0xFF], [0x01, 0x20], [0x04, 0xFF], [0x03, 0xFF], [0x02, 0xFF]] {
            rig.write(&write);
        }
        let lit = [0x00, 0x20, 0xFF, 0xFF, 0xFF, 0, 0xFF, 0, 0xFF, 0xE2, 0xE4, 0xE8, 0xE0];
        assert_eq!(dump(&rig), real_dump(lit));
    }
}

/// Checks that reads and writes after `control` both visit the registers in `order`.
#[track_caller]
fn assert_order(sheet: Sheet, control: u8, order: impl IntoIterator<Item = u8>) {
    let order: Vec<u8> = order.into_iter().collect();
    // Each register gets a value of its own. They all survive the read-only bits, and keep the chip asleep.
    let mark = |register: u8| if register == MODE1 { 0x10 } else { register * 2 + 0x20 };
    let rig = Rig::new(sheet.model);
    (MODE1..=sheet.allcalladr).for_each(|register| rig.write(&[register, mark(register)]));
    let stored = |&register: &u8| mark(register) | if register == MODE1 { control & 0xE0 } else { 0 };
    assert_eq!(rig.read(control, order.len()), order.iter().map(stored).collect::<Vec<_>>(), "{sheet:?}");

    for (count, &register) in order.iter().enumerate() {
        let rig = Rig::new(sheet.model);
        rig.write(&[&[control][..], &vec![0x10; count], &[0x16]].concat());
        let hit = (MODE1..=sheet.allcalladr).filter(|&index| rig.chip.register(index) & 0x1F == 0x16);
        assert_eq!(hit.collect::<Vec<_>>(), [register], "{sheet:?}, byte {count}");
    }
}

#[test]
fn without_auto_increment_the_pointer_stays() {
    for sheet in SHEETS {
        assert_order(sheet, 0x03, [0x03; 4]);
    }
}

#[test]
fn auto_increment_over_all_registers_rolls_over_to_mode1() {
    for sheet in SHEETS {
        assert_order(sheet, 0x80 | PWM0, (PWM0..=sheet.allcalladr).chain(MODE1..=PWM0));
    }
}

#[test]
fn auto_increment_over_brightness_rolls_over_to_pwm0() {
    for sheet in SHEETS {
        assert_order(sheet, 0xA3, (0x03..sheet.grppwm).chain(PWM0..sheet.grppwm).chain([PWM0]));
    }
}

#[test]
fn auto_increment_over_the_group_registers_alternates() {
    for sheet in SHEETS {
        assert_order(sheet, 0xC0 | sheet.grppwm, [sheet.grppwm, sheet.grppwm + 1].repeat(3));
    }
}

#[test]
fn the_worked_auto_increment_examples_run_round_the_map_into_their_loop() {
    for sheet in [PCA9632, PCA9633] {
        assert_order(sheet, 0xE8, (0x08..=0x0C).chain(0x00..=0x07).chain(0x02..=0x07).chain([0x02]));
    }
    assert_order(PCA9634, 0xEC, (0x0C..=0x11).chain(0x00..=0x0B).chain(0x02..=0x0B).chain([0x02]));
    assert_order(PCA9635, 0xF4, (0x14..=0x1B).chain(0x00..=0x13).chain(0x02..=0x13).chain([0x02]));
}

#[test]
#[should_panic(expected = "the PCA9633 has no register 0x0d")]
fn looking_at_a_missing_register_names_it() {
    Rig::new(PCA9633.model).chip.register(0x0D);
}

#[test]
#[should_panic(expected = "0xc4 is not a 7-bit address: try 0x62")]
fn an_address_in_eight_bit_form_is_refused_with_a_hint() {
    Rig::new(PCA9633.model).bus.add(PCA9633.model, 0xC4);
}
