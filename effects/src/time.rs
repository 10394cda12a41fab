//! The engine's one instant type and one span type. Neither depends on embassy-time's tick rate.

use core::ops::{Add, Sub};

use embassy_time::Duration;

use crate::divisor::Divisor;

/// After 500 years, the conversions between ticks and microseconds could overflow.
const LATEST: embassy_time::Instant = embassy_time::Instant::from_secs(500 * 365 * 86_400);

/// A length of time in whole milliseconds, up to 49.7 days. Its arithmetic saturates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Span(u32);

impl Span {
    pub(crate) const ZERO: Self = Self(0);
    pub(crate) const MAX: Self = Self(u32::MAX);

    pub(crate) const fn from_millis(millis: u32) -> Self {
        Self(millis)
    }

    /// A duration to the nearest millisecond. Only zero gives zero.
    pub(crate) const fn from_duration(duration: Duration) -> Self {
        let ticks = duration.as_ticks();
        if ticks >= Duration::from_millis(u32::MAX as u64).as_ticks() {
            return Self::MAX;
        }
        let millis = Duration::from_ticks(ticks + Duration::from_millis(1).as_ticks() / 2).as_millis();
        Self(if millis == 0 && ticks != 0 { 1 } else { millis as u32 })
    }

    pub(crate) const fn as_millis(self) -> u32 {
        self.0
    }

    pub(crate) const fn as_micros(self) -> u64 {
        // By halves, because a Cortex-M0+ needs a call for a product of more than 32 bits.
        let (high, low) = ((self.0 >> 16) * 1000, (self.0 & 0xffff) * 1000);
        ((high as u64) << 16) + low as u64
    }

    pub(crate) const fn is_zero(self) -> bool {
        self.0 == 0
    }

    pub(crate) const fn plus(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }

    pub(crate) const fn minus(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }

    pub(crate) const fn times(self, count: u32) -> Self {
        Self(self.0.saturating_mul(count))
    }

    /// One of `count` equal parts, rounded down. With no parts it is the whole.
    pub(crate) const fn part(self, count: u32) -> Self {
        match self.0.checked_div(count) {
            Some(millis) => Self(millis),
            None => self,
        }
    }
}

/// A point in time, in microseconds. For a light they count from boot, and for an effect from its own start.
///
/// Every instant lies between [`LONG_AGO`](Self::LONG_AGO) and [`NEVER`](Self::NEVER), give or take a
/// [`Span`], so sums and differences cannot overflow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
// Aligned to eight bytes, it would pad each light by 24.
#[repr(Rust, packed(4))]
pub(crate) struct Instant(i64);

impl Instant {
    pub(crate) const LONG_AGO: Self = Self(-(1 << 61));
    pub(crate) const ZERO: Self = Self(0);
    pub(crate) const NEVER: Self = Self(1 << 61);

    /// The caller keeps to the range.
    pub(crate) const fn from_micros(micros: i64) -> Self {
        Self(micros)
    }

    pub(crate) const fn as_micros(self) -> i64 {
        self.0
    }

    /// Rounds down to a microsecond.
    pub(crate) fn from_embassy(instant: embassy_time::Instant) -> Self {
        Self(instant.min(LATEST).as_micros() as i64)
    }

    /// Rounds up to a tick, so that nothing comes early.
    pub(crate) fn to_embassy(self) -> embassy_time::Instant {
        let micros = (self.0.max(0) as u64).min(LATEST.as_micros());
        embassy_time::Instant::from_ticks(Duration::from_micros(micros).as_ticks())
    }

    pub(crate) const fn plus_micros(self, micros: u32) -> Self {
        Self(self.0 + micros as i64)
    }

    /// [`plus_micros`](Self::plus_micros), where `u32::MAX` stands for never.
    pub(crate) const fn after(self, micros: u32) -> Self {
        if micros == u32::MAX { Self::NEVER } else { self.plus_micros(micros) }
    }

    pub(crate) const fn minus_micros(self, micros: u32) -> Self {
        Self(self.0 - micros as i64)
    }

    /// The microseconds since `earlier`: zero if that is later, and at most `u32::MAX`, which is 71 minutes.
    pub(crate) const fn micros_since(self, earlier: Self) -> u32 {
        let micros = self.0 - earlier.0;
        match (micros >> 32) as i32 {
            0 => micros as u32,
            ..0 => 0,
            _ => u32::MAX,
        }
    }

    /// [`micros_since`](Self::micros_since), but quicker, and right only from zero to 71 minutes.
    pub(crate) const fn wrapping_micros_since(self, earlier: Self) -> u32 {
        (self.0 as u32).wrapping_sub(earlier.0 as u32)
    }

    /// How far this is on the way from `start` to `end`, in 65536ths, to within two.
    pub(crate) fn progress(self, start: Self, end: Self) -> u16 {
        if self <= start {
            return 0;
        }
        // With 16 bits of each, the division needs only 32.
        let (mut gone, mut whole) = (self.min(end).0 - start.0, end.0 - start.0);
        while whole > 0xffff {
            (gone, whole) = (gone >> 1, whole >> 1);
        }
        if gone < whole { Divisor::new(whole as u16).divide((gone as u32) << 16) } else { u16::MAX }
    }

    /// How many whole `period`s fit between zero and this, and when the last of them ends.
    pub(crate) fn periods(self, period: Span) -> (u64, Self) {
        // Long division, which takes only as many steps as the count has bits.
        let (mut rest, mut multiple, mut bits) = (self.0.max(0) as u64, period.as_micros().max(1), 0);
        while multiple <= rest {
            (multiple, bits) = (multiple << 1, bits + 1);
        }
        let mut count = 0;
        for _ in 0..bits {
            (multiple, count) = (multiple >> 1, count << 1);
            if multiple <= rest {
                (rest, count) = (rest - multiple, count | 1);
            }
        }
        (count, Self(self.0 - rest as i64))
    }

    /// The same instant on a clock that counts from `origin`.
    pub(crate) const fn counted_from(self, origin: Self) -> Self {
        Self(self.0 - origin.0)
    }

    /// Undoes [`counted_from`](Self::counted_from). What is never or long ago stays so.
    pub(crate) fn offset_by(self, origin: Self) -> Self {
        if self == Self::NEVER || self == Self::LONG_AGO { self } else { Self(self.0 + origin.0) }
    }
}

impl Add<Span> for Instant {
    type Output = Self;

    fn add(self, span: Span) -> Self {
        Self(self.0 + span.as_micros() as i64)
    }
}

impl Sub<Span> for Instant {
    type Output = Self;

    fn sub(self, span: Span) -> Self {
        Self(self.0 - span.as_micros() as i64)
    }
}
