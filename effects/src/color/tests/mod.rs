//! Holds the colour code to the bounds in its documentation. `--nocapture` prints the worst errors.

mod blend;
mod curve;
mod kelvin;
mod split;
mod srgb;
mod text;

use palette::{FromColor, Lab, Xyz, white_point::D65};

use super::Color;

const FULL: f64 = 65535.0;

/// Asserts that there are errors to judge, and that none exceeds `bound`.
#[track_caller]
fn assert_within(what: &str, bound: f64, errors: impl IntoIterator<Item = f64>) {
    let worst = errors.into_iter().map(f64::abs).max_by(f64::total_cmp).unwrap();
    println!("{what}: {worst:.5}");
    assert!(worst <= bound, "{what}: off by {worst}, where {bound} is allowed");
}

/// How far each channel of `color` is from `ideal`, in counts.
fn light_errors(color: Color, ideal: [f64; 3]) -> [f64; 3] {
    let light = color.to_linear();
    [0, 1, 2].map(|channel| f64::from(light[channel]) - ideal[channel])
}

/// The CIE formula, in counts.
fn ideal_luminance(level: u16) -> f64 {
    Xyz::from_color(Lab::<D65, f64>::new(f64::from(level) / FULL * 100.0, 0.0, 0.0)).y * FULL
}

/// The same `count` scattered sets of numbers on every run.
fn samples<const N: usize>(count: usize) -> impl Iterator<Item = [u16; N]> {
    let mut state = 1_u64;
    (0..count).map(move |_| {
        core::array::from_fn(|_| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (state >> 48) as u16
        })
    })
}

/// Pairs of colours at any level. The first of each is caught in mid-blend.
fn pairs(count: usize) -> impl Iterator<Item = (Color, Color)> {
    samples(count).map(|[red, green, blue, hue, progress, first, second]| {
        let tint = Color::linear(red, green, blue).tint;
        let blended = Color::wheel(hue).blend(Color::linear(blue, red, green), progress);
        (Color { level: first, ..blended }, Color { tint, level: second })
    })
}

/// `color` at every level, from black up.
fn ramp(color: Color) -> impl Iterator<Item = Color> {
    (0..=u16::MAX).map(move |level| Color { level, ..color })
}
