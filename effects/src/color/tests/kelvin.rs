use palette::{LinSrgb, Xyz, convert::FromColorUnclamped};

use super::assert_within;
use crate::color::Color;

/// CIE 1960 (u, v) of linear light.
pub(super) fn chromaticity(light: [f64; 3]) -> [f64; 2] {
    let Xyz { x, y, z, .. } = Xyz::from_color_unclamped(LinSrgb::from(light));
    [4.0 * x, 6.0 * y].map(|part| part / (x + 15.0 * y + 3.0 * z))
}

pub(super) fn distance(from: [f64; 2], to: [f64; 2]) -> f64 {
    (from[0] - to[0]).hypot(from[1] - to[1])
}

fn error(kelvin: u16, [x, y]: [f64; 2]) -> f64 {
    let locus = [4.0 * x, 6.0 * y].map(|part| part / (12.0 * y - 2.0 * x + 3.0));
    distance(chromaticity(Color::kelvin(kelvin).to_linear().map(f64::from)), locus)
}

/// CIE 1931 (x, y) by Kim's cubic splines: another fit than the table's, good from 1667 K.
fn spline_locus(kelvin: u16) -> [f64; 2] {
    let cubic = |terms: [f64; 4], at: f64| terms.iter().fold(0.0, |sum, term| sum * at + term);
    let x_terms = match kelvin {
        ..4000 => [-0.266_123_9, -0.234_358_9, 0.877_695_6, 0.179_910],
        _ => [-3.025_846_9, 2.107_037_9, 0.222_634_7, 0.240_390],
    };
    let y_terms = match kelvin {
        ..2222 => [-1.106_381_4, -1.348_110_2, 2.185_558_32, -0.202_196_83],
        2222..4000 => [-0.954_947_6, -1.374_185_93, 2.091_370_15, -0.167_488_67],
        _ => [3.081_758, -5.873_386_7, 3.751_129_97, -0.370_014_83],
    };
    let x = cubic(x_terms, 1000.0 / f64::from(kelvin));
    [x, cubic(y_terms, x)]
}

#[test]
fn whites_lie_on_the_planckian_locus() {
    assert_within("kelvin, uv", 0.001, (2000..=20_000).map(|kelvin| error(kelvin, spline_locus(kelvin))));
    assert_within("illuminant A, uv", 0.001, [error(2856, [0.447_57, 0.407_45])]);
}

#[test]
fn the_warmest_whites_stop_at_the_edge_of_the_gamut() {
    assert!((1000..1850).all(|kelvin| Color::kelvin(kelvin).tint[2] == 0));
    let errors = (1667..2000).map(|kelvin| error(kelvin, spline_locus(kelvin)));
    assert_within("kelvin below 2000, uv", 0.01, errors.chain([error(1000, [0.6528, 0.3445])]));
}

#[test]
fn temperatures_out_of_range_are_clamped() {
    assert!((0..1000).all(|kelvin| Color::kelvin(kelvin) == Color::kelvin(1000)));
    assert!((20_000..=u16::MAX).all(|kelvin| Color::kelvin(kelvin) == Color::kelvin(20_000)));
}
