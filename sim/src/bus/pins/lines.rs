//! The two wired-AND lines, and the meaning of their edges.
//!
//! Nothing runs between two uses of a pin. Each use first catches up with what time has done since the last.

use std::rc::Rc;

use super::decoder::Decoder;
use super::timing::Timing;
use crate::bus::fault::Fault;
use crate::bus::log::Edge;
use crate::bus::protocol::Protocol;
use crate::bus::transaction::BYTE_BITS;
use crate::clock::{self, NEVER, Nanos};
use crate::link::{Hold, Link};

#[derive(Clone, Copy, Debug)]
pub(in crate::bus) enum Line {
    Scl,
    Sda,
}

struct Level {
    /// Whether the controller has let go of the line.
    released: bool,
    high: bool,
    low: Hold,
}

impl Level {
    fn new() -> Self {
        Self { released: true, high: true, low: Hold::default() }
    }

    /// Sets the level, and says whether that is an edge.
    fn set(&mut self, high: bool, at: Nanos) -> bool {
        let edge = high != self.high;
        if edge {
            self.high = high;
            self.low = if high { Hold::default() } else { Hold::new(at, NEVER) };
        }
        edge
    }
}

pub(in crate::bus) struct Lines {
    scl: Level,
    sda: Level,
    decoder: Decoder,
    timing: Timing,
    /// When a controller that has won arbitration will let go of SDA.
    rival: Option<Nanos>,
}

impl Lines {
    pub(in crate::bus) fn new(link: Rc<Link>) -> Self {
        let timing = Timing::new(link);
        Self { scl: Level::new(), sda: Level::new(), decoder: Decoder::default(), timing, rival: None }
    }

    pub(super) fn level(&mut self, protocol: &mut Protocol, line: Line) -> bool {
        self.catch_up(protocol);
        match line {
            Line::Scl => self.scl.high,
            Line::Sda => self.sda.high,
        }
    }

    pub(super) fn drive(&mut self, protocol: &mut Protocol, line: Line, high: bool) {
        self.catch_up(protocol);
        let now = clock::now_ns();
        match line {
            Line::Scl => {
                self.scl.released = high;
                self.update_scl(protocol, now);
            }
            Line::Sda => {
                self.sda.released = high;
                if self.update_sda(protocol, now) {
                    self.controller_moved_sda(protocol, now);
                }
            }
        }
    }

    fn catch_up(&mut self, protocol: &mut Protocol) {
        let now = clock::now_ns();
        // A line that has risen since the last look was low only until its holder let go.
        let mut at = now;
        if self.scl.released && !self.scl.high && !protocol.stretch.is_active() {
            at = protocol.stretch.until();
            self.scl.low.release(at);
        }
        if let Some(until) = self.rival.take_if(|until| *until <= now) {
            self.update_sda(protocol, until);
            protocol.stop();
        }
        let sda_is_ours = !self.sda.released || self.decoder.pulls_sda();
        if self.scl.low.take_time_out() | (sda_is_ours && self.sda.low.take_time_out()) {
            protocol.time_out();
            if !protocol.has_listener() {
                self.decoder.release();
            }
        }
        if protocol.link.sda_is_stuck() && !self.decoder.is_idle() {
            self.abandon(protocol);
        }
        self.decoder.exchange(protocol);
        self.update_sda(protocol, at);
        self.update_scl(protocol, at);
    }

    fn update_scl(&mut self, protocol: &mut Protocol, at: Nanos) {
        let high = self.scl.released && !protocol.stretch.is_active();
        if high && !self.scl.high {
            self.arbitrate(protocol, at);
        }
        if !self.scl.set(high, at) {
            return;
        }
        self.log(protocol, at);
        if high {
            self.timing.clock_rose(at);
            self.decoder.clock_rose(self.sda.high);
        } else {
            self.timing.clock_fell(at);
            if protocol.link.sda_is_stuck() {
                protocol.chips().for_each(|chip| chip.package().clock());
            }
            self.rival = None;
            self.decoder.clock_fell(protocol);
            self.update_sda(protocol, at);
        }
    }

    /// Settles SDA, and says whether it moved.
    fn update_sda(&mut self, protocol: &mut Protocol, at: Nanos) -> bool {
        let pulled = self.decoder.pulls_sda() || self.rival.is_some() || protocol.link.sda_is_stuck();
        let moved = self.sda.set(self.sda.released && !pulled, at);
        if moved {
            self.log(protocol, at);
        }
        moved
    }

    fn controller_moved_sda(&mut self, protocol: &mut Protocol, at: Nanos) {
        if !self.scl.high {
            self.timing.data_changed(at);
        } else if self.sda.high {
            self.timing.stop(at);
            if self.decoder.is_idle() {
                protocol.abandon();
            }
            self.decoder = Decoder::default();
            protocol.stop();
        } else {
            self.timing.start(at);
            self.decoder = Decoder::started();
            protocol.start(true);
        }
    }

    /// If arbitration is to be lost in this byte, a rival sends a 0 where the controller is about to send a 1.
    fn arbitrate(&mut self, protocol: &mut Protocol, at: Nanos) {
        if self.sda.high
            && self.decoder.expects_bit()
            && protocol.next_fault() == Some(Fault::ArbitrationLoss)
        {
            protocol.strike();
            self.abandon(protocol);
            self.rival = Some(at + protocol.link.bit_times(BYTE_BITS));
            self.update_sda(protocol, at);
        }
    }

    fn abandon(&mut self, protocol: &mut Protocol) {
        self.decoder = Decoder::default();
        protocol.abandon();
    }

    fn log(&self, protocol: &mut Protocol, time: Nanos) {
        protocol.log.edges.push(Edge { time, scl: self.scl.high, sda: self.sda.high });
    }
}
