//! `showcase` plays on all five chips, and on those that are there.

use std::ops::Range;
use std::time::Duration;

use anyhow::Result;
use pca_led_sim::Chip;
use pca_led_tests::firmware::{Board, DEMO_BOARD, Emulator, Mcu};

use crate::oracle::{ms, run_example};

/// Some channel comes to half of its light or more, and changes at least three times.
#[track_caller]
fn assert_animated(chip: &Chip, window: &Range<Duration>) {
    let lights = |channel| {
        let changes = chip.history(channel).into_iter().filter(|(time, _)| window.contains(time));
        changes.map(|(_, light)| light).collect::<Vec<_>>()
    };
    let mut channels = (0..chip.channels()).map(lights);
    let animated = channels.any(|lights| lights.len() >= 3 && lights.iter().any(|&light| light >= 0.5));
    assert!(animated, "{chip:?} is not animated in {window:?}");
}

fn is_lit(chip: &Chip, time: Duration) -> bool {
    (0..chip.channels()).any(|channel| chip.light_at(channel, time) > 0.0)
}

/// The lines about a chip's health, without the chip.
fn health(log: &[String], chip: &Chip) -> Vec<String> {
    let subject = format!(" LED chip {:#04x}:", chip.address());
    log.iter().filter(|line| line.contains(&subject)).map(|line| line.replace(&subject, "")).collect()
}

fn all_five_chips_are_lit_and_animated(mcu: Mcu) -> Result<()> {
    let (board, run) = run_example(mcu, "showcase", &DEMO_BOARD, ms(9500))?;
    let log = run.log()?;
    assert_eq!((log[0].as_str(), log.len()), ("INFO playing the show", 6), "{log:?}");
    for chip in &board.chips {
        assert_eq!(health(&log, chip), ["INFO Online"]);
        assert!(is_lit(chip, ms(1000)), "{chip:?}");
        assert_animated(chip, &(ms(0)..ms(5000)));
        assert_animated(chip, &(ms(5000)..ms(9500)));
    }
    Ok(())
}

fn missing_chips_are_logged_once_and_lit_when_they_come(mcu: Mcu) -> Result<()> {
    let (elf, board) = (mcu.example("showcase")?, Board::new(DEMO_BOARD));
    let [late, steady, absent, lost, late_indicators] = &board.chips[..] else { unreachable!() };
    let mut emulator = Emulator::start(&elf, &board.bus)?;

    [late, absent, late_indicators].into_iter().for_each(Chip::power_off);
    let mut log = emulator.run_until(ms(4000))?.log()?;
    [late, late_indicators].into_iter().for_each(Chip::power_on);
    lost.unplug();
    log.extend(emulator.run_until(ms(9500))?.log()?);

    assert_eq!(board.bus.misuse(), []);
    assert_animated(lost, &(ms(0)..ms(4000)));
    assert_animated(steady, &(ms(0)..ms(4000)));
    for chip in [late, steady, late_indicators] {
        assert!(is_lit(chip, ms(6000)), "{chip:?} is dark 2 s later");
        assert_animated(chip, &(ms(6000)..ms(9500)));
    }

    let retries = board.bus.transfers().into_iter().filter(|t| t.address() == absent.address());
    assert!(retries.count() >= 9);
    assert_eq!(health(&log, absent), ["WARN Missing"]);
    assert_eq!(health(&log, steady), ["INFO Online"]);
    assert_eq!(health(&log, lost), ["INFO Online", "WARN Missing"]);
    for chip in [late, late_indicators] {
        assert_eq!(health(&log, chip), ["WARN Missing", "INFO Online"]);
    }
    Ok(())
}

on_both_boards!(all_five_chips_are_lit_and_animated, missing_chips_are_logged_once_and_lit_when_they_come);
