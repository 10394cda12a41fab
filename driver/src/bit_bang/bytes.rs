//! Bytes, and the place in each at which other tasks may run.
//!
//! A `PCA963x` drops its transfer, and all that waits for a STOP, when a line is low for 25 ms. A missing
//! acknowledgement would not always show that: not in a read, nor when an earlier chip of the frame is hit and
//! a PCA9551 is being written. So the only place to yield is a 1 bit, while both lines are high.

use core::future::poll_fn;
use core::mem;
use core::task::Poll;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};

use super::error::Error;
use super::lines::Lines;

impl<SCL, SDA, D, E> Lines<SCL, SDA, D>
where
    SCL: OutputPin<Error = E> + InputPin,
    SDA: OutputPin<Error = E> + InputPin,
    D: DelayNs,
{
    /// A START and the address. Both lines must be high.
    pub(super) async fn address(&mut self, address: u8, read: bool) -> Result<(), Error<E>> {
        self.start()?;
        if self.write_byte((address << 1) | u8::from(read)).await? { Ok(()) } else { Err(Error::AddressNack) }
    }

    pub(super) async fn write(&mut self, bytes: &[u8]) -> Result<(), Error<E>> {
        for &byte in bytes {
            if !self.write_byte(byte).await? {
                return Err(Error::DataNack);
            }
        }
        Ok(())
    }

    /// Fills `bytes`, and acknowledges all but the last.
    pub(super) async fn read(&mut self, bytes: impl Iterator<Item = &mut u8>) -> Result<(), Error<E>> {
        let mut bytes = bytes.peekable();
        // A target that has acknowledged a read starts to send, so one byte must be taken even if unwanted.
        loop {
            let mut value = 0;
            for _ in 0..8 {
                value = (value << 1) | u8::from(self.clock(true)?);
                if value == 1 {
                    self.pause().await?;
                }
            }
            if let Some(byte) = bytes.next() {
                *byte = value;
            }
            if bytes.peek().is_none() {
                return self.send_bit(true);
            }
            self.send_bit(false)?;
        }
    }

    /// Returns whether the byte was acknowledged.
    async fn write_byte(&mut self, byte: u8) -> Result<bool, Error<E>> {
        for shift in (0..8).rev() {
            let so_far = byte >> shift;
            // This keeps SDA from staying low for more than four clocks.
            if shift % 3 == 1 && so_far.trailing_zeros() >= 2 {
                self.send_broken_zero()?;
            } else {
                self.send_bit(so_far & 1 != 0)?;
            }
            if so_far == 1 {
                self.pause().await?;
            }
        }
        Ok(!self.clock(true)?)
    }

    /// Yields once. Both lines must be high.
    async fn pause(&mut self) -> Result<(), Error<E>> {
        let mut yielded = false;
        poll_fn(move |context| {
            if mem::replace(&mut yielded, true) {
                return Poll::Ready(());
            }
            context.waker().wake_by_ref();
            Poll::Pending
        })
        .await;
        if self.both_are_high()? { Ok(()) } else { Err(Error::ArbitrationLoss) }
    }
}
