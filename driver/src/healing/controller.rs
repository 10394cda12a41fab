//! Lends the HAL's controller to each transfer, and takes it back only if it is sound.

use core::{fmt, mem};

use embedded_hal::i2c::{Error as _, ErrorKind, NoAcknowledgeSource};
use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::i2c::{ErrorType, I2c, Operation};

use super::{Build, Error};
use crate::OneStop;
use crate::wait::at_least_us;

/// How often [`Build::is_idle`] may say no. Even at 600 MHz, that outlasts a STOP at 100 kHz.
const IDLE_TRIES: u16 = 4096;

/// Time for the STOP after a NACK, which some HALs do not wait for. It is two clocks at 40 kHz.
const STOP_MICROS: u32 = 50;

/// The rest after a failed build. It lets other tasks run, however eagerly the caller tries again.
const STUCK_MICROS: u32 = 5000;

type ControllerError<B> = <<B as Build>::Controller as ErrorType>::Error;
type Outcome<B> = Result<(), Error<ControllerError<B>, <B as Build>::Error>>;

/// An [`I2c`] controller that replaces the HAL's controller whenever a fault may have left that unsound.
///
/// `B` is a function that builds the controller, or another [`Build`]. `D` is an async delay, which only failed
/// transfers use. So a task can name it as `Healing<fn() -> Result<MyI2c, MyError>, embassy_time::Delay>`. It
/// implements [`OneStop`] if the controller does. The [module's page](super) has an example.
///
/// | a transfer ends with | the controller is |
/// | --- | --- |
/// | success | kept |
/// | a NACK of the address | kept, after 50 µs for its STOP |
/// | a NACK of unknown source, with at most one byte to write | the same, since no byte was queued behind it |
/// | any other error, or a dropped future | dropped at once |
///
/// The failed transfer is not repeated: its error goes to the caller. While no controller can be built, each
/// transfer rests for 5 ms and fails with [`Error::Build`].
///
/// # Cancel safety
///
/// A future can be dropped at any await. That is also how to bound a transfer on a HAL that would wait for ever.
pub struct Healing<B: Build, D> {
    builder: B,
    delay: D,
    controller: Option<B::Controller>,
    /// A [`OneStop`] frame holds the bus, which is therefore not idle.
    in_frame: bool,
}

/// What a call does with the bus.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Call {
    /// A transfer from START to STOP, with this many bytes to write.
    Whole(usize),
    /// A write that keeps the bus.
    Part,
    /// The STOP that ends a frame.
    Stop,
}

/// Drops the controller, unless it is forgotten first.
struct Loan<'a, C>(&'a mut Option<C>);

impl<C> Drop for Loan<'_, C> {
    fn drop(&mut self) {
        *self.0 = None;
    }
}

impl<B: Build, D: DelayNs> Healing<B, D> {
    /// Builds nothing yet. The first transfer does, and so frees a bus that a reset of the MCU has left stuck.
    pub const fn new(builder: B, delay: D) -> Self {
        Self { builder, delay, controller: None, in_frame: false }
    }

    /// Drops the controller, and gives back the builder and the delay.
    pub fn release(self) -> (B, D) {
        (self.builder, self.delay)
    }

    async fn lend(
        &mut self,
        call: Call,
        transfer: impl AsyncFnOnce(&mut B::Controller) -> Result<(), ControllerError<B>>,
    ) -> Outcome<B> {
        let goes_on = mem::take(&mut self.in_frame) && !matches!(call, Call::Whole(_));
        let loan = Loan(&mut self.controller);
        if loan.0.is_some() && !goes_on && !(0..IDLE_TRIES).any(|_| self.builder.is_idle()) {
            *loan.0 = None;
        }
        let controller = match loan.0 {
            Some(controller) => controller,
            None => match self.builder.build() {
                Ok(controller) => loan.0.insert(controller),
                Err(error) => {
                    at_least_us(&mut self.delay, STUCK_MICROS).await;
                    return Err(Error::Build(error));
                }
            },
        };

        let result = transfer(controller).await;
        if let Err(error) = &result {
            if !is_harmless(&mut self.builder, call, error) {
                return result.map_err(Error::Transfer);
            }
            if call != Call::Part {
                at_least_us(&mut self.delay, STOP_MICROS).await;
            }
        }
        mem::forget(loan);
        self.in_frame = call == Call::Part;
        result.map_err(Error::Transfer)
    }
}

/// Whether a controller that has given `error` is still sound.
fn is_harmless<B: Build>(builder: &mut B, call: Call, error: &ControllerError<B>) -> bool {
    let nothing_queued = matches!(call, Call::Whole(0 | 1));
    builder.is_address_nack(error)
        || (nothing_queued && error.kind() == ErrorKind::NoAcknowledge(NoAcknowledgeSource::Unknown))
}

impl<B: Build, D> fmt::Debug for Healing<B, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Healing").field("built", &self.controller.is_some()).finish_non_exhaustive()
    }
}

impl<B: Build, D> ErrorType for Healing<B, D> {
    type Error = Error<ControllerError<B>, B::Error>;
}

// Each method goes to its namesake, because a HAL's `write` is often cheaper than its `transaction`.
impl<B: Build<Controller: I2c>, D: DelayNs> I2c for Healing<B, D> {
    fn read(&mut self, address: u8, read: &mut [u8]) -> impl Future<Output = Outcome<B>> {
        self.lend(Call::Whole(0), async move |i2c| i2c.read(address, read).await)
    }

    fn write(&mut self, address: u8, write: &[u8]) -> impl Future<Output = Outcome<B>> {
        self.lend(Call::Whole(write.len()), async move |i2c| i2c.write(address, write).await)
    }

    fn write_read(&mut self, address: u8, write: &[u8], read: &mut [u8]) -> impl Future<Output = Outcome<B>> {
        self.lend(Call::Whole(write.len()), async move |i2c| i2c.write_read(address, write, read).await)
    }

    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> impl Future<Output = Outcome<B>> {
        let written = operations.iter().fold(0, |sum: usize, operation| match operation {
            Operation::Write(bytes) => sum.saturating_add(bytes.len()),
            Operation::Read(_) => sum,
        });
        self.lend(Call::Whole(written), async move |i2c| i2c.transaction(address, operations).await)
    }
}

impl<B: Build<Controller: OneStop>, D: DelayNs> OneStop for Healing<B, D> {
    fn write_without_stop(&mut self, address: u8, bytes: &[u8]) -> impl Future<Output = Outcome<B>> {
        self.lend(Call::Part, async move |i2c| i2c.write_without_stop(address, bytes).await)
    }

    fn stop(&mut self) -> impl Future<Output = Outcome<B>> {
        self.lend(Call::Stop, async |i2c| i2c.stop().await)
    }
}
