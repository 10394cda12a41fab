use embedded_hal::delay::DelayNs as Blocking;
use embedded_hal_async::delay::DelayNs;

/// Lets a blocking delay serve the async driver.
///
/// [`blocking::Driver`](crate::blocking::Driver) is the simpler way to do without an executor. This is for code that
/// is written for the async traits. With embassy-embedded-hal's `BlockingAsync` for the bus, it makes every future
/// of this crate finish in its first poll. Code that is generic over the bus needs the bound `I2c<Error: 'static>`
/// for `BlockingAsync`.
///
/// ```
/// use embassy_embedded_hal::adapter::BlockingAsync;
/// use embassy_futures::block_on;
/// use pca_led::pca963x::{Model, Wiring};
/// use pca_led::{BlockingDelay, Driver, Pca963x};
/// # let bus = pca_led_sim::Bus::new(400_000);
/// # let simulated = bus.add(pca_led_sim::Model::Pca9633, 0x62);
/// # let (i2c, delay) = (bus.i2c(), pca_led_sim::Delay);
///
/// let chip = Pca963x::new(Model::Pca9633, 0x62, Wiring::Direct)?;
/// let mut leds = Driver::new(BlockingAsync::new(i2c), BlockingDelay::new(delay), chip);
/// leds.set_duty(0, 128)?;
/// block_on(leds.flush())?;
/// # assert_eq!((simulated.light(0), bus.misuse()), (0.5, vec![]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct BlockingDelay<D>(D);

impl<D: Blocking> BlockingDelay<D> {
    /// Wraps a blocking delay.
    pub const fn new(delay: D) -> Self {
        Self(delay)
    }

    /// Gives the delay back.
    pub fn release(self) -> D {
        self.0
    }
}

impl<D: Blocking> DelayNs for BlockingDelay<D> {
    async fn delay_ns(&mut self, ns: u32) {
        self.0.delay_ns(ns);
    }
}
