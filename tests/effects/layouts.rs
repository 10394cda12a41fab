//! Which channels a colour reaches, and which layouts are refused.

use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use embassy_sync::mutex::Mutex;
use pca_led_effects::{Color, Error, Layout, State};
use pca_led_sim::{Bus, Model};

use crate::common::driver;
use crate::oracle::{assert_near, duty, srgb};
use crate::rig::{A, B, PCA963X, RGB, Rig, SINGLE, singles};

const TEAL: Color = Color::rgb(60, 200, 140);

fn shown<const N: usize>(layout: Layout, color: Color) -> [f64; N] {
    let mut rig = Rig::new([layout]);
    rig.show(color);
    rig.duties()
}

#[test]
fn every_level_follows_the_cie_curve_and_the_lowest_gives_light() {
    for model in PCA963X {
        let mut rig = Rig::on([model], [SINGLE]);
        for level in 1..=255 {
            rig.show(Color::level(level));
            assert_near(rig.duties(), [duty(f64::from(level) / 2.55).clamp(1.0, 255.0)], 0.52);
        }
    }
}

#[test]
fn the_lowest_level_gives_light_at_the_lowest_brightness() {
    let mut rig = Rig::new([RGB.balance(&[1, 1, 1])]);
    rig.control.set_brightness(1);
    rig.lights[0].set_brightness(1);
    rig.show(Color::RED.dim(1));
    assert_eq!(rig.duties(), [1.0, 0.0, 0.0]);
}

#[test]
fn a_single_led_shows_a_colours_brightest_part() {
    assert_near(shown(Layout::single(A, 1), TEAL), [0.0, srgb(200.0), 0.0], 0.52);
}

#[test]
fn lights_wired_bgr_or_rbgw_show_the_right_colours() {
    let [red, green, blue] = [60.0, 200.0, 140.0].map(srgb);
    assert_near(shown(RGB, TEAL), [red, green, blue, 0.0], 0.52);
    assert_near(shown(Layout::rgb(A, [2, 1, 0]), TEAL), [blue, green, red, 0.0], 0.52);
    assert_near(shown(Layout::rgbw(A, [0, 2, 1, 3]), TEAL), [0.0, blue - red, green - red, red], 0.52);
}

#[test]
fn a_light_scattered_over_two_chips_shows_the_right_colour() {
    let layout = Layout::rgb(A, [7, 3, 0]).on_chips(&[B, A, B]);
    let mut rig = Rig::on([Model::Pca9633, Model::Pca9634], [layout]);
    rig.show(TEAL);
    assert_near(rig.duties(), [0.0, 0.0, 0.0, srgb(200.0)], 0.52);
    assert_near([7, 0].map(|channel| rig.chips[1].light(channel) * 256.0), [srgb(60.0), srgb(140.0)], 0.52);
}

#[test]
fn white_and_amber_go_to_their_own_leds() {
    assert_eq!(shown(Layout::rgbw(A, [0, 1, 2, 3]), Color::WHITE), [0.0, 0.0, 0.0, 255.0]);
    let rgba = Layout::rgba(A, [0, 1, 2, 3]);
    assert_eq!(shown(rgba, Color::AMBER), [0.0, 0.0, 0.0, 255.0]);
    assert_eq!(shown(rgba, Color::AMBER.dim(1)), [0.0, 0.0, 0.0, 1.0]);
    let amber = 256.0 * srgb(128.0) / srgb(191.0);
    assert_near(shown(rgba, Color::rgb(255, 128, 50)), [256.0 - amber, 0.0, srgb(50.0), amber], 0.55);
}

