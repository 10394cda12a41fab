//! A controller that behaves as real ones do.

use core::pin::pin;
use core::task::{Context, Poll, Waker};
use core::time::Duration;

use embassy_futures::select::{Either, select};
use embedded_hal::i2c::{Error as _, ErrorKind, NoAcknowledgeSource};
use embedded_hal_async::i2c::I2c;
use pca_led_sim::{Error, Fault, Quirk, block_on, clock};

use crate::rig::{ADDRESS, PCA9633, PWM0, Rig, ms, send, us, wait};

/// Drops `future` after `time`, unless it has ended.
fn within<F: Future>(time: Duration, future: F) -> Option<F::Output> {
    match block_on(select(future, clock::sleep(time))) {
        Either::First(output) => Some(output),
        Either::Second(()) => None,
    }
}

/// Polls `future` once, and next after `time`.
fn polled_late<F: Future>(time: Duration, future: F) -> F::Output {
    let mut future = pin!(future);
    assert!(future.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_pending());
    wait(time);
    block_on(future)
}

#[test]
fn a_dropped_write_holds_the_clock_until_the_controller_goes() {
    // A chip keeps what it has received for its next STOP, unless SCL stays low for 25 ms.
    for (held, light) in [(ms(24), 0.25), (ms(26), 0.0)] {
        let rig = Rig::running(PCA9633);
        let mut i2c = rig.bus.i2c_with(&[Quirk::UnsoundAfterDrop]);
        assert_eq!(within(us(80), i2c.write(ADDRESS, &[0x80 | PWM0, 64, 64])), None);
        assert_eq!(within(held, i2c.write(ADDRESS, &[PWM0, 1])), None);
        drop(i2c);
        wait(ms(100));
        rig.write(&[]);
        assert_eq!(rig.chip.lights(), [light, 0.0, 0.0, 0.0]);
    }
}

#[test]
fn a_dropped_read_makes_every_later_read_a_byte_late() {
    let rig = Rig::new(PCA9633.model);
    let mut i2c = rig.bus.i2c_with(&[Quirk::UnsoundAfterDrop]);
    assert_eq!(within(us(60), i2c.read(ADDRESS, &mut [0; 4])), None);
    for expected in [[0xFF, 0xE2, 0xE4], [0xE8, 0xE2, 0xE4]] {
        let mut bytes = [0; 3];
        block_on(i2c.write_read(ADDRESS, &[0x80 | PCA9633.subadr1], &mut bytes)).unwrap();
        assert_eq!(bytes, expected);
    }
}

#[test]
fn the_byte_behind_a_refused_one_leads_the_next_write() {
    for (refused, sent) in [(0, [PWM0, 9]), (1, [0x03, PWM0]), (2, [0x04, PWM0]), (3, [PWM0, 9])] {
        let rig = Rig::running(PCA9633);
        let mut i2c = rig.bus.i2c_with(&[Quirk::UnsoundAfterDataNack]);
        rig.bus.inject(refused, Fault::Nack);
        block_on(i2c.write(ADDRESS, &[PWM0, 0x03, 0x04])).unwrap_err();
        block_on(i2c.write(ADDRESS, &[PWM0, 9])).unwrap();
        assert_eq!(rig.bus.transfers().last().unwrap().data(), sent, "byte {refused}");
    }
}

#[test]
fn a_write_on_the_heels_of_a_nack_is_ok_and_lost() {
    for (pause, light) in [(us(2), 0.0), (us(3), 0.5)] {
        let rig = Rig::running(PCA9633);
        let mut i2c = rig.bus.i2c_with(&[Quirk::LateStop]);
        assert_eq!(block_on(i2c.write(0x15, &[PWM0, 128])), Err(Error::AddressNack));
        wait(pause);
        assert_eq!(block_on(i2c.write(ADDRESS, &[PWM0, 128])), Ok(()));
        assert_eq!(rig.chip.light(0), light);
    }
}

