//! The PCA9551: eight open-drain pins and two blink generators. Every write acts at once.

use core::mem;

use super::signal::{Oscillator, Signal};
use super::silicon::{Board, Silicon, selector};
use crate::clock::{self, Nanos};
use crate::misuse::MisuseKind;

const INPUT: usize = 0;
const PSC0: usize = 1;
const PSC1: usize = 3;
const LS0: usize = 5;
const POWER_UP: [u8; 7] = [0x00, 0xFF, 0x80, 0xFF, 0x80, 0x55, 0x55];

const AUTO_INCREMENT: u8 = 0x10;
const POINTER: u8 = 0x07;

const BLINK_HZ: f64 = 38.0;

pub(super) struct Pca9551 {
    registers: [u8; POWER_UP.len()],
    pointer: usize,
    auto_increment: bool,
    expects_control: bool,
    started: Nanos,
    changed: bool,
}

impl Pca9551 {
    pub(super) fn new() -> Self {
        Self {
            registers: POWER_UP,
            pointer: INPUT,
            auto_increment: false,
            expects_control: false,
            started: clock::now_ns(),
            changed: false,
        }
    }

    fn write_control(&mut self, board: &Board, byte: u8) -> bool {
        let pointer = usize::from(byte & POINTER);
        let exists = pointer < POWER_UP.len();
        if !exists || byte & !(AUTO_INCREMENT | POINTER) != 0 {
            board.report(MisuseKind::ReservedControl(byte));
        }
        if exists {
            self.pointer = pointer;
            self.auto_increment = byte & AUTO_INCREMENT != 0;
        }
        exists
    }

    /// The register to access now. The pointer moves on.
    fn advance(&mut self) -> usize {
        let next = (self.pointer + usize::from(self.auto_increment)) % POWER_UP.len();
        mem::replace(&mut self.pointer, next)
    }

    fn value(&self, board: &Board, index: usize) -> u8 {
        if index != INPUT {
            return self.registers[index];
        }
        let is_high = |&pin: &usize| self.pin_low(board, pin).at(clock::now_ns()) < 0.5;
        (0..8).filter(is_high).map(|pin| 1 << pin).sum()
    }

    /// The generator whose prescaler is at `psc`. Its pins float until the count reaches its PWM register.
    fn generator(&self, board: &Board, psc: usize) -> Signal {
        let oscillator = Oscillator { started: self.started, speed: board.oscillator_speed };
        oscillator.blink(self.registers[psc], BLINK_HZ, self.registers[psc + 1], [0.0, 1.0])
    }
}

impl Silicon for Pca9551 {
    fn address(&mut self, board: &Board, address: u8, read: bool) -> bool {
        if address != board.address {
            return false;
        }
        if read && self.auto_increment && self.pointer == INPUT {
            board.report(MisuseKind::AutoIncrementFromInput);
        }
        self.expects_control = true;
        true
    }

    fn write(&mut self, board: &Board, byte: u8) -> bool {
        if mem::take(&mut self.expects_control) {
            return self.write_control(board, byte);
        }
        let index = self.advance();
        self.registers[index] = byte;
        self.changed = true;
        true
    }

    fn read(&mut self, board: &Board) -> u8 {
        let index = self.advance();
        self.value(board, index)
    }

    fn register(&self, board: &Board, index: u8) -> Option<u8> {
        (usize::from(index) < POWER_UP.len()).then(|| self.value(board, index.into()))
    }

    fn take_changed(&mut self) -> bool {
        mem::take(&mut self.changed)
    }

    fn pin_low(&self, board: &Board, channel: usize) -> Signal {
        if board.pulled_low & (1 << channel) != 0 {
            return Signal::Steady(1.0);
        }
        match selector(&self.registers[LS0..], channel) {
            0b00 => Signal::Steady(1.0),
            0b01 => Signal::ZERO,
            0b10 => self.generator(board, PSC0),
            _ => self.generator(board, PSC1),
        }
    }
}
