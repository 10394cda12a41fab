//! Group dimming and blinking on a PCA963x.

use pca_led_sim::clock;

use crate::rig::{
    MODE2, PCA9632, PCA9633, PCA9634, PCA9635, PWM0, Rig, SHEETS, Sheet, assert_blinks, ms, wait,
};

/// Channel 0 is under group control, channel 1 follows its PWM register alone, and channel 2 is on.
fn grouped(sheet: Sheet, blink: bool, pwm: u8, grppwm: u8, grpfreq: u8) -> Rig {
    let rig = Rig::running(sheet);
    rig.write(&[MODE2, if blink { 0x25 } else { 0x05 }]);
    rig.write(&[0x80 | sheet.grppwm, grppwm, grpfreq, 0b01_10_11]);
    rig.write(&[0x80 | PWM0, pwm, pwm]);
    rig
}

#[test]
fn dimming_multiplies_with_pwm_on_grouped_channels_only() {
    for sheet in [PCA9633, PCA9634, PCA9635] {
        for (pwm, grppwm) in [(255, 255), (1, 1), (0, 255), (255, 0), (77, 40)] {
            let (own, group) = (f64::from(pwm) / 256.0, f64::from(grppwm) / 256.0);
            assert_eq!(grouped(sheet, false, pwm, grppwm, 0).chip.lights()[..3], [own * group, own, 1.0]);
        }
    }
}

#[test]
fn dimming_ignores_grpfreq() {
    let rig = grouped(PCA9633, false, 128, 128, 23);
    let lit = clock::now();
    wait(ms(5000));
    assert_eq!(rig.chip.history(0), [(lit, 0.25)]);
}

#[test]
fn a_pca9632_dims_with_64_pwm_steps_and_16_group_steps() {
    for (pwm, grppwm, pwm_steps, group_steps) in
        [(255, 255, 63, 15), (7, 31, 1, 1), (3, 255, 0, 15), (255, 15, 63, 0)]
    {
        let rig = grouped(PCA9632, false, pwm, grppwm, 0);
        assert_eq!(rig.chip.light(0), f64::from(pwm_steps) / 64.0 * f64::from(group_steps) / 16.0);
        assert_eq!(rig.chip.light(1), f64::from(pwm) / 256.0);
    }
}

#[test]
fn the_blink_period_is_grpfreq_plus_one_in_24ths_of_a_second() {
    for sheet in SHEETS {
        for (grpfreq, period) in [(0, 1.0 / 24.0), (11, 0.5), (23, 1.0), (255, 32.0 / 3.0)] {
            assert_blinks(&grouped(sheet, true, 255, 64, grpfreq).chip, 0, period, 0.25, 255.0 / 256.0);
        }
    }
}

#[test]
fn only_a_pca9632_at_6_hz_or_faster_drops_two_bits_of_the_blink_duty() {
    let table =
        [(PCA9632, 0, 252), (PCA9632, 3, 252), (PCA9632, 4, 255), (PCA9633, 0, 255), (PCA9635, 3, 255)];
    for (sheet, grpfreq, steps) in table {
        let rig = grouped(sheet, true, 3, 255, grpfreq);
        assert_blinks(&rig.chip, 0, f64::from(grpfreq + 1) / 24.0, f64::from(steps) / 256.0, 3.0 / 256.0);
    }
}

#[test]
fn a_blink_with_no_duty_or_no_pwm_stays_dark() {
    for (pwm, grppwm) in [(255, 0), (0, 128)] {
        let rig = grouped(PCA9634, true, pwm, grppwm, 5);
        wait(ms(2000));
        assert_eq!(rig.chip.history(0), []);
    }
}

#[test]
fn blinking_leaves_the_other_channels_steady() {
    let rig = grouped(PCA9635, true, 128, 128, 5);
    wait(ms(2000));
    assert_eq!([1, 2].map(|channel| rig.chip.history(channel).len()), [1, 1]);
    assert_eq!(rig.chip.lights()[1..3], [0.5, 1.0]);
}

#[test]
fn a_channel_that_joins_a_blink_falls_in_step_with_it() {
    let rig = grouped(PCA9633, true, 128, 128, 23);
    wait(ms(700));
    rig.write(&[PCA9633.ledout, 0b11_11]);
    for instant in (0..300).map(|step| clock::now() + ms(10 * step)) {
        assert_eq!(rig.chip.light_at(1, instant), rig.chip.light_at(0, instant));
    }
    assert_blinks(&rig.chip, 1, 1.0, 0.5, 0.5);
}

#[test]
fn a_fast_oscillator_shortens_the_period() {
    let rig = grouped(PCA9632, true, 128, 128, 23);
    rig.chip.set_oscillator(1.3);
    assert_blinks(&rig.chip, 0, 1.0 / 1.3, 0.5, 0.5);
}
