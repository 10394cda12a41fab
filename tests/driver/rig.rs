//! One simulated chip with its driver, and ways to watch the bus.

use embedded_hal::i2c::I2c as _;
use pca_led::pca963x::{Model, Wiring};
use pca_led::{Chip, Driver, Pca963x, Pca9551};
use pca_led_sim::{self as sim, Bus, Delay, I2c, Load, block_on};

use crate::common::simulated;

pub(crate) const ADDRESS: u8 = 0x62;
pub(crate) const MODELS: [Model; 4] = [Model::Pca9632, Model::Pca9633, Model::Pca9634, Model::Pca9635];
pub(crate) const WIRINGS: [(Wiring, Load); 4] = [
    (Wiring::Direct, Load::Direct),
    (Wiring::Zener, Load::Zener),
    (Wiring::NType, Load::NType),
    (Wiring::PType, Load::PType),
];

pub(crate) struct Rig<C> {
    pub(crate) bus: Bus,
    pub(crate) chip: sim::Chip,
    pub(crate) leds: Driver<C, I2c, Delay>,
}

impl Rig<Pca963x> {
    /// A chip that has just powered up, with its LEDs wired directly.
    pub(crate) fn new(model: Model) -> Self {
        Self::wired(model, WIRINGS[0])
    }

    pub(crate) fn wired(model: Model, (wiring, load): (Wiring, Load)) -> Self {
        let rig = Self::of(simulated(model), Pca963x::new(model, ADDRESS, wiring).unwrap());
        rig.chip.set_load(load);
        rig
    }
}

impl Rig<Pca9551> {
    pub(crate) fn pca9551() -> Self {
        Self::of(sim::Model::Pca9551, Pca9551::new(ADDRESS).unwrap())
    }
}

impl<C: Chip> Rig<C> {
    fn of(model: sim::Model, chip: C) -> Self {
        let bus = Bus::new(400_000);
        Self { chip: bus.add(model, ADDRESS), leds: Driver::new(bus.i2c(), Delay, chip), bus }
    }

    pub(crate) fn started(mut self) -> Self {
        block_on(self.leds.init()).unwrap();
        self.bus.clear_log();
        self
    }

    /// Flushes, and gives the data of each write. It must not read, nor break a rule.
    pub(crate) fn flush(&mut self) -> Vec<Vec<u8>> {
        self.bus.clear_log();
        // A transfer that was dropped stays in the log.
        let dropped = self.bus.transfers().len();
        block_on(self.leds.flush()).unwrap();
        assert_eq!(self.bus.misuse(), []);
        let transfers = self.bus.transfers().split_off(dropped);
        assert!(!transfers.iter().any(sim::Transfer::is_read));
        transfers.iter().map(|transfer| transfer.data().to_vec()).collect()
    }

    /// Writes behind the driver's back.
    pub(crate) fn poke(&self, bytes: &[u8]) {
        self.bus.i2c().write(ADDRESS, bytes).unwrap();
    }
}

/// The address and data of each transfer in the log, none of which may be a read.
pub(crate) fn writes(bus: &Bus) -> Vec<(u8, Vec<u8>)> {
    let transfers = bus.transfers();
    assert!(!transfers.iter().any(sim::Transfer::is_read));
    transfers.iter().map(|transfer| (transfer.address(), transfer.data().to_vec())).collect()
}

pub(crate) fn answers(bus: &Bus, address: u8) -> bool {
    bus.i2c().write(address, &[]).is_ok()
}
