use palette::{FromColor, Hsv, LinSrgb, Mix, Srgb};

use super::{FULL, assert_within, light_errors, pairs, samples};
use crate::color::Color;

fn fields(color: Color) -> [u16; 4] {
    [color.tint[0], color.tint[1], color.tint[2], color.level]
}

fn hsv_of(color: Color) -> Hsv<palette::encoding::Srgb, f64> {
    let light = LinSrgb::from(color.tint.map(|tint| f64::from(tint) / FULL));
    Hsv::from_color(Srgb::<f64>::from_linear(light))
}

#[test]
fn a_blend_starts_exactly_and_never_turns_back() {
    for (from, to) in pairs(8).chain([(Color::BLACK, Color::RED), (Color::BLUE, Color::BLACK)]) {
        assert_eq!(fields(from.blend(to, 0)), fields(from));
        for field in 0..4 {
            let path = (0..=u16::MAX).map(|progress| fields(from.blend(to, progress))[field]);
            let path = path.chain([fields(to)[field]]);
            assert!(path.clone().is_sorted() || path.rev().is_sorted(), "{from:?} to {to:?}");
        }
    }
}

#[test]
fn a_mix_has_exact_ends_and_is_even_between() {
    let errors = pairs(500).filter(|(from, to)| !from.is_black() && !to.is_black()).flat_map(|(from, to)| {
        assert_eq!([from.mix(to, 0), from.mix(to, 255)], [from, to]);
        (0..=255).flat_map(move |amount| {
            [0, 1, 2, 3].map(|field| {
                let [start, end, got] = [from, to, from.mix(to, amount)].map(|c| f64::from(fields(c)[field]));
                got - start - (end - start) * f64::from(amount) / 255.0
            })
        })
    });
    assert_within("mix", 2.0, errors);
}

#[test]
fn the_hue_holds_to_and_from_black() {
    for amount in 1..255 {
        assert_eq!(Color::BLACK.mix(Color::ORANGE, amount).tint, Color::ORANGE.tint);
        assert_eq!(Color::ORANGE.mix(Color::BLUE.dim(0), amount).tint, Color::ORANGE.tint);
    }
}

#[test]
fn a_hue_blend_starts_from_the_light_shown() {
    let errors = pairs(100_000)
        .flat_map(|(from, to)| light_errors(from.blend_hue(to, 0), from.to_linear().map(f64::from)));
    assert_within("blend_hue at 0", 8.0, errors);
}

#[test]
fn a_hue_blend_follows_hsv() {
    let errors = samples(50_000).flat_map(|[first, second, saturations, progress]| {
        let [one, other] = saturations.to_le_bytes().map(|saturation| saturation.max(32));
        // Opposite hues have a test of their own.
        let second = if (first % 360).abs_diff(second % 360) == 180 { first } else { second };
        let (from, to) = (Color::hsv(first, one, 255), Color::hsv(second, other, 255));
        let ideal = hsv_of(from).mix(hsv_of(to), f64::from(progress) / 65536.0);
        let ideal: [f64; 3] = Srgb::from_color(ideal).into_linear::<f64>().into();
        light_errors(from.blend_hue(to, progress), ideal.map(|light| light * FULL))
    });
    assert_within("blend_hue", 50.0, errors);
}

#[test]
fn a_hue_blend_takes_the_short_way() {
    assert_eq!(Color::RED.blend_hue(Color::GREEN, 0x8000), Color::YELLOW);
    assert_eq!(Color::RED.blend_hue(Color::BLUE, 0x8000), Color::MAGENTA);
    assert_eq!(Color::MAGENTA.blend_hue(Color::YELLOW, 0x8000), Color::RED);
    assert_eq!(Color::RED.blend_hue(Color::CYAN, 0x5555).to_rgb(), Color::YELLOW.to_rgb());
    assert_eq!(Color::CYAN.blend_hue(Color::RED, 0x5555).to_rgb(), Color::BLUE.to_rgb());
}

#[test]
fn black_and_grey_take_the_other_hue() {
    for (from, to) in [(Color::WHITE, Color::BLUE), (Color::BLUE, Color::WHITE)] {
        assert_eq!(from.blend_hue(to, 0x8000).to_rgb().map(|byte| byte.max(128)), [128, 128, 255]);
    }
    for (from, to) in [(Color::BLACK, Color::CYAN), (Color::CYAN, Color::BLACK)] {
        assert_eq!(fields(from.blend_hue(to, 0x8000)), [0, u16::MAX, u16::MAX, 0x8000]);
    }
}
