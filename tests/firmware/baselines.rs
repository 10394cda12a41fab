//! The benchmark's baselines do the job that they are measured on.

use std::time::Duration;

use anyhow::Result;
use pca_led_sim::{Bus, Chip, Model};
use pca_led_tests::firmware::{self, Package};

use crate::oracle::{assert_dark, wheel};

const FRAME: Duration = Duration::from_millis(10);
/// Once round the wheel, and on into the second round.
const LENGTH: Duration = Duration::from_secs(11);

/// Runs a baseline, checks that it sends all 15 duties 100 times a second, and gives its chip.
fn run(name: &str) -> Result<Chip> {
    let bus = Bus::new(400_000);
    let chip = bus.add(Model::Pca9635, 0x15);
    let run = firmware::run(&Package::Baselines.build(name)?, &bus, LENGTH)?;

    assert_eq!(run.log()?, ["INFO sending frames"]);
    assert_eq!(bus.misuse(), []);
    let mut frames = bus.transfers();
    frames
        .retain(|frame| (Duration::from_millis(505)..Duration::from_millis(10_505)).contains(&frame.start()));
    assert_eq!(frames.len(), 1000);
    assert!(frames.iter().all(|frame| frame.data().len() == 16 && frame.acknowledged() && frame.stopped()));
    Ok(chip)
}

/// Compares the light halfway through each frame with the wheel at the frame's start.
fn assert_fades(chip: &Chip, gamma: i32) {
    // Rounding down costs a step before the gamma, which multiplies it, and a duty of 255 gives 255/256.
    let tolerance = f64::from(2 * gamma + 1) / 256.0;
    for time in (1..).map(|frame| FRAME * frame).take_while(|&time| time < LENGTH) {
        for channel in 0..15 {
            let (light, wanted) =
                (chip.light_at(channel, time + FRAME / 2), wheel(channel, time, |level| level).powi(gamma));
            assert!(
                (light - wanted).abs() <= tolerance,
                "channel {channel} at {time:?}: {light}, not {wanted}"
            );
        }
    }
    assert_dark(chip, 15);
}

#[test]
fn bare_sends_every_frame_and_lights_nothing() -> Result<()> {
    let chip = run("bare")?;
    (0..chip.channels()).for_each(|channel| assert_dark(&chip, channel));
    Ok(())
}

#[test]
fn by_hand_fades_round_the_wheel_with_a_gamma_of_two() -> Result<()> {
    assert_fades(&run("by_hand")?, 2);
    Ok(())
}

#[test]
fn sequencer_fades_round_the_wheel_with_no_gamma() -> Result<()> {
    assert_fades(&run("sequencer")?, 1);
    Ok(())
}
