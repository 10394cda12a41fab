//! Fine dimming.
//!
//! The first step of 8-bit PWM is 3.5 L\*, which is plain to see. So a PCA963x's group controller is held at a fixed
//! low duty, and a channel is put under it while it is dim. PWM and LEDOUT latch on the same STOP, so the change-over
//! does not show, and no channel depends on another.

use pca_led::pca963x::{Model, Output};
use pca_led::{AnyChip, Chip, Pca963x};

use super::{Chips, found};
use crate::output::{Rounding, Steps};
use crate::{Error, optional};

/// The GRPPWM that makes the largest step smallest, which is 0.55 L\*.
const GROUP_DUTY: u8 = 40;
/// The same for a PCA9632, whose PWM has only six bits under group control. Its largest step is 0.94 L\*.
const SIX_BIT_GROUP_DUTY: u8 = 16;

impl Chips<'_> {
    pub(crate) fn enable_fine_dimming(&mut self, address: u8) -> Result<(), Error> {
        let (chip, record) = self.get_mut(address).ok_or(Error::UnknownChip { address })?;
        let AnyChip::Pca963x(chip) = chip else { return Err(Error::NoDimming { address }) };
        optional::FINE_DIMMING.link();
        record.has_fine_dimming = true;
        take_group(chip);
        Ok(())
    }

    /// Takes the group controllers again, after the chips' own settings have been adopted. `taken` gets each address.
    pub(crate) fn retake_groups(&mut self, mut taken: impl FnMut(u8)) {
        for (chip, record) in self.all.iter_mut().zip(self.records.iter()) {
            if let AnyChip::Pca963x(chip) = chip
                && record.is_fine()
            {
                take_group(chip);
                taken(chip.address());
            }
        }
    }
}

pub(super) fn steps(chip: &Pca963x) -> Steps {
    if has_six_bits(chip) {
        const { Steps::fine(4 * SIX_BIT_GROUP_DUTY, 64) }
    } else {
        const { Steps::fine(GROUP_DUTY, 256) }
    }
}

pub(super) fn output(chip: &Pca963x, step: u16) -> Output {
    match step.checked_sub(Steps::COARSE) {
        Some(duty) => Output::Pwm(duty as u8),
        None if has_six_bits(chip) => Output::Group((step << 2) as u8),
        None => Output::Group(step as u8),
    }
}

/// Sets the group controller. The channels that were under it keep their duty.
fn take_group(chip: &mut Pca963x) {
    for channel in 0..chip.channels() {
        if let Ok(Output::Group(_)) = chip.output(channel) {
            let step = steps(chip).step(found::pca963x_duty(chip, channel), Rounding::Nearest);
            let _ = chip.set_output(channel, output(chip, step));
        }
    }
    chip.set_group_dimming(if has_six_bits(chip) { SIX_BIT_GROUP_DUTY } else { GROUP_DUTY });
}

fn has_six_bits(chip: &Pca963x) -> bool {
    chip.model() == Model::Pca9632
}
