//! Finds the moment at which a fault is to strike.

use std::cell::Cell;
use std::rc::Rc;

use pca_led_sim::{Bus, Device};

/// A device that answers no address, and notes whether a read is going on.
#[derive(Clone, Default)]
pub(crate) struct Spy(Rc<Cell<bool>>);

impl Spy {
    pub(crate) fn on(bus: &Bus) -> Self {
        let spy = Self::default();
        bus.attach(spy.clone());
        spy
    }

    pub(crate) fn sees_a_read(&self) -> bool {
        self.0.get()
    }
}

impl Device for Spy {
    fn address(&mut self, _address: u8, read: bool) -> bool {
        self.0.set(read);
        false
    }

    fn write(&mut self, _byte: u8) -> bool {
        false
    }

    fn read(&mut self) -> u8 {
        0xFF
    }

    fn stop(&mut self) {
        self.0.set(false);
    }
}
