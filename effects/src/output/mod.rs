//! What the engine needs of a thing that gives light, and that for the chips and for a user's own outputs.

mod chips;
mod demand;
mod pins;
mod steps;
mod user;

pub(crate) use chips::{ChipRecord, Chips};
pub(crate) use demand::{Demand, Limit};
pub use pins::{OnOffPin, PwmPin};
pub(crate) use steps::{Rounding, Steps};
pub use user::Output;

use crate::Layout;
use crate::layout::Channel;
use crate::time::{Instant, Span};

/// Channels that give light. Layouts have been checked, so every channel that is passed in exists.
pub(crate) trait Outputs {
    /// The duties that a channel can show.
    fn steps(&self, channel: &Channel) -> Steps;

    /// Has the channels follow what is staged from now on, in place of a blink or of the state they were found in.
    fn take_over(&mut self, _channels: &[Channel]) {}

    /// Stages channels of one light that have one address.
    fn stage(&mut self, channels: &[Channel], demand: Demand<'_>);

    /// Has the channels blink what is staged by themselves, if they can do so without changing any other light. They
    /// have one address, and have been taken over.
    fn start_blink(&mut self, _channels: &[Channel], _period: Span, _lit: Span) -> bool {
        false
    }

    /// When the oldest change was staged that is still waiting to be sent with this channel, or never.
    fn unsent_since(&self, _channel: &Channel) -> Instant {
        Instant::NEVER
    }
}

/// A runner's chips, and the user's output at [`Layout::OUTPUT`].
pub(crate) struct AllOutputs<'a, O> {
    pub(crate) chips: Chips<'a>,
    pub(crate) user: user::UserOutput<O>,
}

impl<'a, O: Output> AllOutputs<'a, O> {
    pub(crate) const fn new(chips: Chips<'a>, output: O) -> Self {
        Self { chips, user: user::UserOutput::new(output) }
    }

    /// How many channels there are at `address`, if anything is there.
    pub(crate) fn channels_at(&self, address: u8) -> Option<u8> {
        if self.is_users(address) { Some(self.user.channels()) } else { self.chips.channels_at(address) }
    }

    fn is_users(&self, address: u8) -> bool {
        self.user.channels() != 0 && address == Layout::OUTPUT
    }
}

impl<O: Output> Outputs for AllOutputs<'_, O> {
    fn steps(&self, channel: &Channel) -> Steps {
        if self.is_users(channel.address) { self.user.steps(channel) } else { self.chips.steps(channel) }
    }

    #[inline(always)]
    fn stage(&mut self, channels: &[Channel], demand: Demand<'_>) {
        if channels.first().is_some_and(|first| self.is_users(first.address)) {
            self.user.stage(channels, demand);
        } else {
            self.chips.stage(channels, demand);
        }
    }

    fn take_over(&mut self, channels: &[Channel]) {
        self.chips.take_over(channels);
    }

    fn start_blink(&mut self, channels: &[Channel], period: Span, lit: Span) -> bool {
        self.chips.start_blink(channels, period, lit)
    }

    fn unsent_since(&self, channel: &Channel) -> Instant {
        self.chips.unsent_since(channel)
    }
}
