//! From a place on a ramp to each channel's step.

use super::budget::Limit;
use super::ramp::Point;
use crate::color::{luminance, scale};
use crate::layout::Channel;
use crate::output::{Rounding, Steps};

/// What a light wants of its channels at one instant.
pub(super) struct Demand<'a> {
    point: Point<'a>,
    /// The linear light of its level.
    light: u16,
}

impl<'a> Demand<'a> {
    pub(super) const fn new(point: Point<'a>) -> Self {
        Self { point, light: luminance(point.level()) }
    }

    /// Each channel, with its share.
    pub(super) fn shares<'b>(&self, channels: &'b [Channel]) -> impl Iterator<Item = (&'b Channel, u16)> {
        channels.iter().zip(self.point.shares())
    }

    /// A channel's duty before any budget and its least duty, where 65535 is full.
    pub(super) const fn duty(&self, channel: &Channel, share: u16) -> u16 {
        channel.duty(share, self.light)
    }

    /// Whether a channel has to give light however low its duty: the light is lit, and the channel is among its
    /// brightest. The tint alone decides that, so that a fade cannot tremble.
    pub(super) fn must_be_lit(&self, channel: &Channel, share: u16) -> bool {
        share != 0
            && self.light != 0
            && channel.gain != 0
            && self.point.shares().all(|other| other / 2 <= share)
    }

    /// Whether an on/off channel is on.
    pub(super) fn switches_on(&self, channel: &Channel, share: u16) -> bool {
        self.point.is_on() && self.must_be_lit(channel, share)
    }

    pub(super) fn step(&self, channel: &Channel, share: u16, steps: Steps, limit: Option<Limit>) -> u16 {
        if steps == Steps::OnOff {
            return self.switches_on(channel, share).into();
        }
        let (duty, rounding) = match limit {
            None => (self.duty(channel, share), Rounding::Nearest),
            Some(Limit { factor, keeps_lit: true }) => {
                (scale(self.duty(channel, share), factor), Rounding::Down)
            }
            Some(Limit { factor, keeps_lit: false }) => {
                return steps.step(scale(self.duty(channel, share), factor), Rounding::Down);
            }
        };
        match steps.step(channel.lift(duty), rounding) {
            0 if self.must_be_lit(channel, share) => steps.step(channel.least_duty, rounding).max(1),
            step => step,
        }
    }
}
