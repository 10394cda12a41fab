//! Each kind of misuse, beside the nearest use that is right. The pins' timing is tested with the pins.

use embedded_hal::i2c::I2c;
use pca_led_sim::{Bus, Error, Load, MisuseKind, Model, clock};

use crate::rig::{
    ADDRESS, MODE1, MODE2, PCA9632, PCA9633, PCA9634, PCA9635, PWM0, Rig, SHEETS, add_running, answers,
    misuse, send, us, wait,
};

#[test]
fn reserved_control_bytes_are_reported_and_no_others() {
    for sheet in SHEETS {
        for control in 0..=255 {
            let rig = Rig::new(sheet.model);
            let _ = rig.try_write(&[control]);
            let allowed = matches!(control >> 5, 0 | 4..) && control & 0x1F <= sheet.allcalladr;
            let expected = Vec::from_iter((!allowed).then_some(MisuseKind::ReservedControl(control)));
            assert_eq!(misuse(&rig.bus), expected, "{sheet:?}");
        }
    }
}

#[test]
fn a_pca9551_reports_unused_control_bits_and_refuses_register_7() {
    let rig = Rig::new(Model::Pca9551);
    let results = [0x16, 0x81, 0x09, 0x07].map(|control| rig.try_write(&[control]));
    assert_eq!(results, [Ok(()), Ok(()), Ok(()), Err(Error::DataNack)]);
    assert_eq!(misuse(&rig.bus), [0x81, 0x09, 0x07].map(MisuseKind::ReservedControl));
}

#[test]
fn outne_11_is_reserved_on_chips_with_an_oe_pin() {
    for (sheet, reports) in [(PCA9632, 0), (PCA9633, 1), (PCA9634, 1), (PCA9635, 1)] {
        let rig = Rig::new(sheet.model);
        rig.write(&[MODE2, 0x04, 0x05, 0x06, 0x07]);
        assert_eq!(misuse(&rig.bus), [MisuseKind::ReservedValue { register: MODE2, value: 0x07 }][..reports]);
    }
}

#[test]
fn the_reset_address_is_reserved_as_a_call_address() {
    for register in PCA9634.subadr1..=PCA9634.allcalladr {
        let rig = Rig::new(Model::Pca9634);
        rig.write(&[register, 0x04, 0x06, 0x08]);
        assert_eq!(misuse(&rig.bus), [MisuseKind::ReservedValue { register, value: 0x06 }]);
    }
}

#[test]
fn pwm_and_group_registers_are_out_of_bounds_for_500_us_after_waking() {
    for sheet in SHEETS {
        let rig = Rig::new(sheet.model);
        let wire = rig.bus.wire();
        let touch_all =
            || (MODE2..=sheet.allcalladr).for_each(|register| send(&wire, ADDRESS, &[register, 0]));
        send(&wire, ADDRESS, &[MODE1, 0x00]);
        wait(us(499));
        touch_all();
        wait(us(1));
        send(&wire, ADDRESS, &[MODE1, 0x00]);
        touch_all();
        let expected = (PWM0..sheet.ledout).map(|register| MisuseKind::AccessWhileWaking { register });
        assert_eq!(misuse(&rig.bus), expected.collect::<Vec<_>>());
    }
}

#[test]
fn a_read_while_waking_counts_too() {
    let rig = Rig::new(Model::Pca9633);
    rig.write(&[MODE1, 0x00]);
    rig.read(PWM0, 1);
    assert_eq!(misuse(&rig.bus), [MisuseKind::AccessWhileWaking { register: PWM0 }]);
}

#[test]
fn sleep_needs_the_outputs_off_and_a_stop_first() {
    for (stop, reports) in [(true, 0), (false, 1)] {
        let rig = Rig::running(PCA9635);
        let wire = rig.bus.wire();
        rig.write(&[PWM0 + 15, 1]);
        send(&wire, ADDRESS, &[PWM0 + 15, 0]);
        if stop {
            wire.stop();
        }
        send(&wire, ADDRESS, &[MODE1, 0x10]);
        assert_eq!(misuse(&rig.bus), [MisuseKind::SleepWhileLit][..reports]);
    }
}

