//! The embassy-time driver on the virtual clock.

use core::cell::Cell;
use core::task::Waker;
use core::time::Duration;

use embassy_time_driver::{Driver, TICK_HZ, time_driver_impl};

use super::{NEVER, Nanos, SECOND, advance_to_ns, nanos, now_ns, wake_at};

// Nothing names this crate, and its `std` implementation is only linked if something does.
use critical_section as _;

thread_local! {
    static READING_TIME: Cell<Nanos> = const { Cell::new(0) };
}

/// Makes each reading of embassy-time's clock on this thread take `time`, where by default it takes none.
///
/// Code that spins on `Instant::now`, as the blocking `embassy_time::Delay` does, never ends without this.
pub fn set_reading_time(time: Duration) {
    READING_TIME.set(nanos(time));
}

struct VirtualTime;

impl Driver for VirtualTime {
    fn now(&self) -> u64 {
        if let time @ 1.. = READING_TIME.get() {
            advance_to_ns(now_ns().saturating_add(time));
        }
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
