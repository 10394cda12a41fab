//! Several simulated chips on one bus, flushed in frames.

use pca_led::bit_bang::{BitBang, Speed};
use pca_led::pca963x::{Broadcast, Model, Wiring};
use pca_led::{AnyChip, Chip as _, Driver, Error, Frame, Pca963x, Pca9551};
use pca_led_sim::{self as sim, Bus, Delay, Pin, block_on};

use crate::common::simulated;
use crate::oracle::Staged;
use crate::rig::writes;

/// How a frame goes out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Way {
    Plain,
    OneStop,
}

pub(crate) const WAYS: [Way; 2] = [Way::Plain, Way::OneStop];

pub(crate) struct Board {
    pub(crate) bus: Bus,
    pub(crate) simulated: Vec<sim::Chip>,
    pub(crate) chips: Vec<AnyChip>,
    pub(crate) pins: BitBang<Pin, Pin, Delay>,
}

impl Board {
    pub(crate) fn new(chips: impl IntoIterator<Item = (Model, u8)>) -> Self {
        let bus = Bus::new(400_000);
        let (scl, sda) = bus.pins();
        let pins = BitBang::new(scl, sda, Delay, Speed::Fast);
        let mut board = Self { bus, simulated: Vec::new(), chips: Vec::new(), pins };
        for (model, address) in chips {
            board.simulated.push(board.bus.add(simulated(model), address));
            board.chips.push(Pca963x::new(model, address, Wiring::Direct).unwrap().into());
        }
        board
    }

    /// PCA9635s from 0x20 on.
    pub(crate) fn row(count: u8) -> Self {
        Self::new((0x20..0x20 + count).map(|address| (Model::Pca9635, address)))
    }

    pub(crate) fn with_pca9551(mut self, address: u8) -> Self {
        self.simulated.push(self.bus.add(sim::Model::Pca9551, address));
        self.chips.push(Pca9551::new(address).unwrap().into());
        self
    }

    pub(crate) fn sharing(mut self, call: Broadcast, address: u8, members: &[usize]) -> Self {
        for &index in members {
            self.chip(index).set_broadcast(call, Some(address)).unwrap();
        }
        self
    }

    pub(crate) fn started(mut self) -> Self {
        block_on(self.send(Way::Plain)).unwrap();
        self.bus.clear_log();
        self
    }

    pub(crate) fn chip(&mut self, index: usize) -> &mut Pca963x {
        let AnyChip::Pca963x(chip) = &mut self.chips[index] else { panic!("chip {index} is no PCA963x") };
        chip
    }

    /// Stages the same duties on every PCA963x.
    pub(crate) fn set_all(&mut self, duties: &[u8]) {
        for chip in &mut self.chips {
            if let AnyChip::Pca963x(chip) = chip {
                chip.set_duties(0, duties).unwrap();
            }
        }
    }

    /// Sends a frame. An error is the address that it names.
    pub(crate) async fn send(&mut self, way: Way) -> Result<(), u8> {
        let frame = Frame::new(&mut self.chips);
        match way {
            Way::Plain => frame.flush(&mut self.bus.i2c(), &mut Delay).await.map_err(|e| address_of(&e)),
            Way::OneStop => {
                frame.flush_one_stop(&mut self.pins, &mut Delay).await.map_err(|e| address_of(&e))
            }
        }
    }

    /// Sends a frame that must leave every chip as wanted, and gives the address of each write.
    pub(crate) fn flush(&mut self, way: Way) -> Vec<u8> {
        self.bus.clear_log();
        block_on(self.send(way)).unwrap();
        self.assert_shown();
        self.addressed()
    }

    pub(crate) fn addressed(&self) -> Vec<u8> {
        writes(&self.bus).into_iter().map(|(address, _)| address).collect()
    }

    pub(crate) fn assert_shown(&self) {
        for (chip, simulated) in self.chips.iter().zip(&self.simulated) {
            chip.assert_shown_by(simulated);
            assert!(!chip.is_pending());
        }
        assert_eq!(self.bus.misuse(), []);
    }

    /// Whether each chip passes `check`.
    pub(crate) fn check(&mut self) -> Vec<bool> {
        let check = |chip: &mut AnyChip| block_on(Driver::new(self.bus.i2c(), Delay, chip).check()).unwrap();
        self.chips.iter_mut().map(check).collect()
    }
}

pub(crate) fn address_of<E>(error: &Error<E>) -> u8 {
    let Error::Bus { address, .. } = error else { panic!("not an error of the bus") };
    *address
}
