//! Injected faults, lost power and loose connectors, as a hardware controller meets them.

use core::time::Duration;

use embassy_futures::join::join;
use embassy_futures::select::select;
use embedded_hal::i2c::{Error as _, ErrorKind, I2c, NoAcknowledgeSource};
use embedded_hal_async::i2c::I2c as AsyncI2c;
use pca_led_sim::{Error, Fault, Load, Model, block_on, clock};

use crate::rig::{ADDRESS, MODE1, PCA9633, PCA9635, PWM0, Rig, SHEETS, answers, ms, send, us, wait};

const FRAME: [u8; 4] = [0x80 | PWM0, 128, 128, 128];

/// The light when this many bytes of [`FRAME`], after its address, have arrived.
fn partly(bytes: usize) -> Vec<f64> {
    (0..4).map(|channel| if channel + 2 <= bytes { 0.5 } else { 0.0 }).collect()
}

async fn write_frame(rig: &Rig) -> Result<(), Error> {
    AsyncI2c::write(&mut rig.bus.i2c(), ADDRESS, &FRAME).await
}

/// Starts to write [`FRAME`], and drops the transfer if it takes longer than `limit`.
fn write_frame_within(rig: &Rig, limit: Duration) -> bool {
    block_on(select(write_frame(rig), clock::sleep(limit))).is_first()
}

#[test]
fn after_a_nack_or_lost_arbitration_the_bytes_before_it_show() {
    for byte in 0..=FRAME.len() {
        let nack = if byte == 0 { Error::AddressNack } else { Error::DataNack };
        for (fault, error) in [(Fault::Nack, nack), (Fault::ArbitrationLoss, Error::ArbitrationLoss)] {
            let rig = Rig::running(PCA9633);
            rig.bus.inject(byte, fault);
            assert_eq!(rig.try_write(&FRAME), Err(error));
            assert_eq!(rig.chip.lights(), partly(byte.saturating_sub(1)), "{fault:?} at byte {byte}");
            rig.write(&FRAME);
            assert_eq!(rig.chip.lights(), partly(4));
        }
    }
}

#[test]
fn after_a_bus_error_the_bytes_before_it_wait_for_anyones_stop() {
    let rig = Rig::running(PCA9633);
    rig.bus.inject(3, Fault::BusError);
    assert_eq!(rig.try_write(&FRAME), Err(Error::Bus));
    assert_eq!(rig.chip.lights(), partly(0));
    assert!(!answers(&rig.bus, 0x10));
    assert_eq!(rig.chip.lights(), partly(2));
}

#[test]
fn a_dropped_transfer_sends_no_stop() {
    let rig = Rig::running(PCA9633);
    // The fourth byte ends at 92.5 µs.
    assert!(!write_frame_within(&rig, us(100)));
    wait(ms(100));
    assert_eq!(rig.chip.lights(), partly(0));
    assert!(answers(&rig.bus, ADDRESS));
    assert_eq!(rig.chip.lights(), partly(3));
}

#[test]
fn faults_count_the_bytes_of_reads_and_of_earlier_transfers() {
    let rig = Rig::running(PCA9633);
    rig.bus.inject(5 + 4, Fault::BusError);
    rig.write(&FRAME);
    let mut bytes = [0; 3];
    assert_eq!(I2c::write_read(&mut rig.bus.i2c(), ADDRESS, &FRAME[..1], &mut bytes), Err(Error::Bus));
    assert_eq!(bytes, [128, 0xFF, 0]);
}

#[test]
fn faults_due_at_one_byte_strike_in_turn_until_withdrawn() {
    let rig = Rig::running(PCA9633);
    for fault in [Fault::Nack, Fault::ArbitrationLoss, Fault::BusError] {
        rig.bus.inject(0, fault);
    }
    assert_eq!(rig.try_write(&FRAME), Err(Error::AddressNack));
    assert_eq!(rig.try_write(&FRAME), Err(Error::ArbitrationLoss));
    rig.bus.clear_faults();
    assert_eq!(rig.try_write(&FRAME), Ok(()));
}

#[test]
fn a_stretch_under_25_ms_only_delays_the_frame() {
    let rig = Rig::running(PCA9633);
    let start = clock::now();
    rig.bus.inject(3, Fault::Stretch(us(24_999)));
    assert_eq!(block_on(write_frame(&rig)), Ok(()));
    assert_eq!(rig.chip.history(2), [(start + us(24_999) + us(235) / 2, 0.5)]);
}

#[test]
fn a_stretch_of_25_ms_costs_a_pca963x_the_whole_frame() {
    for sheet in SHEETS {
        let rig = Rig::running(sheet);
        rig.bus.inject(3, Fault::Stretch(ms(25)));
        assert_eq!(rig.try_write(&FRAME), Err(Error::DataNack));
        assert_eq!(rig.chip.history(0), []);
        assert_eq!(rig.read(PWM0, 1), [0]);
        assert!(!rig.chip.is_asleep());
    }
}

