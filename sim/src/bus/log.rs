//! The record of a bus's traffic.

use core::time::Duration;

use crate::clock::{self, Nanos};

/// One addressed segment: from a START or repeated START to the next one, or to a STOP.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transfer {
    pub(super) start: Nanos,
    pub(super) end: Nanos,
    /// The address and the R/W bit.
    pub(super) header: u8,
    data: Vec<u8>,
    /// How many bytes went through before the first failure, the header included.
    pub(super) accepted: usize,
    stopped: bool,
    /// Whether it came through the pins, whose edges are logged as they were.
    pub(super) on_pins: bool,
}

impl Transfer {
    /// When its START began.
    pub fn start(&self) -> Duration {
        Duration::from_nanos(self.start)
    }

    /// When its STOP ended or, without one, its last byte.
    pub fn end(&self) -> Duration {
        Duration::from_nanos(self.end)
    }

    /// The 7-bit address.
    pub fn address(&self) -> u8 {
        self.header >> 1
    }

    /// Whether the controller was reading.
    pub fn is_read(&self) -> bool {
        self.header & 1 != 0
    }

    /// The bytes after the address, including one that was refused or lost.
    pub fn data(&self) -> &[u8] {
        &self.data
    }

    /// Whether the address and every byte written were acknowledged, and no byte was lost to a fault.
    pub fn acknowledged(&self) -> bool {
        self.accepted > self.data.len()
    }

    /// Whether a STOP ended it, and not a repeated START or nothing so far.
    pub fn stopped(&self) -> bool {
        self.stopped
    }
}

/// The levels of both lines from an instant on.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) time: Nanos,
    pub(super) scl: bool,
    pub(super) sda: bool,
}

#[derive(Default)]
pub(super) struct Log {
    pub(super) since: Nanos,
    pub(super) transfers: Vec<Transfer>,
    pub(super) edges: Vec<Edge>,
    pub(super) bytes: u64,
    pub(super) busy: Nanos,
    /// Whether the last transfer is still going on.
    open: bool,
}

impl Log {
    pub(super) fn new() -> Self {
        Self { since: clock::now_ns(), ..Self::default() }
    }

    pub(super) fn open(&mut self, start: Nanos, header: u8, accepted: bool, on_pins: bool) {
        let (data, accepted) = (Vec::new(), usize::from(accepted));
        self.transfers.push(Transfer { start, end: start, header, data, accepted, stopped: false, on_pins });
        self.open = true;
        self.bytes += 1;
        self.extend();
    }

    pub(super) fn push(&mut self, byte: u8, accepted: bool) {
        self.bytes += 1;
        if let Some(transfer) = self.extend() {
            transfer.accepted += usize::from(accepted && transfer.acknowledged());
            transfer.data.push(byte);
        }
    }

    pub(super) fn stop(&mut self) {
        if let Some(transfer) = self.extend() {
            transfer.stopped = true;
        }
        self.close();
    }

    pub(super) fn close(&mut self) {
        self.open = false;
    }

    /// Forgets all but a transfer that is still going on.
    pub(super) fn clear(&mut self) {
        self.transfers.drain(..self.transfers.len() - usize::from(self.open));
        self.since = self.transfers.first().map_or(clock::now_ns(), |transfer| transfer.start);
        self.edges.retain(|edge| self.open && edge.time >= self.since);
    }

    /// Makes the open transfer, if any, last until now.
    fn extend(&mut self) -> Option<&mut Transfer> {
        let transfer = self.transfers.last_mut().filter(|_| self.open)?;
        let now = clock::now_ns();
        self.busy += now - transfer.end;
        transfer.end = now;
        Some(transfer)
    }
}
