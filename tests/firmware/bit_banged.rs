//! `bit_banged` runs on the pins, and hands its light from chip to chip with no skew.

use anyhow::Result;
use pca_led_sim::{Model, Transfer};
use pca_led_tests::firmware::Mcu;

use crate::oracle::{STEP, ms, run_example, sorted_log};

const CHIPS: [(Model, u8); 2] = [(Model::Pca9635, 0x15), (Model::Pca9635, 0x17)];

fn each_frame_has_one_stop_and_the_chase_has_no_skew(mcu: Mcu) -> Result<()> {
    // Twice round the 32 lights, and a little more
    let (board, run) = run_example(mcu, "bit_banged", &CHIPS, ms(3325))?;
    assert_eq!(
        sorted_log(&run)?,
        ["INFO LED chip 0x15: Online", "INFO LED chip 0x17: Online", "INFO chasing"]
    );

    // The times at which each light comes on and goes off, in the order of the chase
    let edges: Vec<_> = (0..32).map(|place| board.chips[place / 16].history(place % 16)).collect();
    let turn = |n: usize| &edges[n % 32][n / 32 * 2..];
    for n in 0..66 {
        let ([(_, lit), (off, dark), ..], [(on, _), ..]) = (turn(n), turn(n + 1)) else {
            panic!("turn {n} is missing");
        };
        assert!(*lit >= 1.0 - STEP && *dark == 0.0, "turn {n}");
        assert!(on.abs_diff(ms(50 * (n as u64 + 1))) < ms(5), "turn {n} ends at {on:?}");
        // Starting the chips takes 7 ms on this bus, so the first turn is shown late, and overlaps the second.
        if n == 0 {
            continue;
        }
        assert_eq!(off, on, "skew after turn {n}");

        let frame = board.writes(on.saturating_sub(ms(25))..*on + ms(24));
        let stops: Vec<_> = frame.iter().map(Transfer::stopped).collect();
        assert_eq!(stops, if n % 16 == 15 { &[false, true][..] } else { &[true] }, "after turn {n}");
    }
    assert_eq!(edges.iter().map(Vec::len).sum::<usize>(), 2 * 66 + 1, "other lights have changed");

    // The rate that the READMEs give
    let writes = board.writes(ms(25)..ms(3325));
    let clocks: usize = writes.iter().map(|write| 9 * (1 + write.data().len())).sum();
    let seconds: f64 = writes.iter().map(|write| write.end().abs_diff(write.start()).as_secs_f64()).sum();
    let kilohertz = clocks as f64 / seconds / 1000.0;
    let rates = if mcu == Mcu::Rp2040 { 90.0..120.0 } else { 90.0..200.0 };
    assert!(rates.contains(&kilohertz), "{kilohertz} kHz");
    Ok(())
}

on_both_boards!(each_frame_has_one_stop_and_the_chase_has_no_skew);
