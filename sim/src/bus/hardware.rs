//! One controller's quirks, and what faults have left in it.

use core::cell::Cell;
use std::rc::Rc;

use super::fault::Error;
use super::quirk::Quirk;
use crate::clock::{self, NEVER, Nanos, nanos};
use crate::link::Link;

#[derive(Debug)]
pub(super) struct Hardware {
    link: Rc<Link>,
    quirks: Vec<Quirk>,
    /// It holds SCL low, for a write that will never end.
    wedged: Cell<bool>,
    /// The byte that waits to be sent, and the one that waits to be read.
    unsent: Cell<Option<u8>>,
    unread: Cell<Option<u8>>,
    /// When the STOP after the last NACK is over.
    late_stop: Cell<Nanos>,
}

impl Hardware {
    pub(super) fn new(link: Rc<Link>, quirks: &[Quirk]) -> Self {
        Self {
            link,
            quirks: quirks.to_vec(),
            wedged: Cell::new(false),
            unsent: Cell::new(None),
            unread: Cell::new(None),
            late_stop: Cell::new(0),
        }
    }

    pub(super) fn has(&self, quirk: Quirk) -> bool {
        self.quirks.contains(&quirk)
    }

    /// When a transfer that starts now gives up on a held line.
    pub(super) fn deadline(&self) -> Nanos {
        let limits = self.quirks.iter().filter_map(|quirk| match quirk {
            Quirk::Timeout(limit) => Some(nanos(*limit)),
            _ => None,
        });
        clock::now_ns().saturating_add(limits.min().unwrap_or(NEVER))
    }

    /// The error as this HAL reports it.
    pub(super) fn report(&self, error: Error) -> Error {
        match error {
            Error::AddressNack | Error::DataNack if self.has(Quirk::NackIsOther) => Error::Io,
            Error::AddressNack | Error::DataNack if self.has(Quirk::NackIsUnknown) => Error::Nack,
            _ => error,
        }
    }

    pub(super) fn is_wedged(&self) -> bool {
        self.wedged.get()
    }

    /// A transfer was left between its START and its STOP.
    pub(super) fn break_off(&self, reading: bool) {
        if !self.has(Quirk::UnsoundAfterDrop) {
            return;
        }
        if reading {
            self.unread.set(Some(0xFF));
        } else {
            self.wedged.set(true);
            self.link.park_clock(clock::now_ns());
        }
    }

    /// A data byte was refused, and `next` was to follow it.
    pub(super) fn refused_before(&self, next: Option<u8>) {
        if self.has(Quirk::UnsoundAfterDataNack) && self.unsent.get().is_none() {
            self.unsent.set(next);
        }
    }

    /// The byte that goes on the wire when the caller sends `byte`.
    pub(super) fn outgoing(&self, byte: u8) -> u8 {
        pass_through(&self.unsent, byte)
    }

    /// The byte that the caller gets when `byte` comes off the wire.
    pub(super) fn incoming(&self, byte: u8) -> u8 {
        pass_through(&self.unread, byte)
    }

    pub(super) fn begin_late_stop(&self) {
        self.late_stop.set(clock::now_ns() + self.link.bit_times(1));
    }

    /// When the STOP that is still on its way will be over, if there is one.
    pub(super) fn late_stop(&self) -> Option<Nanos> {
        Some(self.late_stop.get()).filter(|&end| clock::now_ns() < end)
    }
}

impl Drop for Hardware {
    fn drop(&mut self) {
        if self.is_wedged() {
            self.link.unpark_clock();
        }
    }
}

/// A register that is stuck full gives its old byte for each new one.
fn pass_through(register: &Cell<Option<u8>>, byte: u8) -> u8 {
    let Some(old) = register.get() else { return byte };
    register.set(Some(byte));
    old
}
