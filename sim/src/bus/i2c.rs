//! A hardware I2C controller: embedded-hal's traits, at the speed of the wire.

use core::future::poll_fn;
use core::pin::pin;
use core::task::{Context, Poll, Waker};

use embedded_hal::i2c::{ErrorType, Operation};

use super::Bus;
use super::fault::{Error, Fault};
use crate::clock::{self, NEVER};

/// Eight bits and the acknowledgement.
pub(super) const BYTE_BITS: u64 = 9;
/// A START or a STOP.
const CONDITION_BITS: u64 = 1;

/// An async and a blocking embedded-hal `I2c`, from [`Bus::i2c`].
///
/// A byte takes nine bit times, and a START or a STOP takes one. The async transfers yield meanwhile, and the
/// blocking ones move the clock. All handles of a bus are the same controller, so tasks must take turns, through
/// a mutex for instance.
///
/// # Cancel safety
///
/// A dropped transfer sends no STOP, as with embassy-rp and embassy-stm32. The next START is then a repeated one,
/// and what a PCA963x has received shows at the next STOP.
#[derive(Clone, Debug)]
pub struct I2c(pub(super) Bus);

impl ErrorType for I2c {
    type Error = Error;
}

impl embedded_hal_async::i2c::I2c for I2c {
    async fn transaction(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), Error> {
        Transaction { bus: &self.0, blocking: false }.run(address, operations).await
    }
}

impl embedded_hal::i2c::I2c for I2c {
    fn transaction(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), Error> {
        let transaction = pin!(Transaction { bus: &self.0, blocking: true }.run(address, operations));
        match transaction.poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(result) => result,
            Poll::Pending => Err(Error::Stuck),
        }
    }
}

struct Transaction<'a> {
    bus: &'a Bus,
    /// Whether waiting moves the clock. Such a transaction is pending only if it would wait for ever.
    blocking: bool,
}

impl Transaction<'_> {
    async fn run(self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), Error> {
        if address > 0x7F {
            return Err(Error::InvalidAddress(address));
        }
        if operations.is_empty() {
            return Ok(());
        }
        let result = self.exchange(address, operations).await;
        if result == Err(Error::Bus) {
            self.bus.protocol().abandon();
        } else {
            self.clock_out(CONDITION_BITS).await;
            self.bus.protocol().stop();
        }
        result
    }

    async fn exchange(&self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), Error> {
        let mut direction = None;
        for operation in operations {
            let read = matches!(operation, Operation::Read(_));
            if direction.replace(read) != Some(read) {
                self.free_lines().await;
                self.bus.protocol().start(false);
                self.clock_out(CONDITION_BITS).await;
                self.write((address << 1) | u8::from(read), Error::AddressNack).await?;
            }
            match operation {
                Operation::Write(bytes) => {
                    for &byte in *bytes {
                        self.write(byte, Error::DataNack).await?;
                    }
                }
                Operation::Read(buffer) => {
                    for byte in buffer.iter_mut() {
                        let fault = self.clock_byte().await;
                        *byte = self.bus.protocol().read();
                        outcome(fault, true, Error::DataNack)?;
                    }
                }
            }
        }
        Ok(())
    }

    async fn write(&self, byte: u8, refusal: Error) -> Result<(), Error> {
        let fault = self.clock_byte().await;
        outcome(fault, self.bus.protocol().write(byte), refusal)
    }

    /// Lets a byte's time pass, and returns the fault that struck it.
    async fn clock_byte(&self) -> Option<Fault> {
        self.clock_out(BYTE_BITS).await;
        let fault = self.bus.protocol().strike();
        if fault.is_some() {
            self.free_lines().await;
        }
        fault
    }

    async fn clock_out(&self, bits: u64) {
        let end = clock::now_ns() + self.bus.0.link.bit_times(bits);
        if self.blocking {
            clock::advance_to_ns(end);
        } else {
            clock::sleep_until_ns(end).await;
        }
        self.free_lines().await;
    }

    /// Waits until no target holds a line low.
    fn free_lines(&self) -> impl Future<Output = ()> {
        poll_fn(|context| {
            let Some(until) = self.bus.protocol().held_until() else { return Poll::Ready(()) };
            if !self.blocking {
                clock::wake_at(until, context.waker());
                self.bus.0.link.wait_for_release(context.waker());
            } else if until != NEVER {
                clock::advance_to_ns(until);
                return Poll::Ready(());
            }
            Poll::Pending
        })
    }
}

fn outcome(fault: Option<Fault>, acknowledged: bool, refusal: Error) -> Result<(), Error> {
    match fault {
        Some(Fault::ArbitrationLoss) => Err(Error::ArbitrationLoss),
        Some(Fault::BusError) => Err(Error::Bus),
        None | Some(Fault::Stretch(_)) if acknowledged => Ok(()),
        _ => Err(refusal),
    }
}
