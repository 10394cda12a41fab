//! What can go wrong on a healing bus.

use core::fmt::{self, Debug, Display, Formatter};

use embedded_hal::i2c::{self, ErrorKind};

/// Why a transfer on a [`Healing`](super::Healing) bus failed. `E` is the controller's error, and `B` the builder's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<E, B> {
    /// The controller failed. The error has the kind that the controller gave it.
    Transfer(E),
    /// No controller could be built, as when a line is held low, and nothing was sent. The kind is `Bus`.
    Build(B),
}

impl<E: Debug, B: Debug> Display for Error<E, B> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Transfer(error) => write!(f, "the I2C controller failed: {error:?}"),
            Self::Build(error) => write!(f, "no I2C controller could be built: {error:?}"),
        }
    }
}

impl<E: Debug, B: Debug> core::error::Error for Error<E, B> {}

impl<E: i2c::Error, B: Debug> i2c::Error for Error<E, B> {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::Transfer(error) => error.kind(),
            Self::Build(_) => ErrorKind::Bus,
        }
    }
}
