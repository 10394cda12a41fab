//! Both kinds of controller behind one type, and a device for them to share the bus with.

use embedded_hal_async::i2c::{Error, ErrorKind, ErrorType, I2c, Operation};
use pca_led::OneStop;
use pca_led::bit_bang::{BitBang, Speed};
use pca_led_sim::{Bus, Delay, Device, Pin};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A hardware controller, under `run`.
    Hardware,
    /// The bit-banged one, under `run_one_stop`.
    OneStop,
}

pub(crate) const KINDS: [Kind; 2] = [Kind::Hardware, Kind::OneStop];

pub(crate) enum Controller {
    Hardware(pca_led_sim::I2c),
    BitBang(BitBang<Pin, Pin, Delay>),
}

impl Controller {
    pub(crate) fn new(kind: Kind, bus: &Bus, hz: u32) -> Self {
        let (scl, sda) = bus.pins();
        let speed = if hz > 100_000 { Speed::Fast } else { Speed::Standard };
        match kind {
            Kind::Hardware => Self::Hardware(bus.i2c()),
            Kind::OneStop => Self::BitBang(BitBang::new(scl, sda, Delay, speed)),
        }
    }

    fn bit_bang(&mut self) -> &mut BitBang<Pin, Pin, Delay> {
        let Self::BitBang(i2c) = self else { panic!("the hardware controller cannot share a STOP") };
        i2c
    }
}

impl ErrorType for Controller {
    type Error = ErrorKind;
}

impl I2c for Controller {
    async fn transaction(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        match self {
            Self::Hardware(i2c) => i2c.transaction(address, operations).await.map_err(|error| error.kind()),
            Self::BitBang(i2c) => i2c.transaction(address, operations).await.map_err(|error| error.kind()),
        }
    }
}

impl OneStop for Controller {
    async fn write_without_stop(&mut self, address: u8, bytes: &[u8]) -> Result<(), ErrorKind> {
        self.bit_bang().write_without_stop(address, bytes).await.map_err(|error| error.kind())
    }

    async fn stop(&mut self) -> Result<(), ErrorKind> {
        self.bit_bang().stop().await.map_err(|error| error.kind())
    }
}

/// A device that takes any write to its address.
pub(crate) struct Display(pub(crate) u8);

impl Device for Display {
    fn address(&mut self, address: u8, _: bool) -> bool {
        address == self.0
    }

    fn write(&mut self, _: u8) -> bool {
        true
    }

    fn read(&mut self) -> u8 {
        0
    }
}
