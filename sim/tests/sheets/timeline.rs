//! The SVG picture of a run.

use core::time::Duration;

use pca_led_sim::{Timeline, clock, mix};

use crate::rig::{PCA9633, PWM0, Rig, ms, wait};

const RED: [u8; 3] = [255, 0, 0];
const GREEN: [u8; 3] = [0, 255, 0];

/// The colour that the first row's gradient has at a share of its width.
fn color_at(svg: &str, share: f64) -> &str {
    let stops = svg.split("<stop offset=\"").skip(1).map(|stop| stop.split('"').collect::<Vec<_>>());
    stops.take_while(|stop| stop[0].parse::<f64>().unwrap() <= share).last().unwrap()[2]
}

#[test]
fn the_band_shows_the_mixed_colour_at_each_time() {
    let rig = Rig::running(PCA9633);
    let mut lag = Duration::ZERO;
    for (second, ledout) in [(1, 0b00_01), (2, 0b01_01), (3, 0b10_00)] {
        clock::advance_to(ms(1000 * second));
        rig.write(&[0x80 | (PWM0 + 1), 128, 0, 0, 255, 0, ledout]);
        lag = clock::now().saturating_sub(ms(1000 * second));
    }
    // The light changes at each write's STOP. Starting that much later puts the changes between columns.
    let timeline =
        Timeline::new(lag..lag + ms(4000)).row("status", &[(&rig.chip, 0, RED), (&rig.chip, 1, GREEN)]);
    let svg = timeline.to_svg();
    let colors = [0.24, 0.26, 0.49, 0.51, 0.74, 0.76].map(|share| color_at(&svg, share));
    // Half the light is 188 in sRGB.
    assert_eq!(colors, ["#000000", "#ff0000", "#ff0000", "#ffff00", "#ffff00", "#00bc00"]);
    assert!(svg.len() < 4000, "steady light should take few points, not {} bytes", svg.len());
}

#[test]
fn a_flash_shorter_than_a_pixel_stays_visible() {
    let rig = Rig::running(PCA9633);
    wait(ms(30_000));
    rig.write(&[PWM0, 255]);
    wait(ms(5));
    rig.write(&[PWM0, 0]);
    let svg = Timeline::new(ms(0)..ms(60_000)).row("flash", &[(&rig.chip, 0, RED)]).to_svg();
    // It is lit until the second write's STOP: 255/256 for 5.07 ms of a column's 83.3 ms is 6.06 % of the
    // light, which is 69.6 in sRGB.
    assert_eq!(color_at(&svg, 0.501), "#460000");
}

#[test]
fn the_axis_counts_in_round_steps_of_a_fitting_unit() {
    for (range, first, last) in [(ms(0)..ms(5000), "0 s", "5 s"), (ms(95)..ms(205), "100 ms", "200 ms")] {
        let svg = Timeline::new(range).to_svg();
        let labels: Vec<_> = svg.split("</text>").filter_map(|text| text.rsplit('>').next()).collect();
        assert_eq!((labels[0], labels[labels.len() - 2]), (first, last));
    }
}

#[test]
fn labels_are_escaped() {
    let svg = Timeline::new(ms(0)..ms(1)).row("<R&D>", &[]).to_svg();
    assert!(svg.contains(">&lt;R&amp;D&gt;</text>"));
}

#[test]
fn an_empty_span_shows_the_light_of_its_instant() {
    let rig = Rig::running(PCA9633);
    rig.write(&[PCA9633.ledout, 0b01]);
    let svg = Timeline::new(clock::now()..clock::now()).row("now", &[(&rig.chip, 0, RED)]).to_svg();
    assert_eq!(color_at(&svg, 0.5), "#ff0000");
    assert!(!svg.contains("NaN"));
}

#[test]
#[should_panic(expected = "ends before it starts")]
fn a_backward_span_is_refused() {
    let _ = Timeline::new(ms(1)..Duration::ZERO);
}

#[test]
fn a_mix_too_bright_for_a_screen_keeps_its_hue() {
    assert_eq!(mix([(RED, 1.0), (RED, 1.0), (GREEN, 1.0)]), [255, 188, 0]);
}
