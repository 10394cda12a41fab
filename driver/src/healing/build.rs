//! What a healing controller needs to know of a board.

use core::fmt::Debug;

use embedded_hal::i2c::{Error as _, ErrorKind, ErrorType, NoAcknowledgeSource};

/// Builds the controller of a [`Healing`](super::Healing) bus, as often as it is asked.
///
/// Any function or closure that returns `Result<controller, error>` is one. Implement the trait on a type of
/// your own to tell more about the hardware, through the two provided methods.
pub trait Build {
    /// The HAL's controller.
    type Controller: ErrorType;
    /// Why none could be built, such as the error of [`free_bus`](crate::bit_bang::free_bus).
    type Error: Debug;

    /// Frees the bus with [`free_bus`](crate::bit_bang::free_bus), and then builds a controller.
    ///
    /// The controller from the last call has been dropped by now, so its pins and peripheral are free to take.
    ///
    /// # Errors
    ///
    /// If a line is still held low. The next transfer asks again.
    fn build(&mut self) -> Result<Self::Controller, Self::Error>;

    /// Whether the hardware could send a START now. By default it always could.
    ///
    /// It is asked before each transfer on a controller that has been used, and must not wait. While it says no
    /// it is asked again, since the last STOP may still be on its way. After 4,096 times the controller is
    /// replaced. This is the place to forestall a HAL that would spin on a busy bus, or mistake an old STOP for
    /// its own.
    fn is_idle(&mut self) -> bool {
        true
    }

    /// Whether `error`, which has just been returned, means only that nothing answered the address.
    ///
    /// The controller is then kept. By default the error's kind decides. Say more where the HAL's kinds are vague.
    fn is_address_nack(&mut self, error: &<Self::Controller as ErrorType>::Error) -> bool {
        error.kind() == ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address)
    }
}

impl<F, C, E> Build for F
where
    F: FnMut() -> Result<C, E>,
    C: ErrorType,
    E: Debug,
{
    type Controller = C;
    type Error = E;

    fn build(&mut self) -> Result<C, E> {
        self()
    }
}
