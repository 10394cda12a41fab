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

impl Pca963x {
    /// Stages the state of one channel.
    ///
    /// # Errors
    ///
    /// If the chip has no such channel.
    pub fn set_output(&mut self, channel: u8, output: Output) -> Result<(), Invalid> {
        check_channel(channel.into(), self.cache.channels)?;
        match output {
            Output::Off => self.select(channel, OFF),
            Output::On => self.select(channel, ON),
            Output::Pwm(duty) | Output::Group(duty) => {
                self.cache.want(PWM0 + channel, duty);
                self.select(channel, if matches!(output, Output::Pwm(_)) { PWM } else { GROUP });
            }
        }
        Ok(())
    }

    /// The staged state of one channel.
    ///
    /// # Errors
    ///
    /// If the chip has no such channel.
    pub fn output(&self, channel: u8) -> Result<Output, Invalid> {
        check_channel(channel.into(), self.cache.channels)?;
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
        check_channel(last, self.cache.channels)?;
        for (channel, &duty) in (first..).zip(duties) {
            self.cache.want(PWM0 + channel, duty);
            self.select(channel, self.selector(channel).max(PWM));
        }
        Ok(())
    }

    /// Stages a channel's PWM register and leaves its state alone. This and the next are for `pca-led-effects`,
    /// which calls them in every frame, with channels that it has checked.
    #[doc(hidden)]
    #[inline(always)]
    #[allow(clippy::inline_always, reason = "a call would cost as much as the work")]
    pub fn set_pwm(&mut self, channel: u8, duty: u8) -> Result<(), Invalid> {
        check_channel(channel.into(), self.cache.channels)?;
        self.cache.want_inline(PWM0 + channel % 16, duty);
        Ok(())
    }

    /// Has a channel follow its PWM register, alone or under group control.
    #[doc(hidden)]
    #[inline(always)]
    #[allow(clippy::inline_always, reason = "a call would cost as much as the work")]
    pub fn set_grouped(&mut self, channel: u8, is_grouped: bool) {
        let selector = if is_grouped { GROUP } else { PWM };
        if self.selector(channel) != selector {
            self.select(channel, selector);
        }
    }

    /// Whether every channel is staged as off or at a duty of zero.
    pub fn is_dark(&self) -> bool {
        (0..self.cache.channels).all(|channel| match self.selector(channel) {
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

    #[inline(never)]
    fn select(&mut self, channel: u8, selector: u32) {
        let change = self.selector(channel) ^ selector;
        if change != 0 {
            self.selectors ^= change.wrapping_shl(2 * u32::from(channel));
            self.want_selectors();
        }
    }
}
