//! From a colour to a chip's wanted registers.

pub(crate) mod generator;
mod steps;

use pca_led::{AnyChip, Chip, Pca963x, pca963x, pca9551};

pub(crate) use steps::{Resolution, Rounding};

use self::steps::plain_step;
use crate::color::{Ends, lerp, luminance, scale};
use crate::layout::{Channel, find_chip};
use crate::{Color, Layout};

/// The chips of one bus.
pub(crate) struct Chips<'a> {
    pub(crate) all: &'a mut [AnyChip],
    /// One bit for each chip that has fine dimming.
    pub(crate) fine: [u8; 16],
    /// [`render`](Self::render) has been called since this was cleared. Nothing else can darken a chip.
    pub(crate) rendered: bool,
}

/// The index of a light's first chip, and in the top bit whether [`advance`] serves the light.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Home(u8);

impl Home {
    const PLAIN: u8 = 0x80;

    /// A bus has fewer than 128 chips.
    pub(crate) const fn new(index: usize) -> Self {
        Self(index as u8 & !Self::PLAIN)
    }

    #[inline]
    pub(crate) const fn index(self) -> usize {
        (self.0 & !Self::PLAIN) as usize
    }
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

    #[inline(never)]
    pub(crate) fn resolution(&self, index: usize) -> Resolution {
        match self.all.get(index) {
            Some(AnyChip::Pca963x(chip)) if self.is_fine(index) => Resolution::fine(chip.model()),
            Some(AnyChip::Pca963x(_)) => Resolution::Plain,
            _ => Resolution::Switch,
        }
    }

    /// Notes whether it is an RGB light all on one PCA963x, with plain 8-bit steps.
    pub(crate) fn rehome(&self, home: Home, layout: &Layout) -> Home {
        let plain = !layout.is_split()
            && layout.is_on_one_chip()
            && self.resolution(home.index()) == Resolution::Plain;
        Home(home.index() as u8 | if plain { Home::PLAIN } else { 0 })
    }

    #[inline]
    pub(crate) fn plain(&mut self, home: Home) -> Option<&mut Pca963x> {
        // Without the bit, the index is past the last chip.
        match self.all.get_mut(usize::from(home.0 ^ Home::PLAIN))? {
            AnyChip::Pca963x(chip) => Some(chip),
            _ => None,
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
    /// whenever a step does.
    pub(crate) fn render(
        &mut self,
        layout: &Layout,
        home: Home,
        color: Color,
        style: Style,
        stage: bool,
    ) -> u32 {
        let shares = layout.shares(color.tint);
        let light = scale(luminance(color.level), style.factor);
        let mut steps = 0_u32;
        self.rendered = true;
        for (channel, &share) in layout.channels().iter().zip(&shares) {
            let index = self.locate(channel.address, home.index());
            let resolution = self.resolution(index);
            let mut step = resolution.step(channel.duty(share, light), style.rounding);
            if step == 0
                && !color.is_black()
                && (style.factor == u16::MAX || resolution == Resolution::Switch)
            {
                step = lowest_step(&shares, share, channel.gain).into();
            }
            steps = steps.rotate_left(8) ^ u32::from(step);
            if stage && let Some(chip) = self.all.get_mut(index) {
                set(chip, channel.number, resolution, step, style.blinking);
            }
        }
        steps
    }
}

/// Moves an RGB light on along a blend that [`Chips::render`] has begun to stage, in a third of the cycles.
/// It refuses, with `false`, if the light is so dim that the rule for the lowest step has to decide.
#[inline]
pub(crate) fn advance(chip: &mut Pca963x, layout: &Layout, ends: &Ends, progress: u16) -> bool {
    let light = luminance(lerp(ends.level[0], ends.level[1], progress));
    let [red, green, blue] = layout.rgb_channels();
    // As a loop, this would not fit the registers of a Cortex-M0+.
    advance_channel(chip, red, ends.tint[0], progress, light)
        && advance_channel(chip, green, ends.tint[1], progress, light)
        && advance_channel(chip, blue, ends.tint[2], progress, light)
}

#[inline(always)]
#[allow(clippy::inline_always, reason = "it runs for every channel of every frame")]
fn advance_channel(
    chip: &mut Pca963x,
    channel: &Channel,
    [from, to]: [u16; 2],
    progress: u16,
    light: u16,
) -> bool {
    if from | to == 0 {
        return true;
    }
    let share = lerp(from, to, progress);
    let step = plain_step(channel.duty(share, light), Rounding::Nearest);
    // A tint's brightest part is a third or more, so less than an eighth is not among the brightest.
    if step == 0 && share >> 13 != 0 {
        return false;
    }
    chip.set_pwm(channel.number, step).is_ok()
}

/// The step for a channel of a lit colour whose duty rounds to zero: 1 if it is among the brightest. The
/// tint alone decides, so that a fade cannot tremble.
#[inline(never)]
fn lowest_step(shares: &[u16; 4], share: u16, gain: u16) -> u8 {
    u8::from(share != 0 && gain != 0 && shares.iter().all(|&other| other / 2 <= share))
}

// Layouts have been checked against the chips, so the setters cannot fail.
#[inline]
fn set(chip: &mut AnyChip, channel: u8, resolution: Resolution, step: u16, blinking: bool) {
    let output = if blinking { pca963x::Output::Group(step as u8) } else { resolution.output(step) };
    let _ = match chip {
        AnyChip::Pca963x(chip) => chip.set_output(channel, output),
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
