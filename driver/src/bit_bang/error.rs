//! What can go wrong on the two lines.

use core::fmt;

use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource};

/// Why a [`BitBang`](super::BitBang) or [`free_bus`](super::free_bus) failed. `E` is the pins' error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<E> {
    /// Nothing acknowledged the address.
    AddressNack,
    /// Nothing acknowledged a data byte.
    DataNack,
    /// Something else drove the bus: another controller, or a target that has lost step.
    ArbitrationLoss,
    /// SCL stayed low for longer than the limit on clock stretching.
    SclStuck,
    /// SDA stayed low, so no STOP could be sent.
    SdaStuck,
    /// This address does not fit in 7 bits.
    InvalidAddress(u8),
    /// A pin could not be set or read.
    Pin(E),
}

impl<E: fmt::Debug> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AddressNack => f.write_str("no acknowledgement of the address"),
            Self::DataNack => f.write_str("no acknowledgement of a data byte"),
            Self::ArbitrationLoss => f.write_str("arbitration lost: something else drove the bus"),
            Self::SclStuck => f.write_str("SCL stayed low past the limit on clock stretching"),
            Self::SdaStuck => f.write_str("SDA is stuck low"),
            Self::InvalidAddress(address) => write!(f, "address {address:#04x} does not fit in 7 bits"),
            Self::Pin(error) => write!(f, "pin error: {error:?}"),
        }
    }
}

impl<E: fmt::Debug> core::error::Error for Error<E> {}

impl<E: fmt::Debug> embedded_hal::i2c::Error for Error<E> {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::AddressNack => ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address),
            Self::DataNack => ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data),
            Self::SclStuck | Self::SdaStuck => ErrorKind::Bus,
            Self::ArbitrationLoss => ErrorKind::ArbitrationLoss,
            Self::InvalidAddress(_) | Self::Pin(_) => ErrorKind::Other,
        }
    }
}
