//! The board set-up that the examples share: a Raspberry Pi Pico with SDA on GP4 and SCL on GP5.
//!
//! Using this crate also links the defmt logger and the panic handler.

#![no_std]

use embassy_rp::gpio::{Level, OutputOpenDrain};
use embassy_rp::i2c::{Async, Config, I2c, InterruptHandler};
use embassy_rp::peripherals::I2C0;
use {defmt_rtt as _, panic_probe as _};

embassy_rp::bind_interrupts!(struct Irqs {
    I2C0_IRQ => InterruptHandler<I2C0>;
});

/// The I2C controller that the chips are wired to.
pub type Bus = I2c<'static, I2C0, Async>;

/// One line of the bus as an open-drain pin, which is both an `OutputPin` and an `InputPin`.
pub type Line = OutputOpenDrain<'static>;

/// Starts the board at 125 MHz and gives its bus, at 400 kHz.
///
/// # Panics
///
/// If the board has been started already.
pub fn bus() -> Bus {
    let p = embassy_rp::init(embassy_rp::config::Config::default());
    let mut config = Config::default();
    config.frequency = 400_000;
    I2c::new_async(p.I2C0, p.PIN_5, p.PIN_4, Irqs, config)
}

/// Starts the board at 125 MHz and gives `(scl, sda)`, both released, for a bit-banged controller.
///
/// # Panics
///
/// If the board has been started already.
pub fn pins() -> (Line, Line) {
    let p = embassy_rp::init(embassy_rp::config::Config::default());
    let mut scl = Line::new(p.PIN_5, Level::High);
    let mut sda = Line::new(p.PIN_4, Level::High);
    scl.set_pullup(true);
    sda.set_pullup(true);
    (scl, sda)
}
