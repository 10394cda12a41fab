//! The HALs' own controllers go wrong on the emulators in the ways that their source foretells.
//!
//! So the emulators are not too kind to show these faults, and the tests that heal them prove something.

use anyhow::Result;
use pca_led_sim::{Fault, Model};
use pca_led_tests::firmware::{Board, Emulator, Mcu};

use crate::mailbox::Mailbox;
use crate::oracle::ms;

const PWM0: u8 = 0x02;
const LEDOUT: u8 = 0x08;
const SUBADR1: u8 = 0x09;
const AUTO_INCREMENT: u8 = 0x80;
const CYCLES_A_SECOND: u64 = 170_000_000;

/// A PCA9633 at 0x62 that is awake, on the fixture `plain_hal`.
struct Rig {
    board: Board,
    emulator: Emulator,
    mailbox: Mailbox,
}

impl Rig {
    fn new() -> Result<Self> {
        Self::on(Mcu::Stm32, 400_000)
    }

    fn on(mcu: Mcu, hz: u32) -> Result<Self> {
        let board = Board::at_rate(hz, [(Model::Pca9633, 0x62)]);
        let (mut emulator, mailbox) = Mailbox::start(mcu, "plain_hal", &board.bus, hz)?;
        emulator.run_until(ms(5))?;
        let mut rig = Self { board, emulator, mailbox };
        assert_eq!(rig.write(&[0x00, 0x00])?, "ok []");
        Ok(rig)
    }

    /// Runs a request for so many milliseconds, with a busy task from its first byte on. Gives its log and cycles.
    fn run(&mut self, request: &[u8], millis: u64, busy_millis: Option<u64>) -> Result<(String, u64)> {
        self.mailbox.post(&mut self.emulator, &[&[0x62], request].concat())?;
        let (bus, mut busy) = (&self.board.bus, busy_millis.map(ms));
        let before = bus.bytes();
        let end = self.emulator.uptime() + ms(millis);
        let run = self.emulator.run_watching(end, || busy.take_if(|_| bus.bytes() > before))?;
        Ok((run.log()?.concat().replace("INFO ", ""), run.cycles(run.span())))
    }

    fn write(&mut self, bytes: &[u8]) -> Result<String> {
        Ok(self.run(&[&[0, 0], bytes].concat(), 3, None)?.0)
    }

    fn assert_that_a_write_spins_for_a_second(&mut self) -> Result<()> {
        let (log, cycles) = self.run(&[0, 0, LEDOUT, 0x01], 1050, None)?;
        assert_eq!(log, "Timeout, of the kind Other");
        assert!(cycles >= CYCLES_A_SECOND, "{cycles} cycles");
        Ok(())
    }
}

#[test]
fn a_missing_address_does_no_harm() -> Result<()> {
    let mut rig = Rig::new()?;
    rig.board.bus.inject(0, Fault::Nack);
    assert_eq!(rig.write(&[PWM0, 0x03])?, "Nack, of the kind NoAcknowledge(Unknown)");
    assert_eq!(rig.write(&[LEDOUT, 0x01])?, "ok []");
    assert_eq!(rig.board.chips[0].lights(), [1.0, 0.0, 0.0, 0.0]);
    Ok(())
}

#[test]
fn a_dropped_write_keeps_the_bus_for_good() -> Result<()> {
    let mut rig = Rig::new()?;
    rig.board.bus.inject(1, Fault::Stretch(ms(10)));
    assert_eq!(rig.run(&[5, 0, PWM0, 0x80], 20, None)?.0, "dropped");
    rig.assert_that_a_write_spins_for_a_second()?;
    rig.assert_that_a_write_spins_for_a_second()
}

#[test]
fn the_byte_behind_a_refused_one_leads_the_next_write() -> Result<()> {
    let mut rig = Rig::new()?;
    rig.board.bus.inject(1, Fault::Nack);
    assert_eq!(rig.write(&[PWM0, 0x03])?, "Nack, of the kind NoAcknowledge(Unknown)");
    rig.write(&[LEDOUT, 0x01])?;
    assert_eq!(rig.board.bus.transfers().last().unwrap().data(), [0x03, LEDOUT]);
    Ok(())
}

#[test]
fn a_dropped_read_shifts_the_next() -> Result<()> {
    let mut rig = Rig::new()?;
    let read = |millis, length| [millis, length, AUTO_INCREMENT | SUBADR1];
    assert_eq!(rig.run(&read(0, 3), 3, None)?.0, "ok [226, 228, 232]");

    // The address, the control byte and the address again come first.
    rig.board.bus.inject(3, Fault::Stretch(ms(10)));
    assert_eq!(rig.run(&read(5, 1), 20, None)?.0, "dropped");
    assert_eq!(rig.run(&read(0, 3), 3, None)?.0, "ok [226, 226, 228]");
    Ok(())
}

#[test]
fn a_busy_task_delays_the_stop_until_the_chip_has_dropped_the_write() -> Result<()> {
    let mut rig = Rig::new()?;
    assert_eq!(rig.run(&[0, 0, LEDOUT, 0x01], 40, Some(30))?.0, "ok []");
    assert_eq!(rig.board.chips[0].lights(), [0.0; 4]);
    Ok(())
}

#[test]
fn a_task_that_outlasts_the_time_out_fails_a_healthy_write_and_wedges_the_bus() -> Result<()> {
    let mut rig = Rig::new()?;
    assert_eq!(rig.run(&[0, 0, LEDOUT, 0x01], 1110, Some(1100))?.0, "Timeout, of the kind Other");
    rig.assert_that_a_write_spins_for_a_second()
}

#[test]
fn a_stuck_sda_is_an_error_of_the_kind_other() -> Result<()> {
    let mut rig = Rig::new()?;
    rig.board.chips[0].stick_sda();
    rig.assert_that_a_write_spins_for_a_second()
}

/// SDA sticks behind a write's last byte, so that its STOP never comes. Only a HAL that has an old STOP at hand returns.
#[test]
fn embassy_rp_takes_the_stop_of_a_refused_write_for_that_of_the_next() -> Result<()> {
    for (follows_a_nack, outcome) in [(false, "INFO dropped"), (true, "INFO ok []")] {
        let mut rig = Rig::on(Mcu::Rp2040, 100_000)?;
        if follows_a_nack {
            rig.board.bus.inject(0, Fault::Nack);
            assert!(rig.write(&[PWM0, 0x03])?.contains("NoAcknowledge"));
        }
        let Rig { board, mut emulator, mailbox } = rig;
        let last_byte = board.bus.bytes() + 3;
        mailbox.ask(&mut emulator, &[0x62, 5, 0, LEDOUT, 0x01], || {
            if board.bus.bytes() == last_byte {
                board.chips[0].stick_sda();
            }
        })?;
        assert_eq!(emulator.log()?.last().unwrap(), outcome);
        assert_eq!(board.chips[0].lights(), [0.0; 4]);
    }
    Ok(())
}
