//! A PCA9685 as an `Output`, on the crate pwm-pca9685. This is the part to copy.

use embassy_time::Timer;
use embedded_hal_async::i2c::{ErrorKind, I2c};
use pca_led_effects::Output;
use pwm_pca9685::{ChannelOnOffControl, Error, Pca9685};

/// The chip counts to this in each period, so it has 12 bits.
const FULL: u16 = 4096;

pub(crate) struct Pca9685Output<I2C> {
    chip: Pca9685<I2C>,
    duties: [u16; 16],
    /// What the chip holds, if that is known.
    sent: Option<[u16; 16]>,
}

impl<I2C> Pca9685Output<I2C> {
    pub(crate) const fn new(chip: Pca9685<I2C>) -> Self {
        Self { chip, duties: [0; 16], sent: None }
    }
}

impl<I2C: I2c> Output for Pca9685Output<I2C> {
    fn channels(&self) -> u8 {
        16
    }

    fn max_duty(&self, _channel: u8) -> u16 {
        FULL
    }

    fn set_duty(&mut self, channel: u8, duty: u16) {
        if let Some(staged) = self.duties.get_mut(usize::from(channel)) {
            *staged = duty;
        }
    }

    async fn flush(&mut self) -> Result<(), ErrorKind> {
        if self.sent == Some(self.duties) {
            return Ok(());
        }
        // At first, and after a failure, the chip may be fresh from power-up and so asleep.
        if self.sent.take().is_none() {
            self.chip.enable().await.map_err(kind)?;
            Timer::after_micros(500).await;
        }
        let channels = self.duties.map(|duty| ChannelOnOffControl {
            on: 0,
            off: duty % FULL,
            full_on: duty == FULL,
            full_off: duty == 0,
        });
        self.chip.set_all_channels(&channels).await.map_err(kind)?;
        self.sent = Some(self.duties);
        Ok(())
    }
}

fn kind<E: embedded_hal_async::i2c::Error>(error: Error<E>) -> ErrorKind {
    match error {
        Error::I2C(error) => error.kind(),
        Error::InvalidInputData => ErrorKind::Other,
    }
}
