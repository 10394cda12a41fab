//! The board set-up that the examples share: a Nucleo-G474RE with SCL on PA15 and SDA on PB7.
//!
//! Using this crate also links the defmt logger and the panic handler.

#![no_std]

mod wiring;

use embassy_stm32::gpio::{Level, OutputOpenDrain, Pin, Pull};
use embassy_stm32::rcc::mux::I2csel;
use embassy_stm32::{Peri, Peripherals, gpio, pac, rcc};
use embassy_time::Delay;
use pca_led::Healing;
use pca_led::bit_bang::Speed;
use {defmt_rtt as _, panic_probe as _};

pub use self::wiring::Wiring;

/// The HAL's controller on I2C1, which is built anew after a fault.
pub type Bus = Healing<Wiring, Delay>;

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
