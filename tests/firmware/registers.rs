//! `registers` sets a colour with the driver alone, and dims it.

use anyhow::Result;
use pca_led_sim::Model;
use pca_led_tests::firmware::Mcu;

use crate::oracle::{STEP, assert_dark, ms, run_example};

fn orange_is_dimmed_each_second_by_a_write_of_one_register(mcu: Mcu) -> Result<()> {
    let (board, run) = run_example(mcu, "registers", &[(Model::Pca9633, 0x62)], ms(6000))?;
    let (chip, dimmings) = (&board.chips[0], [255, 128, 64, 32]);

    assert_eq!(run.log()?, dimmings.map(|dimming| format!("INFO orange at {dimming}/256")));
    for (channel, duty) in [255.0, 96.0].into_iter().enumerate() {
        let shown = chip.history(channel).into_iter().map(|(time, light)| (time.as_millis() / 10, light));
        let ideal = (0..).step_by(100).zip(dimmings.map(|dimming| duty * STEP * f64::from(dimming) * STEP));
        assert_eq!(shown.collect::<Vec<_>>(), ideal.collect::<Vec<_>>(), "channel {channel}");
    }
    (2..4).for_each(|channel| assert_dark(chip, channel));

    let lengths: Vec<_> = board.writes(ms(10)..ms(6000)).iter().map(|write| write.data().len()).collect();
    assert_eq!(lengths, [2; 3]);
    Ok(())
}

fn a_missing_chip_is_named_in_the_log(mcu: Mcu) -> Result<()> {
    let (_, run) = run_example(mcu, "registers", &[], ms(500))?;
    assert_eq!(run.log()?, ["ERROR no answer from a PCA9633 at 0x62"]);
    Ok(())
}

on_both_boards!(orange_is_dimmed_each_second_by_a_write_of_one_register, a_missing_chip_is_named_in_the_log);
