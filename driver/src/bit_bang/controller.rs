//! Transactions and frames, and what is known of the bus between them.

use core::mem;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use embedded_hal_async::i2c::{ErrorType, I2c, Operation};

use super::error::Error;
use super::lines::{DEFAULT_STRETCH_LIMIT_US, Lines};
use super::speed::Speed;
use crate::OneStop;

/// A stretch of 25 ms would make the earlier chips of a frame drop their data unnoticed.
const FRAME_STRETCH_LIMIT_US: u32 = 20_000;

/// The bus between two calls. The controller pulls neither line low in any of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Idle,
    /// A frame waits for a repeated START or its STOP.
    Held,
    /// A call failed or was dropped, so a target may be in the middle of a byte.
    Unknown,
}

/// An async [`I2c`] controller on two open-drain pins, which also implements [`OneStop`].
///
/// Setting a pin high must release its line, and reading it must give the line's level. The delay is a blocking
/// one, such as `embassy_time::Delay`. The [module's page](super) has an example.
///
/// # Coarse delays
///
/// The bus's minimum times hold on a delay that counts ticks, at any rate. A clock then takes five ticks or more,
/// which makes 6 kHz of 32,768 Hz. Below 2 kHz writes still arrive, but do not read: a `PCA963x` that sends zeroes
/// holds SDA low past its own time-out, and the rest is read as ones. A delay that counts cycles is the cure.
///
/// # Other tasks
///
/// It yields once in each byte, at the first 1 bit, while both lines are high. It also leaves them high between
/// the writes of a frame. So however long other tasks take, they cannot set off the time-out of a `PCA963x`, which
/// drops a transfer when a line is low for 25 ms. What follows from that:
///
/// - A byte of 0x00 has no such place, so a run of zeroes goes by without a yield. So does clock stretching.
/// - A frame's STOP comes one clock later than a transaction's.
/// - SCL can be high for longer than the 50 µs of `SMBus`. A device that enforces that limit cannot be used.
/// - An interrupt or a thread that takes the CPU for 25 ms can still strike while a line is low, unnoticed.
///
/// # Errors
///
/// Every call can fail with any [`Error`]. A missing acknowledgement ends the transfer with a STOP, except that
/// a frame goes on after [`Error::AddressNack`]. After a fault of the lines or pins, both lines are released, and
/// the next call first brings the bus back to idle. So does a call that finds a line low before its START. That
/// lets another controller finish, for up to 10 ms, and frees a stuck SDA as [`free_bus`](super::free_bus) does.
///
/// # Cancel safety
///
/// A future can be dropped at any await. It leaves both lines released, and the next call ends the broken
/// transfer with a STOP. No target gets a byte that was not meant for it, but a `PCA963x` then shows the part of
/// the write that it had received.
#[derive(Debug)]
pub struct BitBang<SCL, SDA, D> {
    lines: Lines<SCL, SDA, D>,
    stretch_limit_us: u32,
    state: State,
}

impl<SCL, SDA, D> BitBang<SCL, SDA, D> {
    /// A controller that leaves the pins alone until its first call.
    pub const fn new(scl: SCL, sda: SDA, delay: D, speed: Speed) -> Self {
        let lines = Lines::new(scl, sda, delay, speed);
        Self { lines, stretch_limit_us: DEFAULT_STRETCH_LIMIT_US, state: State::Idle }
    }

    /// Sets how long a target may stretch one clock before the call fails with [`Error::SclStuck`].
    ///
    /// The default is 10 ms, and zero allows only for the line's rise. The wait blocks, and is counted by the
    /// delay, so it lasts at least this long. Within a [`OneStop`] frame the limit is at most 20 ms, since a
    /// longer stretch could time out the chips that wait for the STOP.
    pub const fn set_stretch_limit_us(&mut self, limit: u32) {
        self.stretch_limit_us = limit;
    }

    /// Gives back SCL, SDA and the delay. To end a frame or a dropped transfer, call [`OneStop::stop`] first.
    pub fn release(self) -> (SCL, SDA, D) {
        (self.lines.scl, self.lines.sda, self.lines.delay)
    }
}