#[test]
fn zener_leds_need_open_drain_before_waking() {
    let table: [(_, &[u8], _); 4] = [
        (PCA9633, &[MODE2], 1),
        (PCA9633, &[MODE2, 0x01], 0),
        (PCA9632, &[MODE2], 0),
        (PCA9632, &[MODE2, 0x05, 0x01], 1),
    ];
    for (sheet, set_up, reports) in table {
        let rig = Rig::new(sheet.model);
        rig.chip.set_load(Load::Zener);
        rig.write(set_up);
        rig.write(&[MODE1, 0x00]);
        assert_eq!(misuse(&rig.bus), [MisuseKind::TotemPoleOnZener][..reports]);
    }
}

#[test]
fn a_broadcast_to_different_sizes_must_stay_within_the_smallest_pwm_block() {
    let table = [
        (PCA9633, PCA9635, Some(0x06)),
        (PCA9635, PCA9634, Some(0x0A)),
        (PCA9632, PCA9633, None),
        (PCA9635, PCA9635, None),
    ];
    for (first, second, register) in table {
        let bus = Bus::new(400_000);
        add_running(&bus, first, 0x10);
        add_running(&bus, second, 0x11);
        bus.i2c().write(0x70, &[0x80, 0x01, 0x05, 1, 2, 3, 4]).unwrap();
        bus.i2c().write(0x10, &[first.grppwm, 1]).unwrap();
        assert_eq!(misuse(&bus), []);
        bus.i2c().write(0x70, &[0xA2, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]).unwrap();
        assert_eq!(
            misuse(&bus),
            Vec::from_iter(register.map(|register| MisuseKind::MixedBroadcast { register }))
        );
    }
}

#[test]
fn an_auto_increment_read_of_a_pca9551_must_not_start_at_input() {
    let rig = Rig::new(Model::Pca9551);
    rig.read(0x00, 2);
    rig.read(0x11, 7);
    assert_eq!(misuse(&rig.bus), []);
    rig.read(0x10, 2);
    assert_eq!(misuse(&rig.bus), [MisuseKind::AutoIncrementFromInput]);
}

#[test]
fn a_chip_reports_a_bus_that_is_too_fast_once_whoever_is_addressed() {
    let table = [(Model::Pca9551, 400_000), (Model::Pca9632, 1_000_000), (Model::Pca9635, 1_000_000)];
    for (model, limit) in table {
        for (hz, reports) in [(limit, 0), (limit + 1, 1)] {
            let bus = Bus::new(hz);
            bus.add(model, ADDRESS);
            assert!(!answers(&bus, 0x10) && !answers(&bus, 0x11));
            assert_eq!(misuse(&bus), [MisuseKind::BusTooFast { hz, limit }][..reports]);
        }
    }
}

#[test]
fn a_report_says_when_where_and_what() {
    let rig = Rig::new(Model::Pca9634);
    wait(us(1500));
    send(&rig.bus.wire(), 0x70, &[0x20]);
    let report = rig.bus.misuse()[0];
    assert_eq!((report.time(), report.address()), (clock::now(), Some(ADDRESS)));
    assert_eq!(report.to_string(), "at 1.5ms, chip 0x62: reserved control byte 0x20");
}

#[test]
fn only_the_first_thousand_reports_are_kept() {
    let rig = Rig::new(Model::Pca9634);
    rig.write(&[0x20]);
    (0..2000).for_each(|_| rig.write(&[0x40]));
    let reports = misuse(&rig.bus);
    assert_eq!((reports.len(), reports[0]), (1000, MisuseKind::ReservedControl(0x20)));
}
