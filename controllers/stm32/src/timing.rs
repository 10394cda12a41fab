//! From the block's clock and a speed class to the fields of TIMINGR.

use core::fmt;

use pca_led::bit_bang::Speed;

/// The least delay of the analog filter, in nanoseconds. The block sees each edge this late, and two cycles more.
const FILTER: u32 = 50;

/// The clock of the I2C block is outside what the speed class can be made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct ClockError {
    /// The block's clock.
    pub hz: u32,
    /// The slowest that would do.
    pub least_hz: u32,
    /// The fastest that would do.
    pub most_hz: u32,
}

impl fmt::Display for ClockError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { hz, least_hz, most_hz } = self;
        write!(f, "the I2C block's clock is {hz} Hz, and this speed needs {least_hz} to {most_hz} Hz")
    }
}

impl core::error::Error for ClockError {}

/// What a speed class asks for. Times are the least that the I2C specification allows, in nanoseconds.
struct Class {
    period: u32,
    /// `tLOW`, which also covers `tBUF` and `tSU;STA`.
    low: u32,
    /// `tHIGH`, which also covers `tHD;STA` and `tSU;STO`.
    high: u32,
    /// `tSU;DAT` and the longest rise.
    setup: u32,
    /// The longest fall, which SDA has to outwait.
    fall: u32,
    least_mhz: u32,
    most_mhz: u32,
}

impl Class {
    const fn of(speed: Speed) -> Self {
        match speed {
            Speed::FastPlus => Self {
                period: 1000,
                low: 500,
                high: 260,
                setup: 170,
                fall: 120,
                least_mhz: 17,
                most_mhz: 600,
            },
            Speed::Fast => Self {
                period: 2500,
                low: 1300,
                high: 600,
                setup: 400,
                fall: 300,
                least_mhz: 8,
                most_mhz: 600,
            },
            _ => Self {
                period: 10_000,
                low: 4700,
                high: 4000,
                setup: 1250,
                fall: 300,
                least_mhz: 2,
                most_mhz: 204,
            },
        }
    }
}

/// The fields of TIMINGR, under their names in the reference manual.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Timing {
    pub(crate) presc: u8,
    pub(crate) scll: u8,
    pub(crate) sclh: u8,
    pub(crate) sdadel: u8,
    pub(crate) scldel: u8,
}

impl Timing {
    /// The finest timing that keeps to the class even with instant edges. Real edges slow the clock a little.
    pub(crate) fn new(hz: u32, speed: Speed) -> Result<Self, ClockError> {
        let class = Class::of(speed);
        let error =
            ClockError { hz, least_hz: class.least_mhz * 1_000_000, most_hz: class.most_mhz * 1_000_000 };
        if !(error.least_hz..=error.most_hz).contains(&hz) {
            return Err(error);
        }
        (0..16).find_map(|presc| Self::with_prescaler(presc, hz, &class)).ok_or(error)
    }

    fn with_prescaler(presc: u8, hz: u32, class: &Class) -> Option<Self> {
        // The steps of the prescaler that fill a time, of which the block adds `given` cycles by itself.
        let steps = |nanos: u32, given: u64| {
            let cycles = (u64::from(nanos) * u64::from(hz)).div_ceil(1_000_000_000);
            cycles.saturating_sub(given).div_ceil(u64::from(presc) + 1)
        };
        let nibble = |value: u64| u8::try_from(value).ok().filter(|&value| value < 16);

        let high = steps(class.high, 0);
        let low = steps(class.low, 0).max(steps(class.period - 2 * FILTER, 4).saturating_sub(high));
        Some(Self {
            presc,
            scll: u8::try_from(low - 1).ok()?,
            sclh: u8::try_from(high - 1).ok()?,
            sdadel: nibble(steps(class.fall - FILTER, 3))?,
            scldel: nibble(steps(class.setup, 0) - 1)?,
        })
    }
}
