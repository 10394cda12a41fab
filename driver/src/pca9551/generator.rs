//! The two blink generators.

use super::{CHANNELS, Output, PSC0, Pca9551};
use crate::blink::{Calibration, Setting, Timebase};
use crate::{Blink, Invalid};

/// The fastest blink.
const HERTZ: u32 = 38;

/// One of the chip's two blink generators. The channels on one generator blink in step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Generator {
    /// BLINK0, set by PSC0 and PWM0.
    Blink0,
    /// BLINK1, set by PSC1 and PWM1.
    Blink1,
}

impl Generator {
    /// The address of its PSC register, which its PWM register follows.
    const fn psc(self) -> u8 {
        PSC0 + 2 * self as u8
    }
}

impl Pca9551 {
    /// Blinks one channel, on a generator that already has this timing or else on one that no other
    /// channel uses. Returns the timing achieved, which is [`nearest_blink`](Self::nearest_blink).
    ///
    /// # Errors
    ///
    /// If other channels use both generators at other timings, if the channel is above 7, or as for
    /// [`nearest_blink`](Self::nearest_blink). Nothing has changed then.
    pub fn set_blink(&mut self, channel: u8, blink: Blink) -> Result<Blink, Invalid> {
        self.output(channel)?;
        let setting = self.nearest_setting(blink)?;
        let is_free = |generator: &Generator| {
            (0..CHANNELS).all(|other| other == channel || self.output(other) != Ok(Output::Blink(*generator)))
        };
        // A generator that matches is better than one to be set, and one in use is better still.
        let generator = [Generator::Blink0, Generator::Blink1]
            .into_iter()
            .filter(|generator| self.setting(*generator) == setting || is_free(generator))
            .min_by_key(|generator| (self.setting(*generator) != setting, is_free(generator)))
            .ok_or(Invalid::ThirdBlink { micros: blink.period_micros() })?;
        self.set_output(channel, Output::Blink(generator))?;
        self.set_generator(generator, blink)
    }

    /// Sets one generator, for every channel that uses it. Returns the timing achieved.
    ///
    /// # Errors
    ///
    /// As for [`nearest_blink`](Self::nearest_blink).
    pub fn set_generator(&mut self, generator: Generator, blink: Blink) -> Result<Blink, Invalid> {
        let setting = self.nearest_setting(blink)?;
        self.cache.want(generator.psc(), setting.prescaler);
        // The register holds the dark part of the period.
        self.cache.want(generator.psc() + 1, (256 - setting.lit) as u8);
        Ok(self.generator(generator))
    }

    /// The staged timing of one generator.
    pub fn generator(&self, generator: Generator) -> Blink {
        self.timebase().timing(self.setting(generator))
    }

    /// The timing nearest to `blink` that the chip can make. The period goes in steps of 1/38 s up to
    /// 6.74 s, and the lit time in 256ths of it, from one up to all.
    ///
    /// # Errors
    ///
    /// If the period is more than half a step outside that range, or shorter than the lit time.
    pub fn nearest_blink(&self, blink: Blink) -> Result<Blink, Invalid> {
        Ok(self.timebase().timing(self.nearest_setting(blink)?))
    }

    /// States how fast this chip's oscillator runs, in thousandths of the nominal speed, for the blinks
    /// that are set from now on.
    ///
    /// # Errors
    ///
    /// If the speed is outside 500 to 2000.
    pub fn set_calibration(&mut self, permille: u16) -> Result<(), Invalid> {
        self.calibration = Calibration::new(permille)?;
        Ok(())
    }

    fn nearest_setting(&self, blink: Blink) -> Result<Setting, Invalid> {
        let setting = self.timebase().nearest(blink, |_| 1)?;
        Ok(Setting { lit: setting.lit.max(1), ..setting })
    }

    fn setting(&self, generator: Generator) -> Setting {
        let dark = self.cache.wanted(generator.psc() + 1);
        Setting { prescaler: self.cache.wanted(generator.psc()), lit: 256 - u16::from(dark) }
    }

    fn timebase(&self) -> Timebase {
        self.calibration.timebase(HERTZ)
    }
}
