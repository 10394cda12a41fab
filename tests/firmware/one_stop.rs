//! `one_stop` sends its wave on the board's own hardware, and both chips show each frame at the same instant.

use std::collections::BTreeSet;
use std::time::Duration;

use anyhow::Result;
use pca_led_sim::{Chip, Fault, Model, Transfer};
use pca_led_tests::firmware::{Board, Emulator, Mcu};

use crate::common::standards::luminance;
use crate::oracle::{STEP, ms, run_example, sorted_log};

const CHIPS: [(Model, u8); 2] = [(Model::Pca9635, 0x15), (Model::Pca9635, 0x17)];
/// By then the wave has reached the last light.
const SPREAD: Duration = ms(2005);
const LENGTH: Duration = ms(3025);

/// The light of a breath of 2 s, this many milliseconds after its start: up and down in L\*, on two parabolas.
fn breath(millis: f64) -> f64 {
    let rise = 1.0 - (2.0 * (millis / 2000.0).max(0.0).fract() - 1.0).abs();
    luminance(if rise < 0.5 { 200.0 * rise * rise } else { 100.0 - 200.0 * (1.0 - rise).powi(2) })
}

fn changes(chip: &Chip) -> BTreeSet<Duration> {
    (0..16).flat_map(|channel| chip.history(channel)).map(|(time, _)| time).collect()
}

fn the_wave_spans_both_chips_and_each_frame_has_one_stop(mcu: Mcu) -> Result<()> {
    let (board, run) = run_example(mcu, "one_stop", &CHIPS, LENGTH)?;
    assert_eq!(
        sorted_log(&run)?,
        ["INFO LED chip 0x15: Online", "INFO LED chip 0x17: Online", "INFO waving"]
    );

    let writes = board.writes(ms(15)..LENGTH);
    let frames: Vec<_> = writes.split_inclusive(Transfer::stopped).collect();
    for [frame, next] in frames.array_windows() {
        for place in 0..32 {
            let shown = board.chips[place / 16].light_at(place % 16, next[0].start());
            // The wave starts within 3 ms of reset, and the lag between lights may be cut to whole milliseconds.
            let (now, place) = (frame[0].start().as_secs_f64() * 1000.0, place as f64);
            let ends = [breath(now - 62.0 * place), breath(now - 62.5 * place - 3.0)];
            let ideal = ends[0].min(ends[1]) - 1.5 * STEP..=ends[0].max(ends[1]) + 1.5 * STEP;
            assert!(ideal.contains(&shown), "light {place} at {now} ms: {shown}, not {ideal:?}");
        }
    }

    // This covers the frame that wakes the second chip.
    let (first, second) = (changes(&board.chips[0]), changes(&board.chips[1]));
    assert_eq!(second.difference(&first).next(), None, "the second chip has changed alone");

    let frames: Vec<_> = frames.into_iter().filter(|frame| frame[0].start() >= SPREAD).take(100).collect();
    assert!(frames[99][0].start().abs_diff(frames[0][0].start() + ms(990)) < ms(1));
    for frame in frames {
        let addresses: BTreeSet<_> = frame.iter().map(Transfer::address).collect();
        assert_eq!(addresses, [0x15, 0x17].into(), "{frame:?}");
        let stop = frame[frame.len() - 1].end();
        assert!(first.contains(&stop) && second.contains(&stop), "{frame:?}");
    }
    Ok(())
}

fn a_line_that_stays_low_is_a_stuck_bus_and_the_wave_comes_back(mcu: Mcu) -> Result<()> {
    for is_scl in [true, false] {
        let board = Board::new(CHIPS);
        let mut emulator = Emulator::start(&mcu.example("one_stop")?, &board.bus)?;
        emulator.run_until(ms(1505))?;
        if is_scl {
            board.bus.inject(3, Fault::Stretch(Duration::MAX));
        }
        // A chip that sticks again after every edge is as good as a short.
        emulator.run_watching(ms(1800), || {
            if !is_scl {
                board.chips[0].stick_sda();
            }
            None
        })?;
        let log = emulator.log()?;
        for (_, address) in CHIPS {
            let last = log.iter().rfind(|line| line.contains(&format!("{address:#04x}")));
            assert!(last.is_some_and(|line| line.ends_with("BusStuck")), "{log:?}");
        }

        board.bus.clear_faults();
        emulator.run_until(ms(2400))?;
        for place in 0..32 {
            let ideal = |millis: f64| breath(millis - 62.5 * place as f64);
            let error = (board.chips[place / 16].light(place % 16) - ideal(2395.0)).abs();
            assert!(
                error <= 2.0 * STEP + (ideal(2425.0) - ideal(2385.0)).abs(),
                "light {place} is off by {error}"
            );
        }
    }
    Ok(())
}

on_both_boards!(
    the_wave_spans_both_chips_and_each_frame_has_one_stop,
    a_line_that_stays_low_is_a_stuck_bus_and_the_wave_comes_back,
);
