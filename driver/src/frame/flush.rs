//! Carries out a frame's steps on a bus.

use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::i2c::I2c;

use super::{Frame, Step};
use crate::{Chip, Error, OneStop};

impl<C: Chip> Frame<'_, C> {
    /// Sends the frame on any bus. Each chip shows its change on the STOP of its own write.
    ///
    /// # Errors
    ///
    /// The first [`Error::Bus`], after all other chips have been served. [`Chip::last_error`] tells which
    /// chips failed.
    ///
    /// # Cancel safety
    ///
    /// It may be dropped at any await. What had not taken effect stays pending.
    pub async fn flush<I2C: I2c>(
        mut self,
        i2c: &mut I2C,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<I2C::Error>> {
        self.one_stop = false;
        self.run(delay, async |step| match step {
            Step::Write { address, bytes, .. } => i2c.write(address, bytes).await,
            _ => Ok(()),
        })
        .await
    }

    /// Sends the outputs of all chips before one STOP, so that every PCA963x shows its change at the same
    /// instant. A PCA9551 cannot wait for the STOP, and changes as its bytes arrive.
    ///
    /// A chip that does not answer costs the others nothing. Any other error ends the transfer, and the
    /// chips that were in it are sent again.
    ///
    /// # Errors
    ///
    /// As for [`flush`](Self::flush). A STOP that fails is reported with the address before it.
    ///
    /// # Cancel safety
    ///
    /// It may be dropped at any await. What had not taken effect stays pending.
    pub async fn flush_one_stop<I2C: OneStop>(
        mut self,
        i2c: &mut I2C,
        delay: &mut impl DelayNs,
    ) -> Result<(), Error<I2C::Error>> {
        self.share_stop();
        self.run(delay, async |step| match step {
            Step::Write { address, bytes, stop: true } => i2c.write(address, bytes).await,
            Step::Write { address, bytes, stop: false } => i2c.write_without_stop(address, bytes).await,
            Step::Release { stop: true } => i2c.stop().await,
            _ => Ok(()),
        })
        .await
    }

    async fn run<E: embedded_hal::i2c::Error>(
        &mut self,
        delay: &mut impl DelayNs,
        mut send: impl AsyncFnMut(Step<'_>) -> Result<(), E>,
    ) -> Result<(), Error<E>> {
        let mut result = Ok(());
        let mut last_address = 0;
        while let Some(step) = self.step() {
            match step {
                Step::Write { address, .. } => last_address = address,
                Step::Wait { micros } => crate::wait::at_least_us(delay, micros).await,
                Step::Release { .. } => {}
            }
            if let Err(source) = send(step).await {
                self.fail(source.kind());
                result = result.and(Err(Error::Bus { address: last_address, source }));
            }
        }
        result
    }
}
