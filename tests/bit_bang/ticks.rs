//! The bus's timing on delays that count ticks, and so may end up to a tick early.

use core::time::Duration;

use embassy_time::TICK_HZ;
use embedded_hal::delay::DelayNs;
use embedded_hal_async::i2c::I2c;
use pca_led::bit_bang::{BitBang, Speed, free_bus};
use pca_led::pca963x::{Model, Wiring};
use pca_led::{Frame, Pca963x};
use pca_led_sim::{self as sim, Bus, block_on, clock};

use crate::common::wait;
use crate::rig::{ADDRESS, FROM_PWM0, SPEEDS, duties};

/// Counts ticks of this many nanoseconds as embassy-time does. Each call returns late by some part of a tick, as
/// after an interrupt, so the next starts anywhere in one.
#[derive(Clone)]
struct Ticks {
    nanos: u64,
    calls: u64,
}

impl DelayNs for Ticks {
    fn delay_ns(&mut self, ns: u32) {
        self.calls += 1;
        let end = clock::now().as_nanos() as u64 / self.nanos + u64::from(ns).div_ceil(self.nanos);
        let late = self.nanos * (self.calls.pow(2) % 101) / 101;
        clock::advance_to(Duration::from_nanos(end * self.nanos + late));
    }
}

/// Frees the bus, starts a chip whose registers are mostly zero, and reads it back if the ticks are quick enough.
fn assert_works(delay: impl DelayNs + Clone, tick: Duration, (speed, hz): (Speed, u32)) {
    let bus = Bus::new(hz);
    let simulated = bus.add(sim::Model::Pca9635, ADDRESS);
    simulated.stick_sda();
    let (mut scl, mut sda) = bus.pins();
    free_bus(&mut scl, &mut sda, delay.clone()).unwrap();

    let mut i2c = BitBang::new(scl, sda, delay, speed);
    let mut chips = [Pca963x::new(Model::Pca9635, ADDRESS, Wiring::Direct).unwrap()];
    for duty in [0x80, 0x01, 0x49] {
        wait(tick * 9 / 10);
        chips[0].set_duty(2, duty).unwrap();
        block_on(Frame::new(&mut chips).flush_one_stop(&mut i2c, &mut sim::Delay)).unwrap();
        assert_eq!(duties(&simulated), [0, 0, duty, 0]);
    }
    if tick <= Duration::from_micros(500) {
        let mut read = [0xFF; 4];
        block_on(i2c.write_read(ADDRESS, &[FROM_PWM0], &mut read)).unwrap();
        assert_eq!(read, [0, 0, 0x49, 0]);
    }
    assert_eq!(bus.misuse(), [], "{speed:?} with ticks of {tick:?}");
}

#[test]
fn the_timing_holds_on_ticks_of_any_length() {
    for nanos in [8, 125, 320, 1000, 4700, 30_518, 500_000, 1_000_000] {
        for speed in SPEEDS {
            assert_works(Ticks { nanos, calls: 0 }, Duration::from_nanos(nanos), speed);
        }
    }
}

#[test]
fn the_timing_holds_on_embassys_delay() {
    let tick = Duration::from_nanos(1_000_000_000 / TICK_HZ);
    clock::set_reading_time(tick / 23);
    for speed in SPEEDS {
        assert_works(embassy_time::Delay, tick, speed);
    }
}
