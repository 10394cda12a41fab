//! The registers of the I2C block.

use embassy_stm32::pac::i2c::I2c;
use embassy_stm32::pac::i2c::regs::{Cr2, Isr};
use embassy_stm32::pac::i2c::vals::{Autoend, Dir, Reload};

use crate::script::Count;
use crate::timing::Timing;

/// Which of the block's flags raise an interrupt.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Interrupts {
    None,
    /// All but the request for a byte, which stays up when no more bytes are to come.
    ForStop,
    All,
}

/// One I2C block.
#[derive(Clone, Copy)]
pub(crate) struct Block(pub(crate) I2c);

impl Block {
    /// Sets up a block that is fresh from its reset, and leaves it off.
    pub(crate) fn configure(self, timing: Timing) {
        self.0.timingr().write(|w| {
            w.set_presc(timing.presc);
            w.set_scll(timing.scll);
            w.set_sclh(timing.sclh);
            w.set_sdadel(timing.sdadel);
            w.set_scldel(timing.scldel);
        });
    }

    #[cfg(drive_in_block)]
    pub(crate) fn set_fast_plus_drive(self, on: bool) {
        self.0.cr1().modify(|w| w.set_fmp(on));
    }

    pub(crate) fn turn_on(self) {
        self.0.cr1().modify(|w| w.set_pe(true));
    }

    /// The software reset. It lets go of both lines, and clears every flag and request.
    pub(crate) fn turn_off(self) {
        self.0.cr1().modify(|w| w.set_pe(false));
        // The reset takes three cycles of the bus, which this read spends.
        self.0.cr1().read();
    }

    pub(crate) fn enable(self, interrupts: Interrupts) {
        let any = interrupts != Interrupts::None;
        self.0.cr1().modify(|w| {
            w.set_txie(interrupts == Interrupts::All);
            w.set_rxie(any);
            w.set_nackie(any);
            w.set_stopie(any);
            w.set_tcie(any);
            w.set_errie(any);
        });
    }

    pub(crate) fn flags(self) -> Isr {
        self.0.isr().read()
    }

    /// Sends a START, which is a repeated one if the bus is held, and the address.
    pub(crate) fn start(self, address: u8, reads: bool, count: Count) {
        self.0.cr2().write(|w| {
            w.set_sadd(u16::from(address) << 1);
            w.set_dir(if reads { Dir::READ } else { Dir::WRITE });
            set_count(w, count);
            w.set_start(true);
        });
    }

    pub(crate) fn reload(self, count: Count) {
        self.0.cr2().modify(|w| set_count(w, count));
    }

    /// Asks for a STOP after the present byte.
    pub(crate) fn stop(self) {
        self.0.cr2().modify(|w| {
            // A 0 has no effect on this bit. A 1 that was read a moment ago could ask for another START.
            w.set_start(false);
            w.set_stop(true);
        });
    }

    pub(crate) fn write(self, byte: u8) {
        self.0.txdr().write(|w| w.set_txdata(byte));
    }

    pub(crate) fn read(self) -> u8 {
        self.0.rxdr().read().rxdata()
    }

    pub(crate) fn clear_nack(self) {
        self.0.icr().write(|w| w.set_nackcf(true));
    }

    /// Clears the flag of a STOP, and whatever a transfer that was cut short has left for the next.
    pub(crate) fn clear_after_stop(self) {
        let (flags, requests) = (self.flags(), self.0.cr2().read());
        if flags.txis() || !flags.txe() || requests.start() || requests.stop() {
            self.turn_off();
            self.turn_on();
        } else {
            self.0.icr().write(|w| w.set_stopcf(true));
        }
    }
}

fn set_count(cr2: &mut Cr2, count: Count) {
    cr2.set_nbytes(count.bytes);
    cr2.set_reload(if count.reload { Reload::NOT_COMPLETED } else { Reload::COMPLETED });
    cr2.set_autoend(if count.then_stop { Autoend::AUTOMATIC } else { Autoend::SOFTWARE });
}
