//! The duties that a channel can show, numbered from 0 for dark.
//!
//! The first step of 8-bit PWM is 3.5 L\*, which is plain to see. *Fine dimming* holds the group controller
//! at a fixed low value, and puts a channel under it while it is dim. PWM and LEDOUT latch on the same STOP,
//! so the change-over does not show, and no channel depends on another.

use pca_led::pca963x::{Model, Output};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Resolution {
    /// On or off. The caller decides which.
    Switch,
    /// 8-bit PWM.
    Plain,
    /// 256 steps of 40/65536, then 8-bit PWM from 40/256.
    Fine,
    /// The PCA9632 under group control: 64 steps of 64/65536, then 8-bit PWM from 16/256.
    FineSixBits,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rounding {
    Nearest,
    /// So that a current budget holds.
    Down,
}

/// Marks a step of plain PWM on a chip with fine dimming.
const UNGROUPED: u16 = 0x100;

/// The step of 8-bit PWM for a duty, where 65535 is full.
#[inline]
pub(super) const fn plain_step(duty: u16, rounding: Rounding) -> u8 {
    let step = (duty as u32 + if matches!(rounding, Rounding::Nearest) { 0x80 } else { 0 }) >> 8;
    (step - (step >> 8)) as u8
}

impl Resolution {
    #[inline]
    pub(crate) fn fine(model: Model) -> Self {
        if model == Model::Pca9632 { Self::FineSixBits } else { Self::Fine }
    }

    /// The GRPPWM that makes the largest step smallest: 0.55 L\*, or 0.94 with six bits.
    pub(crate) fn group_duty(self) -> u8 {
        if self == Self::FineSixBits { 16 } else { 40 }
    }

    /// The step for a duty, where 65535 is full.
    #[inline]
    pub(crate) fn step(self, duty: u16, rounding: Rounding) -> u16 {
        let half = if rounding == Rounding::Nearest { 0x8000 } else { 0 };
        let steps_of = |reciprocal: u32| ((u32::from(duty) * reciprocal + half) >> 16) as u16;
        let plain = plain_step(duty, rounding).into();
        let (grouped, count) = match self {
            Self::Switch => return 0,
            Self::Plain => return plain,
            Self::Fine => (steps_of(65536 / 40), 256),
            Self::FineSixBits => (steps_of(65536 / 64), 64),
        };
        if grouped < count { grouped } else { UNGROUPED | plain }
    }

    #[inline]
    pub(crate) fn output(self, step: u16) -> Output {
        match self {
            Self::Fine if step < UNGROUPED => Output::Group(step as u8),
            Self::FineSixBits if step < UNGROUPED => Output::Group((step << 2) as u8),
            _ => Output::Pwm(step as u8),
        }
    }
}
