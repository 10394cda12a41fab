//! The board set-up that the examples share: a Nucleo-G474RE with SCL on PB8 and SDA on PB9.
//!
//! Using this crate also links the defmt logger and the panic handler.

#![no_std]

use embassy_stm32::gpio::{Level, OutputOpenDrain, Pull, Speed};
use embassy_stm32::i2c::{self, I2c, Master};
use embassy_stm32::mode::Async;
use embassy_stm32::peripherals::{DMA1_CH1, DMA1_CH2, I2C1};
use embassy_stm32::time::khz;
use embassy_stm32::{Peripherals, dma, rcc};
use {defmt_rtt as _, panic_probe as _};

embassy_stm32::bind_interrupts!(struct Irqs {
    I2C1_EV => i2c::EventInterruptHandler<I2C1>;
    I2C1_ER => i2c::ErrorInterruptHandler<I2C1>;
    DMA1_CHANNEL1 => dma::InterruptHandler<DMA1_CH1>;
    DMA1_CHANNEL2 => dma::InterruptHandler<DMA1_CH2>;
});

/// The I2C controller that the chips are wired to.
pub type Bus = I2c<'static, Async, Master>;

/// One line of the bus as an open-drain pin, which is both an `OutputPin` and an `InputPin`.
pub type Line = OutputOpenDrain<'static>;

/// Starts the board at 170 MHz and gives its bus, at 400 kHz.
///
/// # Panics
///
/// If the board has been started already.
pub fn bus() -> Bus {
    let p = start();
    let mut config = i2c::Config::default();
    config.frequency = khz(400);
    config.scl_pullup = true;
    config.sda_pullup = true;
    I2c::new(p.I2C1, p.PB8, p.PB9, p.DMA1_CH1, p.DMA1_CH2, Irqs, config)
}

/// Starts the board at 170 MHz and gives `(scl, sda)`, both released, for a bit-banged controller.
///
/// # Panics
///
/// If the board has been started already.
pub fn pins() -> (Line, Line) {
    let p = start();
    let scl = Line::new_pull(p.PB8, Level::High, Speed::Medium, Pull::Up);
    let sda = Line::new_pull(p.PB9, Level::High, Speed::Medium, Pull::Up);
    (scl, sda)
}

/// Runs the core from the internal oscillator (16 MHz / 4 * 85 / 2), and I2C1 from its plain 16 MHz.
fn start() -> Peripherals {
    let mut config = embassy_stm32::Config::default();
    config.rcc.pll = Some(rcc::Pll {
        source: rcc::PllSource::HSI,
        prediv: rcc::PllPreDiv::DIV4,
        mul: rcc::PllMul::MUL85,
        divp: None,
        divq: None,
        divr: Some(rcc::PllRDiv::DIV2),
    });
    config.rcc.sys = rcc::Sysclk::PLL1_R;
    config.rcc.boost = true;
    config.rcc.mux.i2c1sel = rcc::mux::I2csel::HSI;
    embassy_stm32::init(config)
}
