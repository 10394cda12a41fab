//! The harness counts exactly, and reports firmware that fails.

use std::time::Duration;

use anyhow::Result;
use pca_led_sim::{Bus, Model};
use pca_led_tests::firmware::{self, Board, DEMO_BOARD, Emulator, Mcu, Package, Run};

use crate::oracle::ms;

const LENGTH: Duration = Duration::from_millis(200);

/// Runs `by_hand` with a pause at each of some times, and gives the last stretch.
fn run_in_stages(pauses: &[Duration]) -> Result<Run> {
    let elf = Package::Baselines.build("by_hand")?;
    let bus = Bus::new(400_000);
    bus.add(Model::Pca9635, 0x15);
    let mut emulator = Emulator::start(&elf, &bus)?;
    for &pause in pauses {
        emulator.run_until(pause)?;
    }
    emulator.run_until(LENGTH)
}

#[test]
fn a_pause_changes_no_count() -> Result<()> {
    let (whole, rest) = (run_in_stages(&[])?, run_in_stages(&[LENGTH / 2])?);
    assert_eq!(rest.span(), LENGTH / 2..LENGTH);
    assert_eq!(rest.cycles(rest.span()), whole.cycles(rest.span()));
    Ok(())
}

#[test]
fn the_profile_accounts_for_every_cycle() -> Result<()> {
    let run = run_in_stages(&[LENGTH / 2])?;
    let (profile, cycles) = (run.profile()?, run.cycles(run.span()));
    assert_eq!(profile.functions.iter().map(|function| function.cost).sum::<u64>(), cycles);
    assert_eq!(profile.lines.iter().map(|line| line.cost).sum::<u64>(), cycles);
    assert!(profile.lines.iter().any(|line| line.place.contains("by_hand.rs:")), "{:#?}", profile.lines);
    Ok(())
}

fn a_busy_task_stops_the_frames_but_not_the_bytes_on_their_way(mcu: Mcu) -> Result<()> {
    let board = Board::new(DEMO_BOARD);
    let mut emulator = Emulator::start(&mcu.example("showcase")?, &board.bus)?;
    emulator.run_until(ms(105))?;
    let (before, mut busy) = (board.bus.bytes(), Some(ms(50)));
    emulator.run_watching(ms(115), || busy.take_if(|_| board.bus.bytes() > before))?;
    let stalled = board.bus.bytes();
    assert!(stalled > before + 2, "the first write did not go on");

    emulator.run_until(ms(159))?;
    assert_eq!(board.bus.bytes(), stalled);
    emulator.run_until(ms(175))?;
    assert!(board.bus.bytes() > stalled);
    Ok(())
}

on_both_boards!(a_busy_task_stops_the_frames_but_not_the_bytes_on_their_way);

#[test]
fn a_panic_is_an_error_that_holds_the_log() -> Result<()> {
    let no_chip = Bus::new(400_000);
    let error = firmware::run(&Package::Baselines.build("bare")?, &no_chip, LENGTH).unwrap_err().to_string();
    assert!(error.contains("NoAcknowledge"), "{error}");
    Ok(())
}
