//! What the two chip designs have in common.

use std::rc::Rc;

use super::model::Load;
use super::signal::Signal;
use crate::link::Link;
use crate::misuse::MisuseKind;

/// A chip's surroundings. They outlast its resets.
#[derive(Debug)]
pub(super) struct Board {
    pub(super) link: Rc<Link>,
    pub(super) address: u8,
    pub(super) load: Load,
    pub(super) oscillator_speed: f64,
    pub(super) oe_is_high: bool,
    /// One bit for each pin that something outside pulls low.
    pub(super) pulled_low: u16,
}

impl Board {
    pub(super) fn report(&self, kind: MisuseKind) {
        self.link.report(Some(self.address), kind);
    }
}

/// The registers and logic of a chip that has power and has seen the START of the present transfer.
pub(super) trait Silicon {
    /// Takes the byte after a START, and says whether the chip answers to it.
    fn address(&mut self, board: &Board, address: u8, read: bool) -> bool;

    /// Takes a data byte, and says whether it is acknowledged.
    fn write(&mut self, board: &Board, byte: u8) -> bool;

    fn read(&mut self, board: &Board) -> u8;

    /// Takes a STOP. `addressed` says that it ends a transfer to this chip, acknowledged throughout.
    fn stop(&mut self, _addressed: bool) {}

    /// Takes the news that a line has been low for 25 ms, and says whether the bus interface resets.
    fn time_out(&mut self) -> bool {
        false
    }

    /// What a read of a register would give, or `None` if there is no such register.
    fn register(&self, board: &Board, index: u8) -> Option<u8>;

    fn is_asleep(&self) -> bool {
        false
    }

    /// Says whether the outputs may have changed since the last call.
    fn take_changed(&mut self) -> bool;

    /// The share of the time for which a channel's pin is low.
    fn pin_low(&self, board: &Board, channel: usize) -> Signal;
}

/// A channel's two bits in a run of selector registers, four channels to a byte.
pub(super) fn selector(registers: &[u8], channel: usize) -> u8 {
    (registers[channel / 4] >> (channel % 4 * 2)) & 0b11
}
