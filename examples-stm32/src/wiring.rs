//! How to build embassy-stm32's controller, for [`Healing`](pca_led::Healing).

use core::convert::Infallible;

use embassy_stm32::i2c::{self, I2c, Master};
use embassy_stm32::mode::Async;
use embassy_stm32::peripherals::{DMA1_CH1, DMA1_CH2, I2C1, PA15, PB7};
use embassy_stm32::time::khz;
use embassy_stm32::{Peri, pac};
use embassy_time::Delay;
use pca_led::bit_bang::{self, Speed, free_bus};
use pca_led::healing::Build;

use crate::{Irqs, line};

/// All that the HAL's controller is made from.
pub struct Wiring {
    pub(crate) block: Peri<'static, I2C1>,
    pub(crate) scl: Peri<'static, PA15>,
    pub(crate) sda: Peri<'static, PB7>,
    pub(crate) tx_dma: Peri<'static, DMA1_CH1>,
    pub(crate) rx_dma: Peri<'static, DMA1_CH2>,
    pub(crate) speed: Speed,
}

impl Build for Wiring {
    type Controller = I2c<'static, Async, Master>;
    type Error = bit_bang::Error<Infallible>;

    fn build(&mut self) -> Result<Self::Controller, Self::Error> {
        free_bus(line(self.scl.reborrow()), line(self.sda.reborrow()), Delay)?;

        let mut config = i2c::Config::default();
        config.frequency = match self.speed {
            Speed::FastPlus => khz(1000),
            Speed::Fast => khz(400),
            _ => khz(100),
        };
        config.scl_pullup = true;
        config.sda_pullup = true;
        // SAFETY: `Healing` has dropped the last controller, so nothing else uses these.
        #[expect(unsafe_code, reason = "the HAL cannot give its peripherals back")]
        Ok(unsafe {
            I2c::new(
                self.block.clone_unchecked(),
                self.scl.clone_unchecked(),
                self.sda.clone_unchecked(),
                self.tx_dma.clone_unchecked(),
                self.rx_dma.clone_unchecked(),
                Irqs,
                config,
            )
        })
    }

    /// The HAL would spin on a busy bus for a second.
    fn is_idle(&mut self) -> bool {
        !pac::I2C1.isr().read().busy()
    }

    /// The HAL has one error for both NACKs. The kind that does harm leaves a byte in TXDR.
    fn is_address_nack(&mut self, error: &i2c::Error) -> bool {
        *error == i2c::Error::Nack && pac::I2C1.isr().read().txe()
    }
}
