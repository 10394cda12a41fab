//! The data sheets' dynamic characteristics, and clock stretching.

use core::time::Duration;

use embedded_hal_async::i2c::{Error as _, ErrorKind, I2c};
use pca_led_sim::{Fault, block_on};

use crate::common::{ms, wait};
use crate::rig::{ADDRESS, Error, FROM_PWM0, Rig, SPEEDS, duties, frame, lines_are_high, registers, timed};

#[test]
fn every_kind_of_traffic_keeps_the_timing_of_its_speed() {
    for (speed, hz) in SPEEDS {
        let mut rig = Rig::at(speed, hz);
        block_on(rig.i2c.write_read(ADDRESS, &[0x98], &mut [0; 4])).unwrap();
        block_on(rig.i2c.write(0x16, &[])).unwrap_err();
        rig.chip.stick_sda();
        block_on(frame(&mut rig.i2c, &[ADDRESS; 2], &[FROM_PWM0, 0x55])).unwrap();
        assert_eq!(rig.bus.misuse(), [], "{speed:?}");
    }
}

#[test]
fn sixteen_channels_take_their_162_clocks_and_under_three_more() {
    for (speed, hz) in SPEEDS {
        let mut rig = Rig::at(speed, hz);
        let ((), took) = timed(|| block_on(rig.i2c.write(ADDRESS, &[FROM_PWM0; 17])).unwrap());
        let clocks = took.as_secs_f64() * f64::from(hz);
        assert!((162.0..165.0).contains(&clocks), "{clocks} clocks at {speed:?}");
    }
}

#[test]
fn a_stretch_up_to_the_limit_is_waited_out_at_any_byte() {
    for byte in 0..7 {
        let mut rig = Rig::new();
        let mut read = [0; 4];
        rig.bus.inject(byte, Fault::Stretch(ms(10)));
        let (result, took) = timed(|| block_on(rig.i2c.write_read(ADDRESS, &[0x98], &mut read)));
        assert_eq!((result, read), (Ok(()), [0xE2, 0xE4, 0xE8, 0xE0]));
        assert!((ms(10)..ms(11)).contains(&took), "{took:?}");
        assert_eq!(rig.bus.misuse(), []);
    }
}

#[test]
fn a_stretch_past_the_limit_fails_and_the_recovery_writes_nothing_else() {
    for byte in 0..4 {
        let mut rig = Rig::new();
        let mut wanted = registers(&rig.chip);
        wanted[1..3].copy_from_slice(&[10, 20]);
        rig.i2c.set_stretch_limit_us(2000);
        rig.bus.inject(byte, Fault::Stretch(ms(3)));
        let (result, took) = timed(|| block_on(rig.i2c.write(ADDRESS, &[FROM_PWM0, 10, 20])));
        assert_eq!(result, Err(Error::SclStuck));
        assert!((ms(2)..Duration::from_micros(2200)).contains(&took), "{took:?}");

        // The chip goes on to acknowledge, so SDA is low and it still listens as the recovery begins.
        block_on(rig.i2c.write(ADDRESS, &[FROM_PWM0, 10, 20])).unwrap();
        assert_eq!(registers(&rig.chip), wanted);
        assert_eq!(rig.bus.misuse(), []);
    }
}

#[test]
fn every_try_on_a_held_clock_takes_the_whole_limit_and_has_the_kind_bus() {
    let mut rig = Rig::new();
    rig.bus.inject(1, Fault::Stretch(Duration::MAX));
    for in_frame in [false, false, true, true] {
        let (result, took) = timed(|| {
            if in_frame {
                block_on(frame(&mut rig.i2c, &[ADDRESS], &[FROM_PWM0, 9]))
            } else {
                block_on(rig.i2c.write(ADDRESS, &[FROM_PWM0, 9]))
            }
        });
        assert_eq!(result.unwrap_err().kind(), ErrorKind::Bus);
        assert!((ms(10)..ms(11)).contains(&took), "{took:?}");
    }
}

#[test]
fn the_extreme_limits_work() {
    for (limit, least) in [(0, Duration::ZERO), (u32::MAX, Duration::from_micros(u32::MAX.into()))] {
        let mut rig = Rig::new();
        rig.i2c.set_stretch_limit_us(limit);
        rig.bus.inject(1, Fault::Stretch(Duration::MAX));
        let (result, took) = timed(|| block_on(rig.i2c.write(ADDRESS, &[FROM_PWM0, 9])));
        assert_eq!(result, Err(Error::SclStuck));
        assert!((least..least + ms(1)).contains(&took), "{took:?}");
        assert_eq!(block_on(rig.i2c.write(ADDRESS, &[])), Err(Error::SclStuck));

        rig.bus.clear_faults();
        block_on(rig.i2c.write(ADDRESS, &[FROM_PWM0, 9])).unwrap();
        assert_eq!(duties(&rig.chip), [9]);
    }
}

#[test]
fn a_frame_never_waits_out_a_stretch_that_times_the_chips_out() {
    let mut rig = Rig::new();
    rig.i2c.set_stretch_limit_us(100_000);
    rig.bus.add(pca_led_sim::Model::Pca9551, 0x60);
    rig.bus.inject(4, Fault::Stretch(ms(25)));
    assert_eq!(block_on(frame(&mut rig.i2c, &[ADDRESS, 0x60], &[0x02, 9])), Err(Error::SclStuck));
    wait(ms(5));
    assert_eq!(block_on(frame(&mut rig.i2c, &[], &[])), Ok(()));
    assert!(lines_are_high(&rig.bus));
    assert_eq!(duties(&rig.chip), [0]);
}
