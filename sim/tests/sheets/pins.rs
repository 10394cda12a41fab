//! The bus at the level of SCL and SDA.

use core::time::Duration;

use embedded_hal::digital::{InputPin, OutputPin};
use pca_led_sim::{Bus, Fault, MisuseKind, Model, clock};

use crate::bit_bang::{BitBang, FAST, FAST_PLUS, Pace, STANDARD};
use crate::rig::{ADDRESS, PCA9633, PCA9635, PWM0, Rig, add_running, answers, misuse, ms, us, wait};

/// Two transfers with every kind of edge. Gives what was read back.
fn write_and_read_back(bus: &Bus, pace: Pace) -> Vec<u8> {
    let mut pins = BitBang { pace, ..BitBang::new(bus) };
    assert!(pins.send(ADDRESS, &[0x80 | PWM0, 0xA5, 0x3C]));
    pins.stop();
    assert!(pins.send(ADDRESS, &[0x80 | PWM0]));
    let bytes = pins.receive(ADDRESS, 2);
    pins.stop();
    bytes
}

#[test]
fn a_controller_at_the_limits_of_its_speed_class_writes_and_reads() {
    for (hz, pace) in [(100_000, STANDARD), (400_000, FAST), (1_000_000, FAST_PLUS)] {
        let bus = Bus::new(hz);
        let chip = add_running(&bus, PCA9633, ADDRESS);
        assert_eq!(write_and_read_back(&bus, pace), [0xA5, 0x3C]);
        assert_eq!(chip.light(0), 165.0 / 256.0);
        assert_eq!(bus.misuse(), []);
    }
}

#[test]
fn one_nanosecond_too_few_is_reported_by_name() {
    let table = [
        ("1/fSCL", 2500, Pace { high: 1199, ..FAST }),
        ("tLOW", 1300, Pace { low: 1299, high: 1201, start_hold: 601, ..FAST }),
        ("tHIGH", 600, Pace { low: 1901, high: 599, ..FAST }),
        ("tSU;DAT", 100, Pace { data_setup: 99, ..FAST }),
        ("tSU;STA", 600, Pace { start_setup: 599, start_hold: 601, ..FAST }),
        ("tHD;STA", 600, Pace { start_hold: 599, start_setup: 601, ..FAST }),
        ("tSU;STO", 600, Pace { stop_setup: 599, ..FAST }),
        ("tBUF", 1300, Pace { bus_free: 1299, ..FAST }),
    ];
    for (parameter, minimum, pace) in table {
        let rig = Rig::new(Model::Pca9633);
        assert_eq!(write_and_read_back(&rig.bus, pace), [0xA5, 0x3C]);
        let [actual, minimum] = [minimum - 1, minimum].map(Duration::from_nanos);
        let mut reports = misuse(&rig.bus);
        assert!(reports.len() <= 2, "more than one report for each STOP: {reports:?}");
        reports.dedup();
        assert_eq!(reports, [MisuseKind::Timing { parameter, actual, minimum }]);
    }
}

#[test]
fn a_missing_chip_costs_the_rest_of_a_one_stop_frame_nothing() {
    let bus = Bus::new(400_000);
    let chips = [0x10, 0x12].map(|address| add_running(&bus, PCA9635, address));
    let mut pins = BitBang::new(&bus);
    assert_eq!([0x10, 0x11, 0x12].map(|address| pins.send(address, &[PWM0, 128])), [true, false, true]);
    pins.raise(false);
    wait(us(1));
    pins.sda.set_high().unwrap();
    for chip in chips {
        assert_eq!(chip.history(0), [(clock::now(), 0.5)]);
    }
}

#[test]
fn a_byte_cut_short_by_a_stop_is_not_written() {
    let rig = Rig::running(PCA9633);
    let mut pins = BitBang::new(&rig.bus);
    assert!(pins.send(ADDRESS, &[0x80 | PWM0, 128]));
    assert!((0..6).all(|_| pins.bit(true)));
    pins.stop();
    assert_eq!(rig.chip.lights(), [0.5, 0.0, 0.0, 0.0]);
}

