//! A chip as its board sees it: the silicon with its supply, its connector and its LEDs.

use core::mem;
use std::rc::Rc;

use super::model::{Load, Model};
use super::pca963x::Pca963x;
use super::pca9551::Pca9551;
use super::signal::{Signal, Track};
use super::silicon::{Board, Silicon};
use crate::link::Link;
use crate::misuse::MisuseKind;

/// Where the chip's bus interface stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Interface {
    /// Waits for a START.
    Idle,
    /// Waits for a START that is not a repeated one, as a PCA9635 does after power-up.
    Cold,
    /// Has seen a START, and waits for the address.
    Started,
    Addressed,
    /// Holds SDA low for this many more clocks. With none left, it waits for a STOP.
    Stuck(u8),
}

/// What can keep a chip off the bus.
#[derive(Clone, Copy)]
pub(super) struct Connections {
    pub(super) powered: bool,
    pub(super) plugged: bool,
    pub(super) reset_is_high: bool,
}

impl Connections {
    fn running(self) -> bool {
        self.powered && self.reset_is_high
    }

    fn on_bus(self) -> bool {
        self.running() && self.plugged
    }
}

pub(crate) struct Package {
    pub(super) model: Model,
    pub(super) board: Board,
    pub(super) silicon: Box<dyn Silicon>,
    pub(super) tracks: Vec<Track>,
    connections: Connections,
    interface: Interface,
    holds_sda: bool,
    speed_checked: bool,
}

impl Package {
    pub(super) fn new(model: Model, address: u8, link: Rc<Link>) -> Self {
        let load = Load::default();
        let (silicon, interface) = power_up(model);
        let mut package = Self {
            model,
            board: Board { link, address, load, oscillator_speed: 1.0, oe_is_high: false, pulled_low: 0 },
            silicon,
            tracks: (0..model.channels()).map(|_| Track::default()).collect(),
            connections: Connections { powered: true, plugged: true, reset_is_high: true },
            interface,
            holds_sda: false,
            speed_checked: false,
        };
        package.record_light();
        package
    }

    pub(super) fn change_board(&mut self, change: impl FnOnce(&mut Board)) {
        change(&mut self.board);
        self.record_light();
    }

    pub(super) fn change_connections(&mut self, change: impl FnOnce(&mut Connections)) {
        let before = self.connections;
        change(&mut self.connections);
        if before.running() != self.connections.running() {
            (self.silicon, self.interface) = power_up(self.model);
        } else if !self.connections.plugged {
            self.leave_transfer();
        }
        self.update_sda();
        self.record_light();
    }

    pub(super) fn stick_sda(&mut self) {
        if self.connections.running() {
            self.interface = Interface::Stuck(self.model.recovery_clocks());
            self.update_sda();
        }
    }

    pub(super) fn pin_low(&self, channel: usize) -> Signal {
        if self.connections.powered { self.silicon.pin_low(&self.board, channel) } else { Signal::ZERO }
    }

    pub(crate) fn forget_light(&mut self) {
        self.tracks.iter_mut().for_each(Track::forget);
    }

    pub(crate) fn start(&mut self, repeated: bool) {
        if !self.connections.on_bus() {
            return;
        }
        if !mem::replace(&mut self.speed_checked, true) {
            let (hz, limit) = (self.board.link.hz(), self.model.max_hz());
            if hz > limit {
                self.board.report(MisuseKind::BusTooFast { hz, limit });
            }
        }
        match self.interface {
            Interface::Stuck(_) => {}
            Interface::Cold if repeated => {}
            _ => self.interface = Interface::Started,
        }
    }

    pub(crate) fn address(&mut self, address: u8, read: bool) -> bool {
        if self.interface != Interface::Started {
            return false;
        }
        let acknowledged = self.silicon.address(&self.board, address, read);
        self.interface = if acknowledged { Interface::Addressed } else { Interface::Idle };
        acknowledged
    }

    pub(crate) fn write(&mut self, byte: u8) -> bool {
        let acknowledged = self.interface == Interface::Addressed && self.silicon.write(&self.board, byte);
        if !acknowledged {
            self.leave_transfer();
        }
        self.record_changes();
        acknowledged
    }

    pub(crate) fn read(&mut self) -> u8 {
        if self.interface == Interface::Addressed { self.silicon.read(&self.board) } else { 0xFF }
    }

    pub(crate) fn stop(&mut self) {
        if !self.connections.on_bus() {
            return;
        }
        self.silicon.stop(self.interface == Interface::Addressed);
        if self.interface != Interface::Cold {
            self.interface = Interface::Idle;
        }
        self.record_changes();
    }

    /// Takes the news that a line has been low for 25 ms, and says whether the chip leaves the transfer.
    pub(crate) fn time_out(&mut self) -> bool {
        let reset = self.connections.on_bus() && self.silicon.time_out();
        if reset {
            self.leave_transfer();
        }
        reset
    }

    /// Takes a falling edge of SCL, which matters only to a stuck chip.
    pub(crate) fn clock(&mut self) {
        if let (true, Interface::Stuck(clocks)) = (self.holds_sda, &mut self.interface) {
            *clocks -= 1;
            self.update_sda();
        }
    }

    pub(crate) fn leave_transfer(&mut self) {
        if matches!(self.interface, Interface::Started | Interface::Addressed) {
            self.interface = Interface::Idle;
        }
    }

    fn update_sda(&mut self) {
        let holds = self.connections.on_bus() && matches!(self.interface, Interface::Stuck(1..));
        match (mem::replace(&mut self.holds_sda, holds), holds) {
            (false, true) => self.board.link.grab_sda(),
            (true, false) => self.board.link.release_sda(),
            _ => {}
        }
    }

    fn record_changes(&mut self) {
        if self.silicon.take_changed() {
            self.record_light();
        }
    }

    fn record_light(&mut self) {
        for channel in 0..self.tracks.len() {
            let light = self.pin_low(channel).map(|low| self.board.load.light(low));
            self.tracks[channel].set(if self.connections.powered { light } else { Signal::ZERO });
        }
    }
}

fn power_up(model: Model) -> (Box<dyn Silicon>, Interface) {
    match model {
        Model::Pca9551 => (Box::new(Pca9551::new()), Interface::Idle),
        Model::Pca9635 => (Box::new(Pca963x::new(model)), Interface::Cold),
        _ => (Box::new(Pca963x::new(model)), Interface::Idle),
    }
}
