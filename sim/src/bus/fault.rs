//! What a test can make go wrong, and how the controller reports it.

use core::fmt;
use core::time::Duration;

use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource};

/// A mishap at one byte, for [`Bus::inject`](crate::Bus::inject).
///
/// Except for a stretch, the byte is lost: no target gets it, or any other before the next START.
/// [`I2c`](crate::I2c) returns the matching [`Error`], even in a read. Through pins or a [`Wire`](crate::Wire),
/// a lost byte is not acknowledged if written, and is 0xFF if read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// The byte is not acknowledged. `I2c` then sends a STOP.
    Nack,
    /// Another controller wins the bus, and ends with a STOP of its own. At pin level it pulls SDA low under
    /// the byte's first 1 bit, until SCL falls or a byte's time has passed.
    ArbitrationLoss,
    /// A glitch makes the controller give up. `I2c` sends no STOP.
    BusError,
    /// A target holds SCL low for this long, and the byte then goes through. [`Duration::MAX`] lasts until
    /// [`Bus::clear_faults`](crate::Bus::clear_faults). A `Wire` is untimed, and only
    /// [tells of it](crate::Wire::is_stretched).
    Stretch(Duration),
}

/// Why an [`I2c`](crate::I2c) transfer failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Error {
    /// Nothing acknowledged the address.
    AddressNack,
    /// Nothing acknowledged a data byte.
    DataNack,
    /// [`Fault::ArbitrationLoss`] struck.
    ArbitrationLoss,
    /// [`Fault::BusError`] struck.
    Bus,
    /// A line is held low without end. Only a blocking transfer says so: an async one hangs.
    Stuck,
    /// This address does not fit in 7 bits.
    InvalidAddress(u8),
    /// A NACK, under [`Quirk::NackIsUnknown`](crate::Quirk::NackIsUnknown).
    Nack,
    /// A NACK, under [`Quirk::NackIsOther`](crate::Quirk::NackIsOther).
    Io,
    /// A line was held low past [`Quirk::Timeout`](crate::Quirk::Timeout).
    Timeout,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AddressNack => f.write_str("the address was not acknowledged"),
            Self::DataNack => f.write_str("a data byte was not acknowledged"),
            Self::ArbitrationLoss => f.write_str("another controller won the bus"),
            Self::Bus => f.write_str("bus error"),
            Self::Stuck => f.write_str("a bus line is stuck low"),
            Self::InvalidAddress(address) => write!(f, "{address:#04x} is not a 7-bit address"),
            Self::Nack => f.write_str("a byte was not acknowledged"),
            Self::Io => f.write_str("input/output error"),
            Self::Timeout => f.write_str("the transfer timed out"),
        }
    }
}

impl core::error::Error for Error {}

impl embedded_hal::i2c::Error for Error {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::AddressNack => ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address),
            Self::DataNack => ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data),
            Self::ArbitrationLoss => ErrorKind::ArbitrationLoss,
            Self::Bus | Self::Stuck => ErrorKind::Bus,
            Self::Nack => ErrorKind::NoAcknowledge(NoAcknowledgeSource::Unknown),
            Self::InvalidAddress(_) | Self::Io | Self::Timeout => ErrorKind::Other,
        }
    }
}
