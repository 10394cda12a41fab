//! The PCA9632, PCA9633, PCA9634 and PCA9635: one design in three sizes.

mod map;
mod outputs;

use core::mem;

use self::map::{
    AUTO_INCREMENT, CALL_ENABLES, MODE1, MODE2, Map, OCH, OUTDRV, OUTNE, PWM0, Registers, SLEEP,
};
use self::outputs::Outputs;
use super::model::{Load, Model};
use super::signal::{Oscillator, Signal};
use super::silicon::{Board, Silicon};
use crate::clock::{self, Nanos};
use crate::misuse::MisuseKind;

const RESET_ADDRESS: u8 = 0x03;
const RESET_KEY: [u8; 2] = [0xA5, 0x5A];
const WAKE_TIME: Nanos = 500_000;

/// What the next byte written means.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Expect {
    Control,
    Data,
    /// Part of a software reset, of whose key this many bytes have come.
    ResetKey(usize),
}

pub(super) struct Pca963x {
    map: Map,
    /// What the bus reads and writes.
    written: Registers,
    /// What the outputs obey.
    latched: Registers,
    /// Whether something written waits for a STOP.
    pending: bool,
    pointer: usize,
    expect: Expect,
    woke_at: Nanos,
    changed: bool,
}

impl Pca963x {
    pub(super) fn new(model: Model) -> Self {
        let map = Map::of(model);
        Self {
            map,
            written: map.power_up(),
            latched: map.power_up(),
            pending: false,
            pointer: MODE1,
            expect: Expect::Control,
            woke_at: 0,
            changed: true,
        }
    }

    fn outputs(&self, board: &Board) -> Outputs<'_> {
        let oscillator = Oscillator { started: self.woke_at, speed: board.oscillator_speed };
        Outputs { map: self.map, registers: &self.latched, oscillator }
    }

    fn answers_call(&self, address: u8) -> bool {
        let mut calls = CALL_ENABLES.iter().zip(&self.written[self.map.subadr1..]);
        calls.any(|(enable, call)| self.written[MODE1] & enable != 0 && call >> 1 == address)
    }

    fn write_control(&mut self, board: &Board, byte: u8) -> bool {
        let pointer = usize::from(byte & self.map.pointer_mask());
        let exists = pointer < self.map.len;
        let stray_bit = byte & !(AUTO_INCREMENT | self.map.pointer_mask()) != 0;
        let reserved_mode = matches!(byte >> 5, 0b001..=0b011);
        if !exists || stray_bit || reserved_mode {
            board.report(MisuseKind::ReservedControl(byte));
        }
        // Dumps of a real 4-channel chip show that it refuses the reserved modes. None of a larger one is known.
        let accepted = exists && !(reserved_mode && self.map.model.channels() == 4);
        if accepted {
            self.pointer = pointer;
            self.written[MODE1] = (self.written[MODE1] & !AUTO_INCREMENT) | (byte & AUTO_INCREMENT);
            self.expect = Expect::Data;
        }
        accepted
    }

    /// The register to access now. The pointer moves on.
    fn advance(&mut self, board: &Board) -> usize {
        let index = self.pointer;
        self.pointer = self.map.next(index, self.written[MODE1]);
        let waking = !self.is_asleep() && clock::now_ns() - self.woke_at < WAKE_TIME;
        if waking && self.map.timed().contains(&index) {
            board.report(MisuseKind::AccessWhileWaking { register: index as u8 });
        }
        index
    }

    fn write_data(&mut self, board: &Board, value: u8) {
        let index = self.advance(board);
        let reserved = match index {
            MODE2 => self.map.model.has_oe_pin() && value & OUTNE == OUTNE,
            _ => index >= self.map.subadr1 && value >> 1 == RESET_ADDRESS,
        };
        if reserved {
            board.report(MisuseKind::ReservedValue { register: index as u8, value });
        }
        if board.link.take_mixed_broadcast(index.saturating_sub(PWM0)) {
            board.report(MisuseKind::MixedBroadcast { register: index as u8 });
        }

        let was_asleep = self.is_asleep();
        let writable = self.map.writable(index);
        self.written[index] = (self.written[index] & !writable) | (value & writable);
        if self.map.outputs().contains(&index) && self.written[MODE2] & OCH == 0 {
            self.pending = true;
            return;
        }
        self.latched[index] = self.written[index];
        self.changed = true;

        let woke = was_asleep && !self.is_asleep();
        if woke {
            self.woke_at = clock::now_ns();
        }
        if !was_asleep && self.is_asleep() && self.outputs(board).any_lit() {
            board.report(MisuseKind::SleepWhileLit);
        }
        if (woke || index == MODE2) && board.load == Load::Zener && self.written[MODE2] & OUTDRV != 0 {
            board.report(MisuseKind::TotemPoleOnZener);
        }
    }
}

impl Silicon for Pca963x {
    fn address(&mut self, board: &Board, address: u8, read: bool) -> bool {
        if address == RESET_ADDRESS {
            self.expect = Expect::ResetKey(0);
            return !read;
        }
        self.expect = Expect::Control;
        address == board.address || self.answers_call(address)
    }

    fn write(&mut self, board: &Board, byte: u8) -> bool {
        match self.expect {
            Expect::Control => self.write_control(board, byte),
            Expect::Data => {
                self.write_data(board, byte);
                true
            }
            Expect::ResetKey(count) => {
                self.expect = Expect::ResetKey(count + 1);
                RESET_KEY.get(count) == Some(&byte)
            }
        }
    }

    fn read(&mut self, board: &Board) -> u8 {
        let index = self.advance(board);
        self.written[index]
    }

    fn stop(&mut self, addressed: bool) {
        if addressed && self.expect == Expect::ResetKey(RESET_KEY.len()) {
            *self = Self::new(self.map.model);
        } else if mem::take(&mut self.pending) {
            self.latched = self.written;
            self.changed = true;
        }
    }

    fn time_out(&mut self) -> bool {
        let outputs = self.map.outputs();
        self.written[outputs.clone()].copy_from_slice(&self.latched[outputs]);
        self.pending = false;
        true
    }

    fn register(&self, _: &Board, index: u8) -> Option<u8> {
        self.written[..self.map.len].get(usize::from(index)).copied()
    }

    fn is_asleep(&self) -> bool {
        self.written[MODE1] & SLEEP != 0
    }

    fn take_changed(&mut self) -> bool {
        mem::take(&mut self.changed)
    }

    fn pin_low(&self, board: &Board, channel: usize) -> Signal {
        self.outputs(board).pin_low(channel, board.oe_is_high)
    }
}