#[test]
fn scl_low_for_25_ms_fails_the_frame() {
    for (pause, survives) in [(us(24_990), true), (ms(25), false)] {
        let rig = Rig::running(PCA9633);
        let mut pins = BitBang::new(&rig.bus);
        assert!(pins.send(ADDRESS, &[0x80 | PWM0, 128]));
        wait(pause);
        assert_eq!(pins.write(128), survives);
        pins.stop();
        assert_eq!(rig.chip.lights()[..2], [if survives { 0.5 } else { 0.0 }; 2]);
        assert!(pins.send(ADDRESS, &[]));
    }
}

#[test]
fn sda_low_for_25_ms_fails_the_frame_even_with_scl_high() {
    for (pause, survives) in [(us(24_990), true), (ms(25), false)] {
        let rig = Rig::running(PCA9633);
        let mut pins = BitBang::new(&rig.bus);
        assert!(pins.send(ADDRESS, &[PWM0, 128]));
        pins.raise(false);
        wait(pause);
        pins.sda.set_high().unwrap();
        assert_eq!(rig.chip.light(0), if survives { 0.5 } else { 0.0 });
    }
}

#[test]
fn a_chip_left_sending_a_zero_lets_go_at_the_time_out() {
    let rig = Rig::running(PCA9633);
    let mut pins = BitBang::new(&rig.bus);
    assert!(pins.send(ADDRESS, &[PWM0]));
    pins.receive(ADDRESS, 0);
    wait(ms(24));
    assert!(pins.sda.is_low().unwrap());
    wait(ms(1));
    assert!(pins.sda.is_high().unwrap());
}

#[test]
fn a_stuck_chip_lets_go_on_the_ninth_clock_and_a_pca9635_on_the_18th() {
    for (model, clocks) in
        [(Model::Pca9632, 9), (Model::Pca9634, 9), (Model::Pca9551, 9), (Model::Pca9635, 18)]
    {
        let rig = Rig::new(model);
        rig.chip.stick_sda();
        wait(ms(100));
        let mut pins = BitBang::new(&rig.bus);
        pins.scl.set_low().unwrap();
        assert_eq!((1..=20).find(|_| pins.bit(true)), Some(clocks), "{model}");
        pins.stop();
        assert!(answers(&rig.bus, ADDRESS));
        assert_eq!(rig.bus.misuse(), []);
    }
}

#[test]
fn a_freed_chip_answers_only_after_a_stop() {
    let rig = Rig::new(Model::Pca9635);
    rig.chip.stick_sda();
    let mut pins = BitBang::new(&rig.bus);
    pins.scl.set_low().unwrap();
    for _ in 0..18 {
        pins.bit(true);
    }
    assert!(!pins.send(ADDRESS, &[]));
    pins.stop();
    assert!(pins.send(ADDRESS, &[]));
}

#[test]
fn an_injected_stretch_holds_scl_low_and_the_byte_then_goes_through() {
    let rig = Rig::running(PCA9633);
    let mut pins = BitBang::new(&rig.bus);
    rig.bus.inject(2, Fault::Stretch(ms(3)));
    assert!(pins.send(ADDRESS, &[PWM0]));
    pins.shift(128);
    let held = clock::now();
    pins.raise(true);
    assert!((held + ms(3)..held + us(3001)).contains(&clock::now()));
    assert!(pins.sda.is_low().unwrap(), "the acknowledgement");
    assert_eq!(rig.chip.register(PWM0), 128);
}

#[test]
fn a_lost_byte_is_not_acknowledged() {
    for fault in [Fault::Nack, Fault::BusError] {
        let rig = Rig::running(PCA9633);
        let mut pins = BitBang::new(&rig.bus);
        rig.bus.inject(3, fault);
        assert!(pins.send(ADDRESS, &[0x80 | PWM0, 128]));
        assert!(!pins.write(128));
        pins.stop();
        assert_eq!(rig.chip.lights(), [0.5, 0.0, 0.0, 0.0]);
    }
}

#[test]
fn a_rival_pulls_sda_low_under_a_one_and_ends_with_its_own_stop() {
    let rig = Rig::running(PCA9633);
    let mut pins = BitBang::new(&rig.bus);
    rig.bus.inject(3, Fault::ArbitrationLoss);
    assert!(pins.send(ADDRESS, &[0x80 | PWM0, 128]));
    pins.bit(false);
    pins.raise(true);
    assert!(pins.sda.is_low().unwrap());
    wait(us(30));
    assert!(pins.sda.is_high().unwrap());
    assert_eq!(rig.chip.lights(), [0.5, 0.0, 0.0, 0.0]);
    assert!(pins.send(ADDRESS, &[]));
}
