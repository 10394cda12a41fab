use std::collections::BTreeSet;

use embassy_time::Instant;
use palette::{IntoColor, Lab, Xyz};
use pca_led_effects::{Error, Health};

use super::*;

/// The counts of 4096 that give a CIE L\*.
fn counts(lightness: f64) -> f64 {
    let light: Xyz<_, f64> = Lab::<palette::white_point::D65, f64>::new(lightness, 0.0, 0.0).into_color();
    4096.0 * light.y
}

#[test]
fn it_fades_in_steps_of_12_bits_beside_a_chip_of_8() {
    on_board(async |Board { lights, pca9633, pca9685, .. }| {
        let (start, mut steps) = (Instant::now(), BTreeSet::new());
        Strip::new(lights).play(Effect::fade(Color::level(51), Duration::from_secs(10)));
        for frame in 0..1000 {
            Timer::at(start + Duration::from_millis(10 * frame + 15)).await;
            let (duty, ideal) = (pca9685.duty(0), counts(0.02 * (frame + 1) as f64));
            assert!((f64::from(duty) - ideal).abs() <= 1.0, "{duty} in place of {ideal}");
            assert!((pca9633.light(0) * 4096.0 - ideal.max(16.0)).abs() <= 9.0);
            steps.insert(duty);
        }
        // An L* of 20 is 122 counts, where 8 bits have 8 steps.
        assert_eq!(steps, (1..=122).collect());
    });
}

#[test]
fn a_colour_reaches_fully_on_and_a_shutdown_fully_off() {
    on_board(async |Board { lights, control, pca9685, .. }| {
        lights[2].set(Color::linear(0xffff, 0x1230, 0));
        control.shown().await.unwrap();
        assert_eq!([13, 14, 15].map(|channel| pca9685.duty(channel)), [4096, 0x123, 0]);
        control.shut_down().await.unwrap();
        assert!((0..16).all(|channel| pca9685.duty(channel) == 0));
    });
}

#[test]
fn without_power_it_is_an_error_and_with_power_it_comes_back() {
    on_board(async |Board { lights, control, pca9633, pca9685 }| {
        control.shown().await.unwrap();
        pca9685.set_power(false);
        Strip::new(lights).play(Effect::solid(Color::WHITE));
        let result = control.shown().await;
        assert!(matches!(
            result,
            Err(Error::Unreachable { address: Layout::OUTPUT, health: Health::Missing, .. })
        ));
        assert!(pca9633.light(0) > 0.99);

        pca9685.set_power(true);
        Timer::after_secs(1).await;
        assert_eq!(pca9685.duty(0), 4096);
    });
}
