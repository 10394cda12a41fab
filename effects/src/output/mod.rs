//! From a colour to a chip's wanted registers.

pub(crate) mod generator;
mod steps;

use pca_led::{AnyChip, Chip, pca963x, pca9551};

pub(crate) use steps::{Resolution, Rounding};

use crate::color::{luminance, scale};
use crate::layout::find_chip;
use crate::{Color, Layout};

/// The chips of one bus.
pub(crate) struct Chips<'a> {
    pub(crate) all: &'a mut [AnyChip],
    /// One bit for each chip that has fine dimming.
    pub(crate) fine: [u8; 16],
}

/// How a colour becomes steps of duty.
#[derive(Clone, Copy)]
pub(crate) struct Style {
    /// Multiplies the light, where 65535 is one.
    pub(crate) factor: u16,
    pub(crate) rounding: Rounding,
    /// The chip's generator blinks the light, so its channels stay tied to that.
    pub(crate) blinking: bool,
}

impl Style {
    pub(crate) const PLAIN: Self = Self { factor: u16::MAX, rounding: Rounding::Nearest, blinking: false };
}

impl Chips<'_> {
    /// The index of the chip at `address`, which is most likely `hint`.
    #[inline]
    pub(crate) fn locate(&self, address: u8, hint: usize) -> usize {
        match self.all.get(hint) {
            Some(chip) if chip.address() == address => hint,
            _ => find_chip(self.all, address).unwrap_or(usize::MAX),
        }
    }

    #[inline]
    pub(crate) fn is_fine(&self, index: usize) -> bool {
        self.fine.get(index / 8).is_some_and(|bits| bits >> (index % 8) & 1 != 0)
    }

    #[inline]
    pub(crate) fn resolution(&self, index: usize) -> Resolution {
        match self.all.get(index) {
            Some(AnyChip::Pca963x(chip)) if self.is_fine(index) => Resolution::fine(chip.model()),
            Some(AnyChip::Pca963x(_)) => Resolution::Plain,
            _ => Resolution::Switch,
        }
    }

    /// Sets a chip's group controller for fine dimming. The channels that were under it keep their duty.
    pub(crate) fn take_group(&mut self, index: usize) {
        let resolution = self.resolution(index);
        let Some(chip) = self.all.get_mut(index) else { return };
        for channel in 0..chip.channels() {
            let duty = staged_duty(chip, channel);
            if let AnyChip::Pca963x(chip) = chip
                && let Ok(pca963x::Output::Group(_)) = chip.output(channel)
            {
                let _ = chip.set_output(channel, resolution.output(resolution.step(duty, Rounding::Nearest)));
            }
        }
        if let AnyChip::Pca963x(chip) = chip {
            chip.set_group_dimming(resolution.group_duty());
        }
    }

    /// Works out the step of each channel of a light, and stages it if `stage` is set. The result differs
    /// whenever a step does. `hint` is the index of the light's first chip.
    pub(crate) fn render(
        &mut self,
        layout: &Layout,
        hint: u8,
        color: Color,
        style: Style,
        stage: bool,
    ) -> u64 {
        let shares = layout.shares(color.tint);
        let light = scale(luminance(color.level), style.factor);
        let mut steps = 0;
        for (channel, &share) in layout.channels().iter().zip(&shares) {
            let index = self.locate(channel.address, hint.into());
            let resolution = self.resolution(index);
            let mut step = resolution.step(scale(scale(share, channel.gain), light), style.rounding);
            // The tint alone decides which channels the lowest level lights, so that a fade cannot tremble.
            if step == 0 && share != 0 && channel.gain != 0 && !color.is_black() {
                let may_round_up = style.factor == u16::MAX || resolution == Resolution::Switch;
                step = u16::from(may_round_up && shares.iter().all(|&other| other / 2 <= share));
            }
            steps = steps << 16 | u64::from(step);
            if stage && let Some(chip) = self.all.get_mut(index) {
                set(chip, channel.number, resolution, step, style.blinking);
            }
        }
        steps
    }
}

// Layouts have been checked against the chips, so the setters cannot fail.
#[inline]
fn set(chip: &mut AnyChip, channel: u8, resolution: Resolution, step: u16, blinking: bool) {
    let _ = match chip {
        AnyChip::Pca963x(chip) if blinking => chip.set_output(channel, pca963x::Output::Group(step as u8)),
        AnyChip::Pca963x(chip) => chip.set_output(channel, resolution.output(step)),
        AnyChip::Pca9551(chip) if step == 0 => chip.set_output(channel, pca9551::Output::Off),
        AnyChip::Pca9551(chip) if !blinking => chip.set_output(channel, pca9551::Output::On),
        _ => Ok(()),
    };
}

/// The duty that a channel is staged to have while it is lit, where 65535 is full.
pub(crate) fn staged_duty(chip: &AnyChip, channel: u8) -> u16 {
    match chip {
        AnyChip::Pca963x(chip) => match (chip.output(channel), chip.group()) {
            (Ok(pca963x::Output::On), _) => u16::MAX,
            (Ok(pca963x::Output::Group(duty)), pca963x::Group::Dim(group)) => {
                u16::from(duty) * u16::from(group)
            }
            (Ok(pca963x::Output::Group(duty) | pca963x::Output::Pwm(duty)), _) => u16::from(duty) << 8,
            _ => 0,
        },
        AnyChip::Pca9551(chip) if chip.output(channel) != Ok(pca9551::Output::Off) => u16::MAX,
        _ => 0,
    }
}
