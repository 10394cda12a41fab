//! What the driver and frames need of a PCA963x.

use super::map::{DMBLNK, INVRT, MODE1, MODE1_BITS, MODE2, MODE2_BITS, PWM0, SLEEP, THROUGH_ALL};
use super::{Group, Output, Pca963x};
use crate::Chip;
use crate::cache::{Cache, Job};
use crate::chip::{Family, Map};

impl Chip for Pca963x {}

impl Family for Pca963x {
    #[inline]
    fn cache(&self) -> &Cache {
        &self.cache
    }

    #[inline]
    fn cache_mut(&mut self) -> &mut Cache {
        &mut self.cache
    }

    fn map(&self) -> Map {
        Map { first: MODE1, count: self.offsets().end, increment: THROUGH_ALL }
    }

    #[inline]
    fn plan(&mut self) -> Job {
        self.next_job()
    }

    fn mirror(&mut self) {
        self.cache.want_known(MODE1, self.offsets().end);
        self.mirror_outputs();
    }

    fn adopt(&mut self) {
        let (Some(mode1), Some(mode2)) = (self.cache.known(MODE1), self.cache.known(MODE2)) else { return };
        if mode1 & SLEEP != 0 {
            return;
        }
        self.cache.want_bits(MODE1, SLEEP, 0);
        self.cache.want_bits(MODE2, DMBLNK, mode2);
        self.mirror_outputs();
        if (mode2 ^ self.cache.wanted(MODE2)) & INVRT != 0 {
            self.invert_outputs();
        }
    }

    fn significant(&self, register: u8, value: u8) -> u8 {
        match register {
            MODE1 => value & MODE1_BITS,
            MODE2 => self.without_unused_bits(value & MODE2_BITS),
            _ => value,
        }
    }

    fn witness(&self) -> Option<u8> {
        self.changed_address_register().filter(|_| !self.cache.unconfirmed)
    }

    #[inline]
    fn takes_broadcasts(&self) -> bool {
        true
    }
}

impl Pca963x {
    fn mirror_outputs(&mut self) {
        self.cache.want_known(PWM0, self.offsets().subadr1);
        self.selectors = self.known_selectors().unwrap_or(0);
    }

    /// Restates the outputs so that they give the same light under the opposite inversion. A channel under
    /// group control has no exact twin, and gets the nearest.
    fn invert_outputs(&mut self) {
        let grppwm = self.offsets().grppwm;
        let (group, lit) = (self.group(), self.cache.wanted(grppwm));
        for channel in 0..self.cache.channels {
            let Ok(output) = self.output(channel) else { continue };
            let inverse = match (output, group) {
                (Output::On, _) => Output::Off,
                (Output::Pwm(duty), _) => inverse_of(duty),
                (Output::Group(duty), Group::Dim(dimming)) => {
                    inverse_of(((u16::from(duty) * u16::from(dimming) + 128) >> 8) as u8)
                }
                // It was fully lit in the pauses. Only a deep dip in between is worth keeping as a blink.
                (Output::Group(128..), Group::Blink(_)) if lit != 0 => Output::Group(u8::MAX),
                (Output::Off, _) | (Output::Group(_), Group::Blink(_)) => Output::On,
            };
            let _ = self.set_output(channel, inverse);
        }
        if self.is_group_in_use() {
            self.cache.want(grppwm, lit.wrapping_neg());
        }
    }
}

/// The output that is lit whenever `duty` is not.
const fn inverse_of(duty: u8) -> Output {
    if duty == 0 { Output::On } else { Output::Pwm(duty.wrapping_neg()) }
}