impl<SCL, SDA, D, E> BitBang<SCL, SDA, D>
where
    SCL: OutputPin<Error = E> + InputPin,
    SDA: OutputPin<Error = E> + InputPin,
    D: DelayNs,
{
    /// Makes the bus ready for a START. The state is unknown until the call [concludes](Self::conclude).
    fn begin(&mut self) -> Result<(), Error<E>> {
        let state = mem::replace(&mut self.state, State::Unknown);
        match (state, self.lines.both_are_high()?) {
            (State::Idle | State::Held, true) => Ok(()),
            // Recovering here would hide that the frame's earlier writes are lost.
            (State::Held, false) => Err(Error::ArbitrationLoss),
            _ => self.lines.recover(),
        }
    }

    /// Records the state that `result` has led to, or lets go of the bus if it failed.
    fn conclude(&mut self, result: Result<(), Error<E>>, state: State) -> Result<(), Error<E>> {
        self.state = if result.is_ok() { state } else { State::Unknown };
        // The first error is the one to report.
        result.inspect_err(|_| _ = self.lines.let_go())
    }

    /// Ends a transfer with a STOP, if `result` has left the bus in the controller's hands.
    fn end(&mut self, result: Result<(), Error<E>>) -> Result<(), Error<E>> {
        if !matches!(result, Ok(()) | Err(Error::AddressNack | Error::DataNack)) {
            return self.conclude(result, State::Unknown);
        }
        let stopped = self.lines.stop();
        self.conclude(stopped, State::Idle).and(result)
    }

    /// Ends a frame or a broken transfer, if there is one.
    fn make_idle(&mut self) -> Result<(), Error<E>> {
        self.limit_stretch_for_frame();
        let result = match self.state {
            State::Idle => Ok(()),
            State::Held => self.lines.stop(),
            State::Unknown => self.lines.recover(),
        };
        self.conclude(result, State::Idle)
    }

    fn limit_stretch_for_frame(&mut self) {
        self.lines.stretch_limit_us = self.stretch_limit_us.min(FRAME_STRETCH_LIMIT_US);
    }

    async fn run(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), Error<E>> {
        self.begin()?;
        let runs = operations.chunk_by_mut(|a, b| mem::discriminant(a) == mem::discriminant(b));
        for (index, run) in runs.enumerate() {
            if index > 0 {
                // Brings both lines high for the repeated START.
                self.lines.send_bit(true)?;
            }
            let read = matches!(run, [Operation::Read(_), ..]);
            self.lines.address(address, read).await?;
            if read {
                self.lines.read(run.iter_mut().flat_map(buffer)).await?;
            }
            for operation in run {
                if let Operation::Write(bytes) = operation {
                    self.lines.write(bytes).await?;
                }
            }
        }
        Ok(())
    }

    async fn send(&mut self, address: u8, bytes: &[u8]) -> Result<(), Error<E>> {
        self.begin()?;
        self.lines.address(address, false).await?;
        self.lines.write(bytes).await
    }
}

fn buffer<'a>(operation: &'a mut Operation<'_>) -> &'a mut [u8] {
    match operation {
        Operation::Read(buffer) => buffer,
        Operation::Write(_) => &mut [],
    }
}

impl<SCL: OutputPin, SDA, D> ErrorType for BitBang<SCL, SDA, D> {
    type Error = Error<SCL::Error>;
}

impl<SCL, SDA, D> I2c for BitBang<SCL, SDA, D>
where
    SCL: OutputPin + InputPin,
    SDA: OutputPin<Error = SCL::Error> + InputPin,
    D: DelayNs,
{
    /// Runs the operations between a plain START and a STOP. A frame that is still open gets its STOP first.
    ///
    /// An empty write sends the address alone, and no operations send nothing. I2C has no empty read, so that
    /// takes one byte and discards it.
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), Self::Error> {
        self.make_idle()?;
        if address > 0x7F {
            return Err(Error::InvalidAddress(address));
        }
        if operations.is_empty() {
            return Ok(());
        }
        self.lines.stretch_limit_us = self.stretch_limit_us;
        let result = self.run(address, operations).await;
        self.end(result)
    }
}

impl<SCL, SDA, D> OneStop for BitBang<SCL, SDA, D>
where
    SCL: OutputPin + InputPin,
    SDA: OutputPin<Error = SCL::Error> + InputPin,
    D: DelayNs,
{
    async fn write_without_stop(&mut self, address: u8, bytes: &[u8]) -> Result<(), Self::Error> {
        if address > 0x7F {
            self.make_idle()?;
            return Err(Error::InvalidAddress(address));
        }
        self.limit_stretch_for_frame();
        let result = self.send(address, bytes).await;
        if !matches!(result, Ok(()) | Err(Error::AddressNack)) {
            return self.end(result);
        }
        // With both lines high, the caller may take any time over its next call.
        let parked = self.lines.send_bit(true);
        self.conclude(parked, State::Held).and(result)
    }

    async fn stop(&mut self) -> Result<(), Self::Error> {
        self.make_idle()
    }
}
