//! The PCA963x register map, which stretches with the number of channels.

use core::ops::Range;

use crate::chip::model::Model;

pub(super) const MODE1: usize = 0;
pub(super) const MODE2: usize = 1;
pub(super) const PWM0: usize = 2;

// MODE1 and the control byte
pub(super) const AUTO_INCREMENT: u8 = 0xE0;
// MODE1
pub(super) const SLEEP: u8 = 0x10;
/// The bits that enable SUBADR1, SUBADR2, SUBADR3 and ALLCALLADR.
pub(super) const CALL_ENABLES: [u8; 4] = [0x08, 0x04, 0x02, 0x01];
// MODE2
pub(super) const DMBLNK: u8 = 0x20;
pub(super) const INVRT: u8 = 0x10;
pub(super) const OCH: u8 = 0x08;
pub(super) const OUTDRV: u8 = 0x04;
pub(super) const OUTNE: u8 = 0x03;

/// Room for the largest map, the PCA9635's.
pub(super) type Registers = [u8; 28];

#[derive(Clone, Copy)]
pub(super) struct Map {
    pub(super) model: Model,
    pub(super) grppwm: usize,
    pub(super) grpfreq: usize,
    pub(super) ledout0: usize,
    pub(super) subadr1: usize,
    pub(super) len: usize,
}

impl Map {
    pub(super) fn of(model: Model) -> Self {
        let grppwm = PWM0 + model.channels();
        let ledout0 = grppwm + 2;
        let subadr1 = ledout0 + model.channels() / 4;
        Self { model, grppwm, grpfreq: grppwm + 1, ledout0, subadr1, len: subadr1 + CALL_ENABLES.len() }
    }

    pub(super) fn power_up(self) -> Registers {
        let mut registers = Registers::default();
        registers[MODE1] = 0x91;
        registers[MODE2] = if self.model == Model::Pca9632 { 0x01 } else { 0x05 };
        registers[self.grppwm] = 0xFF;
        registers[self.subadr1..self.len].copy_from_slice(&[0xE2, 0xE4, 0xE8, 0xE0]);
        registers
    }

    /// The registers that wait for a STOP.
    pub(super) fn outputs(self) -> Range<usize> {
        PWM0..self.subadr1
    }

    /// The registers that must be left alone while the oscillator starts.
    pub(super) fn timed(self) -> Range<usize> {
        PWM0..self.ledout0
    }

    /// The bits of a control byte that name a register.
    pub(super) fn pointer_mask(self) -> u8 {
        if self.model.channels() == 4 { 0x0F } else { 0x1F }
    }

    /// The bits of a register that a write can change.
    pub(super) fn writable(self, index: usize) -> u8 {
        match index {
            MODE1 => !AUTO_INCREMENT,
            MODE2 => 0x3F,
            _ if index >= self.subadr1 => 0xFE,
            _ => 0xFF,
        }
    }

    /// Where the pointer goes from `index`, in the auto-increment mode that `mode1` mirrors.
    ///
    /// A pointer outside the mode's loop runs on, round the end of the map, until it falls in.
    pub(super) fn next(self, index: usize, mode1: u8) -> usize {
        let (first, last) = match mode1 >> 5 {
            0b100 => (MODE1, self.len - 1),
            0b101 => (PWM0, self.grppwm - 1),
            0b110 => (self.grppwm, self.grpfreq),
            0b111 => (PWM0, self.grpfreq),
            _ => return index,
        };
        if index == last { first } else { (index + 1) % self.len }
    }
}
