//! The two lines, and the plain transfers that the test makes on them.

use core::convert::Infallible;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
use embedded_hal_async::i2c::I2c;
use pca_led::bit_bang::{self, BitBang, Speed};

/// Twice the time after which a PCA963x gives up on a transfer.
const HOLD_MILLIS: u32 = 50;

pub(crate) type BusError = bit_bang::Error<Infallible>;

/// An open-drain pin that cannot fail.
pub trait Line: OutputPin<Error = Infallible> + InputPin {}

impl<T: OutputPin<Error = Infallible> + InputPin> Line for T {}

/// A delay that can both block and be awaited, such as `embassy_time::Delay`.
pub trait Delay: DelayNs + embedded_hal_async::delay::DelayNs + Clone {}

impl<T: DelayNs + embedded_hal_async::delay::DelayNs + Clone> Delay for T {}

/// The bus is bit-banged at 100 kHz at the most, which even the pins' own weak pull-ups can carry.
pub(crate) struct Bench<L, D> {
    pub(crate) scl: L,
    pub(crate) sda: L,
    pub(crate) delay: D,
}

impl<L: Line, D: Delay> Bench<L, D> {
    pub(crate) fn i2c(&mut self) -> BitBang<&mut L, &mut L, &mut D> {
        BitBang::new(&mut self.scl, &mut self.sda, &mut self.delay, Speed::Standard)
    }

    pub(crate) async fn wait_millis(&mut self, millis: u32) {
        embedded_hal_async::delay::DelayNs::delay_ms(&mut self.delay, millis).await;
    }

    /// Whether anything acknowledges a read, which cannot change a register.
    pub(crate) async fn answers(&mut self, address: u8) -> Result<bool, BusError> {
        match self.i2c().read(address, &mut [0]).await {
            Err(BusError::AddressNack) => Ok(false),
            result => result.map(|()| true),
        }
    }

    pub(crate) async fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), BusError> {
        self.i2c().write(address, bytes).await
    }

    /// Writes `bytes`, and reads one byte after a repeated START.
    pub(crate) async fn read(&mut self, address: u8, bytes: &[u8]) -> Result<u8, BusError> {
        let mut value = [0];
        self.i2c().write_read(address, bytes, &mut value).await?;
        Ok(value[0])
    }

    /// A write in which SCL is held low for 50 ms, after `before` of its bytes.
    pub(crate) async fn write_with_hold(
        &mut self,
        address: u8,
        bytes: &[u8],
        before: u8,
    ) -> Result<(), BusError> {
        let clocks = 9 * (1 + before);
        let scl = HeldClock { line: &mut self.scl, delay: self.delay.clone(), clocks_left: Some(clocks) };
        BitBang::new(scl, &mut self.sda, &mut self.delay, Speed::Standard).write(address, bytes).await
    }
}

/// An SCL that stays low for a while, once a number of clocks have gone by.
struct HeldClock<'a, L, D> {
    line: &'a mut L,
    delay: D,
    clocks_left: Option<u8>,
}

impl<L, D> ErrorType for HeldClock<'_, L, D> {
    type Error = Infallible;
}

impl<L: Line, D: DelayNs> OutputPin for HeldClock<'_, L, D> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.line.set_low()?;
        if self.clocks_left == Some(0) {
            self.delay.delay_ms(HOLD_MILLIS);
        }
        self.clocks_left = self.clocks_left.and_then(|clocks| clocks.checked_sub(1));
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.line.set_high()
    }
}

impl<L: Line, D> InputPin for HeldClock<'_, L, D> {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        self.line.is_high()
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        self.line.is_low()
    }
}
