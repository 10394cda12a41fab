//! A hardware I2C controller, behind embedded-hal's traits.

use core::pin::pin;
use core::task::{Context, Poll, Waker};
use std::rc::Rc;

use embedded_hal::i2c::{ErrorType, Operation};

use super::Bus;
use super::fault::Error;
use super::hardware::Hardware;
use super::quirk::Quirk;
use super::transaction::Transaction;

/// An async and a blocking embedded-hal `I2c`, from [`Bus::i2c`] or [`Bus::i2c_with`].
///
/// A byte takes nine bit times, and a START or a STOP takes one. The async transfers yield meanwhile, and the
/// blocking ones move the clock. All handles of a bus drive the same wires, so tasks must take turns, through
/// a mutex for instance.
///
/// # Cancel safety
///
/// A dropped transfer sends no STOP, as with embassy-rp and embassy-stm32. The next START is then a repeated one,
/// and what a PCA963x has received shows at the next STOP. [`Quirk::UnsoundAfterDrop`] is less kind.
#[derive(Clone, Debug)]
pub struct I2c {
    bus: Bus,
    hardware: Rc<Hardware>,
}

impl I2c {
    pub(super) fn new(bus: &Bus, quirks: &[Quirk]) -> Self {
        Self { bus: bus.clone(), hardware: Rc::new(Hardware::new(Rc::clone(&bus.0.link), quirks)) }
    }
}

impl ErrorType for I2c {
    type Error = Error;
}

impl embedded_hal_async::i2c::I2c for I2c {
    async fn transaction(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), Error> {
        Transaction::new(&self.bus, &self.hardware, false).run(address, operations).await
    }
}

impl embedded_hal::i2c::I2c for I2c {
    fn transaction(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), Error> {
        let transaction = pin!(Transaction::new(&self.bus, &self.hardware, true).run(address, operations));
        match transaction.poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(result) => result,
            Poll::Pending => Err(Error::Stuck),
        }
    }
}
