//! What a channel is staged to show, for adopting it.

use pca_led::pca963x::{Group, Output};
use pca_led::{AnyChip, Pca963x, pca9551};

use super::{Chips, generator};
use crate::layout::Channel;
use crate::time::Span;

impl Chips<'_> {
    /// A channel's duty while it is lit, where 65535 is full.
    pub(crate) fn duty_of(&self, channel: &Channel) -> u16 {
        match self.get(channel.address) {
            Some((AnyChip::Pca963x(chip), _)) => pca963x_duty(chip, channel.number),
            Some((AnyChip::Pca9551(chip), _)) if chip.output(channel.number) != Ok(pca9551::Output::Off) => {
                u16::MAX
            }
            _ => 0,
        }
    }

    /// The period and the lit time, if a generator blinks the channel.
    pub(crate) fn blink_of(&self, channel: &Channel) -> Option<(Span, Span)> {
        let blink = match self.get(channel.address)?.0 {
            AnyChip::Pca963x(chip) => match (chip.output(channel.number), chip.group()) {
                (Ok(Output::Group(1..)), Group::Blink(blink)) => blink,
                _ => return None,
            },
            AnyChip::Pca9551(chip) => match chip.output(channel.number) {
                Ok(pca9551::Output::Blink(generator)) => chip.generator(generator),
                _ => return None,
            },
            _ => return None,
        };
        Some(generator::timing(blink))
    }
}

pub(super) fn pca963x_duty(chip: &Pca963x, channel: u8) -> u16 {
    match (chip.output(channel), chip.group()) {
        (Ok(Output::On), _) => u16::MAX,
        (Ok(Output::Group(duty)), Group::Dim(group)) => u16::from(duty) * u16::from(group),
        (Ok(Output::Group(duty) | Output::Pwm(duty)), _) => u16::from(duty) << 8,
        _ => 0,
    }
}
