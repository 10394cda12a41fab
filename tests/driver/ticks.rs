//! The wait after waking, on `embassy_time::Delay` at whichever tick rate the tests are built with.

use core::time::Duration;

use embassy_time::{Delay, TICK_HZ};
use pca_led::pca963x::{Model, Wiring};
use pca_led::{BlockingDelay, Driver, Frame, Pca963x};
use pca_led_sim::{self as sim, Bus, block_on, clock};

use crate::common::wait;
use crate::rig::ADDRESS;

const TICK: Duration = Duration::from_nanos(1_000_000_000 / TICK_HZ);

/// Wakes a chip with `flush` at each of 50 phases of the tick, and measures the rest that it gets.
fn assert_wakes_wait(flush: impl Fn(sim::I2c, &mut Pca963x)) {
    let bus = Bus::new(1_000_000);
    let simulated = bus.add(sim::Model::Pca9633, ADDRESS);
    let mut chip = Pca963x::new(Model::Pca9633, ADDRESS, Wiring::Direct).unwrap();
    chip.set_duty(0, 128).unwrap();
    for phase in 0..50 {
        chip.set_asleep(true);
        flush(bus.i2c(), &mut chip);
        wait(TICK * phase / 50);
        chip.set_asleep(false);
        flush(bus.i2c(), &mut chip);

        let transfers = bus.transfers();
        let wake = transfers.iter().rposition(|write| write.data() == [0x80, 0x00]).unwrap();
        let end = transfers.get(wake + 1).map_or(clock::now(), sim::Transfer::start);
        let rest = end.saturating_sub(transfers[wake].end());
        let least = Duration::from_micros(500);
        assert!(least <= rest && rest <= least + TICK * 3, "{rest:?} at phase {phase}");
        assert_eq!(simulated.light(0), 0.5);
    }
    assert_eq!(bus.misuse(), []);
}

#[test]
fn a_driver_waits_500_us_on_the_async_delay() {
    assert_wakes_wait(|i2c, chip| block_on(Driver::new(i2c, Delay, chip).flush()).unwrap());
}

#[test]
fn a_driver_waits_500_us_on_the_blocking_delay() {
    clock::set_reading_time(TICK / 7);
    assert_wakes_wait(|i2c, chip| {
        block_on(Driver::new(i2c, BlockingDelay::new(Delay), chip).flush()).unwrap();
    });
}

#[test]
fn a_frame_waits_500_us_on_the_async_delay() {
    assert_wakes_wait(|mut i2c, chip| block_on(Frame::new(&mut [chip]).flush(&mut i2c, &mut Delay)).unwrap());
}
