//! GPIO, and the RESET pin.

use core::borrow::BorrowMut;

use embedded_hal::digital::{OutputPin, PinState};
use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::i2c::I2c;

use super::{INPUT, LS0, Output, Pca9551, Register};
use crate::wait::at_least_us;
use crate::{Chip, Driver, Error, Invalid};

impl Pca9551 {
    /// Stages a pin as a GPIO output. High means released, so it needs a pull-up, and an LED on it is
    /// dark. A pin has to be high, as it is from the start, to serve as an input.
    ///
    /// # Errors
    ///
    /// If the pin is above 7.
    pub fn set_pin(&mut self, pin: u8, state: PinState) -> Result<(), Invalid> {
        self.set_output(pin, if state == PinState::High { Output::Off } else { Output::On })
    }
}

/// For a PCA9551.
impl<C: Chip + BorrowMut<Pca9551>, I2C: I2c, D: DelayNs> Driver<C, I2C, D> {
    /// Reads the level of all eight pins, with pin 0 in bit 0. It writes no register, so it can be used on
    /// a chip that something else drives. A pin reads low while its LED is lit.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`] if the read fails.
    pub async fn read_pins(&mut self) -> Result<u8, Error<I2C::Error>> {
        let mut levels = [0];
        self.read(INPUT, &mut levels).await?;
        Ok(levels[0])
    }

    /// Reads one pin as an input. If it is not released, this first releases it, with a flush of all that
    /// is staged. Otherwise it writes nothing, even to a chip that this driver has not started.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if the pin is above 7, and [`Error::Bus`] if a transfer fails.
    pub async fn read_input(&mut self, pin: u8) -> Result<PinState, Error<I2C::Error>> {
        let chip: &mut Pca9551 = (**self).borrow_mut();
        chip.set_pin(pin, PinState::High)?;
        let selectors = match chip.cache.known(LS0 + pin / 4) {
            Some(selectors) => selectors,
            None => self.read_register(if pin < 4 { Register::Ls0 } else { Register::Ls1 }).await?,
        };
        if Output::decode(selectors, pin) != Output::Off {
            self.flush().await?;
        }
        Ok(PinState::from(self.read_pins().await? >> pin & 1 != 0))
    }

    /// Pulses the chip's active-low RESET pin, which releases every output and frees a stuck bus. The next
    /// flush restores what is staged.
    ///
    /// # Errors
    ///
    /// The pin's own.
    ///
    /// # Cancel safety
    ///
    /// If this is dropped, the pin goes high again.
    pub async fn reset<P: OutputPin>(&mut self, pin: &mut P) -> Result<(), P::Error> {
        // The pulse needs 8 ns and the chip 400 ns to recover.
        self.invalidate();
        pin.set_low()?;
        let mut pulse = Pulse(Some(pin));
        at_least_us(&mut self.delay, 1).await;
        pulse.end()?;
        at_least_us(&mut self.delay, 1).await;
        Ok(())
    }
}

/// A pin that is low, and must not stay so.
struct Pulse<'a, P: OutputPin>(Option<&'a mut P>);

impl<P: OutputPin> Pulse<'_, P> {
    fn end(&mut self) -> Result<(), P::Error> {
        self.0.take().map_or(Ok(()), P::set_high)
    }
}

impl<P: OutputPin> Drop for Pulse<'_, P> {
    fn drop(&mut self) {
        let _ = self.end();
    }
}
