use super::kelvin::{chromaticity, distance};
use super::{FULL, assert_within, pairs, ramp, samples};
use crate::color::split::{WarmCold, amber, white};
use crate::color::{Color, brightest};

#[test]
fn the_common_light_moves_to_white() {
    assert_eq!(white([500, 200, 300]), [300, 0, 100, 200]);
    assert_eq!(white([u16::MAX; 3]), [0, 0, 0, u16::MAX]);
}

#[test]
fn amber_takes_all_it_can_and_the_parts_sum_back() {
    let errors = samples(200_000).chain([[0; 3], [u16::MAX; 3]]).map(|light| {
        let [red, green, blue, moved] = amber(light);
        assert_eq!([red.min(green), red + moved, blue], [0, light[0], light[2]]);
        f64::from(green) + f64::from(moved) * f64::from(Color::AMBER.tint[1]) / FULL - f64::from(light[1])
    });
    assert_within("amber", 1.0, errors);
}

#[test]
fn amber_and_red_each_light_one_led_at_every_level() {
    for (yellowish, red) in ramp(Color::AMBER).zip(ramp(Color::RED)) {
        let light = red.to_linear()[0];
        assert_eq!(amber(yellowish.to_linear()), [0, 0, 0, light]);
        assert_eq!(amber(red.to_linear()), [light, 0, 0, 0]);
    }
}

#[test]
fn amber_rises_smoothly_with_the_level() {
    let dips = [40, 128, 190, 192, 255].into_iter().flat_map(|green| {
        let parts = ramp(Color::rgb(255, green, 30)).map(|color| amber(color.to_linear()));
        parts.scan([0; 4], |peaks, parts| {
            assert!(parts[3] >= peaks[3]);
            *peaks = [0, 1, 2, 3].map(|led| parts[led].max(peaks[led]));
            Some(f64::from((peaks[0] - parts[0]).max(peaks[1] - parts[1])))
        })
    });
    assert_within("dip beside amber", 2.0, dips);
}

#[test]
fn warm_and_cold_sum_to_the_brightest_channel() {
    for ((color, _), [warm, cold]) in pairs(100_000).zip(samples(100_000)) {
        let [warm, cold] = WarmCold::new(warm / 2, cold / 2).split(color);
        assert_eq!(warm + cold, brightest(color.to_linear()));
    }
}

#[test]
fn a_temperature_at_or_beyond_an_led_lights_it_alone() {
    for (warm, cold) in [(2700, 6500), (3000, 4000), (1800, 12_000)] {
        let (leds, swapped) = (WarmCold::new(warm, cold), WarmCold::new(cold, warm));
        for color in (1000..=warm).map(Color::kelvin).chain([Color::RED]) {
            assert_eq!([leds.split(color), swapped.split(color)], [[u16::MAX, 0], [0, u16::MAX]]);
        }
        for color in (cold..=20_000).map(Color::kelvin).chain([Color::BLUE]) {
            assert_eq!([leds.split(color), swapped.split(color)], [[0, u16::MAX], [u16::MAX, 0]]);
        }
    }
}

#[test]
fn equal_leds_take_half_each() {
    assert_eq!(WarmCold::new(4000, 4000).split(Color::RED), [0x7fff, 0x8000]);
}

#[test]
fn the_share_holds_at_every_level() {
    let (leds, color) = (WarmCold::new(2700, 6500), Color::kelvin(4000));
    let share = f64::from(leds.split(color)[1]) / FULL;
    let splits = || ramp(color).map(|step| leds.split(step));
    assert!([0, 1].iter().all(|&led| splits().map(|parts| parts[led]).is_sorted()));
    let errors = splits().map(|[warm, cold]| f64::from(cold) - f64::from(warm + cold) * share);
    assert_within("warm and cold share", 1.0, errors);
}

#[test]
fn the_mixture_has_the_temperature_asked_for() {
    let light = |kelvin| Color::kelvin(kelvin).tint.map(f64::from);
    let mireds = |kelvin| 1e6 / f64::from(kelvin);
    let locus: Vec<_> = (1900..12_000).step_by(2).map(|at| (at, chromaticity(light(at)))).collect();
    for (warm, cold, bound) in [(2700, 6500, 6.0), (2000, 10_000, 25.0)] {
        let leds = [warm, cold].map(light).map(|rgb @ [red, green, blue]| {
            rgb.map(|channel| channel / (0.2126 * red + 0.7152 * green + 0.0722 * blue))
        });
        let errors = (warm..=cold).step_by(50).map(|kelvin| {
            let duties = WarmCold::new(warm, cold).split(Color::kelvin(kelvin)).map(f64::from);
            let mixture = chromaticity([0, 1, 2].map(|c| leds[0][c] * duties[0] + leds[1][c] * duties[1]));
            let nearest =
                locus.iter().min_by(|a, b| distance(a.1, mixture).total_cmp(&distance(b.1, mixture)));
            mireds(nearest.unwrap().0) - mireds(kelvin)
        });
        assert_within(&format!("{warm} K with {cold} K, mireds"), bound, errors);
    }
}
