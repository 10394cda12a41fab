//! `blink` leaves its blink to the chip.

use anyhow::Result;
use pca_led_sim::Model;
use pca_led_tests::firmware::Mcu;

use crate::oracle::{STEP, assert_dark, ms, run_example};

fn the_chip_blinks_at_1_hz_while_the_processor_only_checks_on_it(mcu: Mcu) -> Result<()> {
    let (board, run) = run_example(mcu, "blink", &[(Model::Pca9633, 0x62)], ms(31_000))?;
    let (chip, window) = (&board.chips[0], ms(1000)..ms(31_000));
    assert_eq!(run.log()?, ["INFO blinking", "INFO LED chip 0x62: Online"]);

    let mut edges = chip.history(0);
    edges.retain(|(time, _)| window.contains(time));
    assert_eq!(edges.len(), 60);
    for [(start, before), (end, after)] in edges.array_windows() {
        assert!(end.abs_diff(*start + ms(500)) < ms(1), "edges at {start:?} and {end:?}");
        assert!((before - after).abs() >= 1.0 - STEP, "from {before} to {after}");
    }
    (1..4).for_each(|channel| assert_dark(chip, channel));

    assert_eq!(board.writes(ms(10)..window.end), []);
    let reads = board.bus.transfers().into_iter().filter(|t| t.is_read() && board.is_within(&window, t));
    assert!(reads.count() >= 15, "a reset has to be found within 2 s");
    let cycles = run.cycles(window) / 30;
    assert!(cycles < 10_000, "{cycles} cycles a second");
    Ok(())
}

on_both_boards!(the_chip_blinks_at_1_hz_while_the_processor_only_checks_on_it);
