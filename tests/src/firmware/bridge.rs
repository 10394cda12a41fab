//! Plays the simulator's side of an emulator's bus.

use anyhow::Result;
use embedded_hal::digital::{InputPin, OutputPin};
use pca_led_sim::{Bus, Pin, Wire};

use super::protocol::Event;

/// The answers that say why a byte has not moved.
const SCL_HELD: i64 = -1;
const ARBITRATION_LOST: i64 = -2;

pub(super) struct Bridge {
    wire: Wire,
    scl: Pin,
    sda: Pin,
}

impl Bridge {
    pub(super) fn new(bus: &Bus) -> Self {
        let (scl, sda) = bus.pins();
        Self { wire: bus.wire(), scl, sda }
    }

    /// Lets an event happen on the bus, and gives its answer if it has one.
    pub(super) fn carry_out(&mut self, event: Event) -> Result<Option<i64>> {
        match event {
            Event::Start => {
                self.wire.start();
                self.wire.hold_clock();
            }
            Event::Write(byte) => {
                return Ok(Some(self.exchange(byte != 0, 1, |wire| wire.write(byte).into())));
            }
            Event::Read { ack } => return Ok(Some(self.exchange(!ack, 0, |wire| wire.read(ack).into()))),
            Event::Stop => self.wire.stop(),
            Event::Release => self.wire.release(),
            Event::Scl { released } => self.scl.set_state(released.into())?,
            Event::Sda { released } => self.sda.set_state(released.into())?,
            Event::Sense => {
                return Ok(Some(2 * i64::from(self.scl.is_high()?) + i64::from(self.sda.is_high()?)));
            }
        }
        Ok(None)
    }

    /// Moves a byte. If SDA is stuck, the controller notices only if it `sends_a_one`, and otherwise gets `all_low`.
    fn exchange(&self, sends_a_one: bool, all_low: i64, transfer: impl FnOnce(&Wire) -> i64) -> i64 {
        if self.wire.is_stretched() {
            return SCL_HELD;
        }
        if self.wire.is_stuck() && sends_a_one {
            self.wire.release();
            return ARBITRATION_LOST;
        }
        let answer = transfer(&self.wire);
        self.wire.hold_clock();
        if self.wire.is_stuck() { all_low } else { answer }
    }
}
