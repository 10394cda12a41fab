//! The embassy-time driver on the virtual clock.

use core::task::Waker;

use embassy_time_driver::{Driver, TICK_HZ, time_driver_impl};

use super::{NEVER, SECOND, now_ns, wake_at};

// Nothing names this crate, and its `std` implementation is only linked if something does.
use critical_section as _;

struct VirtualTime;

impl Driver for VirtualTime {
    fn now(&self) -> u64 {
        (u128::from(now_ns()) * u128::from(TICK_HZ) / u128::from(SECOND)) as u64
    }

    fn schedule_wake(&self, at: u64, waker: &Waker) {
        if at != u64::MAX {
            let at = (u128::from(at) * u128::from(SECOND)).div_ceil(TICK_HZ.into());
            wake_at(at.try_into().unwrap_or(NEVER), waker);
        }
    }
}

time_driver_impl!(static DRIVER: VirtualTime = VirtualTime);
