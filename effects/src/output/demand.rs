//! What a light wants of its channels, and which step of each that is.

use super::{Rounding, Steps};
use crate::color::scale;
use crate::layout::{Channel, Shares};
use crate::optional;

/// The largest of a light's shares is at least a sixth, so one below this is never half of that.
const MINOR_SHARE: u16 = 0x1000;

/// What a light wants of its channels at one instant.
#[derive(Clone, Copy)]
pub(crate) struct Demand<'a> {
    pub(crate) shares: &'a Shares,
    /// The linear light of its level.
    pub(crate) light: u16,
    /// Whether the effect wants an on/off channel on.
    pub(crate) is_on: bool,
    pub(crate) limit: Option<Limit>,
}

/// How a budget dims all lights.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    /// Multiplies every duty, where 65535 is one, so that all hues hold.
    pub(crate) factor: u16,
    /// The budget has room for the lowest step and the least duty of every lit light.
    pub(crate) keeps_lit: bool,
}

impl Demand<'_> {
    pub(crate) const fn within(self, limit: Option<Limit>) -> Self {
        Self { limit, ..self }
    }

    /// A channel's duty before any budget and its least duty, where 65535 is full.
    pub(crate) const fn duty(&self, channel: &Channel) -> u16 {
        scale(scale(self.shares.of(channel), channel.gain), self.light)
    }

    /// Whether a channel has to give light however low its duty: the light is lit, and the channel is among its
    /// brightest. The tint alone decides that, so that a fade cannot tremble.
    pub(crate) fn must_be_lit(&self, channel: &Channel) -> bool {
        let (share, [first, second, third, fourth]) = (self.shares.of(channel), self.shares.0);
        let largest = first.max(second).max(third).max(fourth);
        share != 0 && largest / 2 <= share && self.light != 0 && channel.gain != 0
    }

    /// Whether an on/off channel is on.
    pub(crate) fn switches_on(&self, channel: &Channel) -> bool {
        self.is_on && self.must_be_lit(channel)
    }

    #[inline(always)]
    pub(crate) fn step(&self, channel: &Channel, steps: Steps) -> u16 {
        if matches!(steps, Steps::OnOff) {
            return self.switches_on(channel).into();
        }
        let (duty, rounding) = match self.limit.filter(|_| optional::BUDGET.is_linked()) {
            None => (self.duty(channel), Rounding::Nearest),
            Some(Limit { factor, keeps_lit: true }) => (scale(self.duty(channel), factor), Rounding::Down),
            Some(Limit { factor, keeps_lit: false }) => {
                return steps.step(scale(self.duty(channel), factor), Rounding::Down);
            }
        };
        match steps.step(channel.lift(duty), rounding) {
            0 if self.shares.of(channel) >= MINOR_SHARE
                && let Some(duty) = floor(*self, channel) =>
            {
                steps.step(duty, rounding).max(1)
            }
            step => step,
        }
    }
}

/// The least duty of a channel, if it has to be lit.
#[cold]
#[inline(never)]
fn floor(demand: Demand<'_>, channel: &Channel) -> Option<u16> {
    demand.must_be_lit(channel).then_some(channel.least_duty)
}
