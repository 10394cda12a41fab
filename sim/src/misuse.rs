//! Mistakes that a real chip would punish in silence.

use core::fmt;
use core::time::Duration;

/// One breach of a data sheet's rules, from [`Bus::misuse`](crate::Bus::misuse).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Misuse {
    time: Duration,
    address: Option<u8>,
    kind: MisuseKind,
}

impl Misuse {
    pub(crate) fn new(time: Duration, address: Option<u8>, kind: MisuseKind) -> Self {
        Self { time, address, kind }
    }

    /// When it happened.
    pub fn time(&self) -> Duration {
        self.time
    }

    /// The own address of the chip that suffered it, or `None` for the timing of the whole bus.
    pub fn address(&self) -> Option<u8> {
        self.address
    }

    /// Which rule was broken.
    pub fn kind(&self) -> MisuseKind {
        self.kind
    }
}

impl fmt::Display for Misuse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.address {
            Some(address) => write!(f, "at {:?}, chip {address:#04x}: {}", self.time, self.kind),
            None => write!(f, "at {:?}: {}", self.time, self.kind),
        }
    }
}

/// The rule that a [`Misuse`] broke.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MisuseKind {
    /// This control byte names no register, picks a reserved auto-increment mode, or sets an unused bit.
    ReservedControl(u8),
    /// A register was given a reserved value: OUTNE = 11, or the software-reset address as a call address.
    ReservedValue {
        /// The register's index.
        register: u8,
        /// What was written.
        value: u8,
    },
    /// A PWM register, GRPPWM or GRPFREQ was read or written within 500 µs of waking.
    AccessWhileWaking {
        /// The register's index.
        register: u8,
    },
    /// The chip was put to sleep with an output lit, which leaves that output undefined.
    SleepWhileLit,
    /// Totem-pole outputs were chosen, or kept on waking, for [`Load::Zener`](crate::Load::Zener).
    TotemPoleOnZener,
    /// A write to PCA963x of different sizes went past the smallest one's PWM block, where their maps differ.
    /// Reported once for each transfer.
    MixedBroadcast {
        /// The register's index.
        register: u8,
    },
    /// An auto-increment read of a PCA9551 began at INPUT.
    AutoIncrementFromInput,
    /// The chip saw traffic on a bus that is faster than it is. Reported once for each chip.
    BusTooFast {
        /// The bus's clock rate.
        hz: u32,
        /// The most that the chip can take.
        limit: u32,
    },
    /// The pins moved too soon for the bus's speed class. Reported once for each parameter between STOPs.
    Timing {
        /// The parameter's symbol in the data sheets, such as `tLOW` or `tSU;STA`, or `1/fSCL` for the period.
        parameter: &'static str,
        /// How long it lasted.
        actual: Duration,
        /// How long it must last.
        minimum: Duration,
    },
}

impl fmt::Display for MisuseKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ReservedControl(byte) => write!(f, "reserved control byte {byte:#04x}"),
            Self::ReservedValue { register, value } => {
                write!(f, "reserved value {value:#04x} in register {register:#04x}")
            }
            Self::AccessWhileWaking { register } => {
                write!(f, "register {register:#04x} accessed within 500 µs of waking")
            }
            Self::SleepWhileLit => f.write_str("put to sleep with an output lit"),
            Self::TotemPoleOnZener => f.write_str("totem-pole outputs on Zener LEDs, which need open drain"),
            Self::MixedBroadcast { register } => {
                write!(f, "register {register:#04x} written by a broadcast to chips of different sizes")
            }
            Self::AutoIncrementFromInput => f.write_str("auto-increment read that begins at INPUT"),
            Self::BusTooFast { hz, limit } => write!(f, "bus runs at {hz} Hz, over the limit of {limit} Hz"),
            Self::Timing { parameter, actual, minimum } => {
                write!(f, "{parameter} lasted {actual:?}, under the minimum of {minimum:?}")
            }
        }
    }
}
