//! Effects count in milliseconds, and the runner in embassy-time's ticks.

use embassy_time::{Duration, Instant};

/// The longest time that the runner looks ahead, so that 32 bits of ticks compare correctly as they wrap.
pub(crate) const HORIZON: u32 = 1 << 30;

/// The same, in whole milliseconds.
pub(crate) const HORIZON_MILLIS: u32 = Duration::from_ticks(HORIZON as u64).as_millis() as u32;

/// As a number of ticks to wait.
pub(crate) const NEVER: u32 = u32::MAX;

/// The present tick.
#[inline(never)]
pub(crate) fn now() -> u64 {
    Instant::now().as_ticks()
}

/// A duration to the nearest millisecond, saturating at 49.7 days. Only zero gives zero.
pub(crate) const fn millis(duration: Duration) -> u32 {
    let ticks = duration.as_ticks();
    if ticks >= self::ticks(u32::MAX as u64) {
        return u32::MAX;
    }
    let millis = Duration::from_ticks(ticks + self::ticks(1) / 2).as_millis() as u32;
    if millis == 0 && ticks != 0 { 1 } else { millis }
}

/// The first tick at or after a millisecond.
#[inline]
pub(crate) const fn ticks(millis: u64) -> u64 {
    Duration::from_millis(millis).as_ticks()
}

/// A number of ticks, cut to the [`HORIZON`].
pub(crate) const fn within_horizon(ticks: u64) -> u32 {
    if ticks < HORIZON as u64 { ticks as u32 } else { HORIZON }
}

/// A number of ticks, cut to two horizons. One more can be added to it, and it is still not [`NEVER`].
#[inline]
pub(crate) const fn saturate(ticks: u64) -> u32 {
    if ticks < 2 * HORIZON as u64 { ticks as u32 } else { 2 * HORIZON }
}

/// The ticks from `now` to `then`, or zero if that has passed.
#[inline]
pub(crate) fn remaining(then: u32, now: u32) -> u32 {
    (then.wrapping_sub(now) as i32).max(0) as u32
}

/// An instant, as effects see it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Moment {
    pub(crate) millis: u64,
    /// The ticks since that millisecond began.
    pub(crate) excess: u32,
}

impl Moment {
    pub(crate) const ZERO: Self = Self { millis: 0, excess: 0 };

    pub(crate) fn now() -> Self {
        Self::at(now())
    }

    #[inline(never)]
    pub(crate) fn at(tick: u64) -> Self {
        let millis = Instant::from_ticks(tick).as_millis();
        Self { millis, excess: (tick as u32).wrapping_sub(ticks(millis) as u32) }
    }
}
