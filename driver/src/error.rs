use core::fmt::{self, Debug, Display, Formatter};

/// Why an operation on the bus failed. `E` is the error of the I2C controller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<E> {
    /// A transfer failed. The next flush that succeeds leaves the chip as wanted.
    #[non_exhaustive]
    Bus {
        /// The 7-bit address that the transfer went to.
        address: u8,
        /// What the controller reported.
        source: E,
    },
    /// An argument was refused, and nothing was sent.
    Invalid(Invalid),
}

impl<E> From<Invalid> for Error<E> {
    fn from(invalid: Invalid) -> Self {
        Self::Invalid(invalid)
    }
}

impl<E: Debug> Display for Error<E> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bus { address, source } => write!(f, "I2C transfer to {address:#04x} failed: {source:?}"),
            Self::Invalid(invalid) => Display::fmt(invalid, f),
        }
    }
}

// embedded-hal asks only `Debug` of a bus's error, so it cannot be offered as `source()`.
impl<E: Debug> core::error::Error for Error<E> {}

/// An argument that was refused, with its value and the limit. The call changed nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Invalid {
    /// An address above 0x7f. Data sheets print addresses shifted left by one bit.
    #[non_exhaustive]
    EightBitAddress {
        /// The address given.
        address: u8,
    },
    /// The address of the software reset, 0x03, or of All Call at power-up, 0x70.
    #[non_exhaustive]
    ReservedAddress {
        /// The address given.
        address: u8,
    },
    /// An address that the model's pins cannot select.
    #[non_exhaustive]
    Address {
        /// The address given.
        address: u8,
        /// The model's lowest address.
        min: u8,
        /// The model's highest address.
        max: u8,
    },
    /// A channel that the chip does not have.
    #[non_exhaustive]
    Channel {
        /// The channel given, or the last of a range.
        channel: usize,
        /// How many the chip has.
        channels: u8,
    },
    /// A numbered register that the chip does not have.
    #[non_exhaustive]
    Register {
        /// The number given.
        number: u8,
        /// How many registers of that name the chip has.
        count: u8,
    },
    /// A value that the data sheet reserves, or any value for a read-only register.
    #[non_exhaustive]
    ReservedValue {
        /// The register's address.
        register: u8,
        /// The value given.
        value: u8,
    },
    /// A blink period that the chip's generator cannot come within half a step of.
    #[non_exhaustive]
    Period {
        /// The period given, in microseconds.
        micros: u32,
        /// The generator's shortest period.
        min: u32,
        /// The generator's longest period.
        max: u32,
    },
    /// A blink that is lit for longer than its period.
    #[non_exhaustive]
    LitTime {
        /// The lit time given, in microseconds.
        micros: u32,
        /// The period given.
        period: u32,
    },
    /// An oscillator speed outside 500 to 2000 thousandths of the nominal one.
    #[non_exhaustive]
    Calibration {
        /// The speed given.
        permille: u16,
    },
    /// A third blink on a PCA9551, whose two generators are in use with other timings.
    #[non_exhaustive]
    ThirdBlink {
        /// The period given, in microseconds.
        micros: u32,
    },
    /// Totem-pole drive for LEDs with Zener diodes, which would overheat the chip.
    TotemPoleOnZener,
}

impl Display for Invalid {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::EightBitAddress { address } => {
                let short = address >> 1;
                write!(f, "address {address:#04x} is above 0x7f: its 7-bit form is {short:#04x}")
            }
            Self::ReservedAddress { address } => {
                write!(f, "address {address:#04x} is reserved: 0x03 is the software reset, 0x70 is All Call")
            }
            Self::Address { address, min, max } => {
                write!(f, "address {address:#04x} is outside this model's range, {min:#04x} to {max:#04x}")
            }
            Self::Channel { channel, channels } => {
                write!(f, "there is no channel {channel}: the chip has {channels}, counted from 0")
            }
            Self::Register { number, count } => {
                write!(f, "there is no register {number} of that name: the chip has {count}, counted from 0")
            }
            Self::ReservedValue { register, value } => {
                write!(f, "{value:#04x} is reserved or read-only in register {register:#04x}")
            }
            Self::Period { micros, min, max } => {
                write!(f, "a blink period of {micros} us is outside the chip's range, {min} to {max} us")
            }
            Self::LitTime { micros, period } => {
                write!(f, "a lit time of {micros} us is longer than the period of {period} us")
            }
            Self::Calibration { permille } => {
                write!(f, "an oscillator speed of {permille} per mille is outside 500 to 2000")
            }
            Self::ThirdBlink { micros } => {
                write!(f, "no generator is free for a blink of {micros} us: the PCA9551's two are in use")
            }
            Self::TotemPoleOnZener => f.write_str("LEDs with Zener diodes need open drain, not totem pole"),
        }
    }
}

impl core::error::Error for Invalid {}

/// Refuses a channel that a chip of `channels` does not have.
pub(crate) const fn check_channel(channel: usize, channels: u8) -> Result<(), Invalid> {
    if channel < channels as usize { Ok(()) } else { Err(Invalid::Channel { channel, channels }) }
}
