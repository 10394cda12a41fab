//! The board set-up that the examples share: a Nucleo-G474RE with SCL on PA15 and SDA on PB7.
//!
//! Using this crate also links the defmt logger and the panic handler.

#![no_std]

mod wiring;

use defmt::unwrap;
use embassy_stm32::gpio::{Level, OutputOpenDrain, Pin, Pull};
use embassy_stm32::peripherals::{DMA1_CH1, DMA1_CH2, I2C1};
use embassy_stm32::rcc::mux::I2csel;
use embassy_stm32::{Peri, Peripherals, dma, gpio, i2c, pac, rcc};
use embassy_time::Delay;
use pca_led::Healing;
use pca_led::bit_bang::Speed;
use {defmt_rtt as _, panic_probe as _};

pub use self::wiring::Wiring;

// Firmware that uses only one of the two controllers needs only that one's handlers.
embassy_stm32::bind_interrupts!(struct Irqs {
    I2C1_EV => i2c::EventInterruptHandler<I2C1>, pca_led_stm32::EventInterruptHandler<I2C1>;
    I2C1_ER => i2c::ErrorInterruptHandler<I2C1>, pca_led_stm32::ErrorInterruptHandler<I2C1>;
    DMA1_CHANNEL1 => dma::InterruptHandler<DMA1_CH1>;
    DMA1_CHANNEL2 => dma::InterruptHandler<DMA1_CH2>;
});

/// The HAL's controller on I2C1, which is built anew after a fault.
pub type Bus = Healing<Wiring, Delay>;

/// The controller on I2C1 that ends a frame with one STOP.
pub type OneStopBus = pca_led_stm32::Controller<'static, I2C1>;

/// One line of the bus as an open-drain pin, which is both an `OutputPin` and an `InputPin`.
pub type Line = OutputOpenDrain<'static>;

/// Starts the board at 170 MHz and gives its bus, at 400 kHz.
///
/// # Panics
///
/// If the board has been started already.
pub fn bus() -> Bus {
    bus_at(Speed::Fast)
}

/// Starts the board at 170 MHz and gives its bus.
///
/// # Panics
///
/// If the board has been started already.
pub fn bus_at(speed: Speed) -> Bus {
    let p = start(speed);
    let wiring =
        Wiring { block: p.I2C1, scl: p.PA15, sda: p.PB7, tx_dma: p.DMA1_CH1, rx_dma: p.DMA1_CH2, speed };
    Healing::new(wiring, Delay)
}

/// Starts the board at 170 MHz and gives its bus, for `Runner::run_one_stop`.
///
/// # Panics
///
/// If the board has been started already.
pub fn one_stop_bus(speed: Speed) -> OneStopBus {
    let p = start(speed);
    unwrap!(OneStopBus::new(p.I2C1, p.PA15, p.PB7, Irqs, speed))
}

/// Starts the board at 170 MHz and gives `(scl, sda)`, both released, for a bit-banged controller.
///
/// # Panics
///
/// If the board has been started already.
pub fn pins() -> (Line, Line) {
    let p = start(Speed::Fast);
    (line(p.PA15), line(p.PB7))
}

fn line(pin: Peri<'_, impl Pin>) -> OutputOpenDrain<'_> {
    OutputOpenDrain::new_pull(pin, Level::High, gpio::Speed::Medium, Pull::Up)
}

/// Runs the core from the internal oscillator (16 MHz / 4 * 85 / 2), and I2C1 from its plain 16 MHz.
///
/// Fast-mode Plus needs more than that, so it gets the core's clock, and the pins' stronger drive.
fn start(speed: Speed) -> Peripherals {
    let fast_plus = speed == Speed::FastPlus;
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
    config.rcc.mux.i2c1sel = if fast_plus { I2csel::SYS } else { I2csel::HSI };
    let p = embassy_stm32::init(config);
    pac::SYSCFG.cfgr1().modify(|w| w.set_i2c1_fmp(fast_plus));
    p
}
