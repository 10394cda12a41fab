//! Blinks in software, flashes, blink codes and Morse.

use pca_led_effects::{Color, Effect, Error};

use crate::common::leak;
use crate::oracle::{assert_edges, blink_edges};
use crate::rig::{Rig, SINGLE, blink, ms};

/// Recommendation ITU-R M.1677-1, in rows of characters with their signs.
const CHART: [(&str, &str); 6] = [
    ("abcdefghijklm", ".- -... -.-. -.. . ..-. --. .... .. .--- -.- .-.. --"),
    ("NOPQRSTUVWXYZ", "-. --- .--. --.- .-. ... - ..- ...- .-- -..- -.-- --.."),
    ("1234567890", ".---- ..--- ...-- ....- ..... -.... --... ---.. ----. -----"),
    (".,:?'-/", ".-.-.- --..-- ---... ..--.. .----. -....- -..-."),
    ("()\"=+@", "-.--. -.--.- .-..-. -...- .-.-. .--.-."),
    ("Hi to u", ".... ../- ---/..-"),
];

#[test]
fn blink_edges_fall_on_their_own_times_and_not_on_the_frame_grid() {
    let mut rig = Rig::new([SINGLE]);
    rig.play(blink(137, 3).in_software(), 5000);
    assert_edges(&rig, 0, blink_edges(0, 137, 3, 5000));
}

#[test]
fn a_counted_blink_ends_at_the_resting_colour() {
    let mut rig = Rig::new([SINGLE]);
    rig.show(Color::level(128));
    rig.play(blink(250, 100).repeat(3), 2000);
    assert_edges(&rig, 0, [0, 100, 250, 350, 500, 600, 750]);
    assert_eq!(rig.duties(), [48.0]);
}

#[test]
fn a_flash_is_lit_once() {
    let mut rig = Rig::new([SINGLE]);
    rig.play(Effect::flash(Color::WHITE, ms(33)), 1000);
    assert_edges(&rig, 0, [0, 33]);
}

#[test]
fn a_blink_code_counts_and_pauses() {
    for count in [0, 1, 4] {
        let mut rig = Rig::new([SINGLE]);
        let round = count * 500 + 1500;
        rig.play(Effect::blink_code(Color::WHITE, count as u8), 2 * round);
        let flashes = |start| blink_edges(start, 500, 200, start + count * 500);
        assert_edges(&rig, 0, flashes(0).chain(flashes(round)));
    }
}

#[test]
fn morse_follows_the_itu_chart_and_its_spacing() {
    const DOT: u64 = 13;
    for (text, signs) in CHART {
        let (mut edges, mut time) = (Vec::new(), 0);
        for sign in format!("{signs}/{signs}/").chars() {
            let (lit, dark) = match sign {
                '.' => (1, 1),
                '-' => (3, 1),
                ' ' => (0, 3 - 1),
                _ => (0, 7 - 1),
            };
            if lit > 0 {
                edges.extend([time, time + lit * DOT]);
            }
            time += (lit + dark) * DOT;
        }
        let mut rig = Rig::new([SINGLE]);
        rig.play(Effect::morse(Color::WHITE, text, ms(DOT)).unwrap(), time);
        assert_edges(&rig, 0, edges);
    }
}

#[test]
fn morse_at_the_lowest_level_gives_light() {
    let mut rig = Rig::new([SINGLE]);
    rig.play(Effect::morse(Color::level(1).dim(1), "E", ms(50)).unwrap(), 100);
    assert_edges(&rig, 0, [0, 50]);
}

#[test]
fn a_character_with_no_morse_code_is_named() {
    for culprit in ['!', '\n', '`', '~', 'ß', '€', '🦀'] {
        let error = Effect::morse(Color::RED, leak(format!("ok {culprit}é")), ms(100)).unwrap_err();
        assert!(matches!(error, Error::NoMorseCode { character, offset: 3, .. } if character == culprit));
    }
}

#[test]
fn a_text_too_long_to_time_is_refused() {
    // A dot and a word's gap, of a week each.
    let error = Effect::morse(Color::RED, "E", ms(7 * 86_400_000)).unwrap_err();
    assert!(matches!(error, Error::MorseTooLong { days: 56, .. }), "{error}");
}