#[test]
fn warm_and_cold_white_trade_places_at_a_constant_sum() {
    let mut rig = Rig::new([Layout::warm_cold(A, [1, 0], [2700, 6500])]);
    for kelvin in (2000..8000).step_by(100) {
        rig.show(Color::kelvin(kelvin).dim(230));
        // Mixtures of two whites are close to linear in mireds.
        let mired = |kelvin: u16| 1e6 / f64::from(kelvin);
        let cold = ((mired(2700) - mired(kelvin)) / (mired(2700) - mired(6500))).clamp(0.0, 1.0);
        let (total, shown) = (duty(230.0 / 2.55), rig.duties::<2>());
        assert_near([shown[0] + shown[1]], [total], 1.0);
        assert_near([shown[0] / total], [cold], if cold.fract() == 0.0 { 0.005 } else { 0.06 });
    }
}

#[test]
fn white_balance_multiplies_each_duty() {
    let balanced = shown(RGB.balance(&[204, 51, 0]), Color::WHITE);
    assert_near(balanced, [256.0 * 0.8, 256.0 * 0.2, 0.0], 0.52);
}

#[test]
fn a_lights_own_and_the_overall_brightness_multiply_the_perceived_level() {
    let mut rig = Rig::new(singles::<2>());
    rig.lights[1].set(Color::WHITE);
    rig.lights[0].set_brightness(153);
    rig.show(Color::WHITE);
    assert_near(rig.duties(), [duty(60.0), 255.0], 0.52);
    rig.control.set_brightness(204);
    rig.run(1);
    assert_near(rig.duties(), [duty(48.0), duty(80.0)], 0.52);
    rig.control.set_brightness(0);
    rig.run(1);
    assert_eq!(rig.duties(), [0.0, 0.0]);
}

#[test]
fn on_a_pca9551_a_level_means_on_or_off() {
    let mut rig = Rig::on([Model::Pca9551], [RGB]);
    for (color, on) in [
        (Color::level(1), [1.0, 1.0, 1.0]),
        (Color::ORANGE, [1.0, 0.0, 0.0]),
        (Color::AMBER.dim(9), [1.0, 1.0, 0.0]),
        (Color::BLACK, [0.0, 0.0, 0.0]),
    ] {
        rig.show(color);
        assert_eq!(rig.duties(), on.map(|on| on * 256.0));
    }
}

fn refusal(addresses: [u8; 2], layouts: &[Layout; 2]) -> Error {
    let bus = Mutex::<NoopRawMutex, _>::new(Bus::new(400_000).i2c());
    let chips = [driver(Model::Pca9633, addresses[0]), driver(Model::Pca9551, addresses[1])];
    pca_led_effects::new(&mut State::new(), &bus, chips, layouts).unwrap_err()
}

#[test]
fn a_bad_layout_is_refused_with_the_culprit_named() {
    for (second, message) in [
        (Layout::single(0x15, 0), "light 1 is on a chip at 0x15, but"),
        (Layout::rgb(B, [0, 1, 2]).on_chips(&[B, B, 0x16]), "light 1 is on a chip at 0x16, but"),
        (Layout::single(A, 4), "light 1 uses channel 4 of the chip at 0x62, which has 4"),
        (Layout::rgb(B, [0, 8, 2]), "light 1 uses channel 8 of the chip at 0x63, which has 8"),
        (Layout::single(A, 2), "light 1 uses channel 2 of the chip at 0x62, which light 0 uses"),
        (Layout::rgb(B, [5, 6, 5]), "light 1 uses channel 5 of the chip at 0x63, which light 1 uses"),
        (Layout::single(B, 0).balance(&[1, 2]), "light 1 has 1 channels, but was given a list of 2"),
        (Layout::single(B, 0).milliamps(&[]), "light 1 has 1 channels, but was given a list of 0"),
        (Layout::rgb(B, [0, 1, 2]).on_chips(&[B; 5]), "light 1 has 3 channels, but was given a list of 5"),
    ] {
        let error = refusal([A, B], &[RGB, second]).to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn two_chips_at_one_address_are_refused() {
    let error = refusal([A, A], &singles());
    assert!(matches!(error, Error::DuplicateChip { address: A, .. }), "{error}");
}
