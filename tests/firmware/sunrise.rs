//! `sunrise` fades in steps too fine to see.

use anyhow::Result;
use pca_led_sim::Model;
use pca_led_tests::firmware::Mcu;

use crate::oracle::{STEP, assert_dark, lightness, ms, run_example};

#[test]
fn the_light_rises_evenly_in_steps_of_at_most_one_l_star_and_holds() -> Result<()> {
    let (board, run) = run_example(Mcu::Rp2040, "sunrise", &[(Model::Pca9633, 0x62)], ms(25_000))?;
    let chip = &board.chips[0];
    assert_eq!(run.log()?, ["INFO dawn", "INFO LED chip 0x62: Online", "INFO day"]);

    let mut before = 0.0;
    for (time, light) in chip.history(0) {
        let step = lightness(light) - lightness(before);
        assert!((0.0..=1.0).contains(&step), "a step of {step} L* at {time:?}");
        before = light;
    }
    for time in (0..=20_000).step_by(5).map(ms) {
        let (shown, ideal) = (lightness(chip.light_at(0, time)), 5.0 * time.as_secs_f64());
        assert!((shown - ideal).abs() <= 1.0, "{shown} L* at {time:?}, and not {ideal}");
    }

    assert!(chip.light(0) >= 1.0 - STEP);
    assert_eq!(board.writes(ms(20_020)..ms(25_000)), []);
    (1..4).for_each(|channel| assert_dark(chip, channel));
    Ok(())
}
