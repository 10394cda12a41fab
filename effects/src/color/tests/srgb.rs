use palette::{FromColor, Hsv, LinSrgb, Srgb};

use super::{FULL, assert_within, light_errors, pairs, samples};
use crate::color::Color;

fn ideal_light(color: Srgb<f64>) -> [f64; 3] {
    <[f64; 3]>::from(color.into_linear::<f64>()).map(|light| light * FULL)
}

/// A channel depends only on its own byte and the largest, so these stand for all 2²⁴ colours.
fn byte_triples() -> impl Iterator<Item = [u8; 3]> {
    (0..=255)
        .flat_map(|most| (0..=most).flat_map(move |byte| [[most, byte, 0], [0, most, byte], [byte, 0, most]]))
}

#[test]
fn bytes_follow_the_srgb_curve() {
    let errors = byte_triples()
        .flat_map(|bytes| light_errors(bytes.into(), ideal_light(Srgb::from(bytes).into_format())));
    assert_within("rgb", 8.0, errors);
}

#[test]
fn bytes_come_back_exactly() {
    for bytes in byte_triples() {
        assert_eq!(Color::from(bytes).to_rgb(), bytes);
    }
}

#[test]
fn any_colour_gives_about_the_nearest_bytes() {
    let errors = pairs(100_000).flat_map(|(color, _)| {
        let light = LinSrgb::from(color.to_linear().map(|light| f64::from(light) / FULL));
        let ideal: [f64; 3] = Srgb::<f64>::from_linear(light).into();
        [0, 1, 2].map(|channel| f64::from(color.to_rgb()[channel]) - ideal[channel] * 255.0)
    });
    assert_within("to_rgb, bytes", 0.65, errors);
}

#[test]
fn hsv_matches_a_colour_picker_at_any_angle() {
    let errors = samples(200_000).flat_map(|[hue, rest]| {
        let [saturation, value] = rest.to_le_bytes();
        let ideal = Hsv::new(f64::from(hue), f64::from(saturation) / 255.0, f64::from(value) / 255.0);
        light_errors(Color::hsv(hue, saturation, value), ideal_light(Srgb::from_color(ideal)))
    });
    assert_within("hsv", 12.0, errors);
    let corners = [Color::RED, Color::YELLOW, Color::GREEN, Color::CYAN, Color::BLUE, Color::MAGENTA];
    assert_eq!([360, 60, 120, 180, 240, 300].map(|hue| Color::hsv(hue, 255, 255)), corners);
}

#[test]
fn the_wheel_is_hsv_at_full_saturation() {
    let errors = (0..=u16::MAX).flat_map(|hue| {
        let ideal = Hsv::new(f64::from(hue) / 65536.0 * 360.0, 1.0, 1.0);
        light_errors(Color::wheel(hue), ideal_light(Srgb::from_color(ideal)))
    });
    assert_within("wheel", 12.0, errors);
}

#[cfg(feature = "rgb")]
#[test]
fn pixels_convert_both_ways() {
    let pixel = rgb::RGB8 { r: 255, g: 128, b: 0 };
    assert_eq!(Color::from(pixel), Color::ORANGE);
    assert_eq!(rgb::RGB8::from(Color::ORANGE), pixel);
}
