//! From any state of the bus back to idle, without writing anything on the way.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};

use super::error::Error;
use super::lines::Lines;
use super::speed::Speed;

/// The PCA9635 needs twice the usual nine (section 8.4 of its data sheet).
const FREEING_CLOCKS: u8 = 18;

/// With SCL high and SDA still for this long, no controller is at work. It is twice the idle time of `SMBus`.
const QUIET_NS: u32 = 100_000;

/// How long to wait for another controller to finish.
const PATIENCE_NS: u32 = 10_000_000;

/// Frees a bus whose SDA a target holds low, with 18 clocks and a STOP.
///
/// This is for users of a hardware controller, since a [`BitBang`](super::BitBang) does it unasked. Switch the
/// two pins to open-drain GPIO, lend them by `&mut`, and hand them back to the controller afterwards. The call
/// blocks for about 0.2 ms, at 100 kHz, or for about 110 ticks of a coarser delay. It leaves both lines released,
/// and does no harm on an idle bus. [`Healing`](crate::Healing) shows where to call it.
///
/// A target that was cut off in a write would take the clocks for bytes of 0xFF. So as soon as SDA is high, an
/// extra START and STOP end its transfer. A `PCA963x` then shows the bytes that it had received.
///
/// ```
/// use pca_led::bit_bang::free_bus;
/// use pca_led_sim::{Bus, Delay, Model};
///
/// let bus = Bus::new(400_000);
/// bus.add(Model::Pca9635, 0x15).stick_sda();
///
/// let (mut scl, mut sda) = bus.pins();
/// assert_eq!(free_bus(&mut scl, &mut sda, Delay), Ok(()));
/// ```
///
/// # Errors
///
/// [`Error::SdaStuck`] if SDA is still low afterwards, [`Error::SclStuck`] if SCL stays low for 10 ms, and
/// [`Error::Pin`] if a pin fails.
pub fn free_bus<E>(
    scl: impl OutputPin<Error = E> + InputPin,
    sda: impl OutputPin<Error = E> + InputPin,
    delay: impl DelayNs,
) -> Result<(), Error<E>> {
    let mut lines = Lines::new(scl, sda, delay, Speed::Standard);
    let freed = lines.let_go().and_then(|()| lines.free());
    freed.and(lines.let_go())
}

impl<SCL, SDA, D, E> Lines<SCL, SDA, D>
where
    SCL: OutputPin<Error = E> + InputPin,
    SDA: OutputPin<Error = E> + InputPin,
    D: DelayNs,
{
    /// Ends whatever is going on with a STOP.
    pub(super) fn recover(&mut self) -> Result<(), Error<E>> {
        self.let_go()?;
        if self.wait_for_quiet()? { self.abort() } else { self.free() }
    }

    /// Lets another controller finish. Returns the level at which SDA has come to rest.
    fn wait_for_quiet(&mut self) -> Result<bool, Error<E>> {
        self.wait_for_scl()?;
        let mut sda = self.sda_is_high()?;
        let (mut waited, mut quiet) = (0, 0);
        while quiet < QUIET_NS {
            if waited >= PATIENCE_NS {
                return Err(Error::ArbitrationLoss);
            }
            self.delay.delay_ns(self.timing.high);
            waited += self.timing.high;
            let before = sda;
            sda = self.sda_is_high()?;
            quiet = if self.scl_is_high()? && sda == before { quiet + self.timing.high } else { 0 };
        }
        Ok(sda)
    }

    /// A START and a STOP, with no clock that could complete a byte. Both lines must be high.
    fn abort(&mut self) -> Result<(), Error<E>> {
        self.start()?;
        self.finish_stop()
    }

    fn free(&mut self) -> Result<(), Error<E>> {
        self.wait_for_scl()?;
        self.wait(self.timing.high);
        let mut aborted = false;
        for _ in 0..FREEING_CLOCKS {
            if !aborted && self.sda_is_high()? {
                aborted = true;
                self.abort()?;
            }
            self.clock(true)?;
        }
        self.stop()
    }
}