#[test]
fn a_stop_that_waits_25_ms_for_its_task_loses_a_write_that_is_ok() {
    let waits = &[Quirk::StopWaitsForPoll][..];
    for (quirks, late, light) in [(waits, ms(25), 0.5), (waits, ms(26), 0.0), (&[], ms(26), 0.5)] {
        let rig = Rig::running(PCA9633);
        assert_eq!(polled_late(late, rig.bus.i2c_with(quirks).write(ADDRESS, &[PWM0, 128])), Ok(()));
        assert_eq!(rig.chip.light(0), light, "{quirks:?}, {late:?}");
    }
}

#[test]
fn a_wire_that_holds_the_clock_for_25_ms_loses_its_write() {
    for (holds, pause, light) in [(true, ms(24), 0.5), (true, ms(25), 0.0), (false, ms(25), 0.5)] {
        let rig = Rig::running(PCA9633);
        let wire = rig.bus.wire();
        send(&wire, ADDRESS, &[PWM0, 128]);
        if holds {
            wire.hold_clock();
        }
        wait(pause);
        wire.stop();
        assert_eq!(rig.chip.light(0), light, "{holds}, {pause:?}");
    }
}

#[test]
fn a_wire_that_lets_go_leaves_its_write_to_the_next_stop() {
    let rig = Rig::running(PCA9633);
    let wire = rig.bus.wire();
    send(&wire, ADDRESS, &[PWM0, 128]);
    wire.hold_clock();
    wire.release();
    wait(ms(50));
    assert_eq!((wire.write(1), rig.chip.light(0)), (false, 0.0));
    wire.stop();
    assert_eq!(rig.chip.light(0), 0.5);
}

#[test]
fn a_wire_sees_each_stretch_before_its_byte_and_a_stuck_sda() {
    let rig = Rig::running(PCA9633);
    let wire = rig.bus.wire();
    send(&wire, ADDRESS, &[]);
    for _ in 0..2 {
        rig.bus.inject(0, Fault::Stretch(ms(2)));
    }
    for byte in [PWM0, 128] {
        for stretched in [true, true, false] {
            assert_eq!(wire.is_stretched(), stretched);
            wait(ms(1));
        }
        assert!(wire.write(byte));
    }
    wire.stop();
    assert_eq!((rig.chip.light(0), wire.is_stuck()), (0.5, false));
    rig.chip.stick_sda();
    assert!(wire.is_stuck());
}

#[test]
fn nacks_can_be_vague() {
    let unknown = ErrorKind::NoAcknowledge(NoAcknowledgeSource::Unknown);
    for (quirk, kind) in [(Quirk::NackIsUnknown, unknown), (Quirk::NackIsOther, ErrorKind::Other)] {
        let mut i2c = Rig::new(PCA9633.model).bus.i2c_with(&[quirk]);
        for address in [0x15, ADDRESS] {
            assert_eq!(block_on(i2c.write(address, &[0x0F])).unwrap_err().kind(), kind);
        }
    }
}

#[test]
fn a_held_line_ends_in_a_time_out_of_the_kind_other() {
    let rig = Rig::new(PCA9633.model);
    let mut i2c = rig.bus.i2c_with(&[Quirk::Timeout(ms(100))]);
    rig.bus.inject(1, Fault::Stretch(Duration::MAX));
    let error = block_on(i2c.write(ADDRESS, &[PWM0, 1])).unwrap_err();
    assert_eq!((error, error.kind(), clock::now()), (Error::Timeout, ErrorKind::Other, ms(100)));
}

#[test]
fn an_stm32_spins_for_a_second_on_a_stuck_sda() {
    let rig = Rig::new(PCA9633.model);
    let mut i2c = rig.bus.i2c_with(Quirk::STM32);
    rig.chip.stick_sda();
    let polled = pin!(i2c.write(ADDRESS, &[PWM0, 1])).poll(&mut Context::from_waker(Waker::noop()));
    assert_eq!((polled, clock::now()), (Poll::Ready(Err(Error::Timeout)), ms(1000)));
}
