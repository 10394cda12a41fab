//! One transaction of a hardware controller, at the speed of the wire.

use core::future::poll_fn;
use core::task::Poll;

use embedded_hal::i2c::Operation;

use super::Bus;
use super::fault::{Error, Fault};
use super::hardware::Hardware;
use super::quirk::Quirk;
use crate::clock::{self, NEVER, Nanos};

/// Eight bits and the acknowledgement.
pub(super) const BYTE_BITS: u64 = 9;
/// A START or a STOP.
const CONDITION_BITS: u64 = 1;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
    Write,
    Read,
}

pub(super) struct Transaction<'a> {
    bus: &'a Bus,
    hardware: &'a Hardware,
    /// Whether waiting moves the clock. Such a transaction is pending only if it would wait for ever.
    blocking: bool,
    deadline: Nanos,
    /// How far the wire has got. With [`Quirk::StopWaitsForPoll`], a late poll finds this in the past.
    wire_time: Nanos,
    /// `None` before the START and after the STOP.
    direction: Option<Direction>,
}

impl<'a> Transaction<'a> {
    pub(super) fn new(bus: &'a Bus, hardware: &'a Hardware, blocking: bool) -> Self {
        let (deadline, wire_time) = (hardware.deadline(), clock::now_ns());
        Self { bus, hardware, blocking, deadline, wire_time, direction: None }
    }

    pub(super) async fn run(mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), Error> {
        if address > 0x7F {
            return Err(Error::InvalidAddress(address));
        }
        let Some(last) = operations.last() else { return Ok(()) };
        if let Some(end) = self.hardware.late_stop() {
            self.sleep_until(end).await;
            if matches!(last, Operation::Write(_)) {
                return Ok(());
            }
        }

        let result = self.exchange(address, operations).await;
        match result {
            Err(Error::Timeout) => return result,
            Err(Error::Bus) => self.bus.protocol().abandon(),
            Err(Error::AddressNack | Error::DataNack) if self.hardware.has(Quirk::LateStop) => {
                self.hardware.begin_late_stop();
                self.bus.protocol().stop();
            }
            _ => {
                self.clock_out(CONDITION_BITS).await?;
                if result.is_ok() {
                    self.wait_for_task();
                }
                self.bus.protocol().stop();
            }
        }
        self.direction = None;
        result.map_err(|error| self.hardware.report(error))
    }

    async fn exchange(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), Error> {
        for operation in operations {
            match operation {
                Operation::Write(bytes) => {
                    self.turn(address, Direction::Write).await?;
                    for (index, &byte) in bytes.iter().enumerate() {
                        let sent = self.write(self.hardware.outgoing(byte), Error::DataNack).await;
                        if sent == Err(Error::DataNack) {
                            self.hardware.refused_before(bytes.get(index + 1).copied());
                        }
                        sent?;
                    }
                }
                Operation::Read(buffer) => {
                    self.turn(address, Direction::Read).await?;
                    for byte in buffer.iter_mut() {
                        let fault = self.clock_byte().await?;
                        *byte = self.hardware.incoming(self.bus.protocol().read());
                        outcome(fault, true, Error::DataNack)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Sends a START and the address, unless the transaction already goes in this direction.
    async fn turn(&mut self, address: u8, direction: Direction) -> Result<(), Error> {
        if self.direction == Some(direction) {
            return Ok(());
        }
        self.wait_for_task();
        let spins = self.direction.is_none() && self.hardware.has(Quirk::SpinsOnBusyBus);
        self.free_lines(self.blocking || spins).await?;
        self.direction = Some(direction);
        self.bus.protocol().start(false);
        self.clock_out(CONDITION_BITS).await?;
        self.write((address << 1) | u8::from(direction == Direction::Read), Error::AddressNack).await
    }

    /// If a write has ended before this poll, SCL has been low since then.
    fn wait_for_task(&mut self) {
        if self.direction == Some(Direction::Write) && self.hardware.has(Quirk::StopWaitsForPoll) {
            self.bus.0.link.park_clock(self.wire_time);
        }
        self.wire_time = clock::now_ns();
    }

    async fn write(&mut self, byte: u8, refusal: Error) -> Result<(), Error> {
        let fault = self.clock_byte().await?;
        outcome(fault, self.bus.protocol().write(byte), refusal)
    }

    /// Lets a byte's time pass, and returns the fault that struck it.
    async fn clock_byte(&mut self) -> Result<Option<Fault>, Error> {
        self.clock_out(BYTE_BITS).await?;
        let fault = self.bus.protocol().strike();
        if fault.is_some() {
            self.free_lines(self.blocking).await?;
        }
        Ok(fault)
    }

    async fn clock_out(&mut self, bits: u64) -> Result<(), Error> {
        if !self.hardware.has(Quirk::StopWaitsForPoll) {
            self.wire_time = clock::now_ns();
        }
        self.wire_time += self.bus.0.link.bit_times(bits);
        self.sleep_until(self.wire_time).await;
        self.free_lines(self.blocking).await
    }

    async fn sleep_until(&self, end: Nanos) {
        if self.blocking {
            clock::advance_to_ns(end);
        } else {
            clock::sleep_until_ns(end).await;
        }
    }

    /// Waits until nothing holds a line low. A wait that `spins` moves the clock itself, unless it has no end.
    fn free_lines(&mut self, spins: bool) -> impl Future<Output = Result<(), Error>> {
        let mut waited = false;
        poll_fn(move |context| {
            loop {
                let held =
                    if self.hardware.is_wedged() { Some(NEVER) } else { self.bus.protocol().held_until() };
                let Some(until) = held.map(|until| until.min(self.deadline)) else {
                    if waited {
                        self.wire_time = clock::now_ns();
                    }
                    return Poll::Ready(Ok(()));
                };
                waited = true;
                if clock::now_ns() >= self.deadline {
                    return Poll::Ready(Err(Error::Timeout));
                }
                if !spins || until == NEVER {
                    clock::wake_at(until, context.waker());
                    self.bus.0.link.wait_for_release(context.waker());
                    return Poll::Pending;
                }
                clock::advance_to_ns(until);
            }
        })
    }
}

impl Drop for Transaction<'_> {
    fn drop(&mut self) {
        if let Some(direction) = self.direction {
            self.hardware.break_off(direction == Direction::Read);
        }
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
