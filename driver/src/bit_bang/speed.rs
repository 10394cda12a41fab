//! The bus's speed classes and their timing.

/// The speed class whose timing a [`BitBang`](super::BitBang) keeps.
///
/// Each rate is an upper limit. The time that the pins take, and what the delay rounds up, slow the clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Speed {
    /// Standard-mode, 100 kHz.
    Standard,
    /// Fast-mode, 400 kHz.
    Fast,
    /// Fast-mode Plus, 1 MHz. Too fast for a bus with a PCA9551 on it.
    FastPlus,
}

/// How long SDA stays put after SCL is pulled low, in nanoseconds. It bridges the falling edge.
pub(super) const DATA_HOLD: u32 = 300;

/// Times in nanoseconds. `low` and `high` add up to the shortest clock period.
#[derive(Clone, Copy, Debug)]
pub(super) struct Timing {
    /// `tLOW` and the longest fall. It also covers `tBUF`.
    pub(super) low: u32,
    /// `tHIGH` and the longest rise. It also covers `tSU;STA`, `tHD;STA` and `tSU;STO`.
    pub(super) high: u32,
    /// The longest rise, `tr`.
    pub(super) rise: u32,
}

impl Speed {
    pub(super) const fn timing(self) -> Timing {
        match self {
            Self::Standard => Timing { low: 5000, high: 5000, rise: 1000 },
            Self::Fast => Timing { low: 1600, high: 900, rise: 300 },
            Self::FastPlus => Timing { low: 620, high: 380, rise: 120 },
        }
    }
}
