//! The least of a controller on the bus's pins.

use core::time::Duration;

use embedded_hal::digital::{InputPin, OutputPin};
use pca_led_sim::{Bus, Pin};

use crate::rig::{us, wait};

/// The nanoseconds that the controller leaves between its edges.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pace {
    pub(crate) low: u64,
    pub(crate) high: u64,
    pub(crate) data_setup: u64,
    pub(crate) start_setup: u64,
    pub(crate) start_hold: u64,
    pub(crate) stop_setup: u64,
    pub(crate) bus_free: u64,
}

/// Each speed class at its limits. The high time is longer than its minimum, to fill the period.
pub(crate) const STANDARD: Pace = Pace {
    low: 4700,
    high: 5300,
    data_setup: 250,
    start_setup: 4700,
    start_hold: 4000,
    stop_setup: 4000,
    bus_free: 4700,
};
pub(crate) const FAST: Pace = Pace {
    low: 1300,
    high: 1200,
    data_setup: 100,
    start_setup: 600,
    start_hold: 600,
    stop_setup: 600,
    bus_free: 1300,
};
pub(crate) const FAST_PLUS: Pace = Pace {
    low: 500,
    high: 500,
    data_setup: 50,
    start_setup: 260,
    start_hold: 260,
    stop_setup: 260,
    bus_free: 500,
};

pub(crate) struct BitBang {
    pub(crate) scl: Pin,
    pub(crate) sda: Pin,
    pub(crate) pace: Pace,
}

fn pause(nanos: u64) {
    wait(Duration::from_nanos(nanos));
}

impl BitBang {
    pub(crate) fn new(bus: &Bus) -> Self {
        let (scl, sda) = bus.pins();
        Self { scl, sda, pace: FAST }
    }

    /// Sets SDA while SCL is low, then releases SCL and waits for it to rise.
    pub(crate) fn raise(&mut self, sda: bool) {
        pause(self.pace.low - self.pace.data_setup);
        self.sda.set_state(sda.into()).unwrap();
        pause(self.pace.data_setup);
        self.scl.set_high().unwrap();
        while self.scl.is_low().unwrap() {
            wait(us(1));
        }
    }

    /// One clock pulse. Gives what SDA was meanwhile.
    pub(crate) fn bit(&mut self, sda: bool) -> bool {
        self.raise(sda);
        pause(self.pace.high);
        let seen = self.sda.is_high().unwrap();
        self.scl.set_low().unwrap();
        seen
    }

    pub(crate) fn start(&mut self) {
        if self.scl.is_low().unwrap() {
            self.raise(true);
            pause(self.pace.start_setup);
        }
        self.sda.set_low().unwrap();
        pause(self.pace.start_hold);
        self.scl.set_low().unwrap();
    }

    pub(crate) fn stop(&mut self) {
        self.raise(false);
        pause(self.pace.stop_setup);
        self.sda.set_high().unwrap();
        pause(self.pace.bus_free);
    }

    /// Eight clocks. Gives the byte that was on the line.
    pub(crate) fn shift(&mut self, byte: u8) -> u8 {
        (0..8).fold(0, |seen, bit| (seen << 1) | u8::from(self.bit(byte & (0x80 >> bit) != 0)))
    }

    pub(crate) fn write(&mut self, byte: u8) -> bool {
        self.shift(byte);
        !self.bit(true)
    }

    /// A START, an address and bytes, with no STOP. Says whether all were acknowledged.
    pub(crate) fn send(&mut self, address: u8, bytes: &[u8]) -> bool {
        self.start();
        self.write(address << 1) && bytes.iter().all(|&byte| self.write(byte))
    }

    /// A START, an address that must be acknowledged and a read, with no STOP.
    #[track_caller]
    pub(crate) fn receive(&mut self, address: u8, count: usize) -> Vec<u8> {
        self.start();
        assert!(self.write((address << 1) | 1));
        let read = |number| {
            let byte = self.shift(0xFF);
            self.bit(number == count);
            byte
        };
        (1..=count).map(read).collect()
    }
}
