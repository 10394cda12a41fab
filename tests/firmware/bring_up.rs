//! `bring_up` on both boards. Its own crate tests the faults of the wires, and bad lists.

use anyhow::Result;
use pca_led_sim::{Bus, Device, MisuseKind, Model, Transfer};
use pca_led_tests::firmware::{Board, DEMO_BOARD, Mcu};

use crate::mailbox::Mailbox;
use crate::oracle::{assert_dark, ms};

/// Runs it with a list of chips, and gives its report.
fn report(mcu: Mcu, bus: &Bus, chips: &str, millis: u64) -> Result<Vec<String>> {
    let (mut emulator, mailbox) = Mailbox::start(mcu, "bring_up_listed", bus, 100_000)?;
    mailbox.post(&mut emulator, chips.as_bytes())?;
    emulator.run_until(ms(millis))?;
    Ok(emulator.log()?.iter().map(|line| line.replace("INFO ", "")).collect())
}

fn the_example_names_what_answers_and_writes_nothing(mcu: Mcu) -> Result<()> {
    let board =
        Board::at_rate(100_000, [(Model::Pca9635, 0x15), (Model::Pca9632, 0x61), (Model::Pca9551, 0x64)]);
    let run = pca_led_tests::firmware::run(&mcu.example("bring_up")?, &board.bus, ms(100))?;
    assert_eq!(
        run.log()?,
        [
            "INFO 0x15 answers: PCA9633, PCA9634, PCA9635, or another device",
            "INFO 0x61 answers: PCA9632, PCA9633, PCA9634, PCA9635, PCA9551, or another device",
            "INFO 0x64 answers: PCA9633, PCA9634, PCA9635, PCA9551, or another device",
            "INFO 0x70 answers: the All Call of a PCA963x that has not been started, or another device",
            "INFO No chip is listed, so nothing is written. List them as in CHIPS=PCA9633@0x62.",
        ]
    );
    assert!(board.bus.transfers().iter().all(Transfer::is_read));
    assert_eq!(board.bus.misuse(), []);
    Ok(())
}

fn every_channel_is_lit_in_turn_and_every_check_holds(mcu: Mcu) -> Result<()> {
    let board = Board::at_rate(100_000, DEMO_BOARD);
    let chips = "PCA9635@0x15,PCA9634@0x16,PCA9632@0x61,PCA9633@0x62,PCA9551@0x64";
    let report = report(mcu, &board.bus, chips, 21_000)?;

    let mut said = report.iter().filter(|line| line.ends_with("is lit"));
    let mut last_off = ms(0);
    for (chip, name) in board.chips.iter().zip(chips.split(',')) {
        for channel in 0..chip.channels() {
            assert_eq!(said.next(), Some(&format!("{name}: channel {channel} is lit")));
            let [(on, 1.0), (off, 0.0), ..] = chip.history(channel)[..] else { panic!("{name}: {channel}") };
            assert!(on >= last_off && off.abs_diff(on + ms(500)) < ms(5), "{name}: {channel}");
            last_off = off;
        }
        assert!(chip.lights().iter().all(|&light| light == 0.0), "{name} is left lit");
    }

    assert_eq!(
        report[report.len() - 13..],
        [
            "check                                0x15  0x16  0x61  0x62  0x64",
            "power-up values                        ok    ok    ok    ok    ok",
            "control bit 4 selects a register       ok     -     -     -     -",
            "MODE1 mirrors the control byte         ok    ok    ok    ok     -",
            "reserved control bytes are refused      -     -    ok    ok     -",
            "a started chip leaves All Call         ok    ok    ok    ok     -",
            "call registers take its own address    ok    ok    ok    ok     -",
            "a sleeping chip takes writes           ok    ok    ok    ok     -",
            "a write reads back before its STOP     ok    ok    ok    ok     -",
            "the time-out discards a write          ok    ok    ok    ok     -",
            "there is no time-out                    -     -     -     -    ok",
            "a write rolls over through INPUT        -     -     -     -    ok",
            "All 34 checks that ran hold.",
        ]
    );
    // One check sends reserved control bytes on purpose.
    let mut misuse = board.bus.misuse();
    misuse.retain(|misuse| !matches!(misuse.kind(), MisuseKind::ReservedControl(_)));
    assert_eq!(misuse, []);
    Ok(())
}

/// A copy of the PCA9633 that is only its registers. It has no time-out and no mirror, and takes any control byte.
struct Imitation {
    registers: [u8; 16],
    control: u8,
    expects_control: bool,
}

impl Imitation {
    fn new() -> Self {
        let registers = [0x11, 0x05, 0, 0, 0, 0, 0xFF, 0, 0, 0xE2, 0xE4, 0xE8, 0xE0, 0, 0, 0];
        Self { registers, control: 0, expects_control: false }
    }

    fn next_register(&mut self) -> &mut u8 {
        let index = self.control & 0x0F;
        if self.control & 0x80 != 0 {
            self.control = 0x80 | ((index + 1) % 13);
        }
        &mut self.registers[usize::from(index)]
    }
}

impl Device for Imitation {
    fn address(&mut self, address: u8, _read: bool) -> bool {
        self.expects_control = true;
        address == 0x62
    }

    fn write(&mut self, byte: u8) -> bool {
        if std::mem::take(&mut self.expects_control) {
            self.control = byte;
        } else {
            *self.next_register() = byte;
        }
        true
    }

    fn read(&mut self) -> u8 {
        *self.next_register()
    }
}

fn a_chip_that_breaks_assumptions_is_told_which(mcu: Mcu) -> Result<()> {
    let board = Board::at_rate(100_000, [(Model::Pca9634, 0x16)]);
    board.bus.attach(Imitation::new());
    let report = report(mcu, &board.bus, "PCA9633@0x62", 2300)?;
    assert_eq!(
        report[report.len() - 14..],
        [
            "check                                0x62",
            "power-up values                        ok",
            "MODE1 mirrors the control byte       FAIL",
            "reserved control bytes are refused   FAIL",
            "a started chip leaves All Call       skip",
            "call registers take its own address    ok",
            "a sleeping chip takes writes           ok",
            "a write reads back before its STOP     ok",
            "the time-out discards a write        FAIL",
            "PCA9633@0x62, MODE1 mirrors the control byte: control byte 80 reads 00, and not 80",
            "PCA9633@0x62, reserved control bytes are refused: control byte 0D is acknowledged",
            "PCA9633@0x62, a started chip leaves All Call: a chip that is not listed may be what answers at 0x70",
            "PCA9633@0x62, the time-out discards a write: control byte 08 reads 01, and not 00",
            "3 of 7 checks fail. docs/assumptions.md says what depends on each.",
        ]
    );
    assert!(board.bus.transfers().iter().all(|transfer| transfer.is_read() || transfer.address() == 0x62));
    (0..8).for_each(|channel| assert_dark(&board.chips[0], channel));
    Ok(())
}

on_both_boards!(
    the_example_names_what_answers_and_writes_nothing,
    every_channel_is_lit_in_turn_and_every_check_holds,
    a_chip_that_breaks_assumptions_is_told_which,
);
