use super::{FULL, assert_within, ideal_luminance, light_errors, pairs, ramp, samples};
use crate::color::{Color, luminance, scale};

#[test]
fn a_colour_takes_eight_bytes() {
    assert_eq!(size_of::<Color>(), 8);
}

#[test]
fn luminance_follows_the_cie_curve() {
    assert_eq!([0, 1, u16::MAX].map(luminance), [0, 1, u16::MAX]);
    assert!((0..=u16::MAX).map(luminance).is_sorted());
    let errors = (0..=u16::MAX).map(|level| f64::from(luminance(level)) - ideal_luminance(level));
    assert_within("luminance", 3.0, errors);
}

#[test]
fn scale_is_exact_at_the_ends_and_close_between() {
    for value in 0..=u16::MAX {
        assert_eq!([scale(value, 0), scale(value, u16::MAX), scale(u16::MAX, value)], [0, value, value]);
    }
    let errors = samples(200_000)
        .map(|[value, factor]| f64::from(scale(value, factor)) - f64::from(value) * f64::from(factor) / FULL);
    assert_within("scale", 1.0, errors);
}

#[test]
fn light_is_the_tint_times_the_curve() {
    let errors = pairs(200_000).flat_map(|(color, _)| {
        light_errors(color, color.tint.map(|tint| f64::from(tint) / FULL * ideal_luminance(color.level)))
    });
    assert_within("to_linear", 4.0, errors);
}

#[test]
fn no_channel_falls_as_the_level_rises() {
    for (color, _) in pairs(10) {
        for channel in 0..3 {
            assert!(ramp(color).map(|step| step.to_linear()[channel]).is_sorted(), "{color:?}");
        }
    }
}

#[test]
fn the_lowest_level_lights_the_brightest_channel() {
    let faintest_tint = Color::RED.mix(Color::GREEN, 128).mix(Color::BLUE, 85);
    assert_eq!(faintest_tint.scale_level(1).to_linear(), [1, 1, 1]);
    assert_eq!(Color::rgb(255, 60, 0).scale_level(1).to_linear(), [1, 0, 0]);
}

#[test]
fn linear_light_comes_back() {
    let greys = (0..=u16::MAX).map(|grey| [grey; 3]);
    let errors = greys.chain(samples(100_000)).flat_map(|light @ [red, green, blue]| {
        light_errors(Color::linear(red, green, blue), light.map(f64::from))
    });
    assert_within("linear", 3.0, errors);
    assert_eq!(Color::linear(0, 1, 0).to_linear(), [0, 1, 0]);
    assert!(Color::linear(0, 0, 0).is_black());
}

#[test]
fn dimming_scales_the_level_and_never_puts_a_light_out() {
    assert!(ramp(Color::RED).all(|color| color.dim(255).level == color.level && color.dim(0).is_black()));
    assert!(ramp(Color::RED).skip(1).all(|color| !color.dim(1).is_black()));
    let errors = samples(100_000).map(|[level, by]| {
        let dimmed = Color { level, ..Color::RED }.dim(by as u8);
        (f64::from(dimmed.level) - f64::from(level) * f64::from(by as u8) / 255.0) / FULL * 100.0
    });
    assert_within("dim, L*", 0.002, errors);
}
