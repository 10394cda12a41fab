//! The output stage, which MODE2 sets up.

use super::Pca963x;
use super::map::{INVRT, MODE2, OCH, OUTDRV, OUTNE};
use crate::Invalid;

/// How the LEDs are connected. It sets the inversion, the drive and the state while OE is high, such that
/// a higher duty gives more light and OE high gives none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Wiring {
    /// From the supply, through a resistor, to the pin. The outputs are open drain, so the LEDs' supply
    /// may be higher than the chip's.
    Direct,
    /// The same, for LEDs with a built-in Zener diode. Totem-pole drive is refused.
    Zener,
    /// Behind an N-type transistor, which a high pin turns on. A PCA9633, PCA9634 or PCA9635 lights such
    /// LEDs from power-up until it is started, and so does a PCA9632 whose pins are pulled up.
    NType,
    /// Behind a P-type transistor, which a low pin turns on.
    PType,
}

impl Wiring {
    pub(super) const fn mode2(self) -> u8 {
        match self {
            Self::Direct | Self::Zener => WhenDisabled::High.bits(),
            Self::NType => INVRT | OUTDRV | WhenDisabled::Low.bits(),
            Self::PType => OUTDRV | WhenDisabled::High.bits(),
        }
    }
}

/// How a pin is driven.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Drive {
    /// Pulled low or released.
    OpenDrain,
    /// Driven both low and high.
    TotemPole,
}

/// What the pins do while OE is high.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum WhenDisabled {
    /// Low, which lights LEDs that are wired directly.
    Low,
    /// High with totem-pole drive, and released with open drain.
    High,
    /// Released.
    HighImpedance,
}

impl WhenDisabled {
    const fn bits(self) -> u8 {
        match self {
            Self::Low => 0b00,
            Self::High => 0b01,
            Self::HighImpedance => 0b10,
        }
    }
}

/// When new outputs take effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum ChangeOn {
    /// All together, on the STOP. This is the default.
    Stop,
    /// Each register as it is acknowledged.
    Ack,
}

impl Pca963x {
    /// Overrides the wiring's inversion. An inverted pin is high while its channel is lit.
    pub fn set_inverted(&mut self, inverted: bool) {
        self.want_mode2_flag(INVRT, inverted);
    }

    /// Whether the outputs are staged as inverted.
    pub fn is_inverted(&self) -> bool {
        self.mode2_flag(INVRT)
    }

    /// Overrides the wiring's drive.
    ///
    /// # Errors
    ///
    /// If it is totem pole and the wiring is [`Wiring::Zener`].
    pub fn set_drive(&mut self, drive: Drive) -> Result<(), Invalid> {
        if drive == Drive::TotemPole && self.zener {
            return Err(Invalid::TotemPoleOnZener);
        }
        self.want_mode2_flag(OUTDRV, drive == Drive::TotemPole);
        Ok(())
    }

    /// The staged drive.
    pub fn drive(&self) -> Drive {
        if self.mode2_flag(OUTDRV) { Drive::TotemPole } else { Drive::OpenDrain }
    }

    /// Overrides what the pins do while OE is high. A PCA9632 has no OE pin, and ignores this.
    pub fn set_when_disabled(&mut self, state: WhenDisabled) {
        self.cache.want_bits(MODE2, OUTNE, self.without_unused_bits(state.bits()));
    }

    /// The staged state of the pins while OE is high.
    pub fn when_disabled(&self) -> WhenDisabled {
        match self.cache.wanted(MODE2) & OUTNE {
            0b00 => WhenDisabled::Low,
            0b01 => WhenDisabled::High,
            _ => WhenDisabled::HighImpedance,
        }
    }

    /// Chooses when new outputs take effect.
    pub fn set_change_on(&mut self, event: ChangeOn) {
        self.want_mode2_flag(OCH, event == ChangeOn::Ack);
    }

    /// When new outputs take effect, as staged.
    pub fn change_on(&self) -> ChangeOn {
        if self.mode2_flag(OCH) { ChangeOn::Ack } else { ChangeOn::Stop }
    }

    /// A value of MODE2, with the bits that this model does not use as they are at power-up.
    pub(super) const fn without_unused_bits(&self, mode2: u8) -> u8 {
        if self.model.description().has_outne { mode2 } else { mode2 & !OUTNE | WhenDisabled::High.bits() }
    }

    fn want_mode2_flag(&mut self, flag: u8, set: bool) {
        self.cache.want_bits(MODE2, flag, if set { flag } else { 0 });
    }

    fn mode2_flag(&self, flag: u8) -> bool {
        self.cache.wanted(MODE2) & flag != 0
    }
}
