//! As much of a PCA9685 as the example needs: sleep, auto-increment and each channel's two counts.

use std::cell::RefCell;
use std::rc::Rc;

use pca_led_sim::Device;

pub(crate) const ADDRESS: u8 = 0x40;

const MODE1: usize = 0x00;
const LED0_ON_L: usize = 0x06;
const AUTO_INCREMENT: u8 = 1 << 5;
const SLEEP: u8 = 1 << 4;
/// In a count, this bit holds the channel on or off.
const ALWAYS: u16 = 1 << 12;

/// Its clones are the same chip.
#[derive(Clone, Default)]
pub(crate) struct Simulated {
    /// There are none without power.
    registers: Rc<RefCell<Option<[u8; 256]>>>,
    pointer: Option<u8>,
}

impl Simulated {
    /// It comes up asleep.
    pub(crate) fn set_power(&self, on: bool) {
        let mut registers = [0; 256];
        registers[MODE1] = SLEEP;
        self.registers.replace(on.then_some(registers));
    }

    /// For how many of the 4096 counts a channel is on.
    pub(crate) fn duty(&self, channel: usize) -> u16 {
        let Some(registers) = self.registers.borrow().filter(|it| it[MODE1] & SLEEP == 0) else { return 0 };
        let count = |at: usize| u16::from_le_bytes([registers[at], registers[at + 1]]);
        match [0, 2].map(|offset| count(LED0_ON_L + 4 * channel + offset)) {
            [_, off] if off & ALWAYS != 0 => 0,
            [on, _] if on & ALWAYS != 0 => 4096,
            [on, off] => off.wrapping_sub(on) % 4096,
        }
    }
}

impl Device for Simulated {
    fn address(&mut self, address: u8, read: bool) -> bool {
        self.pointer = None;
        address == ADDRESS && !read && self.registers.borrow().is_some()
    }

    fn write(&mut self, byte: u8) -> bool {
        let Some(registers) = &mut *self.registers.borrow_mut() else { return false };
        self.pointer = Some(self.pointer.map_or(byte, |pointer| {
            registers[usize::from(pointer)] = byte;
            pointer.wrapping_add(u8::from(registers[MODE1] & AUTO_INCREMENT != 0))
        }));
        true
    }

    fn read(&mut self) -> u8 {
        0xff
    }
}
