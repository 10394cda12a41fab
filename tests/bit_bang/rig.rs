//! A bus with a controller on its pins, and ways to watch and interrupt it.

use core::convert::Infallible;
use core::pin::pin;
use core::task::{Context, Poll, Waker};
use core::time::Duration;

use embedded_hal::digital::InputPin;
use embedded_hal::i2c::I2c;
use pca_led::OneStop;
use pca_led::bit_bang::{self, BitBang, Speed};
use pca_led_sim::{Bus, Chip, Delay, Model, Pin, clock};

use crate::common::{ms, wait};

pub(crate) type Controller = BitBang<Pin, Pin, Delay>;
pub(crate) type Error = bit_bang::Error<Infallible>;

pub(crate) const ADDRESS: u8 = 0x15;
/// The control byte for PWM0, with auto-increment over all registers.
pub(crate) const FROM_PWM0: u8 = 0x82;

pub(crate) const SPEEDS: [(Speed, u32); 3] =
    [(Speed::Standard, 100_000), (Speed::Fast, 400_000), (Speed::FastPlus, 1_000_000)];

pub(crate) struct Rig {
    pub(crate) bus: Bus,
    pub(crate) chip: Chip,
    pub(crate) i2c: Controller,
}

impl Rig {
    /// One running PCA9635 at 400 kHz.
    pub(crate) fn new() -> Self {
        Self::at(Speed::Fast, 400_000)
    }

    pub(crate) fn at(speed: Speed, hz: u32) -> Self {
        let bus = Bus::new(hz);
        let (scl, sda) = bus.pins();
        Self { chip: add_running(&bus, ADDRESS), i2c: BitBang::new(scl, sda, Delay, speed), bus }
    }

    /// Each transfer's address byte, data, and whether a STOP ended it.
    pub(crate) fn log(&self) -> Vec<(u8, Vec<u8>, bool)> {
        let transfers = self.bus.transfers().into_iter();
        transfers.map(|t| (2 * t.address() + u8::from(t.is_read()), t.data().to_vec(), t.stopped())).collect()
    }
}

/// Adds a PCA9635 that is awake, with every channel following its PWM register, and clears the log.
pub(crate) fn add_running(bus: &Bus, address: u8) -> Chip {
    let chip = bus.add(Model::Pca9635, address);
    bus.i2c().write(address, &[0x94, 0xAA, 0xAA, 0xAA, 0xAA]).unwrap();
    bus.i2c().write(address, &[0x00, 0x00]).unwrap();
    wait(ms(1));
    bus.clear_log();
    chip
}

/// The light of the first channels, in 256ths, which by the data sheet is the PWM value in force.
pub(crate) fn duties<const N: usize>(chip: &Chip) -> [u8; N] {
    core::array::from_fn(|channel| (chip.light(channel) * 256.0) as u8)
}

/// Every register of a PCA9635 but MODE1, which mirrors the control byte.
pub(crate) fn registers(chip: &Chip) -> Vec<u8> {
    (0x01..=0x1B).map(|index| chip.register(index)).collect()
}

pub(crate) fn lines_are_high(bus: &Bus) -> bool {
    let (mut scl, mut sda) = bus.pins();
    scl.is_high().unwrap() && sda.is_high().unwrap()
}

/// Writes the same bytes to each address, under one STOP.
pub(crate) async fn frame(i2c: &mut Controller, addresses: &[u8], bytes: &[u8]) -> Result<(), Error> {
    for &address in addresses {
        i2c.write_without_stop(address, bytes).await?;
    }
    i2c.stop().await
}

/// Runs a future, and calls `at_yield` with the number of each yield. Drops the future if that returns false.
pub(crate) fn run<F: Future>(future: F, mut at_yield: impl FnMut(usize) -> bool) -> Option<F::Output> {
    let mut future = pin!(future);
    for count in 0.. {
        match future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(output) => return Some(output),
            Poll::Pending if at_yield(count) => {}
            Poll::Pending => break,
        }
    }
    None
}

pub(crate) fn timed<T>(action: impl FnOnce() -> T) -> (T, Duration) {
    let start = clock::now();
    (action(), clock::now().saturating_sub(start))
}
