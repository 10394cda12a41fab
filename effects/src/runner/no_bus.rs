//! Stands in for the bus of a board that has none.

use embedded_hal::i2c::{ErrorKind, ErrorType, NoAcknowledgeSource, Operation};

/// The bus of a runner that has none, from [`Setup::runner_without_bus`](crate::Setup::runner_without_bus). Nothing
/// answers on it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct NoBus;

impl ErrorType for NoBus {
    type Error = ErrorKind;
}

impl embedded_hal::i2c::I2c for NoBus {
    fn transaction(&mut self, _: u8, _: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        Err(ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address))
    }
}

impl embedded_hal_async::i2c::I2c for NoBus {
    async fn transaction(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        embedded_hal::i2c::I2c::transaction(self, address, operations)
    }
}

/// With no bus, there is no oscillator to wait for.
pub(super) struct NoDelay;

impl embedded_hal::delay::DelayNs for NoDelay {
    fn delay_ns(&mut self, _: u32) {}
}