#[test]
fn a_pca9551_has_no_time_out() {
    let rig = Rig::new(Model::Pca9551);
    rig.bus.inject(2, Fault::Stretch(ms(1000)));
    rig.write(&[0x05, 0x54]);
    assert_eq!(rig.chip.light(0), 1.0);
}

#[test]
fn an_endless_stretch_hangs_the_bus_until_it_is_cleared() {
    let rig = Rig::running(PCA9633);
    rig.bus.inject(1, Fault::Stretch(Duration::MAX));
    assert!(!write_frame_within(&rig, ms(1000)));
    assert_eq!(rig.try_write(&FRAME), Err(Error::Stuck));
    rig.bus.clear_faults();
    assert_eq!(rig.try_write(&FRAME), Ok(()));
}

#[test]
fn a_stuck_chip_hangs_transfers_to_others_until_it_loses_power() {
    let rig = Rig::running(PCA9633);
    let culprit = rig.bus.add(Model::Pca9634, 0x10);
    culprit.stick_sda();
    assert_eq!(rig.try_write(&FRAME), Err(Error::Stuck));
    let freed = clock::now() + ms(1000);
    let cut_power = async {
        clock::sleep_until(freed).await;
        culprit.power_off();
    };
    assert_eq!(block_on(join(write_frame(&rig), cut_power)).0, Ok(()));
    assert_eq!(rig.chip.history(0), [(freed + us(235) / 2, 0.5)]);
}

#[test]
fn sda_stuck_for_25_ms_drops_what_waited_for_a_stop_even_if_it_sticks_again() {
    for (stuck, light) in [(ms(24), 0.5), (ms(25), 0.0)] {
        let rig = Rig::running(PCA9633);
        let culprit = rig.bus.add(Model::Pca9551, 0x60);
        send(&rig.bus.wire(), ADDRESS, &FRAME);
        for spell in [stuck, ms(2)] {
            culprit.power_on();
            culprit.stick_sda();
            wait(spell);
            culprit.power_off();
        }
        rig.bus.wire().stop();
        assert_eq!(rig.chip.light(0), light);
    }
}

#[test]
fn an_unplugged_chip_keeps_its_light_and_answers_nothing() {
    let rig = Rig::running(PCA9633);
    rig.write(&FRAME);
    rig.chip.unplug();
    assert_eq!(rig.try_write(&[PWM0, 0]), Err(Error::AddressNack));
    assert_eq!(rig.chip.lights(), partly(4));
    rig.chip.plug();
    assert_eq!(rig.read(PWM0, 1), [128]);
}

#[test]
fn a_chip_plugged_back_within_a_transfer_waits_for_a_start() {
    let rig = Rig::running(PCA9633);
    send(&rig.bus.wire(), ADDRESS, &[PWM0]);
    rig.chip.unplug();
    rig.chip.plug();
    assert!(!rig.bus.wire().write(128));
    assert!(answers(&rig.bus, ADDRESS));
}

#[test]
fn without_power_every_load_is_dark_and_the_chip_forgets_everything() {
    let rig = Rig::running(PCA9633);
    rig.write(&FRAME);
    rig.chip.power_on();
    assert_eq!(rig.chip.lights(), partly(4));
    rig.chip.set_load(Load::NType);
    rig.chip.power_off();
    assert_eq!(rig.chip.lights(), [0.0; 4]);
    assert!(!answers(&rig.bus, ADDRESS));
    rig.chip.power_on();
    assert_eq!(rig.read(0x80 | MODE1, 3), [0x91, 0x05, 0x00]);
}

#[test]
fn after_power_on_only_a_pca9635_ignores_repeated_starts() {
    for sheet in SHEETS {
        let rig = Rig::running(sheet);
        let wire = rig.bus.wire();
        rig.chip.power_off();
        wire.start();
        wire.write(0x10 << 1);
        rig.chip.power_on();
        wire.start();
        assert_eq!(wire.write(ADDRESS << 1), sheet.model != Model::Pca9635);
    }
}

#[test]
fn one_plain_start_to_anyone_readies_a_pca9635_for_repeated_ones() {
    let wire = Rig::new(PCA9635.model).bus.wire();
    wire.start();
    assert!(!wire.write(0x10 << 1));
    wire.start();
    assert!(wire.write(ADDRESS << 1));
}

#[test]
fn errors_have_the_kinds_that_drivers_match_on() {
    let table = [
        (Error::AddressNack, ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address)),
        (Error::DataNack, ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data)),
        (Error::ArbitrationLoss, ErrorKind::ArbitrationLoss),
        (Error::Bus, ErrorKind::Bus),
        (Error::Stuck, ErrorKind::Bus),
    ];
    for (error, kind) in table {
        assert_eq!(error.kind(), kind);
    }
}
