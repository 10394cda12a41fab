//! Group dimming, and the switch between dimming and blinking.

use pca_led::pca963x::{Model, Output};
use pca_led::{Blink, Pca963x};

use crate::common::{ms, wait};
use crate::oracle::{Forecast, Staged, measure_blink, share};
use crate::rig::{MODELS, Rig};

#[test]
fn a_new_chip_dims_or_blinks_visibly() {
    for model in MODELS {
        let mut rig = Rig::new(model);
        rig.leds.set_output(0, Output::Group(128)).unwrap();
        rig.flush();
        assert!(rig.chip.light(0) > 0.46);
        rig.leds.set_group_dimming(64);
        rig.flush();
        assert_eq!(rig.chip.light(0), 0.125);

        let mut rig = Rig::new(model);
        rig.leds.set_output(0, Output::Group(255)).unwrap();
        rig.leds.set_group_blink(Blink::from_millis(1000, 250)).unwrap();
        rig.flush();
        let (period, lit) = measure_blink(&rig.chip, 0);
        assert!((period - 1.0).abs() < 1e-6 && (lit - 0.25).abs() < 1e-6);
    }
}

#[test]
fn every_dimming_gives_the_nearest_step_and_reports_it() {
    for model in MODELS {
        let mut rig = Rig::new(model);
        rig.leds.set_output(0, Output::Group(128)).unwrap();
        for duty in 0..=255 {
            let coarse = ((f64::from(duty) / 16.0).round().clamp(1.0, 15.0) * 16.0) as u8;
            let nearest = if model == Model::Pca9632 && duty > 0 { coarse } else { duty };
            assert_eq!(rig.leds.set_group_dimming(duty), nearest);
            rig.flush();
            assert_eq!(rig.chip.light(0), 0.5 * share(nearest));
        }
    }
}

/// Channel 3 stays out of the group. Both blinks repeat within a second.
fn stage(chip: &mut Pca963x, group: usize, output: Output) {
    chip.set_output(0, output).unwrap();
    chip.set_duty(3, 64).unwrap();
    if group < 2 {
        chip.set_group_dimming([16, 240][group]);
    } else {
        let (period, lit) = [(1000, 100), (500, 450)][group - 2];
        chip.set_group_blink(Blink::from_millis(period, lit)).unwrap();
    }
}

#[test]
fn no_switch_between_dimming_and_blinking_flashes_or_touches_other_channels() {
    let outputs = [Output::Off, Output::Pwm(8), Output::Group(40), Output::Group(252)];
    let states = || (0..4).flat_map(|group| outputs.map(|output| (group, output)));
    for model in [Model::Pca9632, Model::Pca9634] {
        for (from, to) in states().flat_map(|from| states().map(move |to| (from, to))) {
            for phase in [30, 300, 970] {
                let mut rig = Rig::new(model);
                stage(&mut rig.leds, from.0, from.1);
                rig.flush();
                wait(ms(phase));
                stage(&mut rig.leds, to.0, to.1);
                let forecast = Forecast::of(&rig.chip);
                rig.flush();
                forecast.assert_no_flash(&rig.chip, |channel, at| rig.chip.light_at(channel, at + ms(1000)));
                assert_eq!(rig.chip.history(3), []);
                rig.leds.assert_shown_by(&rig.chip);
            }
        }
    }
}
