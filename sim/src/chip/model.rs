//! Which chip it is, and what hangs on its outputs.

use core::fmt;

/// A part number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Model {
    /// Four PWM channels, with coarser steps under group control. Open drain at power-up.
    Pca9632,
    /// Four PWM channels, with the OE pin of the 16-pin package.
    Pca9633,
    /// Eight PWM channels and an OE pin.
    Pca9634,
    /// Sixteen PWM channels and an OE pin.
    Pca9635,
    /// Eight open-drain pins, two blink generators and a RESET pin.
    Pca9551,
}

impl Model {
    pub(super) fn channels(self) -> usize {
        match self {
            Self::Pca9632 | Self::Pca9633 => 4,
            Self::Pca9634 | Self::Pca9551 => 8,
            Self::Pca9635 => 16,
        }
    }

    pub(super) fn has_oe_pin(self) -> bool {
        matches!(self, Self::Pca9633 | Self::Pca9634 | Self::Pca9635)
    }

    pub(super) fn max_hz(self) -> u32 {
        if self == Self::Pca9551 { 400_000 } else { 1_000_000 }
    }

    /// The clock pulses that make a stuck chip let go of SDA.
    pub(super) fn recovery_clocks(self) -> u8 {
        if self == Self::Pca9635 { 18 } else { 9 }
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Pca9632 => "PCA9632",
            Self::Pca9633 => "PCA9633",
            Self::Pca9634 => "PCA9634",
            Self::Pca9635 => "PCA9635",
            Self::Pca9551 => "PCA9551",
        })
    }
}

/// How the LEDs are wired to a chip's outputs. An output that floats is taken to be pulled up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Load {
    /// From the supply through a resistor to the pin: lit while the pin is low.
    #[default]
    Direct,
    /// Like `Direct`, but with built-in Zener diodes, which overheat a totem-pole output.
    Zener,
    /// Behind an NPN or NMOS transistor: lit while the pin is high or floats.
    NType,
    /// Behind a PNP or PMOS transistor: lit while the pin is low.
    PType,
}

impl Load {
    /// The light from a pin that is low for this share of the time.
    pub(super) fn light(self, low: f64) -> f64 {
        if self == Self::NType { 1.0 - low } else { low }
    }
}
