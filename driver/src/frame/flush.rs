//! Carries out a frame's steps on a bus.

use embedded_hal::i2c::ErrorKind;
use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::i2c::I2c;

use super::{Frame, Last, Step};
use crate::{Chip, Error, OneStop, wait};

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
            Step::Write { address, bytes, stop: true, .. } => i2c.write(address, bytes).await,
            Step::Write { address, bytes, is_last, .. } => i2c.write_in_frame(address, bytes, is_last).await,
            Step::Release { stop: true } => i2c.stop().await,
            _ => Ok(()),
        })
        .await
    }

    /// The one loop over a frame: `send` carries out each step, and says how it went. This is for `pca-led-effects`,
    /// which puts a time limit on each transfer.
    ///
    /// `send` ends a write that `is_last` with the STOP. It is given a release with no STOP only if batches are limited.
    #[doc(hidden)]
    pub async fn carry_out(&mut self, mut send: impl AsyncFnMut(Step<'_>) -> Report) {
        let is_limited = self.limit != usize::MAX;
        while let Some(step) = self.step() {
            let has_stop = match step {
                Step::Release { stop: false } if !is_limited => continue,
                Step::Write { is_last, .. } => is_last,
                _ => false,
            };
            let Report { result, is_doubtful, ends_frame } = send(step).await;
            if is_doubtful {
                self.doubt();
            }
            match result {
                // The write has brought the STOP, so it confirms the batch, and the release needs none.
                Ok(()) if has_stop => (self.last, self.holds_stop) = (Last::Stop, false),
                Ok(()) => {}
                Err(kind) => self.fail(kind),
            }
            if ends_frame {
                return self.settle();
            }
        }
    }

    async fn run<E: embedded_hal::i2c::Error>(
        &mut self,
        delay: &mut impl DelayNs,
        mut send: impl AsyncFnMut(Step<'_>) -> Result<(), E>,
    ) -> Result<(), Error<E>> {
        let mut first_error = None;
        let mut last_address = 0;
        self.carry_out(async |step| {
            match step {
                Step::Write { address, .. } => last_address = address,
                Step::Wait { micros } => wait::at_least_us(delay, micros).await,
                Step::Release { .. } => {}
            }
            let result = send(step).await.map_err(|source| {
                let kind = source.kind();
                first_error.get_or_insert(Error::Bus { address: last_address, source });
                kind
            });
            Report { result, ..Report::DONE }
        })
        .await;
        first_error.map_or(Ok(()), Err)
    }
}

/// How a step went. See [`Frame::carry_out`].
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Report {
    pub result: Result<(), ErrorKind>,
    /// The chips may have discarded what they were sent, so their next check has to read all of them.
    pub is_doubtful: bool,
    /// Whatever has not been sent stays pending.
    pub ends_frame: bool,
}

impl Report {
    pub const DONE: Self = Self { result: Ok(()), is_doubtful: false, ends_frame: false };
}
