//! Runs async code on a blocking bus.

use core::pin::pin;
use core::task::{Context, Poll, Waker};

use embedded_hal::i2c::{ErrorType, I2c, Operation};

/// A blocking bus behind the async trait. Its futures end in their first poll.
#[derive(Debug)]
pub(super) struct BlockingI2c<I2C>(pub(super) I2C);

impl<I2C: ErrorType> ErrorType for BlockingI2c<I2C> {
    type Error = I2C::Error;
}

impl<I2C: I2c> embedded_hal_async::i2c::I2c for BlockingI2c<I2C> {
    async fn write(&mut self, address: u8, write: &[u8]) -> Result<(), Self::Error> {
        self.0.write(address, write)
    }

    async fn write_read(&mut self, address: u8, write: &[u8], read: &mut [u8]) -> Result<(), Self::Error> {
        self.0.write_read(address, write, read)
    }

    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), Self::Error> {
        self.0.transaction(address, operations)
    }
}

/// The output of a future that awaits only blocking things, and so needs no waker.
pub(super) fn finish<F: Future>(future: F) -> F::Output {
    let mut future = pin!(future);
    loop {
        if let Poll::Ready(output) = future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return output;
        }
    }
}
