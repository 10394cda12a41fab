//! The four models, as data.

use crate::address::BASE;

/// Which PCA963x a chip is. None has an ID register, so the driver cannot find out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Model {
    /// Four channels and low power, with coarser steps under group control.
    Pca9632,
    /// Four channels.
    Pca9633,
    /// Eight channels.
    Pca9634,
    /// Sixteen channels.
    Pca9635,
}

/// All that tells one model from another. The register map follows from the number of channels.
pub(super) struct Description {
    pub(super) channels: u8,
    /// The lowest and the highest address that its packages can select.
    pub(super) addresses: (u8, u8),
    /// The step of GRPPWM when dimming.
    pub(super) dimming_grain: u8,
    /// The step of GRPPWM when blinking at 6 Hz or faster.
    pub(super) fast_blink_grain: u8,
    /// Whether MODE2's OUTNE bits mean anything.
    pub(super) has_outne: bool,
}

const PCA9633: Description =
    Description { channels: 4, addresses: (0, 0x7f), dimming_grain: 1, fast_blink_grain: 1, has_outne: true };

impl Model {
    #[inline]
    pub(super) const fn description(self) -> Description {
        match self {
            Self::Pca9632 => Description {
                addresses: (BASE, BASE + 3),
                dimming_grain: 16,
                fast_blink_grain: 4,
                has_outne: false,
                ..PCA9633
            },
            Self::Pca9633 => PCA9633,
            Self::Pca9634 => Description { channels: 8, ..PCA9633 },
            Self::Pca9635 => Description { channels: 16, ..PCA9633 },
        }
    }

    /// How many channels the model has.
    #[inline]
    pub const fn channels(self) -> u8 {
        self.description().channels
    }
}
