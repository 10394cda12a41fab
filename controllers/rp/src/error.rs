//! What can go wrong in a transfer.

use core::fmt;

use embedded_hal_async::i2c::{self, ErrorKind, NoAcknowledgeSource};

/// Why a call of a [`PioI2c`](crate::PioI2c) failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// Nothing acknowledged the address.
    AddressNack,
    /// Nothing acknowledged a data byte.
    DataNack,
    /// SDA was not at the level that the controller gave it, as when a target holds it low. The kind is `Bus`.
    SdaStuck,
    /// A frame stood still for so long that its chips may have timed out, and dropped their writes. The cause is a
    /// late poll or a stretched clock. The kind is `Other`.
    TooSlow,
    /// This address does not fit in 7 bits.
    InvalidAddress(u8),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AddressNack => f.write_str("the address was not acknowledged"),
            Self::DataNack => f.write_str("a data byte was not acknowledged"),
            Self::SdaStuck => f.write_str("SDA does not follow the controller"),
            Self::TooSlow => f.write_str("the frame came too close to the chips' time-out of 25 ms"),
            Self::InvalidAddress(address) => write!(f, "{address:#04x} is not a 7-bit address"),
        }
    }
}

impl core::error::Error for Error {}

impl i2c::Error for Error {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::AddressNack => ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address),
            Self::DataNack => ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data),
            Self::SdaStuck => ErrorKind::Bus,
            Self::TooSlow | Self::InvalidAddress(_) => ErrorKind::Other,
        }
    }
}
