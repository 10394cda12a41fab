//! Single clocks, START and STOP. Each begins and ends with SCL high.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};

use super::error::Error;
use super::speed::{DATA_HOLD, Speed, Timing};
use crate::wait::at_least_ns;

/// Well under the 25 ms after which a `PCA963x` drops a transfer.
pub(super) const DEFAULT_STRETCH_LIMIT_US: u32 = 10_000;

#[derive(Debug)]
pub(super) struct Lines<SCL, SDA, D> {
    pub(super) scl: SCL,
    pub(super) sda: SDA,
    pub(super) delay: D,
    pub(super) timing: Timing,
    /// The limit for the call in progress.
    pub(super) stretch_limit_us: u32,
}

impl<SCL, SDA, D> Lines<SCL, SDA, D> {
    pub(super) const fn new(scl: SCL, sda: SDA, delay: D, speed: Speed) -> Self {
        Self { scl, sda, delay, timing: speed.timing(), stretch_limit_us: DEFAULT_STRETCH_LIMIT_US }
    }
}

impl<SCL, SDA, D, E> Lines<SCL, SDA, D>
where
    SCL: OutputPin<Error = E> + InputPin,
    SDA: OutputPin<Error = E> + InputPin,
    D: DelayNs,
{
    /// One clock with SDA pulled low or released. Returns the level that SDA had.
    pub(super) fn clock(&mut self, released: bool) -> Result<bool, Error<E>> {
        self.fall()?;
        self.rise(released, self.timing.low - DATA_HOLD)
    }

    /// One clock of a 0 bit, with SDA let up for a moment while SCL is low. That restarts the 25 ms after which a
    /// `PCA963x` drops the transfer, which a byte of zeroes would outlast on a very coarse delay.
    pub(super) fn send_broken_zero(&mut self) -> Result<(), Error<E>> {
        self.fall()?;
        self.sda.set_high().map_err(Error::Pin)?;
        self.delay.delay_ns(self.timing.rise);
        self.rise(false, self.timing.low - DATA_HOLD - self.timing.rise).map(drop)
    }

    /// Pulls SCL low. The chips need no hold time, so a delay that ends early does no harm here.
    fn fall(&mut self) -> Result<(), Error<E>> {
        self.scl.set_low().map_err(Error::Pin)?;
        self.delay.delay_ns(DATA_HOLD);
        Ok(())
    }

    /// Sets SDA, lets SCL rise `set_up` nanoseconds later, and reads SDA.
    fn rise(&mut self, released: bool, set_up: u32) -> Result<bool, Error<E>> {
        self.sda.set_state(released.into()).map_err(Error::Pin)?;
        self.wait(set_up);
        self.scl.set_high().map_err(Error::Pin)?;
        self.wait_for_scl()?;
        let level = self.sda_is_high()?;
        self.wait(self.timing.high);
        Ok(level)
    }

    /// Keeps one of the bus's minimum times.
    pub(super) fn wait(&mut self, nanos: u32) {
        at_least_ns(&mut self.delay, nanos);
    }

    /// One clock whose bit is the controller's to choose.
    pub(super) fn send_bit(&mut self, bit: bool) -> Result<(), Error<E>> {
        if !self.clock(bit)? && bit { Err(Error::ArbitrationLoss) } else { Ok(()) }
    }

    /// A START or a repeated START. Both lines must be high.
    pub(super) fn start(&mut self) -> Result<(), Error<E>> {
        self.sda.set_low().map_err(Error::Pin)?;
        self.wait(self.timing.high);
        Ok(())
    }

    /// A STOP, and the rest that must follow it.
    pub(super) fn stop(&mut self) -> Result<(), Error<E>> {
        self.clock(false)?;
        self.finish_stop()
    }

    /// Releases SDA while SCL is high.
    pub(super) fn finish_stop(&mut self) -> Result<(), Error<E>> {
        self.sda.set_high().map_err(Error::Pin)?;
        // This is long enough for the rise, and too short for another controller to have started.
        self.wait(self.timing.high);
        let stopped = self.sda_is_high()?;
        self.delay.delay_ns(self.timing.low);
        if stopped { Ok(()) } else { Err(Error::SdaStuck) }
    }

    /// Lets go of both lines, even if one pin fails.
    pub(super) fn let_go(&mut self) -> Result<(), Error<E>> {
        let sda = self.sda.set_high();
        self.wait(self.timing.low);
        sda.and(self.scl.set_high()).map_err(Error::Pin)
    }

    /// Waits for a released SCL to rise. It cannot yield, since it would lose count of the time.
    pub(super) fn wait_for_scl(&mut self) -> Result<(), Error<E>> {
        if self.scl_is_high()? {
            return Ok(());
        }
        self.wait(self.timing.rise);
        let mut waited = 0;
        while !self.scl_is_high()? {
            // Growing steps keep the count near the truth with a delay that overshoots each one.
            let step = (waited / 4 + 1).min(self.stretch_limit_us - waited);
            if step == 0 {
                return Err(Error::SclStuck);
            }
            self.delay.delay_us(step);
            waited += step;
        }
        Ok(())
    }

    pub(super) fn both_are_high(&mut self) -> Result<bool, Error<E>> {
        Ok(self.scl_is_high()? && self.sda_is_high()?)
    }

    pub(super) fn scl_is_high(&mut self) -> Result<bool, Error<E>> {
        self.scl.is_high().map_err(Error::Pin)
    }

    pub(super) fn sda_is_high(&mut self) -> Result<bool, Error<E>> {
        self.sda.is_high().map_err(Error::Pin)
    }
}
