//! What each channel does.

use super::Pca963x;
use super::map::{GROUP, OFF, ON, PWM, PWM0, any_grouped};
use crate::Invalid;
use crate::error::check_channel;

/// The four states of a channel. A duty is linear: the LED is lit for `duty / 256` of the time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Output {
    /// Dark.
    Off,
    /// Lit all the time, whatever the group controller does.
    On,
    /// Lit at this duty.
    Pwm(u8),
    /// Lit at this duty, and dimmed or blinked by the [`Group`](super::Group) controller. While that dims,
    /// a PCA9632 ignores the duty's lowest two bits.
    Group(u8),
}

impl Output {
    #[inline]
    const fn duty(self) -> Option<u8> {
        match self {
            Self::Pwm(duty) | Self::Group(duty) => Some(duty),
            Self::Off | Self::On => None,
        }
    }
}

impl Pca963x {
    /// Stages the state of one channel.
    ///
    /// # Errors
    ///
    /// If the chip has no such channel.
    #[inline]
    pub fn set_output(&mut self, channel: u8, output: Output) -> Result<(), Invalid> {
        let selector = match output {
            Output::Off => OFF,
            Output::On => ON,
            Output::Pwm(_) => PWM,
            Output::Group(_) => GROUP,
        };
        // Channels that the chip lacks count as off, so one that has any other selector exists.
        if channel >= 16 || selector == OFF || self.selector(channel) != selector {
            self.select(channel, selector, output.duty());
            return check_channel(channel.into(), self.model.channels());
        }
        if let Some(duty) = output.duty() {
            self.cache.want_inline(PWM0 + channel, duty);
        }
        Ok(())
    }

    /// The staged state of one channel.
    ///
    /// # Errors
    ///
    /// If the chip has no such channel.
    pub fn output(&self, channel: u8) -> Result<Output, Invalid> {
        check_channel(channel.into(), self.model.channels())?;
        let duty = self.cache.wanted(PWM0 + channel);
        Ok(match self.selector(channel) {
            OFF => Output::Off,
            ON => Output::On,
            PWM => Output::Pwm(duty),
            _ => Output::Group(duty),
        })
    }

    /// Lights one channel for `duty / 256` of the time. A channel under group control stays under it.
    ///
    /// # Errors
    ///
    /// If the chip has no such channel.
    pub fn set_duty(&mut self, channel: u8, duty: u8) -> Result<(), Invalid> {
        self.set_duties(channel, &[duty])
    }

    /// [`set_duty`](Self::set_duty) for the channels from `first` on.
    ///
    /// # Errors
    ///
    /// If the range ends past the chip's last channel. No channel has changed then.
    pub fn set_duties(&mut self, first: u8, duties: &[u8]) -> Result<(), Invalid> {
        let last = usize::from(first).saturating_add(duties.len().saturating_sub(1));
        check_channel(last, self.model.channels())?;
        for (channel, &duty) in (first..).zip(duties) {
            self.select(channel, self.selector(channel).max(PWM), Some(duty));
        }
        Ok(())
    }

    /// Whether every channel is staged as off or at a duty of zero.
    pub fn is_dark(&self) -> bool {
        (0..self.model.channels()).all(|channel| match self.selector(channel) {
            OFF => true,
            ON => false,
            _ => self.cache.wanted(PWM0 + channel) == 0,
        })
    }

    /// Whether any channel is staged as [`Output::Group`], so that a new group setting would change it.
    pub const fn is_group_in_use(&self) -> bool {
        any_grouped(self.selectors)
    }

    #[inline]
    fn selector(&self, channel: u8) -> u32 {
        self.selectors.wrapping_shr(2 * u32::from(channel)) & 0b11
    }

    /// Stages a channel's selector and perhaps its duty, if the chip has that channel.
    #[inline(never)]
    fn select(&mut self, channel: u8, selector: u32, duty: Option<u8>) {
        if channel < self.model.channels() {
            if let Some(duty) = duty {
                self.cache.want(PWM0 + channel, duty);
            }
            self.selectors ^= (self.selector(channel) ^ selector).wrapping_shl(2 * u32::from(channel));
            self.want_selectors();
        }
    }
}
